"""The tables and notes of the cam's sheet."""

import math
from collections.abc import Iterator
from dataclasses import replace

from constructions.cam.sheet.thinning import every, stride_for
from constructions.cam.study import Study
from geomkit.language import pick
from geomkit.sheet import Notes, Table, format_length, format_number
from geomkit.units import unit_name

_LISTED_PHASES = 6
_FOLLOWERS = {
    ("translating", "roller"): ("Translating roller follower", "Толкатель роликовый"),
    ("translating", "knife"): ("Translating knife-edge follower", "Толкатель остроконечный"),
    ("translating", "flat"): ("Translating flat-faced follower", "Толкатель тарельчатый"),
    ("oscillating", "roller"): ("Rocker with a roller", "Коромысло с роликом"),
    ("oscillating", "knife"): ("Rocker with a knife edge", "Коромысло остроконечное"),
    ("oscillating", "flat"): ("Flat-faced rocker", "Коромысло плоское"),
}
_CLOSURES = {
    "spring": ("held by a spring", "замыкание силовое"),
    "groove": ("held in a groove", "замыкание геометрическое"),
}
_PHASES = {
    "rise": ("rise", "удаление"),
    "dwell": ("dwell", "выстой"),
    "return": ("return", "возвращение"),
}
_RUSSIAN_LAWS = {
    "uniform": "равномерный",
    "parabolic": "параболический",
    "harmonic": "косинусоидальный",
    "cycloidal": "синусоидальный",
    "modified-sine": "модифицированный синусоидальный",
    "modified-trapezoid": "модифицированный трапецеидальный",
    "linear-acceleration": "линейно убывающий",
    "cutting-speed": "синтезированный",
    "polynomial": "полиномиальный",
    "table": "табличный",
}


def comparison(study: Study, most_rows: int, *, brief: bool = False) -> Table:
    """Graphic against computed; if `brief`, without the polar method."""
    lang, strokes, table = study.lang, study.drawing.strokes, study.table()
    if brief:
        table = table.only(*(c.key for c in table.columns if not c.key.startswith("polar")))
    stride = stride_for(strokes, most_rows // len(study.comparison.walls))
    shown = every(strokes, stride)
    unit = unit_name(study.design.units, lang)
    note = pick(
        lang,
        f"Points of the working profile, in {unit}; Δ is the distance from the computed point.",
        f"Точки действительного профиля, {unit}; Δ — расстояние до расчётной точки.",
    )
    if stride > 1:
        note += pick(
            lang,
            f" One position in {stride} is listed; comparison.csv has all.",
            f" Приведено каждое {stride}-е положение; все даны в comparison.csv.",
        )
    rows = [row for row in table.rows if row[0] in shown]
    return replace(replace(table, rows=rows).panel(lang, note), max_rows=most_rows)


def main_sizes(study: Study) -> Table:
    lang, units = study.lang, study.design.units
    rows = [
        [
            pick(lang, english, russian),
            symbol,
            format_length(value, lang, units),
            unit_name(units, lang),
        ]
        for english, russian, symbol, value in _lengths(study)
        if value is not None
    ]
    rows += [
        [
            pick(lang, english, russian),
            symbol,
            format_number(math.degrees(value), lang, 2, trim=True),
            "°",
        ]
        for english, russian, symbol, value in _angles(study)
        if value is not None
    ]
    head = pick(lang, "Quantity|Symbol|Value|Unit", "Параметр|Обозн.|Значение|Ед.").split("|")
    return Table(head, rows, pick(lang, "Main sizes", "Основные размеры"))


def notes(study: Study, *, profile_alone: bool = False) -> Notes:
    lang, mechanism = study.lang, study.solution.mechanism
    follower = pick(lang, *_FOLLOWERS[mechanism.kind, mechanism.tip])
    lines = [f"{follower}, {pick(lang, *_CLOSURES[mechanism.closure])}.", _motion(study)]
    if not study.problems:
        lines.append(pick(lang, "The cam passes every check.", "Все проверки пройдены."))
    if profile_alone:
        lines.append(
            pick(
                lang,
                "The diagrams and the comparison need larger paper; report.html has them.",
                "Диаграммы и сравнение не помещаются на этот формат; они есть в report.html.",
            )
        )
    failed = pick(lang, "Check failed", "Проверка не пройдена")
    alerts = [f"{failed}. {problem}" for problem in study.problems]
    return Notes([*lines, *study.notes], pick(lang, "Notes", "Примечания"), alerts=alerts)


def _lengths(study: Study) -> Iterator[tuple[str, str, str, float | None]]:
    solution = study.solution
    mechanism, roller = solution.mechanism, solution.mechanism.roller_radius
    if mechanism.kind == "translating":
        yield "Lift", "Ход толкателя", "h", solution.motion.stroke
        yield "Offset", "Эксцентриситет", "e", mechanism.offset or None
    else:
        yield "Centre distance", "Межосевое расстояние", "a", mechanism.centre_distance
        yield "Arm length", "Длина коромысла", "l", mechanism.arm_length
    yield "Prime radius", "Начальный радиус", "R0", mechanism.prime_radius
    if roller:
        yield "Roller radius", "Радиус ролика", "r", roller
        yield "Base radius", "Радиус основной шайбы", "R_b", mechanism.base_radius
    yield "Outer radius", "Наибольший радиус", "R_max", solution.outer_radius
    curvature = solution.min_curvature_radius
    yield "Least curvature radius", "Наименьший радиус кривизны", "ρ_min", curvature
    yield "Contact's travel on the face", "Рабочая длина тарелки", "b", solution.face_width
    error = study.comparison.graphic_error
    yield "Error of the drawing", "Погрешность построения", "Δ_max", error


def _angles(study: Study) -> Iterator[tuple[str, str, str, float | None]]:
    solution = study.solution
    if solution.mechanism.kind == "oscillating":
        yield "Swing", "Размах коромысла", "ψ_max", solution.motion.stroke
        yield "Start angle", "Начальный угол коромысла", "ψ0", solution.exact.start_angle
    if not solution.exact.is_flat:
        rise, back = solution.figures.pressure_rise.value, solution.figures.pressure_return.value
        yield "Pressure angle, rise", "Угол давления при удалении", "θ_max", rise
        yield "Pressure angle, return", "Угол давления при возвращении", "θ_max", back


def _motion(study: Study) -> str:
    lang, phases, parts = study.lang, study.solution.motion.phases, []
    for phase in phases[:_LISTED_PHASES]:
        angle = format_number(math.degrees(phase.angle), lang, 2, trim=True)
        name = phase.law_name
        law = f" ({pick(lang, name, _RUSSIAN_LAWS.get(name, name) + ' закон')})" if name else ""
        parts.append(f"{pick(lang, *_PHASES[phase.kind])} {angle}°{law}")
    if rest := len(phases) - len(parts):
        parts.append(pick(lang, f"and {rest} more", f"и ещё {rest}"))
    return f"{pick(lang, 'Motion', 'Фазы движения')}: {', '.join(parts)}."
