"""Points and curves. `size` bounds the coordinates of their defining points, and their radii."""

import math
from collections.abc import Callable
from functools import cache
from typing import ParamSpec, TypeVar

import numpy as np
from hypothesis import reject
from hypothesis import strategies as st

from geomkit.errors import GeometryError
from geomkit.geometry import (
    Arc,
    Chain,
    Circle,
    CubicBezier,
    Curve,
    FloatArray,
    Line,
    Parametric,
    Point,
    Segment,
    TangentRule,
    polyline,
    spline_through,
)

_P = ParamSpec("_P")
_T = TypeVar("_T")

SIZE = 100.0
# Numbers lie on a coarse grid, where exact coincidences abound, or on a fine one. Raw floats
# would spend most examples on values such as 1e-300, which no drawing holds.
_COARSE, _FINE = 10, 100_000


@cache
def numbers(low: float, high: float, size: float = 1.0) -> st.SearchStrategy[float]:
    """Multiples of `size` between the shares `low` and `high` of it."""

    def on_grid(steps: int) -> st.SearchStrategy[float]:
        whole = st.integers(math.ceil(low * steps), math.floor(high * steps))
        return whole.map(lambda step: step * size / steps)

    return on_grid(_COARSE) | on_grid(_FINE)


def angles() -> st.SearchStrategy[float]:
    """Radians within a turn either way; often a multiple of 15°."""
    return st.integers(-24, 24).map(lambda k: math.radians(15 * k)) | numbers(-1, 1, math.tau)


def unless_degenerate(make: Callable[_P, _T]) -> Callable[_P, _T]:
    """Makes Hypothesis draw again when a constructor refuses its input."""

    def attempt(*args: _P.args, **kwargs: _P.kwargs) -> _T:
        try:
            return make(*args, **kwargs)
        except GeometryError:
            reject()

    return attempt


def lengths(size: float = SIZE) -> st.SearchStrategy[float]:
    """Lengths from a hundredth of `size` up to `size`."""
    return numbers(0.01, 1, size)


@cache
def points(size: float = SIZE) -> st.SearchStrategy[Point]:
    """Points with both coordinates within ±`size`."""
    return st.builds(Point, numbers(-1, 1, size), numbers(-1, 1, size))


def _distinct(least: int, most: int, size: float) -> st.SearchStrategy[list[Point]]:
    return st.lists(points(size), min_size=least, max_size=most, unique=True)


def segments(size: float = SIZE) -> st.SearchStrategy[Segment]:
    """Segments between two different points."""
    return _distinct(2, 2, size).map(lambda ends: Segment(*ends))


def lines(size: float = SIZE) -> st.SearchStrategy[Line]:
    """Infinite lines through two different points."""
    return segments(size).map(lambda segment: Line(segment.start, segment.end - segment.start))


def circles(size: float = SIZE) -> st.SearchStrategy[Circle]:
    """Circles of any centre and radius."""
    return st.builds(Circle, points(size), lengths(size))


def arcs(size: float = SIZE) -> st.SearchStrategy[Arc]:
    """Arcs in either direction, up to a full turn."""
    return st.builds(Arc, points(size), lengths(size), angles(), angles().filter(bool))


@st.composite
def cubics(draw: st.DrawFn, size: float = SIZE) -> CubicBezier:
    """Cubics of all shapes: with loops, with handles of zero length, or straight."""
    start, end = draw(_distinct(2, 2, size))
    handles = st.one_of(points(size), points(size / 2), st.sampled_from([start, end]))
    return CubicBezier(start, draw(handles), draw(handles), end)


def polylines(size: float = SIZE, max_points: int = 8) -> st.SearchStrategy[Chain]:
    """Open or closed chains of segments, which may cross themselves."""
    return st.builds(polyline, _distinct(3, max_points, size), st.booleans())


def splines(size: float = SIZE, max_points: int = 8) -> st.SearchStrategy[Chain]:
    """Open or closed splines of either tangent rule, which may cross themselves."""
    return st.builds(
        unless_degenerate(spline_through),
        _distinct(3, max_points, size),
        st.sampled_from(TangentRule),
        closed=st.booleans(),
    )


def parametric_curves(size: float = SIZE) -> st.SearchStrategy[Parametric]:
    """Closed, smooth, counter-clockwise curves r = R (1 + depth cos(lobes t)), like cams."""

    def lobed(centre: Point, radius: float, depth: float, lobes: int) -> Parametric:
        def function(t: FloatArray) -> FloatArray:
            r = radius * (1 + depth * np.cos(lobes * t))
            return np.column_stack([centre.x + r * np.cos(t), centre.y + r * np.sin(t)])

        return Parametric(function, (0, math.tau), closed=True)

    return st.builds(lobed, points(size), lengths(size), numbers(0, 0.5), st.integers(1, 7))


def curves(size: float = SIZE) -> st.SearchStrategy[Curve]:
    """Bounded curves of every kind. Add `| lines()` for infinite ones."""
    kinds = (segments, circles, arcs, cubics, polylines, splines, parametric_curves)
    return st.one_of(*(kind(size) for kind in kinds))
