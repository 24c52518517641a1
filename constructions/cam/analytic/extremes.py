"""Extremes of a quantity over the continuous motion, break points included."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from constructions.cam.motion import Motion

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Quantity = Callable[[Floats], Floats]
"""A function of the motion's state: lift, velocity and acceleration along the first axis."""

# A smooth piece of any law has a few humps at most, and 64 steps tell them apart. Each zoom
# then narrows a hump 32 times, and a peak's value is off by the square of the step: 1e-9.
_STEPS = np.linspace(0.0, 1.0, 65)
_ZOOMS = 2


class Peak(NamedTuple):
    value: float
    phi: float
    piece: int


class Peaks(NamedTuple):
    """Every local maximum, piece by piece. The end of a piece may be one."""

    values: Floats
    phi: Floats
    pieces: Indices

    def highest(self) -> Peak:
        best = self.values.argmax()
        return Peak(float(self.values[best]), float(self.phi[best]), int(self.pieces[best]))


def peaks(motion: Motion, quantity: Quantity, pieces: Indices | None = None) -> Peaks:
    """Return the local maxima of `quantity` on these pieces of the motion, or on all."""
    pieces = np.arange(len(motion.piece_phases)) if pieces is None else pieces
    low, high = motion.breaks[pieces], motion.breaks[pieces + 1]
    for zoom in range(_ZOOMS + 1):
        phi = low[:, None] + (high - low)[:, None] * _STEPS
        values = quantity(motion.state_on(pieces[:, None], phi))
        if zoom:
            rows, columns = np.arange(len(pieces)), values.argmax(axis=1)
        else:
            rows, columns = _humps(values)
            pieces = pieces[rows]
        if zoom < _ZOOMS:
            low = phi[rows, np.maximum(columns - 1, 0)]
            high = phi[rows, np.minimum(columns + 1, len(_STEPS) - 1)]
    return Peaks(values[rows, columns], phi[rows, columns], pieces)


def _humps(values: Floats) -> tuple[Indices, ...]:
    """Samples above the one before and not below the one after: a level run counts once."""
    rising = values[:, 1:] > values[:, :-1]
    top = np.ones(values.shape, dtype=bool)
    top[:, 1:] = rising
    top[:, :-1] &= ~rising
    return top.nonzero()


def greatest(motion: Motion, quantity: Quantity, pieces: Indices | None = None) -> Peak:
    return peaks(motion, quantity, pieces).highest()


def least(motion: Motion, quantity: Quantity, pieces: Indices | None = None) -> Peak:
    peak = greatest(motion, lambda state: -quantity(state), pieces)
    return peak._replace(value=0.0 - peak.value)
