"""The untrimmed offset of a route: flat pieces in order, with the corners filled in."""

import numpy as np

from geomkit.geometry.arrays import (
    FloatArray,
    IndexArray,
    Mask,
    clamp,
    next_in_group,
    places,
    unit,
)
from geomkit.geometry.equidistant.corners import Corners, Wedges
from geomkit.geometry.equidistant.cusps import cut_at_cusps
from geomkit.geometry.equidistant.joints import Joints, turns_after
from geomkit.geometry.equidistant.result import Corner
from geomkit.geometry.equidistant.route import DROP, Route
from geomkit.geometry.equidistant.track import OffsetTrack
from geomkit.geometry.flats import WOBBLE, Flats
from geomkit.geometry.spans import Spans

# Pieces this share of the weld long are not cut further, nor tested against each other.
_SPECK = 0.02
# Below this share of a span's mean speed, rounding turns the tangent by over 1e-9.
_STANDSTILL = 1e-7
# An offset slower than this share of its curve has shrunk to a point, as an arc's at its centre.
COLLAPSED = 1e-12
_MIDDLE = np.array([[0.5]])


class RawOffset:
    """The pieces `flats` of a `track`, whose stretches are the route's spans and the joins.

    By stretch: `source` (the route's span; for a join, the one before it), `is_join`, `is_mitre`,
    `circuit` and `fate` (see `route`). By piece: `pace` (see `OffsetTrack`), `following` (the
    next piece of the circuit) and `gap_after` (a corner leaves the two unjoined).
    """

    def __init__(
        self, route: Route, distance: float, style: Corner, weld: float, fill_inner: bool
    ) -> None:
        self.route, self.distance, self.weld = route, distance, weld
        self.speck = _SPECK * weld
        flats, skipped = _moving(route, weld)
        passes = route.pass_of[flats.index]
        _, _, fate, circuit = route.table[:, passes]
        after = next_in_group(circuit)
        at_end = passes != passes[after]
        turn = turns_after(route.spans, flats, after, at_end)
        self.looseness = np.abs(flats.start[after] - flats.end) + skipped
        corners = Corners(flats.end, unit(flats.velocities[2]), turn)
        unmet = (distance * np.abs(turn) > weld) | at_end
        inner = unmet & (turn > 0)
        self.has_inner_corners = bool(inner.any())
        self.inner_corners = flats[inner & (fate != DROP)] if self.has_inner_corners else None
        buried = np.zeros(len(flats), dtype=np.bool_)
        if unmet.any():
            joints = Joints(route.spans, flats, after, turn, distance)
            flats, met, buried = joints.shave(unmet, weld / 4 + self.looseness, not fill_inner)
            unmet &= ~met
        mitred = unmet & (turn < 0) & ~at_end & (fate != DROP) & (style is not Corner.ROUND)
        rounded = unmet & ~mitred & ((turn < 0) | fill_inner)
        behind = self._lay_track(flats, self._joins(corners, rounded, mitred, style))
        self.is_mitre, self.circuit = self.is_join & mitred[behind], circuit[behind]
        self.fate = np.where(self.is_join & at_end[behind], DROP, fate[behind])
        left_open = unmet & ~mitred & ~rounded
        self._cut_up(flats.low[behind], flats.high[behind], buried[behind], left_open[behind])

    def parameter(self, index: IndexArray, u: FloatArray) -> FloatArray:
        """The curve's own parameter at places of the track."""
        u = np.where(self.is_join[index], self._corner_at[index], clamp(u))
        first, last = self.route.parameters[:, self.source[index]]
        parameter: FloatArray = first * (1 - u) + last * u
        return parameter

    def _joins(
        self, corners: Corners, rounded: Mask, mitred: Mask, style: Corner
    ) -> list[tuple[IndexArray, Spans]]:
        """The spans that go round corners, each with the piece that it follows."""
        joins = []
        if rounded.any():
            joins.append((rounded.nonzero()[0], corners.only(rounded).arcs(self.distance)))
        self.wedges = Wedges(corners.only(mitred), self.distance, style) if mitred.any() else None
        if self.wedges:
            corner, sides = self.wedges.sides()
            joins.append((mitred.nonzero()[0][corner], sides))
        return joins

    def _lay_track(self, flats: Flats, joins: list[tuple[IndexArray, Spans]]) -> IndexArray:
        """Make each piece and join a stretch; returns the piece that each is, or follows."""
        behind = np.concatenate([np.arange(len(flats)), *(piece for piece, _ in joins)])
        order = behind.argsort(kind="stable")
        spans = self.route.spans
        if len(flats) != len(spans) or flats is not self.route.flats:
            spans = spans[flats.index]
        spans = Spans.join([spans, *(join for _, join in joins)])
        behind = behind[order]
        self.is_join = order >= len(flats)
        self.source, self._corner_at = flats.index[behind], flats.high[behind]
        self.track = OffsetTrack(
            spans[order] if joins else spans, np.where(self.is_join, 0.0, self.distance)
        )
        return behind

    def _cut_up(self, low: FloatArray, high: FloatArray, buried: Mask, open_after: Mask) -> None:
        """Make the pieces, given each stretch's source range and what its corners did to it."""
        low, high = np.where(self.is_join, 0.0, low), np.where(self.is_join, 1.0, high)
        whole = Flats.of(self.track, np.arange(len(low)), low, high)
        self.flats = flats = cut_at_cusps(self.track, whole, self.speck)
        index = flats.index
        self.pace = self.track.pace(index, places(flats.low, flats.high, _MIDDLE))[0]
        self.pace *= ~(buried & ~self.is_join)[index]
        self.following = next_in_group(self.circuit[index])
        self.gap_after = open_after[index] & np.concatenate([index[1:] != index[:-1], [True]])


def _moving(route: Route, weld: float) -> tuple[Flats, float]:
    """The route's flats, without those too short or too near a standstill to have a direction.

    Also the most length that any span loses by that.
    """
    flats = route.flats
    lengths = np.bincount(flats.index, np.abs(flats.heading))
    kept = (flats.wobble <= WOBBLE) & (lengths[flats.index] > min(weld, lengths.max()) / 4)
    kept &= np.abs(flats.heading) > _STANDSTILL * lengths[flats.index] * (flats.high - flats.low)
    if kept.all():
        return flats, 0.0
    return flats[kept], float(np.bincount(flats.index, np.abs(flats.heading) * ~kept).max())
