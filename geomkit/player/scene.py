"""A construction as the plain data that the page's script draws.

A shape is a list that begins with its kind: "point" x y; "note" x y; "line" x y dx dy;
"segment" x y x y; "arc" x y radius start sweep; "cubic" and four points; "length" and two
points; "radius" x y radius direction; "angle" x y start sweep. Angles are radians.
"""

import cmath
import math
from collections.abc import Iterator
from itertools import groupby, islice

from geomkit.engine import Role, Step
from geomkit.engine.board import Board
from geomkit.engine.wording import command_name, describe, told_steps
from geomkit.geometry import Arc, Circle, CubicBezier, Curve, Line, Point, Segment, to_cubics
from geomkit.language import Lang, format_significant, pick
from geomkit.sheet import Angle, Item, Length, Mark, Radius, Stroke
from geomkit.sheet.drawing.text import split_runs
from geomkit.sheet.views import items_by_step

Shape = tuple[str | float, ...]

_SUBSCRIPT_MARK = "\t"  # before and after each subscript; `printable` removes it from users' text
_UNCAPTIONED_STAGE = 50  # steps; a longer list would be too long to look through
_DIMENSION_DIGITS = 5
_RADIUS_SHARE = 0.62  # of the way round: off the axes, where centre lines run


def scene_of(board: Board, lang: Lang, opening_view: str | None) -> dict[str, object]:
    """Steps refer to each other by their place among those played, from 1."""
    steps = told_steps(board) or list(board.steps)
    places = {step.number: place for place, step in enumerate(steps, 1)}
    views = list(dict.fromkeys(step.view for step in steps))
    items = {n: found for view in views for n, found in items_by_step(board, view).items()}
    drawn = [step for step in steps if items.get(step.number)] or steps
    shown = opening_view or drawn[-1].view
    return {
        "opening": max((places[s.number] for s in drawn if s.view == shown), default=len(steps)),
        "views": [_marked(board.views[view].title or view) for view in views],
        "commands": {
            name: (command_name(step, lang), command_name(step, "ru"))
            for name, step in {step.command: step for step in steps}.items()
        },
        "stages": list(_stages(steps, views, lang)),
        "steps": [
            (
                step.number,
                step.command,
                step.role,
                _marked(describe(board, step, lang)),
                [places[parent] for parent in step.parents if parent in places],
                _marked(_label(step, lang)),
                [shape for item in items.get(step.number) or _unseen(step) for shape in _of(item)],
            )
            for step in steps
        ],
    }


def _stages(steps: list[Step], views: list[str], lang: Lang) -> Iterator[tuple[str, int, int, int]]:
    """Runs of steps with one caption: the caption, the view, and the first and last place."""
    indices, last = {view: index for index, view in enumerate(views)}, 0
    for (view, caption), run in groupby(steps, lambda step: (step.view, step.caption)):
        while stage := list(islice(run, None if caption else _UNCAPTIONED_STAGE)):
            span = f"{stage[0].number}–{stage[-1].number}"
            several = pick(lang, f"Steps {span}", f"Шаги {span}")
            name = caption or (several if stage[1:] else command_name(stage[0], lang))
            yield _marked(name), indices[view], last + 1, last + len(stage)
            last += len(stage)


def _marked(text: str) -> str:
    return "".join(
        f"{_SUBSCRIPT_MARK}{run.text}{_SUBSCRIPT_MARK}" if run.subscript else run.text
        for run in split_runs(text)
    )


def _label(step: Step, lang: Lang) -> str:
    if not isinstance(step.value, float) or step.role == Role.UNDRAWN:
        return step.label or ""
    value = format_significant(step.value, lang, _DIMENSION_DIGITS)
    value += "°" if step.command.startswith("angle") else ""
    return f"{step.label} = {value}" if step.label else value


def _unseen(step: Step) -> list[Item]:
    """What is not on the drawing still shows while it is new, or an input."""
    if isinstance(step.value, Point):
        return [Mark(step.value)]
    if isinstance(step.value, Curve):
        return [Stroke(step.value)]
    return [] if isinstance(step.value, float) else list(map(Stroke, step.value.contours))


def _of(item: Item) -> Iterator[Shape]:
    match item:
        case Mark():
            yield ("point" if item.ring else "note", *Point.of(item.point))
        case Stroke():
            yield from _curve(item.curve)
        case Length():
            yield ("length", *Point.of(item.start), *Point.of(item.end))
        case Radius(degrees=(start, end)):
            direction = math.radians(start + _RADIUS_SHARE * (end - start))
            yield ("radius", *Point.of(item.centre), item.radius, direction)
        case Angle():
            vertex = Point.of(item.vertex)
            start, end = (
                cmath.phase(complex(Point.of(side) - vertex)) for side in (item.first, item.second)
            )
            yield ("angle", *vertex, start, (end - start) % math.tau)


def _curve(curve: Curve) -> Iterator[Shape]:
    match curve:
        case Line():
            yield ("line", *curve.origin, *curve.direction)
        case Segment():
            yield ("segment", *curve.start, *curve.end)
        case Circle():
            yield ("arc", *curve.centre, curve.radius, 0, math.tau)
        case Arc():
            yield ("arc", *curve.centre, curve.radius, curve.start_angle, curve.sweep)
        case CubicBezier():
            yield ("cubic", *curve.p0, *curve.p1, *curve.p2, *curve.p3)
        case _:
            for piece in to_cubics(curve).pieces:
                yield from _curve(piece)
