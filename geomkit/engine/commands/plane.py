"""Directions, in degrees and as unit vectors, for the commands to share."""

import math

from geomkit.engine.paper import coincidence
from geomkit.errors import GeometryError, InputError
from geomkit.geometry import Curve, Line, Point, Segment

Straight = Line | Segment

_NEARLY_HALF_TURN = 175.0


def unit(degrees: float) -> Point:
    radians = math.radians(degrees)
    return Point(math.cos(radians), math.sin(radians))


def bearing(start: Point, end: Point) -> float:
    """The direction from `start` to `end`, in degrees."""
    if start.distance_to(end) <= coincidence(0, start):
        raise GeometryError(f"two points coincide at {spelt(start)}, so they give no direction")
    return math.degrees(math.atan2(end.y - start.y, end.x - start.x))


def heading(straight: Straight | None) -> float:
    """The direction of a line or a segment, in degrees; of nothing, that of the x axis."""
    if straight is None:
        return 0.0
    if isinstance(straight, Segment):
        return bearing(straight.start, straight.end)
    return math.degrees(math.atan2(straight.direction.y, straight.direction.x))


def heading_at(curve: Curve, parameter: float, *, before: bool = False) -> float:
    if isinstance(curve, Straight):
        return heading(curve)
    x, y = curve.tangent(parameter, before=before).tolist()
    return math.degrees(math.atan2(y, x))


def anchor(straight: Straight) -> Point:
    return straight.origin if isinstance(straight, Line) else straight.start


def point_at(curve: Curve, parameter: float) -> Point:
    return Point(*curve.point(parameter).tolist())


def leftness(start: Point, degrees: float, point: Point) -> float:
    """How far `point` lies to the left of the line from `start` at this angle."""
    along = unit(degrees)
    return along.x * (point.y - start.y) - along.y * (point.x - start.x)


def half_turn(degrees: float) -> float:
    """The same angle, from −180 (excluded) to 180."""
    return 180.0 - (180.0 - degrees) % 360.0


def shorter_turn(start: float, end: float, strict: bool) -> float:
    """Near a half turn the shorter way is a matter of rounding, or of a pencil's slip."""
    turn = half_turn(end - start)
    if strict and abs(turn) > _NEARLY_HALF_TURN:
        raise GeometryError("this is half a turn, or nearly: say which way, with clockwise=")
    return turn


def sweep_between(start: float, end: float, clockwise: bool) -> float:
    """The signed turn from one direction to another, going the given way round."""
    return -((start - end) % 360.0) if clockwise else (end - start) % 360.0


def spelt(point: Point) -> str:
    return f"({point.x:.6g}, {point.y:.6g})"


def give_one(**options: object) -> InputError:
    """The error for alternatives of which exactly one is needed."""
    return InputError(f"give exactly one of {', '.join(options)}")


def require_one(**options: object) -> None:
    if sum(value is not None for value in options.values()) != 1:
        raise give_one(**options)
