"""What the report shows, gathered for its template."""

import math
from collections.abc import Iterator
from functools import partial
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from constructions.cam.loads import Dynamics
from constructions.cam.report.diagrams import error_chart, load_charts, motion_charts
from constructions.cam.report.mechanism import mechanism_picture
from constructions.cam.report.units import length_unit, load_unit
from constructions.cam.study import Study
from geomkit.language import pick
from geomkit.player.page import render_page
from geomkit.sheet.drawing.text import format_significant

_TEMPLATE = Path(__file__).with_name("assets") / "report.html"
_SIZE_DIGITS, _FIGURE_DIGITS, _ERROR_DIGITS = 5, 4, 2


class Tile(NamedTuple):
    name: str
    value: str
    unit: str
    remark: str = ""


def cam_report(study: Study) -> bytes:
    """Return the page, in the study's language."""
    table, loads = study.table(), study.solution.loads
    groups = [(name, len(list(run))) for name, run in groupby(c.group for c in table.columns)]
    return render_page(
        _TEMPLATE,
        study.construction,
        study.lang,
        "inverted",
        study=study,
        subtitle=_subtitle(study),
        tiles=list(_tiles(study)),
        picture=mechanism_picture(study.solution),
        motion_charts=motion_charts(study),
        load_tiles=list(_load_tiles(study, loads)) if loads else [],
        load_charts=load_charts(study),
        error_tiles=list(_error_tiles(study)),
        error_chart=error_chart(study),
        table=table,
        column_groups=groups,
        length_unit=length_unit(study),
        number=partial(format_significant, lang=study.lang),
    )


def _subtitle(study: Study) -> str:
    mechanism, speed = study.solution.mechanism, study.design.cam.speed
    words = {
        "translating": ("Translating follower", "Поступательный толкатель"),
        "oscillating": ("Oscillating follower", "Коромысло"),
        "roller": ("roller", "ролик"),
        "knife": ("knife edge", "остриё"),
        "flat": ("flat face", "плоская тарелка"),
        "spring": ("spring closure", "силовое замыкание"),
        "groove": ("groove", "паз"),
        "ccw": ("counter-clockwise", "против часовой стрелки"),
        "cw": ("clockwise", "по часовой стрелке"),
    }
    keys = mechanism.kind, mechanism.tip, mechanism.closure, mechanism.rotation
    parts = [pick(study.lang, *words[key]) for key in keys]
    if speed:
        rpm = format_significant(speed * 60 / math.tau, study.lang)
        parts.append(f"{rpm} {pick(study.lang, 'rpm', 'об/мин')}")
    return " · ".join(parts)


def _tiles(study: Study) -> Iterator[Tile]:
    say, number = partial(pick, study.lang), partial(format_significant, lang=study.lang)
    solution, unit = study.solution, length_unit(study)
    mechanism = solution.mechanism

    def limit(sign: str, value: float | None) -> str:
        return "" if value is None else f"{say('limit', 'допуск')} {sign} {number(value)}"

    sizes = [
        (say("Prime radius R0", "Начальный радиус R0"), mechanism.prime_radius),
        (
            say("Base radius", "Радиус основной шайбы"),
            mechanism.roller_radius and mechanism.base_radius,
        ),
        (say("Roller radius", "Радиус ролика"), mechanism.roller_radius),
        (say("Centre distance", "Межосевое расстояние"), mechanism.centre_distance),
        (say("Offset", "Эксцентриситет"), mechanism.offset),
        (say("Face width", "Ширина тарелки"), solution.face_width),
    ]
    yield from (Tile(name, number(size, digits=_SIZE_DIGITS), unit) for name, size in sizes if size)
    for kind, name, peak in (
        (
            "rise",
            say("Pressure angle, rise", "Угол давления, удаление"),
            solution.figures.pressure_rise,
        ),
        (
            "return",
            say("Pressure angle, return", "Угол давления, возврат"),
            solution.figures.pressure_return,
        ),
    ):
        if mechanism.tip != "flat":
            allowed = limit("≤", study.design.pressure_limit(kind))
            yield Tile(name, number(math.degrees(peak.value)), "°", allowed and allowed + "°")
    yield Tile(
        say("Least convex radius", "Наим. радиус кривизны"),
        number(solution.min_curvature_radius),
        unit,
        say("undercut", "подрезание")
        if solution.undercut
        else limit("≥", study.design.limits.curvature_radius),
    )


def _load_tiles(study: Study, loads: Dynamics) -> Iterator[Tile]:
    say, figures = partial(pick, study.lang), study.solution.summary()["loads"]
    effort, force = load_unit(study, loads, "effort"), load_unit(study, loads, "force")
    is_rocker = study.solution.mechanism.kind == "oscillating"
    rate = f"{effort}/{'°' if is_rocker else length_unit(study)}"
    for key, name, unit in (
        ("inertia_pressing", say("Inertia, pressing", "Инерция, прижим"), effort),
        ("inertia_lifting", say("Inertia, lifting off", "Инерция, отрыв"), effort),
        ("spring_preload", say("Spring preload", "Натяг пружины"), effort),
        ("spring_rate", say("Spring rate", "Жёсткость пружины"), rate),
        ("lift_off_rpm", say("Lift-off speed", "Скорость отрыва"), say("rpm", "об/мин")),
        ("max_contact_force", say("Greatest contact force", "Наиб. сила в контакте"), force),
        (
            "max_drive_torque",
            say("Greatest drive torque", "Наиб. момент на валу"),
            load_unit(study, loads, "torque"),
        ),
        (
            "contact_stress",
            say("Hertz stress", "Контактное напряжение"),
            load_unit(study, loads, "stress"),
        ),
    ):
        no_spring = key.startswith("spring") and study.solution.mechanism.closure == "groove"
        if figures[key] is not None and not no_spring:
            yield Tile(name, format_significant(figures[key], study.lang, _FIGURE_DIGITS), unit)


def _error_tiles(study: Study) -> Iterator[Tile]:
    say, comparison, unit = partial(pick, study.lang), study.comparison, length_unit(study)
    rows = [row for wall in comparison.walls for row in wall]
    for name, error, its_unit in (
        (say("Inverted motion", "Обращённое движение"), max(row.error for row in rows), unit),
        (say("Polar method", "Полярный метод"), max(row.polar_error for row in rows), unit),
        (say("Between the positions", "Между положениями"), comparison.curve_error, unit),
        (say("Pressure angle", "Угол давления"), comparison.pressure_angle_error, "°"),
    ):
        if error is not None:
            text = format_significant(round(error, 9), study.lang, _ERROR_DIGITS)
            yield Tile(name, text, its_unit, say("largest error", "наибольшая погрешность"))
