"""From the steps of a construction to the items of a figure."""

import math
from collections.abc import Container, Iterator

import numpy as np

from geomkit.engine import Role, Step
from geomkit.engine.board import Board, step_inputs
from geomkit.errors import InputError
from geomkit.geometry import Arc, Circle, Curve, FloatArray, Line, Point, Segment
from geomkit.sheet.drawing.pens import Colour
from geomkit.sheet.figure.items import Angle, Item, Length, Mark, Radius, Stroke

# A point this near a line, as a share of the view's size, is on it: enough for a pencil replay.
_ON_LINE = 2e-3
# A line is drawn past its outermost points by this share of the view's size.
_OVERRUN = 0.04
_PARALLEL = 1e-9  # the sine of an angle that has no vertex to draw it at


def view_items(board: Board, view: str | None = None) -> list[Item]:
    """What one view of `board` shows; by default its first."""
    return [item for items in items_by_step(board, view).values() for item in items]


def items_by_step(
    board: Board, view: str | None = None, skip: Container[int] = ()
) -> dict[int, list[Item]]:
    """The items of each drawn step of a view, by step number.

    An infinite line is drawn as a draughtsman would: a little past the points that are on it.
    """
    if view is None:
        view = next((step.view for step in board.steps if step.role != Role.UNDRAWN), "")
    elif view not in board.views:
        raise InputError(f"there is no view {view!r}; the views are {', '.join(board.views)}")
    steps = (step for step in board.steps if step.view == view)
    drawn = [step for step in steps if step.role != Role.UNDRAWN and step.number not in skip]
    points = np.array([tuple(s.value) for s in drawn if isinstance(s.value, Point)]).reshape(-1, 2)
    return {step.number: list(_items(board, step, points)) for step in drawn}


def _items(board: Board, step: Step, points: FloatArray) -> Iterator[Item]:
    value, label = step.value, step.label or ""
    if isinstance(value, Point):
        colour: Colour = "red" if step.role == Role.ALERT else "black"
        series = (step.caption or step.view) if label.isdecimal() else ""
        yield Mark(value, label, colour, ring=step.command != "note", series=series)
    elif isinstance(value, Line):
        yield Stroke(_through_its_points(value, points), step.role, label)
    elif isinstance(value, Curve):
        yield Stroke(value, step.role, label)
    elif isinstance(value, float | int):
        yield from _dimension(board, step)
    else:
        for index, contour in enumerate(value.contours):
            yield Stroke(contour, step.role, "" if index else label)


def _through_its_points(line: Line, points: FloatArray) -> Curve:
    if len(points) < 2:
        return line
    size = float(np.ptp(points, axis=0).max())
    (dx, dy), relative = line.direction, points - tuple(line.origin)
    along = (relative @ (dx, dy))[np.abs(relative @ (-dy, dx)) <= _ON_LINE * size]
    if not len(along) or np.ptp(along) <= _OVERRUN * size:
        return line
    return Segment(
        *line.point(np.array([along.min() - _OVERRUN * size, along.max() + _OVERRUN * size]))
    )


def _dimension(board: Board, step: Step) -> Iterator[Item]:
    given, label = step_inputs(board, step), step.label or ""
    match step.command:
        case "distance":
            point, to = given["point"], given["to"]
            yield Length(point, to if isinstance(to, Point) else to.nearest(point).point, label)
        case "angle":
            yield _lesser_angle(given["vertex"], given["first"], given["second"], label)
        case "angle_between":
            yield from _angle_between(given["first"], given["second"], step)
        case "length" if isinstance(given["curve"], Segment):
            yield Length(given["curve"].start, given["curve"].end, label)
        case "radius":
            yield _radius(given["curve"], label)


def _lesser_angle(vertex: Point, first: Point, second: Point, label: str) -> Angle:
    if _cross(first - vertex, second - vertex) < 0:
        first, second = second, first
    return Angle(vertex, first, second, label)


def _angle_between(first: Line | Segment, second: Line | Segment, step: Step) -> Iterator[Angle]:
    a, b = (Point(*line.point(0.0)) for line in (first, second))
    u, v = (Point(*line.tangent(0.0)) for line in (first, second))
    if abs(_cross(u, v)) < _PARALLEL:
        return
    vertex = a + u * (_cross(b - a, v) / _cross(u, v))
    if not step.arguments.get("signed") and u.x * v.x + u.y * v.y < 0:
        v = v * -1
    if isinstance(first, Segment) and vertex.distance_to(first.end) < vertex.distance_to(a):
        u, v = u * -1, v * -1  # the opposite angle is the one that lies along the segment
    # The sides are given only a direction: the dimension draws as much of them as it needs.
    stub = _OVERRUN * (vertex.distance_to(a) + vertex.distance_to(b))
    stub = stub or _PARALLEL * (1 + abs(vertex.x) + abs(vertex.y))
    yield _lesser_angle(vertex, vertex + u * stub, vertex + v * stub, step.label or "")


def _radius(curve: Circle | Arc, label: str) -> Radius:
    if isinstance(curve, Circle):
        return Radius(curve.centre, curve.radius, label)
    start, end = math.degrees(curve.start_angle), math.degrees(curve.start_angle + curve.sweep)
    return Radius(curve.centre, curve.radius, label, degrees=(start, end))


def _cross(a: Point, b: Point) -> float:
    return a.x * b.y - a.y * b.x
