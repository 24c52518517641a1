"""The whole graphic procedure, in order."""

import math
from dataclasses import dataclass

from constructions.gear.design import GearDesign
from constructions.gear.graphic.path import draw_path, measure_angles, measure_mean
from constructions.gear.graphic.sweep import DrawnSweep, draw_sweep
from constructions.gear.teeth import gear_shift, mean_radius, settled_mean, size_teeth
from geomkit import Construction
from geomkit.geometry import Point
from geomkit.language import Lang, pick


@dataclass(frozen=True)
class DrawnGear:
    """The construction, and what was measured on it. Angles are degrees."""

    construction: Construction
    points: list[Point]
    mesh_angles: list[float]
    mean_angle: float
    x1: float
    x2: float
    sweep: DrawnSweep


def construct(design: GearDesign, lang: Lang = "en") -> DrawnGear:
    """Draw the path, measure its mesh angles, and draw the flanks that their mean leads to."""

    def trial(radius: float) -> float:
        rough = Construction()
        return math.radians(
            measure_mean(rough, design, draw_path(rough, design, radius, lang), lang)
        )

    # The shifts move the path that they come from, so it is redrawn until it stays put.
    mean = settled_mean(design, trial)
    c = Construction(design.title or pick(lang, "Plunger gearing", "Плунжерное зацепление"))
    with c.view("path", pick(lang, "The plunger's path", "Траектория плунжера")):
        path = draw_path(c, design, mean_radius(design, mean), lang)
    with c.view("angles", pick(lang, "Mesh angles", "Углы зацепления")):
        angles = measure_angles(c, design, path, lang)
        if design.mesh.mean_angle is None:
            mean = math.radians(measure_mean(c, design, path, lang))
    with c.view("shift", pick(lang, "The plunger's shift", "Смещение плунжера")):
        x1 = _measure_shift(c, design, math.degrees(mean), lang)
    sweep = draw_sweep(c, design, size_teeth(design, mean), path, lang)
    points = [point.value for point in path.points]
    return DrawnGear(c, points, angles, math.degrees(mean), x1, gear_shift(design, x1), sweep)


def _measure_shift(c: Construction, design: GearDesign, mean_degrees: float, lang: Lang) -> float:
    """The shift reaches from the pitch circle to where the involute has the mean angle."""
    gear = design.gear
    with c.step(
        pick(
            lang,
            "Cut a tangent of the base circle by rays at the tool's angle and at the mean angle",
            "Пересекаем касательную к основной окружности лучами под углом исходного контура "
            "и под средним углом",
        )
    ):
        centre = c.point(0, 0, label="O")
        pitch = c.polar(centre, gear.module * gear.plunger_teeth / 2, gear.tool_angle, label="P")
        foot = c.point_on(c.line_at(centre, 0), near=pitch, label="N")
        ray = c.line_at(centre, mean_degrees)
        reference = c.intersection(c.line(foot, pitch), ray, label="Q")
        c.segment(centre, pitch)
        shift = c.distance(centre, reference, label="OQ") - c.distance(centre, pitch, label="OP")
        return (shift / gear.module).value
