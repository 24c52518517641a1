"""Transforms under which a geometric result should not change."""

import operator

from hypothesis import strategies as st

from geomkit.geometry import Transform
from geomkit.strategies.shapes import SIZE, angles, points


def rigid_motions(reach: float = SIZE, mirror: bool = False) -> st.SearchStrategy[Transform]:
    """A turn, then a shift of up to `reach` on each axis; with `mirror`, half reflect first."""
    shifts = points(reach).map(lambda shift: Transform.translation(shift.x, shift.y))
    motions = st.builds(operator.matmul, shifts, angles().map(Transform.rotation))
    if not mirror:
        return motions
    flips = st.sampled_from([Transform(), Transform.mirror((0, 0), (1, 0))])
    return st.builds(operator.matmul, motions, flips)


def similarities(reach: float = SIZE, max_scale: float = 1000.0) -> st.SearchStrategy[Transform]:
    """A rigid motion or a reflection, then a scaling by up to `max_scale` either way."""
    scalings = st.integers(-6, 6).map(lambda step: Transform.scaling(max_scale ** (step / 6)))
    return st.builds(operator.matmul, scalings, rigid_motions(reach, mirror=True))
