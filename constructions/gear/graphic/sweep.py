"""The flank that the plunger sweeps: the envelope of its positions, against the gear's involute."""

import contextlib
from dataclasses import dataclass

from constructions.gear.design import GearDesign
from constructions.gear.graphic.involute import String, Unwinding
from constructions.gear.graphic.path import TOOTH_AXIS, DrawnPath, stroke_curve
from constructions.gear.teeth import Teeth
from geomkit.engine import CurveElement, PointElement, Role
from geomkit.engine.board import Board
from geomkit.errors import InputError, StepError
from geomkit.geometry import Point
from geomkit.language import Lang, pick

_FLANK_PARTS = 6  # a flank is so nearly an arc that these leave under a micron
_MOST_NORMALS = 25


@dataclass(frozen=True)
class DrawnSweep:
    """One entry for each normal of the gear's flank, from its tip inwards."""

    involute: list[Point]
    swept: list[Point]
    overlap: list[float]  # positive into the tooth, negative for a gap


def draw_sweep(
    c: Board, design: GearDesign, teeth: Teeth, path: DrawnPath, lang: Lang
) -> DrawnSweep:
    with c.view("plunger", pick(lang, "Involute of the plunger", "Эвольвента плунжера")):
        flank = _plunger_flank(c, teeth, path, lang)
    with c.view("sweep", pick(lang, "The flank that the plunger sweeps", "Огибающая плунжера")):
        positions, corners = _positions(c, flank, teeth, path, lang)
    with c.view("involute", pick(lang, "Involute of the gear", "Эвольвента колеса")):
        count = min(design.graphic.intervals // 2 + 1, _MOST_NORMALS)
        normals, involute, on_last = _gear_flank(c, teeth, path, corners[0], count, lang)
    caption = pick(
        lang,
        "On each normal of the gear's involute, mark the furthest that the plunger comes",
        "На каждой нормали к эвольвенте колеса отмечаем самое дальнее положение плунжера",
    )
    with c.view("sweep"), c.step(caption):
        c.move(involute, 0, 0, role=Role.OUTLINE)
        traces = [*positions, stroke_curve(c, path.centre, corners, Role.DASHED)]
        swept = [_furthest(c, normal, traces, []) for normal in normals[:-1]]
        swept.append(_furthest(c, normals[-1], traces, on_last))
        c.bezier(swept, role=Role.ALERT)
        overlaps = [c.distance(n.foot, p) - n.length for n, p in zip(normals, swept, strict=True)]
    return DrawnSweep(
        [normal.end.value for normal in normals],
        [point.value for point in swept],
        [overlap.value for overlap in overlaps],
    )


def _unwind(lang: Lang) -> str:
    return pick(
        lang,
        "Unwind the base circle: lay each arc off along the tangent at its end",
        "Развёртываем основную окружность: откладываем каждую дугу по касательной в её конце",
    )


def _plunger_flank(c: Board, teeth: Teeth, path: DrawnPath, lang: Lang) -> CurveElement:
    with c.step(_unwind(lang)):
        unwinding = Unwinding(c, path.centre, teeth.plunger, TOOTH_AXIS)
        root = unwinding.length_at_radius(teeth.plunger.inner_radius)
        tip = unwinding.length_at_radius(teeth.plunger.outer_radius)
        unwinding.overview(tip)
        return unwinding.curve(unwinding.strings(root, tip, _FLANK_PARTS), Role.OUTLINE)


def _gear_flank(
    c: Board, teeth: Teeth, path: DrawnPath, corner: PointElement, count: int, lang: Lang
) -> tuple[list[String], CurveElement, list[PointElement]]:
    """Return the normals, the whole flank, and the plunger's `corner` if the last normal is
    through it. That normal is at the root instead, if the root comes first."""
    with c.step(_unwind(lang)):
        unwinding = Unwinding(c, path.centre, teeth.space, TOOTH_AXIS + path.lags[0].value)
        tip = unwinding.length_at_radius(teeth.space.inner_radius)
        root = unwinding.length_at_radius(teeth.space.outer_radius)
        unwinding.overview(root)
        flank = unwinding.curve(unwinding.strings(tip, root, _FLANK_PARTS), Role.OUTLINE)
        through = unwinding.length_through(corner)
        last, on_last = (through, [corner]) if through.value <= root.value else (root, [])
        return unwinding.strings(tip, last, count - 1), flank, on_last


def _positions(
    c: Board, flank: CurveElement, teeth: Teeth, path: DrawnPath, lang: Lang
) -> tuple[list[CurveElement], list[PointElement]]:
    """Return the flank in each position, and the corner of its tip."""
    with c.step(
        pick(
            lang,
            "Slide the plunger's flank to each height, and turn it onto that position of the axis",
            "Сдвигаем профиль плунжера на каждую высоту и поворачиваем на своё положение оси",
        )
    ):
        positions = []
        for height, lag in zip(path.heights, path.lags, strict=True):
            slide = c.distance(path.centre, height) - teeth.plunger.reference_radius
            positions.append(c.rotate(c.move(flank, 0, slide, role=Role.UNDRAWN), path.centre, lag))
        return positions, [c.end_of(position, role=Role.UNDRAWN) for position in positions]


def _furthest(
    c: Board, normal: String, traces: list[CurveElement], known: list[PointElement]
) -> PointElement:
    crossings = list(known)
    for trace in traces:
        with contextlib.suppress(StepError):  # this position does not reach the normal
            crossings.append(
                c.intersection(normal.line, trace, far_from=normal.foot, role=Role.UNDRAWN)
            )
    if not crossings:
        raise InputError("graphic.intervals: no drawn position reaches the gear's flank; use more")
    furthest = max(crossings, key=lambda point: c.distance(normal.foot, point).value)
    return c.move(furthest, 0, 0, role=Role.ALERT)
