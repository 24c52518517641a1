"""The graphic results beside the computed ones. Angles are degrees, lengths millimetres."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from constructions.gear.analytic.sweep import Sweep, sweep
from constructions.gear.design import GearDesign
from constructions.gear.graphic.procedure import DrawnGear, construct
from constructions.gear.solution import GearSolution, solve
from constructions.results import Column, ResultTable
from geomkit.geometry import FloatArray
from geomkit.language import Lang, pick


@dataclass(frozen=True)
class GearStudy:
    """One design by both routes."""

    computed: GearSolution
    graphic: DrawnGear
    lang: Lang

    @property
    def problems(self) -> list[str]:
        """The failed checks."""
        return [problem.text for problem in self.computed.problems(self.lang)]

    @property
    def turns(self) -> FloatArray:
        """The generator's angle at each drawn position."""
        return np.linspace(0, self.computed.design.gear.stroke_angle, len(self.graphic.points))

    @property
    def mesh_angles(self) -> FloatArray:
        return np.asarray(np.degrees(self.computed.path.mesh_angle(np.radians(self.turns))))

    @cached_property
    def flank(self) -> Sweep:
        """The computed sweep on as many normals as were drawn."""
        return sweep(self.computed.path, self.computed.teeth, len(self.graphic.sweep.overlap))

    @property
    def angle_error(self) -> float:
        return float(np.abs(self.mesh_angles - self.graphic.mesh_angles).max())

    @property
    def flank_error(self) -> float:
        return float(np.abs(self.flank.overlap - self.graphic.sweep.overlap).max())

    def tables(self) -> list[ResultTable]:
        return [_results_table(self), _path_table(self), _flank_table(self)]

    def summary(self) -> dict[str, object]:
        """Return every number, unrounded, as `--json` prints it."""
        solution = self.computed
        design, teeth = solution.design, solution.teeth
        return {
            "title": design.title,
            "ratio": design.gear.exact_ratio,
            "gear_teeth": design.gear.gear_teeth,
            "mean_angle": math.degrees(teeth.mean_angle),
            "mean_angle_given": design.mesh.mean_angle is not None,
            "x1": teeth.x1,
            "x2": teeth.x2,
            "mean_radius": teeth.mean_radius,
            "overlap": solution.overlap,
            "mismatch": solution.mismatch,
            "contact_angle": math.degrees(solution.contact_turn),
            "graphic_angle_error": self.angle_error,
            "graphic_flank_error": self.flank_error,
            **{table.key: table.records() for table in self.tables()},
            "problems": self.problems,
        }


def study_gear(design: GearDesign, lang: Lang | None = None) -> GearStudy:
    """Compute the gear and construct it. Wording is in `lang`, by default the design's."""
    lang = lang or design.sheet.lang
    return GearStudy(solve(design), construct(design, lang), lang)


def _compared(lang: Lang, symbol: str, style: str) -> list[Column]:
    return [
        Column("computed", f"{symbol} {pick(lang, 'computed', 'расчёт')}".strip(), style),
        Column("graphic", f"{symbol} {pick(lang, 'graphic', 'построение')}".strip(), style),
        Column("difference", pick(lang, "difference", "разность"), style),
    ]


def _results_table(study: GearStudy) -> ResultTable:
    lang, solution, drawn = study.lang, study.computed, study.graphic
    teeth = solution.teeth
    mean = pick(lang, "Mean mesh angle α_m, °", "Средний угол зацепления α_ср, °")
    if solution.design.mesh.mean_angle is not None:
        mean += pick(lang, " (given)", " (задан)")
    rows = [
        (mean, math.degrees(teeth.mean_angle), drawn.mean_angle),
        (pick(lang, "Plunger's shift x1", "Смещение плунжера x1"), teeth.x1, drawn.x1),
        (pick(lang, "Gear's shift x2", "Смещение колеса x2"), teeth.x2, drawn.x2),
        (
            pick(lang, "Greatest overlap, mm", "Наибольшее врезание, мм"),
            solution.overlap,
            max(drawn.sweep.overlap),
        ),
        (
            pick(lang, "Mismatch, mm", "Несопряжённость, мм"),
            solution.mismatch,
            float(np.ptp(drawn.sweep.overlap)),
        ),
    ]
    return ResultTable(
        "results",
        pick(lang, "Results", "Результаты"),
        [Column("quantity", pick(lang, "Quantity", "Величина")), *_compared(lang, "", ".4f")],
        [(name, computed, graphic, graphic - computed) for name, computed, graphic in rows],
    )


def _path_table(study: GearStudy) -> ResultTable:
    lang, drawn = study.lang, np.array(study.graphic.mesh_angles)
    points = study.computed.path.point(np.radians(study.turns))
    values = np.column_stack(
        [study.turns, points, study.mesh_angles, drawn, drawn - study.mesh_angles]
    )
    return ResultTable(
        "mesh_angles",
        pick(lang, "The path, mm, and its mesh angle, °", "Траектория, мм, и угол зацепления, °"),
        [
            Column("position", "№", ".0f"),
            Column("generator_angle", "φ, °", ".2f"),
            Column("x", "x", ".3f"),
            Column("y", "y", ".3f"),
            *_compared(lang, "α", ".3f"),
        ],
        [[number, *row] for number, row in enumerate(values.tolist())],
    )


def _flank_table(study: GearStudy) -> ResultTable:
    lang, flank, drawn = study.lang, study.flank, np.array(study.graphic.sweep.overlap)
    radii = np.hypot(*flank.involute.T)
    values = [radii, np.degrees(flank.turn), flank.overlap, drawn, drawn - flank.overlap]
    return ResultTable(
        "flank",
        pick(lang, "Overlap δ with the gear's flank, mm", "Врезание δ в зуб колеса, мм"),
        [
            Column("radius", "r", ".3f"),
            Column("generator_angle", "φ, °", ".2f"),
            *_compared(lang, "δ", ".4f"),
        ],
        np.column_stack(values).tolist(),
    )
