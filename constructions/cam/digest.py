"""A cam's results in a few lines, for the terminal."""

from constructions.cam.checks.findings import Words, figure
from constructions.cam.hand import INTERVALS, Advice
from constructions.cam.study import Study

_LENGTHS = {
    "prime_radius": ("Prime radius", "Начальный радиус"),
    "base_radius": ("Base radius", "Наименьший радиус кулачка"),
    "centre_distance": ("Centre distance", "Межосевое расстояние"),
    "offset": ("Offset", "Эксцентриситет"),
    "roller_radius": ("Roller radius", "Радиус ролика"),
    "recommended_roller_radius": ("Largest roller advised", "Наибольший рекомендуемый ролик"),
    "face_width": ("Face width", "Ширина тарелки"),
    "min_curvature_radius": ("Least convex radius", "Наименьший радиус кривизны"),
    "graphic_error": ("Graphic error", "Погрешность построения"),
}
_ANGLES = {
    "pressure_angle_rise": ("Pressure angle, rise", "Угол давления при удалении"),
    "pressure_angle_return": ("Pressure angle, return", "Угол давления при возвращении"),
}


def main_figures(study: Study) -> list[tuple[str, str]]:
    words, summary = Words(study.design, study.lang), study.summary()
    lengths = [
        (words(*names), words.length(summary[key]))
        for key, names in _LENGTHS.items()
        if summary[key] is not None
    ]
    return lengths + [(words(*names), f"{summary[key]:.2f}°") for key, names in _ANGLES.items()]


def advice_lines(advice: Advice, study: Study) -> list[str]:
    words = Words(study.design, study.lang)
    wanted, cad, hand = words.length(advice.accuracy), advice.in_cad, advice.closest_by_hand
    lines = [
        words(
            f"For {wanted} in CAD: {cad.intervals} intervals a phase ({words.length(cad.error)}).",
            f"Для {wanted} в САПР: интервалов на фазу {cad.intervals} ({words.length(cad.error)}).",
        )
        if cad
        else words(
            f"For {wanted} in CAD: not with {INTERVALS[-1]} intervals a phase.",
            f"Для {wanted} в САПР не хватает {INTERVALS[-1]} интервалов на фазу.",
        )
    ]
    if hand := advice.by_hand or hand:
        factor = hand.scale or 1.0
        scale = f"{figure(factor)}:1" if factor >= 1 else f"1:{figure(1 / factor)}"
        error = words.length(hand.error)
        verdict = "" if advice.by_hand else words("out of reach; at best ", "недостижимо; лучшее: ")
        lines.append(
            words(
                f"By pencil: {verdict}{hand.intervals} intervals at {scale} ({error}).",
                f"Карандашом: {verdict}интервалов {hand.intervals}, масштаб {scale} ({error}).",
            )
        )
        source = words("Most of the pencil's error", "Главный источник ошибки")
        lines += [f"{source}: {cause}." for cause in advice.causes[:1]]
    measure = words(
        "These errors are across the profile. The table's points also slide along it.",
        "Это отклонения по нормали к профилю. Точки таблицы смещены ещё и вдоль него.",
    )
    return [*lines, measure, ""]
