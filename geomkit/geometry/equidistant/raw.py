"""The untrimmed offset of a route: flat pieces in order, with the corners filled in."""

import numpy as np

from geomkit.geometry.arrays import (
    TINY,
    FloatArray,
    IndexArray,
    clamp,
    next_in_group,
    places,
    unit,
)
from geomkit.geometry.equidistant.corners import Corners, Wedges
from geomkit.geometry.equidistant.joints import Joints, turns_after
from geomkit.geometry.equidistant.result import Corner
from geomkit.geometry.equidistant.route import DROP, Route
from geomkit.geometry.equidistant.track import OffsetTrack
from geomkit.geometry.flats import NARROWEST, WOBBLE, Flats
from geomkit.geometry.spans import Spans

# Pieces this share of the weld long are not cut further, nor tested against each other.
_SPECK = 0.02
# Below this share of a span's mean speed, rounding turns the tangent by over 1e-9.
_STANDSTILL = 1e-7
# An offset slower than this share of its curve has shrunk to a point, as an arc's at its centre.
COLLAPSED = 1e-12
# The stretch is steady if its steps between these probes are within this share of their mean.
_PROBES = np.linspace(0, 1, 5)[:, None]
_STEADY = 0.8
_MIDDLE = np.array([[0.5]])
_PARTS = 4
# The offset stands still at a cusp, so an error in its parameter counts squared.
_CUSP_SETTLED = 1e-5


class RawOffset:
    """The pieces `flats` of a `track`, whose stretches are the route's spans and the joins.

    By stretch: `source` (the route's span; for a join, the one before it), `is_join`, `is_mitre`,
    `circuit` and `fate` (see `route`). By piece: `stretch` (see `OffsetTrack`), `following` (the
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
        self.wedges = Wedges(corners.only(mitred), distance, style) if mitred.any() else None
        joins = (
            [(rounded.nonzero()[0], corners.only(rounded).arcs(distance))] if rounded.any() else []
        )
        if self.wedges:
            corner, sides = self.wedges.sides()
            joins.append((mitred.nonzero()[0][corner], sides))
        behind = self._lay_track(flats, joins)
        self.is_mitre = self.is_join & mitred[behind]
        self.fate = fate[behind] * ~(self.is_join & at_end[behind])
        self._cut_up(flats.low[behind], flats.high[behind])
        index = self.flats.index
        self.stretch *= ~(buried[behind] & ~self.is_join)[index]
        self.circuit = circuit[behind]
        self.following = next_in_group(self.circuit[index])
        is_last = np.concatenate([index[1:] != index[:-1], [True]])
        self.gap_after = (unmet & ~mitred & ~rounded)[behind][index] & is_last

    def parameter(self, index: IndexArray, u: FloatArray) -> FloatArray:
        """The curve's own parameter at places of the track."""
        u = np.where(self.is_join[index], self._corner_at[index], clamp(u))
        first, last = self.route.parameters[:, self.source[index]]
        parameter: FloatArray = first * (1 - u) + last * u
        return parameter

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

    def _cut_up(self, low: FloatArray, high: FloatArray) -> None:
        """Cut the track into pieces that each run wholly forwards or wholly backwards."""
        track, every = self.track, np.arange(len(low))
        flats = Flats.of(track, every, low * ~self.is_join, np.where(self.is_join, 1.0, high))
        done, cusps = [], []
        # A piece whose speed hardly changes has no cusp. One whose stretch changes steadily has
        # at most one, and turns no more than its curve does: it need not be flat.
        while (uneven := (flats.wobble > WOBBLE) & (flats.stray > self.speck)).any():
            done.append(flats[~uneven])
            flats = flats[uneven]
            steps = np.diff(track.stretch(flats.index, flats.parameter(_PROBES)), axis=0)
            steady = (
                np.abs(steps / (steps.sum(axis=0) + TINY) * len(steps) - 1).max(axis=0) < _STEADY
            )
            steady |= (flats.high - flats.low <= NARROWEST) | ~steps.any(axis=0)
            cusps.append(flats[steady])
            if steady.all():
                break
            flats = flats[~steady]
            flats = flats.split(np.full(len(flats), _PARTS))
        else:
            done.append(flats)
        if cusps:
            suspects = Flats.join(cusps)
            suspects = suspects.cut_at(*suspects.roots(track.stretch, 9, _CUSP_SETTLED))
            flats = Flats.join([*done, suspects]).in_order()
        self.flats = flats
        self.stretch = track.stretch(flats.index, places(flats.low, flats.high, _MIDDLE))[0]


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
