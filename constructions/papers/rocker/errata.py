"""Where the paper is wrong, each shown by a computation, and how near our drawing comes to its."""

import math

import numpy as np

from constructions.cam.analytic import size
from constructions.cam.study import Study
from constructions.papers.reproduction import Erratum
from constructions.papers.rocker import printed
from constructions.results import ResultTable
from geomkit.geometry import FloatArray
from geomkit.language import Lang, pick

_LONG_ARM = 200.0  # mm: with the paper's a and R0, enough to make the angle at O obtuse


def errata_of(study: Study) -> list[Erratum]:
    return [
        _start_angle(study),
        _largest_difference(study.lang),
        _radius_formula(study),
        _polar_formula(study),
        _missed_peak(study),
    ]


def _triangle(study: Study) -> tuple[float, float, float]:
    mechanism = study.solution.mechanism
    assert mechanism.centre_distance and mechanism.arm_length
    return mechanism.centre_distance, mechanism.arm_length, mechanism.prime_radius


def _angle_opposite(side: float, first: float, second: float) -> float:
    return math.acos((first**2 + second**2 - side**2) / (2 * first * second))


def _start_angle(study: Study) -> Erratum:
    centres, arm, prime = _triangle(study)
    exact = math.degrees(_angle_opposite(prime, centres, arm))
    rounded = math.degrees(_angle_opposite(printed.PRIME_RADIUS, printed.CENTRE_DISTANCE, arm))
    text = pick(
        study.lang,
        f"The printed ψ0 = {printed.START_ANGLE}° is not a measurement: the law of cosines on the "
        f"rounded a and R0 gives {rounded:.7f}°. The unrounded sizes give {exact:.5f}°.",
        f"Напечатанный ψ0 = {printed.START_ANGLE}° не измерен: теорема косинусов по округлённым "
        f"a и R0 даёт {rounded:.7f}°. Без округления получается {exact:.5f}°.",
    )
    return Erratum("start_angle", text, {"from_rounded_sizes": rounded, "exact": exact})


def _largest_difference(lang: Lang) -> Erratum:
    table = np.array(printed.TABLE_2)
    differences = np.abs(table[:, 2:] - np.tile(table[:, :2], 2)).max(axis=1)
    row, most = int(differences.argmax()) + 1, int(differences.max())
    text = pick(
        lang,
        f"The text says that the columns of Table 2 differ by at most {printed.CLAIMED_DIFFERENCE} "
        f"in the last digit. In row {row} they differ by {most}.",
        f"По тексту столбцы таблицы 2 расходятся не более чем на {printed.CLAIMED_DIFFERENCE} "
        f"единиц последнего знака. В строке {row} расхождение равно {most}.",
    )
    return Erratum("largest_difference", text, {"row": row, "difference": most})


def _swings_and_radii(study: Study) -> tuple[FloatArray, FloatArray]:
    """The paper's own formula for the radius, at every position."""
    centres, arm, prime = _triangle(study)
    lifts = np.radians([row.lift for row in study.comparison.rows])
    swings = _angle_opposite(prime, centres, arm) + lifts
    return swings, np.sqrt(centres**2 + arm**2 - 2 * centres * arm * np.cos(swings))


def _radius_formula(study: Study) -> Erratum:
    radii = _swings_and_radii(study)[1]
    least, most = float(radii.min()), float(radii.max())
    text = pick(
        study.lang,
        f"The formula for the radius is headed R0, but gives R_i: it runs from {least:.3f} to "
        f"{most:.3f} mm.",
        f"Формула радиуса озаглавлена R0, но даёт R_i: от {least:.3f} до {most:.3f} мм.",
    )
    return Erratum("radius_formula", text, {"least": least, "greatest": most})


def _polar_formula(study: Study) -> Erratum:
    centres, arm, prime = _triangle(study)
    swings, radii = _swings_and_radii(study)
    phi = np.radians([row.degrees for row in study.comparison.rows])
    x, y = study.solution.exact.pitch_point(phi).T
    true_lead = np.arctan2(y, x) - (math.pi / 2 - phi)

    def error(second_divisor: FloatArray | float) -> float:
        lead = np.arcsin(arm * np.sin(swings) / radii)
        lead -= np.arcsin(arm * math.sin(swings[0]) / second_divisor)
        return math.degrees(np.abs(lead - true_lead).max())

    as_printed, mended = error(radii), error(prime)
    obtuse = _angle_opposite(_LONG_ARM, centres, prime)
    true, by_arcsine = math.degrees(obtuse), math.degrees(math.asin(math.sin(obtuse)))
    text = pick(
        study.lang,
        f"In the polar angle the second arcsine must divide by R0, not R_i: as printed it is up to "
        f"{as_printed:.1f}° off, and so mended {mended:.6f}°. An arcsine also fails on an obtuse "
        f"angle: with an arm of {_LONG_ARM:g} mm it gives {by_arcsine:.1f}° for {true:.1f}°.",
        f"В полярном угле второй арксинус должен делиться на R0, а не на R_i: ошибка напечатанной "
        f"формулы до {as_printed:.1f}°, исправленной {mended:.6f}°. Арксинус неверен и для тупого "
        f"угла: при коромысле {_LONG_ARM:g} мм он даёт {by_arcsine:.1f}° вместо {true:.1f}°.",
    )
    evidence = {"error_as_printed": as_printed, "error_mended": mended}
    return Erratum("polar_formula", text, evidence | {"obtuse": true, "by_arcsine": by_arcsine})


def _missed_peak(study: Study) -> Erratum:
    design, solution = study.design, study.solution
    rise, back = solution.figures.pressure_rise, solution.figures.pressure_return
    peak, at, on_return = map(math.degrees, (rise.value, rise.phi, back.value))
    grooved = design.model_copy(update={"cam": design.cam.model_copy(update={"closure": "groove"})})
    # A groove's outer wall would limit the roller as well; the paper sizes by the angle alone.
    knife = design.follower.model_copy(update={"tip": "knife"})
    whole, groove = (
        size(each.model_copy(update={"follower": knife}), solution.motion).mechanism
        for each in (design, grooved)
    )
    sizes = [f"a = {m.centre_distance:.3f}, R0 = {m.prime_radius:.3f}" for m in (whole, groove)]
    limit = design.limits.pressure_angle
    text = pick(
        study.lang,
        f"The grid misses the velocity peak at {at:.3f}°, where the pressure angle is {peak:.2f}°, "
        f"over the {limit:g}° allowed. Sizing on the whole rise gives {sizes[0]} mm. The return "
        f"reaches {on_return:.2f}°, so a groove would need {sizes[1]} mm.",
        f"Сетка пропускает пик скорости при {at:.3f}°, где угол давления {peak:.2f}° больше "
        f"допустимых {limit:g}°. По всему удалению получается {sizes[0]} мм. При возвращении угол "
        f"достигает {on_return:.2f}°, и для пазового кулачка нужно {sizes[1]} мм.",
    )
    evidence: dict[str, object] = {"cam_angle": at, "pressure_angle": peak, "on_return": on_return}
    for name, mechanism in (("whole_rise", whole), ("groove", groove)):
        evidence[name] = {
            "centre_distance": mechanism.centre_distance,
            "prime_radius": mechanism.prime_radius,
        }
    return Erratum("missed_peak", text, evidence)


def notes_of(study: Study, table_2: ResultTable) -> list[str]:
    def differences(method: str) -> FloatArray:
        signed: FloatArray = np.array(table_2.only(f"{method}_dx", f"{method}_dy").rows)
        return np.abs(signed)

    computed, inverted = differences("computed"), differences("inverted").max(axis=1)
    agreeing = int((computed <= printed.LAST_DIGIT / 2).sum())
    worst = sorted(study.comparison.rows, key=lambda row: -row.error)[:2]
    rows = ", ".join(f"{row.number} ({row.error:.2f})" for row in worst)
    last, roller = len(inverted), study.solution.mechanism.roller_radius
    return [
        pick(
            study.lang,
            f"The roller's radius is not printed; {roller:g} mm follows from Table 2. "
            f"{agreeing} of {computed.size} computed coordinates agree to the last printed digit.",
            f"Радиус ролика в статье не указан; {roller:g} мм следует из таблицы 2. Расчётные "
            f"координаты совпали до последнего знака: {agreeing} из {computed.size}.",
        ),
        pick(
            study.lang,
            f"By inverted motion, rows 1–{last - 1} are within {inverted[:-1].max():.3f} mm of the "
            f"paper's graphic columns. Row {last} is {inverted[-1]:.2f} mm off: the paper's curve "
            "seems not to end tangent to the dwell. The tangent rule of KOMPAS is our inference.",
            f"Обращённое движение повторяет графические столбцы статьи в строках 1–{last - 1} с "
            f"точностью {inverted[:-1].max():.3f} мм. В строке {last} разница {inverted[-1]:.2f}"
            " мм: видимо, кривая в статье не касается дуги выстоя. Правило касательных КОМПАС "
            "восстановлено нами.",
        ),
        pick(
            study.lang,
            f"The graphic method errs most next to the jumps in acceleration, in rows {rows} mm.",
            f"Построение хуже всего у скачков ускорения, в строках {rows} мм.",
        ),
    ]
