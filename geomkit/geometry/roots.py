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
        if not len(which):
            break
        u = b - (b - a) * (at_b / (at_b - at_a + TINY))
        value = function(which, u)
        roots[which] = u
        going = (np.abs(u - b) > settled) & (value != 0)
        crossed = (value > 0) != (at_b > 0)
        shrink = 1 - value / at_b
        at_a = np.where(crossed, at_b, at_a * np.where(shrink > 0.1, shrink, 0.5))
        a = np.where(crossed, b, a)
        which, a, b, at_a, at_b = which[going], a[going], u[going], at_a[going], value[going]
    return roots
