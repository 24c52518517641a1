"""Closed contours that do not cross or touch themselves."""

import cmath
import math
from itertools import accumulate, pairwise

from hypothesis import assume
from hypothesis import strategies as st

from geomkit.geometry import (
    Arc,
    Chain,
    Curve,
    Point,
    Segment,
    TangentRule,
    polyline,
    self_intersections,
    spline_through,
)
from geomkit.strategies.shapes import SIZE, lengths, numbers, parametric_curves

# The largest sweep of an arc that replaces an edge; more would mostly cross its neighbours.
_MAX_BULGE = 1.0


@st.composite
def simple_contours(draw: st.DrawFn, size: float = SIZE, max_vertices: int = 10) -> Chain:
    """Closed chains that run either way and never meet themselves.

    They are polygons, combs with slots, contours of lines and arcs, splines, or lobed curves.
    """
    stars = _stars(size, max_vertices)
    contour = draw(
        st.one_of(
            st.builds(polyline, stars, closed=st.just(True)),
            _combs(size, max_vertices),
            stars.flatmap(_bulged),
            st.builds(spline_through, stars, st.sampled_from(TangentRule), closed=st.just(True)),
            parametric_curves(size / 2).map(lambda curve: Chain([curve], closed=True)),
        )
    )
    assume(not self_intersections(contour))
    return contour.reversed() if draw(st.booleans()) else contour


@st.composite
def _stars(draw: st.DrawFn, size: float, most: int) -> list[Point]:
    """Vertices in order round the origin, with less than half a turn between neighbours."""
    spokes = draw(
        st.lists(st.tuples(numbers(0.2, 1, size), numbers(0, 0.4)), min_size=3, max_size=most)
    )
    return [
        Point.of(cmath.rect(radius, math.tau * (i + lag) / len(spokes)))
        for i, (radius, lag) in enumerate(spokes)
    ]


@st.composite
def _combs(draw: st.DrawFn, size: float, most: int) -> Chain:
    """Columns on a common base: right angles, parallel walls and edges in line."""
    count = max(most // 2 - 1, 1)
    columns = draw(
        st.lists(st.tuples(lengths(size / count), lengths(size)), min_size=1, max_size=count)
    )
    edges = [0.0, *accumulate(width for width, _ in columns)]
    top = [
        (x, height)
        for sides, (_, height) in zip(pairwise(edges), columns, strict=True)
        for x in sides
    ]
    return polyline([(0, 0), (edges[-1], 0), *reversed(top)], closed=True)


@st.composite
def _bulged(draw: st.DrawFn, vertices: list[Point]) -> Chain:
    sweeps = st.integers(-10, 10).map(lambda step: _MAX_BULGE * step / 10)
    edges = pairwise([*vertices, vertices[0]])
    return Chain([_edge(start, end, draw(sweeps)) for start, end in edges], closed=True)


def _edge(start: Point, end: Point, sweep: float) -> Curve:
    if not sweep:
        return Segment(start, end)
    spoke = complex(end - start) / (cmath.rect(1, sweep) - 1)
    return Arc(Point.of(complex(start) - spoke), abs(spoke), cmath.phase(spoke), sweep)
