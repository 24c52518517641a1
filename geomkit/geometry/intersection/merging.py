"""From raw hits to intersections: one for each place or stretch where two curves are in contact.

The search reports a crossing at a joint once for each pair of pieces, a tangency as a cluster and
an overlap as a trail. Hits belong together if the curves stay in contact between them.
"""

import numpy as np

from geomkit.geometry.arrays import (
    TINY,
    ComplexArray,
    FloatArray,
    IndexArray,
    Mask,
    clamp,
    components,
    cross,
    dot,
    group_starts,
    unit,
)
from geomkit.geometry.curve import Curve
from geomkit.geometry.intersection.contact import Contact, Intersection, Overlap
from geomkit.geometry.intersection.hits import Hits
from geomkit.geometry.point import Point
from geomkit.geometry.spans import locate, parameter_of
from geomkit.geometry.tolerance import ANGLE

# Contact between two hits is tested at these shares, which no symmetry puts on a third crossing.
_BETWEEN = np.array([[0.31], [0.73]])
# A hit is compared with this many of those after it: others may lie between, where a curve
# passes the same place several times.
_LOOK_AHEAD = 12
_SLIDE_STEPS = 4
# Pairs of hits tested at once, to bound the memory.
_BATCH = 20_000
# This near the end of a span, in its parameter, is at it.
_AT_END = 1e-9
# Curves that touch stay within the tolerance for about the root of its ratio to their size, so a
# shorter stretch than this many such lengths, or a smaller angle, is a tangency.
_TOUCH_LENGTHS = 30


class Merger:
    """The hits of two curves, in order along the first."""

    def __init__(self, a: Curve, b: Curve, hits: Hits, tolerance: float) -> None:
        self._a, self._b, self._tolerance = a, b, tolerance
        s = parameter_of(a.knots, hits.index[0], hits.u[0])
        t = parameter_of(b.knots, hits.index[1], hits.u[1])
        order = np.lexsort((~hits.touching, t, s))
        order = order[np.append(True, (np.diff(s[order]) != 0) | (np.diff(t[order]) != 0))]
        self._s, self._t, hits = s[order], t[order], hits.only(order)
        self._points, along_a = a.spans.jet(hits.index[0], hits.u[0])
        self._sine = np.abs(cross(unit(along_a), unit(b.spans.at(hits.index[1], hits.u[1], 1))))
        self._touching = hits.touching
        ends = (np.abs(hits.u - 0.5) >= 0.5 - _AT_END).any(axis=0)
        self._at_end: Mask = np.asarray(ends)
        self._size = min(a.spans.size, b.spans.size)
        self._touch_angle = _TOUCH_LENGTHS * (tolerance / self._size) ** 0.5

    def intersections(self) -> list[Intersection]:
        labels = components(len(self._s), *self._links())
        order = labels.argsort(kind="stable")
        found = map(self._intersection, np.split(order, group_starts(labels[order])[1:]))
        return sorted(found, key=lambda hit: (hit.first, hit.second))

    def _links(self) -> tuple[IndexArray, IndexArray]:
        """Pairs of hits between which the curves do not part."""
        count = len(self._s)
        ahead = np.arange(1, min(_LOOK_AHEAD, count - 1) + 1)
        i = np.arange(count).repeat(len(ahead))
        j = (i + np.tile(ahead, count)) % count
        ds, dt = _step(self._a, self._s[i], self._s[j]), _step(self._b, self._t[i], self._t[j])
        close = np.abs(self._points[i] - self._points[j]) <= self._touch_angle * self._size
        keep = close | (self._touching[i] & self._touching[j])
        i, j, ds, dt = i[keep], j[keep], ds[keep], dt[keep]
        linked = np.zeros(len(i), dtype=np.bool_)
        for first in range(0, len(i), _BATCH):
            batch = slice(first, first + _BATCH)
            on_a = self._a, self._s[i[batch]], ds[batch]
            on_b = self._b, self._t[i[batch]], dt[batch]
            linked[batch] = self._in_contact(*on_a, *on_b) & self._in_contact(*on_b, *on_a)
        return i[linked], j[linked]

    def _in_contact(
        self, a: Curve, s: FloatArray, ds: FloatArray, b: Curve, t: FloatArray, dt: FloatArray
    ) -> Mask:
        """Whether a, from s to s + ds, lies on b, from t to t + dt."""
        target = _jet(a, s + ds * _BETWEEN)[0]
        share = _BETWEEN + 0 * dt
        for _ in range(_SLIDE_STEPS):
            at, velocity = _jet(b, t + dt * share)
            velocity = velocity * dt
            share = clamp(share + dot(velocity, target - at) / (dot(velocity, velocity) + TINY))
        gaps = np.abs(_jet(b, t + dt * share)[0] - target)
        return np.asarray((gaps <= 3 * self._tolerance).all(axis=0))

    def _intersection(self, members: IndexArray) -> Intersection:
        touching = self._touching[members]
        if touching.sum() > 1 and (overlap := self._overlap(members[touching])):
            return overlap
        best = members[self._sine[members].argmin()]
        tangent = self._sine[best] <= (self._touch_angle if touching.any() else ANGLE)
        return Intersection(
            Point.of(self._points[best]),
            _first_turn(self._a, self._s[best]),
            _first_turn(self._b, self._t[best]),
            Contact.TANGENT if tangent else Contact.CROSSING,
        )

    def _overlap(self, members: IndexArray) -> Intersection | None:
        points = self._points[members]
        if np.abs(points - points[0]).max() <= self._touch_angle * self._size:
            return None
        whole = False
        if self._a.closed:
            members, whole = self._from_its_start(members)
        first, last = members[0], members[-1]
        # Analytic spans that share a stretch share it until one of them ends.
        for end in (first, last):
            if not self._at_end[members[np.abs(self._s[members] - self._s[end]) <= _AT_END]].any():
                return None
        s, t = self._s[[first, last]].tolist(), self._t[[first, last]].tolist()
        if not whole:
            s[0] = _first_turn(self._a, s[0])
        if self._b.closed:
            t = _round_the_seam(self._b, self._t[members], whole)
        stretch = Overlap((s[0], s[1]), (t[0], t[1]))
        return Intersection(Point.of(self._points[first]), s[0], t[0], Contact.OVERLAP, stretch)

    def _from_its_start(self, members: IndexArray) -> tuple[IndexArray, bool]:
        """A trail on a closed curve, begun after its gap; and whether it has none."""
        s, t = self._s[members], self._t[members]
        ds = np.diff(s, append=s[0] + self._a.domain[1] - self._a.domain[0])
        dt = _step(self._b, t, np.roll(t, -1))
        gaps = ~self._in_contact(self._a, s, ds, self._b, t, dt)
        if not gaps.any():
            return members, True
        return np.roll(members, -1 - int((ds * gaps).argmax())), False


def _jet(curve: Curve, t: FloatArray) -> tuple[ComplexArray, ComplexArray]:
    first, last = curve.domain
    index, u = locate(curve.knots, first + (t - first) % (last - first) if curve.closed else t)
    points, velocities = curve.spans.jet(index, u)
    return points, velocities / (curve.knots[index + 1] - curve.knots[index])


def _step(curve: Curve, start: FloatArray, end: FloatArray) -> FloatArray:
    """The change of parameter, the shorter way round a closed curve."""
    period = curve.domain[1] - curve.domain[0]
    return (end - start + period / 2) % period - period / 2 if curve.closed else end - start


def _first_turn(curve: Curve, t: float) -> float:
    """The seam of a closed curve is reported as its start."""
    first, last = curve.domain
    return first if curve.closed and last - t <= 1e-15 * (last - first) else float(t)


def _round_the_seam(curve: Curve, trail: FloatArray, whole: bool) -> list[float]:
    """The ends of a trail, each on the side of the seam on which the trail lies."""
    first, last = curve.domain
    forward = _step(curve, trail[:-1], trail[1:]).sum() > 0
    begin, finish = _first_turn(curve, trail[0]), _first_turn(curve, trail[0 if whole else -1])
    if forward:
        return [begin, last if finish == first else finish]
    return [last if begin == first else begin, finish]
