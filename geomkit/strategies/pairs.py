"""Curves that touch, or all but touch, with the right answer known."""

import math
from typing import NamedTuple

from hypothesis import strategies as st

from geomkit.geometry import Arc, Circle, CubicBezier, Curve, Line, Point, Segment, Transform
from geomkit.strategies.motions import rigid_motions
from geomkit.strategies.shapes import SIZE, numbers


class NearPair(NamedTuple):
    """Two curves that are `gap` apart at `point`, which is on the first, and part on either side.

    They miss each other if the gap is positive, touch if it is zero, and otherwise cross twice.
    """

    first: Curve
    second: Curve
    gap: float
    point: Point


@st.composite
def near_degenerate_pairs(draw: st.DrawFn, size: float = SIZE) -> NearPair:
    """Pairs with a gap of zero, or of 1e-4 down to 1e-10 of `size` either way, in any position."""
    exponent = draw(st.integers(4, 10))
    gap = draw(st.sampled_from([0, 1, -1])) * size * 10.0**-exponent
    first = draw(_humps(size))
    straight = st.sampled_from([Line((0, 0), (1, 0)), Segment((-size, 0), (size / 2, 0))])
    second = draw(straight | _humps(size))
    motion = draw(rigid_motions(size, mirror=True))
    above = Transform.translation(0, gap) @ Transform.rotation(math.pi)
    return NearPair(
        first.transform(motion),
        second.transform(motion @ above),
        gap,
        Point(0, 0).transform(motion),
    )


def _humps(size: float) -> st.SearchStrategy[Curve]:
    """Curves below the x axis that touch it at the origin."""
    reach, swing = numbers(0.2, 1, size), numbers(0.2, 1)
    return st.one_of(
        st.builds(lambda r: Circle((0, -r), r), reach),
        st.builds(lambda r, a, b: Arc((0, -r), r, math.pi / 2 - a, a + b), reach, swing, swing),
        st.builds(_cubic_hump, reach, reach, numbers(0.2, 0.8), numbers(-0.9, 0.9)),
    )


def _cubic_hump(width: float, height: float, top: float, skew: float) -> CubicBezier:
    """x = width * s, y = -height * s² (1 + skew * s), for s from -top to 1 - top."""

    def control(a: float, b: float, c: float) -> Point:
        # The polar form of the cubic: its value at three ends is a control point.
        y = (a * b + b * c + c * a) / 3 + skew * a * b * c
        return Point(width * (a + b + c) / 3, -height * y)

    return CubicBezier(*(control(*[-top] * (3 - k), *[1 - top] * k) for k in range(4)))
