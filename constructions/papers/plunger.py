"""Karakulov, Melnikov and Ermolaeva: the profile shifts of involute plunger gearing."""

import math

import numpy as np

from constructions.gear.analytic.path import PlungerPath
from constructions.gear.comparison import GearStudy, study_gear
from constructions.gear.design import GearDesign, design_from_dict
from constructions.gear.sheet import gear_sheet
from constructions.gear.solution import GearSolution, solve
from constructions.gear.teeth import shifts
from constructions.papers.reproduction import Erratum, Reproduction
from constructions.results import Column, ResultTable
from geomkit.language import Lang, pick

PRINTED_MEAN_ANGLE = 0.647  # radians; an input, since what it comes from is not printed
PRINTED_X1, PRINTED_X2 = 2.3, 2.18
_GEAR = {
    "waves": 2,
    "eccentricity": 7,
    # Only their product, 54, is printed, and no result depends on how it splits.
    "plungers": 27,
    "multiplicity": 2,
    # Not printed: the standard values that give the printed shifts.
    "tool_angle": 30,
    "module": 4,
}
_USUAL_TOOL_ANGLE = 20
_SCAN = 9001  # of the exit angle: steps of 0.01°


def paper_design(title: str = "", thinning: float = 0.0, **changes: float) -> GearDesign:
    return design_from_dict(
        {
            "title": title,
            "gear": _GEAR | changes,
            "mesh": {"mean_angle": math.degrees(PRINTED_MEAN_ANGLE)},
            "teeth": {"thinning": thinning},
        }
    )


def reproduce(lang: Lang = "en") -> Reproduction:
    title = pick(lang, "Involute plunger gearing", "Эвольвентное плунжерное зацепление")
    unthinned = solve(paper_design())
    result = study_gear(paper_design(title, unthinned.needed_thinning), lang)
    solution, printed = result.computed, _printed_table(result)
    notes = [_recovered(lang), _reading(unthinned, solution, lang)]
    errata = [
        _mean_angle(solution.path, lang),
        _arccosine(result),
        _mean_radius(solution.path, lang),
    ]
    return Reproduction(
        name="plunger",
        title=title,
        source=pick(
            lang,
            "M. N. Karakulov, A. S. Melnikov, E. E. Ermolaeva (IzhSTU)",
            "М. Н. Каракулов, А. С. Мельников, Е. Е. Ермолаева (ИжГТУ)",
        ),
        tables=[printed, *result.tables()],
        errata=errata,
        notes=notes,
        sheet=lambda: gear_sheet(result, [printed.panel(lang)], [errata[0].text]),
        values={
            "x1": solution.teeth.x1,
            "x2": solution.teeth.x2,
            "mean_angle_rad": solution.teeth.mean_angle,
            "mean_angle_given": True,
            "overlap_unthinned": unthinned.overlap,
            "mismatch": solution.mismatch,
            "graphic_angle_error": result.angle_error,
            "graphic_flank_error": result.flank_error,
        },
    )


def _printed_table(result: GearStudy) -> ResultTable:
    lang, teeth, drawn = result.lang, result.computed.teeth, result.graphic
    mean = pick(lang, "α_m, rad (input, not recomputable)", "α_ср, рад (задан, не пересчитывается)")
    return ResultTable(
        "shifts",
        pick(lang, "The paper's example", "Пример из статьи"),
        [
            Column("quantity", pick(lang, "Quantity", "Величина")),
            Column("printed", pick(lang, "printed", "в статье")),
            Column("computed", pick(lang, "computed", "расчёт"), ".4f"),
            Column("graphic", pick(lang, "graphic", "построение"), ".4f"),
            Column("difference", pick(lang, "computed − printed", "расчёт − статья"), ".4f"),
        ],
        [
            (mean, PRINTED_MEAN_ANGLE, None, None, None),
            ("x1", PRINTED_X1, teeth.x1, drawn.x1, teeth.x1 - PRINTED_X1),
            ("x2", PRINTED_X2, teeth.x2, drawn.x2, teeth.x2 - PRINTED_X2),
        ],
    )


def _recovered(lang: Lang) -> str:
    usual, _ = shifts(paper_design(tool_angle=_USUAL_TOOL_ANGLE), PRINTED_MEAN_ANGLE)
    module = _GEAR["eccentricity"] / _GEAR["waves"] / (1 - PRINTED_X1 + PRINTED_X2)
    return pick(
        lang,
        f"The tool angle and the module are not printed. We take {_GEAR['tool_angle']}°, as "
        f"{_USUAL_TOOL_ANGLE}° would give x1 = {usual:.2f}, and {_GEAR['module']} mm, as (6) with "
        f"the printed shifts gives {module:.2f}.",
        f"Угол исходного контура и модуль в статье не указаны. Приняты {_GEAR['tool_angle']}° (при "
        f"{_USUAL_TOOL_ANGLE}° вышло бы x1 = {usual:.2f}) и {_GEAR['module']} мм (формула (6) с "
        f"напечатанными смещениями даёт {module:.2f}).",
    )


def _reading(unthinned: GearSolution, solution: GearSolution, lang: Lang) -> str:
    ratio, thinning = solution.design.gear.exact_ratio, solution.design.teeth.thinning
    return pick(
        lang,
        f"The path and the flanks are our reading, with ratio {ratio:g} and teeth one module deep. "
        f"As the rack cuts it, the plunger would overlap the gear by {unthinned.overlap:.3f} mm, "
        f"so it is drawn {thinning:g} mm thinner on each flank.",
        f"Траектория и профили — наше прочтение: передаточное отношение {ratio:g}, глубина захода "
        f"в один модуль. Нарезанный рейкой плунжер врезался бы в колесо на "
        f"{unthinned.overlap:.3f} мм, поэтому он утонён на {thinning:g} мм с каждой стороны.",
    )


def _mean_angle(path: PlungerPath, lang: Lang) -> Erratum:
    angles = path.mesh_angle(np.linspace(0, math.radians(path.gear.stroke_angle), _SCAN))
    top, least = math.degrees(angles[0]), float(angles[0] + angles.min()) / 2
    text = pick(
        lang,
        f"The mean angle {PRINTED_MEAN_ANGLE} rad is an input here: it cannot be recomputed, as "
        f"neither the ratio nor the angle of leaving the mesh is printed. On our path the angle at "
        f"the top is {top:.1f}°, so (1) gives at least {least:.3f} rad wherever the mesh ends.",
        f"Средний угол {PRINTED_MEAN_ANGLE} рад принят как исходный: пересчитать его нельзя, так "
        f"как не указаны ни передаточное отношение, ни угол выхода из зацепления. На нашей "
        f"траектории угол в верхней точке равен {top:.1f}°, и (1) даёт не менее {least:.3f} рад.",
    )
    return Erratum("mean_angle", text, {"angle_at_top": top, "least_mean_rad": least})


def _arccosine(result: GearStudy) -> Erratum:
    undefined = int(np.sum(np.radians(90 - result.mesh_angles) > 1))
    count = len(result.mesh_angles)
    text = pick(
        result.lang,
        f"Equation (3) means π/2 − v. As printed it takes the arccosine of the angle v itself, "
        f"which is over 1 rad at {undefined} of our {count} positions.",
        f"В формуле (3) должно быть π/2 − v. В напечатанной берётся арккосинус самого угла v, "
        f"а он больше 1 рад в {undefined} положениях из {count}.",
    )
    return Erratum("equation_3", text, {"undefined_positions": undefined, "positions": count})


def _mean_radius(path: PlungerPath, lang: Lang) -> Erratum:
    half_way = math.radians(path.gear.stroke_angle) / 2
    bare = PlungerPath(path.gear, 0.0)
    printed, meant = (math.degrees(p.mesh_angle(half_way)) for p in (bare, path))
    text = pick(
        lang,
        f"In (4), e0·cos 2φ is only the radial travel, and needs a mean radius added. Without it "
        f"the path runs through the gear's centre at mid-stroke, with a mesh angle of "
        f"{printed:.1f}° instead of {meant:.1f}°.",
        f"В (4) e0·cos 2φ — лишь радиальное перемещение, к нему нужно прибавить средний радиус. "
        f"Без него траектория в середине хода проходит через центр колеса с углом зацепления "
        f"{printed:.1f}° вместо {meant:.1f}°.",
    )
    return Erratum("equation_4", text, {"angle_as_printed": printed, "angle_as_meant": meant})
