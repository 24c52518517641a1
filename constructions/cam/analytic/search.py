"""Searches in one variable. They stand in for scipy's, whose import outlasts a whole design."""

from collections.abc import Callable

import numpy as np

from geomkit.geometry import FloatArray

_STEPS = np.linspace(0.0, 1.0, 33)  # each zoom narrows the range 16 times
_MOST_ITERATIONS = 100
_CLOSE = 1e-13  # relative: just above the noise of a function that is itself a search


def summit(
    function: Callable[[FloatArray], FloatArray], low: float, high: float, zooms: int = 12
) -> tuple[float, float]:
    """Return the place and the value of a vectorised function's maximum, which may be a kink."""
    for _ in range(zooms):
        places = low + (high - low) * _STEPS
        values = function(places)
        best = int(values.argmax())
        low, high = places[max(best - 1, 0)], places[min(best + 1, len(places) - 1)]
    return float(places[best]), float(values[best])


def crossing(function: Callable[[float], float], failing: float, passing: float) -> float:
    """Return where a function that is negative at `failing` first is not. (Illinois method.)"""
    below, above = function(failing), function(passing)
    last_passed = None
    for _ in range(_MOST_ITERATIONS):
        if above <= _CLOSE or abs(passing - failing) <= _CLOSE * abs(passing):
            break
        place = (failing * above - passing * below) / (above - below)
        value = function(place)
        passed = value >= -_CLOSE
        stalled = 0.5 if passed is last_passed else 1.0
        if passed:
            passing, above, below = place, value, below * stalled
        else:
            failing, below, above = place, value, above * stalled
        last_passed = passed
    return passing


def first_passing(
    function: Callable[[float], float], low: float, high: float, growth: float
) -> float | None:
    """Return the least positive place in the range where the function is not negative."""
    places, values = [low], [function(low)]
    while values[-1] < 0 and places[-1] < high:
        places.append(min(places[-1] * growth, high))
        values.append(function(places[-1]))
    if values[-1] >= 0:
        return low if len(places) == 1 else crossing(function, places[-2], places[-1])
    # The steps may have straddled a narrow window.
    best = int(np.argmax(values))
    low, high = places[max(best - 1, 0)], places[min(best + 1, len(places) - 1)]
    if best == len(places) - 1 and high - low > high / 10:
        return None
    place, value = summit(np.vectorize(function), low, high, zooms=6)
    return crossing(function, low, place) if value >= 0 else None
