"""Length, area and bounds of packed curves."""

from functools import cached_property

import numpy as np

from geomkit.geometry.arrays import TINY, FloatArray, IndexArray, clamp, cross
from geomkit.geometry.flats import Flats
from geomkit.geometry.point import Bounds
from geomkit.geometry.spans import Spans, locate, parameter_of

# Eight-point Gauss rule on [0, 1], from the eigenvectors of its Jacobi matrix.
_RANKS = np.arange(1, 8)
_ROOTS, _VECTORS = np.linalg.eigh(np.diag(_RANKS / np.sqrt(4.0 * _RANKS**2 - 1), -1))
_NODES, _WEIGHTS = (_ROOTS[:, None] + 1) / 2, _VECTORS[0] ** 2
# On a flat the first guess is within 5%, and each of Newton's steps squares the error.
_NEWTON_STEPS = 4


class Ruler:
    """Converts between a curve's parameter and the distance along it."""

    def __init__(self, spans: Spans, knots: FloatArray, flats: Flats) -> None:
        self._spans, self._knots, self._flats = spans, knots, flats
        self._lengths = self._length(flats.index, flats.low, flats.high)
        self._marks = np.append(0.0, self._lengths.cumsum())
        self.total = float(self._marks[-1])

    @cached_property
    def _starts(self) -> FloatArray:
        return parameter_of(self._knots, self._flats.index, self._flats.low)

    def _length(self, index: IndexArray, low: FloatArray, high: FloatArray) -> FloatArray:
        speed = np.abs(self._spans.at(index, low + (high - low) * _NODES, 1))
        length: FloatArray = (_WEIGHTS @ speed) * (high - low)
        return length

    def distance(self, t: FloatArray) -> FloatArray:
        """The length from the start of the curve to each parameter."""
        piece = self._starts[1:].searchsorted(t, side="right")
        index, u = locate(self._knots, t)
        marks: FloatArray = self._marks[piece]
        return marks + self._length(index, self._flats.low[piece], u)

    def parameter(self, distance: FloatArray) -> FloatArray:
        piece = self._marks[1:-1].searchsorted(distance, side="right")
        index, low, high = self._flats.index[piece], self._flats.low[piece], self._flats.high[piece]
        rest = distance - self._marks[piece]
        u = low + (high - low) * clamp(rest / (self._lengths[piece] + TINY))
        for _ in range(_NEWTON_STEPS):
            speed = np.abs(self._spans.at(index, u, 1)) + TINY
            u = clamp(u + (rest - self._length(index, low, u)) / speed, low, high)
        return parameter_of(self._knots, index, u)


def signed_area(flats: Flats) -> float:
    """The area between the pieces and the chord that closes them; positive counter-clockwise."""
    width = flats.high - flats.low
    points, velocities = flats.track.jet(flats.index, flats.low + width * _NODES)
    return float(_WEIGHTS @ cross(points - flats.start[0], velocities) @ width) / 2


def bounds_of(spans: Spans, flats: Flats) -> Bounds:
    points = [spans.start, spans.end]
    if not spans.straight.all():
        # The product changes sign where the tangent is level or upright; a flat cannot be both.
        points.append(spans.at(*flats.roots(lambda index, u: (spans.at(index, u, 1) ** 2).imag, 9)))
        points.append(flats.end)
    z = np.concatenate(points)
    return Bounds(*map(float, (z.real.min(), z.imag.min(), z.real.max(), z.imag.max())))
