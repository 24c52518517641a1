"""Joints between consecutive pieces of a route: how they turn, and which close by formula."""

from dataclasses import dataclass, replace

import numpy as np

from geomkit.geometry.arrays import TINY, FloatArray, IndexArray, Mask, cross
from geomkit.geometry.equidistant.track import OffsetTrack
from geomkit.geometry.flats import Flats
from geomkit.geometry.spans import Spans

# Within this angle of a U-turn, the tangents cannot tell on which side the way back lies.
_U_TURN = 1e-6
# At a corner slighter than this, curved neighbours are shortened or lengthened to meet: their
# crossing would be too glancing to find, and a joining arc too short to cut.
_SLIGHT = 1e-3
# The most of its length that a curved piece gives up or gains at one end.
_MAX_SHAVE = 0.45


def turns_after(spans: Spans, flats: Flats, after: IndexArray, at_end: Mask) -> FloatArray:
    """The angle by which the route turns after each piece; a free end is a U-turn to the right."""
    change = flats.velocities[0][after] * flats.velocities[2].conjugate()
    turn: FloatArray = np.arctan2(change.imag, change.real)
    i = (np.abs(turn) > np.pi - _U_TURN).nonzero()[0]
    if len(i):
        j = after[i]
        index, u = flats.index[np.array([i, j])], np.array([flats.high[i], flats.low[j]])
        velocity, acceleration = spans.derivatives(index, u, 1, 3)
        bends = cross(velocity, acceleration) / np.abs(velocity) ** 3
        # The way back lies on the left if the two branches bend to the right on the whole.
        clear = np.abs(bends.sum(axis=0)) > _U_TURN * (np.abs(bends).sum(axis=0) + 1 / spans.size)
        exact = np.abs(turn[i]) > np.pi - _U_TURN**2
        left = np.where(clear, bends.sum(axis=0) < 0, (turn[i] > 0) & ~exact) & ~at_end[i]
        turn[i] = np.where(left, turn[i] % (2 * np.pi), turn[i] % (2 * np.pi) - 2 * np.pi)
    return turn


@dataclass(frozen=True, eq=False)
class Joints:
    """Joint i leads from piece i to piece `after[i]`."""

    spans: Spans
    flats: Flats
    after: IndexArray
    turn: FloatArray
    distance: float

    def shave(self, unmet: Mask, allowed: FloatArray, lines_too: bool) -> tuple[Flats, Mask, Mask]:
        """Make offsets meet, within `allowed`, at slight corners and inside straight ones.

        Gives the pieces with their new ranges, the joints now met, and the pieces that lie wholly
        in their neighbours' bands. This spares a dense polygon the search for its many crossings.
        """
        flats, turn = self.flats, self.turn
        straight = self.spans.straight[flats.index]
        straight &= straight[self.after]
        inside_lines = straight & (turn > 0) & lines_too
        # Between lines an outer corner keeps its exact arc, unless that is all but nothing.
        slight = (np.abs(turn) < _SLIGHT) & ~(straight & (turn < -(_SLIGHT**2)))
        i = (unmet & (slight | inside_lines)).nonzero()[0]
        met = np.zeros(len(flats), dtype=np.bool_)
        if not len(i):
            return flats, met, met
        pair = np.array([i, self.after[i]])
        u, fits = self._meeting(pair, np.where(inside_lines[i], 1.0, _MAX_SHAVE), allowed[i])
        low, high = flats.low.copy(), flats.high.copy()
        high[pair[0, fits]], low[pair[1, fits]] = u[:, fits]
        buried = high <= low
        met[i[fits]] = True
        # A buried piece stays whole and is dropped later; its neighbours keep their cut ends.
        low[buried], high[buried] = flats.low[buried], flats.high[buried]
        return replace(flats, low=low, high=high), met, buried

    def _meeting(
        self, pair: IndexArray, most: FloatArray, allowed: FloatArray
    ) -> tuple[FloatArray, Mask]:
        """Where on each of two pieces their offsets would meet if straight, and whether they do."""
        flats, track = self.flats, OffsetTrack(self.spans, np.full(len(self.spans), self.distance))
        index, u = flats.index[pair], np.array([flats.high[pair[0]], flats.low[pair[1]]])
        speed = np.abs(self.spans.at(index, u, 1)) * track.pace(index, u)
        step = self.distance * np.tan(self.turn[pair[0]] / 2) / np.maximum(speed, TINY)
        fits = (np.abs(step) < most * (flats.high - flats.low)[pair]).all(axis=0)
        u += fits * step * np.array([[-1], [1]])
        ends = track.jet(index, u)[0]
        return u, fits & (np.abs(ends[0] - ends[1]) <= allowed)
