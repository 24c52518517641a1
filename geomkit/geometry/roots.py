"""Many bracketed roots at once."""

from collections.abc import Callable

import numpy as np

from geomkit.geometry.arrays import TINY, FloatArray, IndexArray

# Brackets lie in a span's parameter, 0 to 1, so this is a few units in the last place.
SETTLED = 1e-15
# Simple roots settle in under ten rounds; this many also close on a triple root.
_MAX_ROUNDS = 100


def solve_brackets(
    function: Callable[[IndexArray, FloatArray], FloatArray],
    a: FloatArray,
    b: FloatArray,
    at_a: FloatArray,
    at_b: FloatArray,
    settled: float = SETTLED,
) -> FloatArray:
    """A root in each bracket [a, b], by the Anderson-Björck form of false position.

    `function(which, u)` gives the values at `u` for the brackets numbered `which`.
    """
    roots = np.where(at_a == 0, a, b)
    which = ((at_a != 0) & (at_b != 0)).nonzero()[0]
    a, b, at_a, at_b = a[which], b[which], at_a[which], at_b[which]
    for _ in range(_MAX_ROUNDS):
        roots[which] = u = b - (b - a) * (at_b / (at_b - at_a + TINY))
        going = (np.abs(u - b) > settled).nonzero()[0]
        if not len(going):
            break
        if len(going) < len(which):
            which, a, b, u = which[going], a[going], b[going], u[going]
            at_a, at_b = at_a[going], at_b[going]
        value = function(which, u)
        crossed = (value > 0.0) != (at_b > 0.0)
        shrink = 1.0 - value / at_b
        at_a = np.where(crossed, at_b, at_a * np.where(shrink > 0.1, shrink, 0.5))
        a, b, at_b = np.where(crossed, b, a), u, value
    return roots
