"""The paper's two tables, with our columns beside the printed ones."""

import math

from constructions.cam.study import Study
from constructions.papers.rocker import printed
from constructions.results import Cell, Column, ResultTable
from geomkit.language import pick


def table_1(study: Study) -> ResultTable:
    lang, mechanism, drawn = study.lang, study.solution.mechanism, study.drawing.sizing
    start_angle = study.solution.exact.start_angle
    assert drawn and drawn.centres is not None and drawn.start_angle is not None
    assert start_angle and mechanism.centre_distance
    millimetres = pick(lang, "mm", "мм")
    sizes = [
        ("ψ0, °", printed.START_ANGLE, math.degrees(start_angle), drawn.start_angle.value),
        (
            f"a, {millimetres}",
            printed.CENTRE_DISTANCE,
            mechanism.centre_distance,
            drawn.centres.value,
        ),
        (f"R0, {millimetres}", printed.PRIME_RADIUS, mechanism.prime_radius, drawn.prime.value),
    ]
    columns = [
        Column("quantity", ""),
        Column("printed", pick(lang, "Printed", "В статье"), ".9g"),
        Column("computed", pick(lang, "Computed", "Расчёт"), ".7f"),
        Column("graphic", pick(lang, "Graphic", "Построение"), ".7f"),
        Column("computed_less_printed", pick(lang, "Computed − printed", "Расчёт − статья"), ".4f"),
        Column(
            "graphic_less_computed", pick(lang, "Graphic − computed", "Построение − расчёт"), ".0e"
        ),
    ]
    rows = [
        (name, paper, computed, graphic, computed - paper, graphic - computed)
        for name, paper, computed, graphic in sizes
    ]
    title = pick(lang, "Table 1. Main sizes", "Таблица 1. Основные размеры")
    return ResultTable("table1", title, columns, rows)


def table_2(study: Study) -> ResultTable:
    lang = study.lang
    methods = {
        "computed": pick(lang, "Computed", "Расчёт"),
        "inverted": pick(lang, "Inverted", "Обращ."),
        "polar": pick(lang, "Polar", "Полярн."),
    }
    paper, difference = pick(lang, "Printed", "В статье"), pick(lang, "Diff.", "Разн.")
    columns = [Column("position", pick(lang, "No.", "№"))]
    for key, name in methods.items():
        columns += [Column(f"{key}_{axis}", axis, ".2f", name) for axis in "xy"]
        columns += [Column(f"printed_{key}_{axis}", axis, ".1f", paper) for axis in "xy"]
        columns += [Column(f"{key}_d{axis}", axis, ".2f", difference) for axis in "xy"]
    rows = []
    for row, digits in zip(study.comparison.rows, printed.TABLE_2, strict=True):
        cells: list[Cell] = [row.number]
        for index, ours in enumerate((row.computed, row.graphic, row.polar)):
            x, y = (round(n * printed.LAST_DIGIT, 1) for n in digits[2 * index : 2 * index + 2])
            cells += [ours.x, ours.y, x, y, ours.x - x, ours.y - y]
        rows.append(cells)
    title = pick(lang, "Table 2. The working profile, mm", "Таблица 2. Действительный профиль, мм")
    return ResultTable("table2", title, columns, rows)
