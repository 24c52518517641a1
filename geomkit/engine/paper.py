"""The state that commands share while steps are carried out."""

from collections import ChainMap
from collections.abc import MutableMapping

from geomkit.engine.instruments import Hand
from geomkit.errors import GeometryError
from geomkit.geometry import Curve, Line, Point

# Rounding grows along a chain of steps; this is far above that, and far below any drawn detail.
_COINCIDENCE = 1e-8
# Coordinates far from the origin carry their own rounding, whatever the size of the figure.
_ROUNDING = 1e-13


def coincidence(size: float, near: Point) -> float:
    """The distance within which two things are one, in a figure of this size."""
    return _COINCIDENCE * size + _ROUNDING * (abs(near.x) + abs(near.y))


class Paper:
    """The hand that draws, and what is known by construction and need not be found again.

    Facts are keyed by identity, and hold their objects so that no identity is reused.
    """

    def __init__(self, hand: Hand) -> None:
        self.hand = hand
        self._places: MutableMapping[tuple[int, int], tuple[float, Point, Curve]] = {}
        self._contacts: MutableMapping[int, tuple[Curve, list[tuple[Curve, Point]]]] = {}

    def fork(self, hand: Hand) -> "Paper":
        """Tracing paper over this one: it sees these facts, and keeps new ones to itself."""
        tracing = Paper(hand)
        tracing._places = ChainMap({}, self._places)
        tracing._contacts = ChainMap({}, self._contacts)
        return tracing

    def note_place(self, point: Point, curve: Curve, parameter: float) -> Point:
        self._places[id(point), id(curve)] = (parameter, point, curve)
        return point

    def note_contact(self, tangent: Curve, curve: Curve, point: Point) -> None:
        self._contacts.setdefault(id(tangent), (tangent, []))[1].append((curve, point))

    def contacts_of(self, tangent: Curve) -> list[tuple[Curve, Point]]:
        """The curves that `tangent` was drawn to touch, and where."""
        return self._contacts.get(id(tangent), (tangent, []))[1]

    def place_of(self, point: Point, curve: Curve) -> float:
        """The parameter of `point`, which must lie on `curve`."""
        known = self._places.get((id(point), id(curve)))
        if known:
            return known[0]
        foot = curve.nearest(point)
        gap = float(foot.distance)
        if self.hand.exact and gap > coincidence(size_of(curve, point), point):
            raise GeometryError(
                f"the point ({point.x:.6g}, {point.y:.6g}) is {gap:.3g} off the curve; "
                "put it there with point_on or an intersection"
            )
        return float(foot.parameter)


def size_of(curve: Curve, point: Point) -> float:
    """A length typical of the figure that the curve and the point make."""
    if isinstance(curve, Line):
        return point.distance_to(curve.origin) + abs(point.x) + abs(point.y)
    box = curve.bounds()
    return max(box.xmax - box.xmin, box.ymax - box.ymin)
