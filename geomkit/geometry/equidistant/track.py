"""The true offset, evaluated from its curve. Trimming works on this, not on an approximation."""

from dataclasses import dataclass

import numpy as np

from geomkit.geometry.arrays import TINY, ComplexArray, FloatArray, IndexArray, cross
from geomkit.geometry.spans import Spans


@dataclass(frozen=True, eq=False)
class OffsetTrack:
    """Each span moved to its left by its own distance, which is zero for the joins at corners."""

    spans: Spans
    distance: FloatArray

    def jet(self, index: IndexArray, u: FloatArray) -> tuple[ComplexArray, ComplexArray]:
        points, velocity, bend = self.spans.derivatives(index, u, 0, 3)
        lever, pace = self._lever_and_pace(index, velocity, bend)
        return points + 1j * lever * velocity, pace * velocity

    def pace(self, index: IndexArray, u: FloatArray) -> FloatArray:
        """1 - distance * curvature: the offset's speed over the curve's, negative in a loop."""
        return self._lever_and_pace(index, *self.spans.derivatives(index, u, 1, 3))[1]

    def _lever_and_pace(
        self, index: IndexArray, velocity: ComplexArray, bend: ComplexArray
    ) -> tuple[FloatArray, FloatArray]:
        speed = np.abs(velocity) + TINY
        lever = self.distance[index] / speed
        return lever, 1 - cross(velocity, bend) / (speed * speed) * lever
