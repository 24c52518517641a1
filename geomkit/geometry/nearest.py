"""Nearest points for arrays of queries: a tree of capsules, then Newton's method on the curve."""

from typing import NamedTuple

import numpy as np

from geomkit.geometry.arrays import (
    TINY,
    ComplexArray,
    FloatArray,
    IndexArray,
    clamp,
    dot,
)
from geomkit.geometry.flats import Flats
from geomkit.geometry.spans import Spans
from geomkit.geometry.tolerance import EPSILON

# Children of a node: a wider tree has fewer levels, each a round of numpy calls, but more tests.
_FAN = 8
# The top level is tested whole. For a few queries, one wide test beats a descent.
_TOP_TESTS = 2048
# Pairs of query and node handled at once: bounds the memory and stays in the cache.
_BATCH = 8192
# Each round narrows fourfold a piece whose centre of curvature is near the query. What a missed
# minimum can gain falls with the fourth power of the width: 1e-10 of the piece's sag after four.
_DOUBT_ROUNDS = 4
_QUARTERS = np.linspace(0, 1, 5)[:, None]
_PROBES = np.array([[0.0], [0.5], [1.0]])
# The step after one this small would be below the rounding.
_SETTLED = 1e-9
# Enough to settle by halving alone.
_MAX_STEPS = 40


class _Capsules(NamedTuple):
    """Each holds a stretch of curve within `radius` of the segment from `start` to `end`."""

    start: ComplexArray
    end: ComplexArray
    inverse: ComplexArray
    length: FloatArray
    radius: FloatArray

    @staticmethod
    def of(start: ComplexArray, end: ComplexArray, radius: FloatArray) -> "_Capsules":
        length = np.abs(end - start)
        inverse = np.where(length > 0, (end - start).conjugate() / (length + TINY), 1)
        return _Capsules(start, end, inverse, length, radius)

    def distance(self, node: IndexArray, z: ComplexArray) -> FloatArray:
        local = (z - self.start[node]) * self.inverse[node]
        along = local.real - clamp(local.real, 0.0, self.length[node])
        return np.sqrt(along * along + local.imag * local.imag)

    def children(self, node: IndexArray) -> IndexArray:
        """One row for each child of the given parents; the last child stands in for absent ones."""
        return np.minimum(node * _FAN + np.arange(_FAN)[:, None], len(self.start) - 1)

    def parents(self) -> "_Capsules":
        node = np.arange(-(-len(self.start) // _FAN))
        child = self.children(node)
        bare = _Capsules.of(self.start[child[0]], self.end[child[-1]], np.zeros(len(node)))
        away = np.maximum(
            bare.distance(node, self.start[child]), bare.distance(node, self.end[child])
        )
        return bare._replace(radius=(away + self.radius[child]).max(axis=0))


class Projector:
    """Finds nearest points on one connected curve."""

    def __init__(self, spans: Spans, flats: Flats) -> None:
        self._spans, self._flats = spans, flats
        # Pieces of a chain may miss each other by a little, which the capsules have to cover.
        gaps = np.append(np.abs(flats.start[1:] - flats.end[:-1]), 0.0)
        radius = flats.radius + gaps + 8 * EPSILON * spans.reach
        self._levels = [_Capsules.of(flats.start, flats.end, radius)]
        while len(self._levels[-1].start) > 2 * _FAN:
            self._levels.append(self._levels[-1].parents())

    def project(self, z: ComplexArray) -> tuple[IndexArray, FloatArray]:
        """The span and the parameter in it of the point nearest to each query."""
        level = len(self._levels) - 1
        while level and len(self._levels[level - 1].start) * len(z) <= _TOP_TESTS:
            level -= 1
        top = np.arange(len(self._levels[level].start))[:, None]
        index, u = np.zeros(len(z), dtype=np.intp), np.zeros(len(z))
        best = np.full(len(z), np.inf)
        work = [(level, np.arange(len(z)), np.broadcast_to(top, (len(top), len(z))))]
        bound = best.copy()
        while work:
            level, query, node = work.pop()
            if len(query) > _BATCH // 4:
                half = len(query) // 2
                work += [
                    (level, query[:half], node[:, :half]),
                    (level, query[half:], node[:, half:]),
                ]
                continue
            query, node = self._prune(self._levels[level], z, query, node, bound)
            if level:
                work.append((level - 1, query, self._levels[level - 1].children(node)))
            elif len(query):
                query, span, at = self._minima(z, query, node)
                distance = np.abs(self._spans.at(span, at) - z[query])
                np.minimum.at(best, query, distance)
                wins = distance == best[query]
                index[query[wins]], u[query[wins]] = span[wins], at[wins]
        return index, u

    @staticmethod
    def _prune(
        capsules: _Capsules, z: ComplexArray, query: IndexArray, node: IndexArray, bound: FloatArray
    ) -> tuple[IndexArray, IndexArray]:
        """Keep the pairs of query and node that may hold the nearest point, lowering `bound`."""
        distance, radius = capsules.distance(node, z[query]), capsules.radius[node]
        np.minimum.at(bound, query, (distance + radius).min(axis=0) * (1 + 8 * EPSILON))
        column, row = (distance - radius <= bound[query]).T.nonzero()
        return query[column], node[row, column]

    def _minima(
        self, z: ComplexArray, query: IndexArray, piece: IndexArray
    ) -> tuple[IndexArray, IndexArray, FloatArray]:
        """The nearest point of each piece, or of each of its parts where it may have several."""
        spans, flats = self._spans, self._flats
        index, low, high = flats.index[piece], flats.low[piece], flats.high[piece]
        found = []
        for rounds_left in range(_DOUBT_ROUNDS, -1, -1):
            u = low + (high - low) * _PROBES
            away, velocity = spans.at(index, u) - z[query], spans.at(index, u, 1)
            slope = dot(away, velocity)
            bend = dot(velocity, velocity) + dot(away, spans.at(index, u, 2))
            sag = np.abs(bend[0] + bend[2] - 2 * bend[1])
            sure = (bend[0] * bend[2] > 0) & (np.minimum(np.abs(bend[0]), np.abs(bend[2])) > sag)
            inside = (slope[0] < 0) & (slope[2] > 0)
            at = np.where(np.abs(away[0]) <= np.abs(away[2]), low, high)
            at[inside] = self._descend(
                index[inside], z[query[inside]], low[inside], high[inside], slope[:, inside]
            )
            found.append((query, index, at))
            # Where the distance keeps falling or rising steeply, its bends make no minimum.
            steep = np.abs(slope[1]) > np.abs(bend).max(axis=0) * (high - low)
            doubt = ~(sure | steep | spans.circular[index])
            if not (rounds_left and doubt.any()):
                break
            cuts = low[doubt] * (1 - _QUARTERS) + high[doubt] * _QUARTERS
            low, high = cuts[:-1].ravel(), cuts[1:].ravel()
            query, index = np.tile(query[doubt], 4), np.tile(index[doubt], 4)
        query, index, at = (np.concatenate(column) for column in zip(*found, strict=True))
        return query, index, at

    def _descend(
        self,
        index: IndexArray,
        z: ComplexArray,
        low: FloatArray,
        high: FloatArray,
        slope: FloatArray,
    ) -> FloatArray:
        """Newton's method for the foot of the perpendicular, kept inside its bracket."""
        spans = self._spans
        u: FloatArray = low + (high - low) * slope[0] / (slope[0] - slope[2])
        result, which = u.copy(), np.arange(len(u))
        for _ in range(_MAX_STEPS):
            if not len(which):
                break
            away, velocity = spans.at(index, u) - z, spans.at(index, u, 1)
            value = dot(away, velocity)
            bend = dot(velocity, velocity) + dot(away, spans.at(index, u, 2))
            low, high = np.where(value < 0, u, low), np.where(value > 0, u, high)
            step = u - value / np.maximum(bend, TINY)
            step = np.where((step >= low) & (step <= high), step, (low + high) / 2)
            result[which] = step
            going = (np.abs(step - u) > _SETTLED).nonzero()[0]
            which, index, z = which[going], index[going], z[going]
            u, low, high = step[going], low[going], high[going]
        return result
