"""The figures of the cam's sheet: the construction's views, inked in and named."""

import math
from collections.abc import Iterator
from dataclasses import replace

from constructions.cam.sheet.thinning import number_of
from constructions.cam.sheet.views import View, thinned_view
from constructions.cam.study import Study
from geomkit.engine import Role
from geomkit.geometry import Arc, Circle, Curve, Point, Segment
from geomkit.language import pick
from geomkit.sheet import Factor, Figure, Item, Mark, Stroke

# About how large each figure should at least be on paper, in mm.
_DIAGRAMS, _SIZING, _INVERTED, _POLAR, _DETAIL = 270.0, 150.0, 290.0, 170.0, 80.0
_CENTRE_LINE = 1.12  # of the radius that the follower reaches
_TURN_RADIUS, _TURN_SWEEP = 0.55, math.radians(50)  # the arrow of rotation, in base radii
_DETAIL_REACH = 1.6  # half a detail's window, in sizes of its loop
_LEAST_DETAIL = 0.01  # of the cam's radius: a closer look would not show where it is


def diagrams(study: Study) -> Figure:
    view = thinned_view(study, "diagrams", _DIAGRAMS)
    factors = [
        Factor(scale.symbol.removeprefix("μ_"), scale.factor, scale.unit)
        for scale in study.drawing.scales["diagrams"]
    ]
    items = [
        replace(item, degrees=270) if isinstance(item, Mark) and number_of(step) else item
        for (step, _), item in zip(view.drawn, _with_axes(view), strict=True)
    ]
    return Figure(
        items,
        view.title,
        name="diagrams",
        note=view.note,
        size=_DIAGRAMS,
        to_scale=False,
        factors=factors,
    )


def sizing(study: Study) -> list[Figure]:
    """The sizing diagram, if this follower and these limits have one."""
    if study.drawing.sizing is None:
        return []
    view = thinned_view(study, "sizing", _SIZING)
    return [Figure(_with_axes(view), view.title, name="sizing", note=view.note, size=_SIZING)]


def inverted(study: Study) -> Figure:
    view = thinned_view(study, "inverted", _INVERTED)
    items = [*_named_profiles(study, view), *_cam_fittings(study), *_follower(study)]
    items += _undercut_curves(study)
    return Figure(items, view.title, name="inverted", note=view.note, size=_INVERTED)


def polar(study: Study) -> Figure:
    view = thinned_view(study, "polar", _POLAR)
    items = [*map(_numbered_outside, view.items), *_cam_fittings(study)]
    return Figure(items, view.title, name="polar", note=view.note, size=_POLAR)


def undercut(study: Study) -> list[Figure]:
    """A close look at the worst undercut, if there is any."""
    solution = study.solution
    losses = [loss for wall in solution.walls for loss in wall.losses]
    if not losses:
        return []
    left, bottom, right, top = max(losses, key=lambda loss: loss.gap).loop.bounds()
    size = max(right - left, top - bottom, _LEAST_DETAIL * solution.outer_radius)
    x, y, reach = (left + right) / 2, (bottom + top) / 2, _DETAIL_REACH * size / 2
    cut = pick(study.lang, "as it is cut", "после обработки")
    items = [Stroke(profile, legend=cut) for profile in solution.profiles]
    items += [Stroke(loop, Role.ALERT, legend=_lost(study)) for loop in solution.loops]
    title = pick(study.lang, "Undercut", "Подрез профиля")
    window = (x - reach, y - reach, x + reach, y + reach)
    return [Figure(items, title, name="undercut", size=_DETAIL, window=window)]


def _with_axes(view: View) -> list[Item]:
    """A segment that ends at a name such as φ or s″ is an axis: black, with an arrow."""
    names = {
        step.parents[0] for step, _ in view.drawn if step.command == "note" and not number_of(step)
    }
    return [
        replace(item, colour="black", arrow=True)
        if isinstance(item, Stroke) and step.command == "segment" and step.parents[-1] in names
        else item
        for step, item in view.drawn
    ]


def _numbered_outside(item: Item) -> Item:
    if isinstance(item, Mark) and item.label.isdecimal():
        x, y = item.point
        return replace(item, degrees=math.degrees(math.atan2(y, x)))
    return item


def _named_profiles(study: Study, view: View) -> Iterator[Item]:
    """The view's items, with a name on the last stretch of the pitch curve and of the profile."""
    lang = study.lang
    names = {
        Role.AXIS: pick(lang, "Pitch curve", "Центровой профиль"),
        Role.OUTLINE: pick(lang, "Working profile", "Действительный профиль"),
    }
    curves = {
        step.role: item
        for step, item in view.drawn
        if isinstance(item, Stroke) and not isinstance(item.curve, Segment | Arc | Circle)
    }
    for step, item in view.drawn:
        named = step.role in names and curves.get(step.role) is item
        yield replace(item, label=names[step.role]) if named else _numbered_outside(item)


def _cam_fittings(study: Study) -> list[Item]:
    """Centre lines, the bore, and the arrow of the cam's rotation."""
    solution, bore = study.solution, study.design.cam.bore
    reach = _CENTRE_LINE * solution.outer_radius
    items: list[Item] = [
        Stroke(Segment((-x, -y), (x, y)), Role.AXIS, colour="grey")
        for x, y in ((reach, 0.0), (0.0, reach))
    ]
    if bore:
        items.append(Stroke(Circle((0, 0), bore / 2)))
    base, sense = solution.mechanism.base_radius, solution.mechanism.sense
    radius = max(_TURN_RADIUS * base, (base + (bore or 0.0) / 2) / 2)
    # Where the closing dwell lies, the figure is emptiest.
    dwell = math.radians(study.drawing.strokes[-1].dwell)
    middle = math.pi / 2 + sense * dwell / 2
    turn = Arc((0, 0), radius, middle - sense * _TURN_SWEEP / 2, sense * _TURN_SWEEP)
    return [*items, Stroke(turn, Role.CONSTRUCTION, "ω", "black", arrow=True)]


def _follower(study: Study) -> list[Item]:
    """The follower itself, where it stands at cam angle zero."""
    solution = study.solution
    mechanism, exact = solution.mechanism, solution.exact
    tip, size = Point(*exact.pitch_point(0.0)), solution.outer_radius
    parts: list[Curve] = [Circle(tip, mechanism.roller_radius)] if mechanism.roller_radius else []
    face = solution.figures.face
    if exact.pivot is not None:
        pivot = Point(*exact.pivot)
        length = face[1] if face else pivot.distance_to(tip)
        parts.append(Segment(pivot, pivot + (tip - pivot) * (length / pivot.distance_to(tip))))
        parts += _bearing(pivot, size * _SYMBOL)
    else:
        top = max(_CENTRE_LINE * size, tip.y + mechanism.roller_radius) + 3 * _SYMBOL * size
        parts.append(Segment(tip, (tip.x, top)))
        parts += _guide(Point(tip.x, top - 1.5 * _SYMBOL * size), size * _SYMBOL)
        if face:
            parts.append(Segment((tip.x + face[0], tip.y), (tip.x + face[1], tip.y)))
    return [Stroke(part, colour="blue") for part in parts]


_SYMBOL = 0.07  # the size of a bearing or a guide, in radii of the cam


def _bearing(pivot: Point, size: float) -> list[Curve]:
    """A fixed hinge, after GOST 2.770: a triangle on a base."""
    left, right = pivot + Point(-0.6 * size, -size), pivot + Point(0.6 * size, -size)
    ground = Segment(left - Point(0.3 * size, 0), right + Point(0.3 * size, 0))
    return [Segment(pivot, left), Segment(pivot, right), ground]


def _guide(middle: Point, size: float) -> list[Curve]:
    return [
        Segment(middle + Point(side * size / 3, -size), middle + Point(side * size / 3, size))
        for side in (-1, 1)
    ]


def _undercut_curves(study: Study) -> list[Item]:
    return [Stroke(loop, Role.ALERT, legend=_lost(study)) for loop in study.solution.loops]


def _lost(study: Study) -> str:
    return pick(study.lang, "lost to undercutting", "срезается при подрезе")
