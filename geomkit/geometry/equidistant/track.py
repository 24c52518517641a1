"""The true offset, evaluated from its curve. Trimming works on this, not on an approximation."""

from dataclasses import dataclass

import numpy as np

from geomkit.geometry.arrays import TINY, ComplexArray, FloatArray, IndexArray
from geomkit.geometry.spans import Spans


@dataclass(frozen=True, eq=False)
class OffsetTrack:
    """Each span moved to its left by its own distance, which is zero for the joins at corners."""

    spans: Spans
    distance: FloatArray

    def jet(self, index: IndexArray, u: FloatArray) -> tuple[ComplexArray, ComplexArray]:
        points, velocity = self.spans.jet(index, u)
        lever, stretch = self._lever_and_stretch(index, u, velocity)
        return points + 1j * lever * velocity, stretch * velocity

    def stretch(self, index: IndexArray, u: FloatArray) -> FloatArray:
        """1 - distance * curvature: the offset's speed over the curve's, negative in a loop."""
        return self._lever_and_stretch(index, u, self.spans.at(index, u, 1))[1]

    def _lever_and_stretch(
        self, index: IndexArray, u: FloatArray, velocity: ComplexArray
    ) -> tuple[FloatArray, FloatArray]:
        lever = self.distance[index] / (np.abs(velocity) + TINY)
        return lever, 1 - lever * (self.spans.at(index, u, 2) / (velocity + TINY)).imag
