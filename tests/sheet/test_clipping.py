import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from geomkit.sheet.drawing.box import Box
from geomkit.sheet.drawing.clipping import clip
from geomkit.sheet.drawing.pens import OUTLINE
from geomkit.sheet.drawing.shapes import Polyline, Round, Spline

WINDOW = Box(-10.25, -7.25, 12.25, 9.25)  # off the grid of the points, so no line runs along it
point = st.tuples(st.integers(-25, 25), st.integers(-25, 25))
pen = st.just(OUTLINE)


def points(count):
    return st.lists(point, min_size=count, max_size=count, unique=True).map(
        lambda rows: np.array(rows, dtype=float)
    )


def fine_chords(trace):
    if isinstance(trace, Polyline):
        return trace.chords()
    t = np.linspace(0, 1, 2000)[:, None]
    if isinstance(trace, Round):
        angle = trace.start + t * trace.sweep
        return trace.centre + trace.radius * np.hstack([np.cos(angle), np.sin(angle)])
    weights = np.hstack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3])
    return np.vstack(
        [weights @ trace.points[i : i + 4] for i in range(0, len(trace.points) - 1, 3)]
    )


@given(
    st.builds(Polyline, points(5), pen, st.booleans())
    | st.builds(Spline, points(7), pen, st.just(False))
    | st.builds(Round, point, st.floats(1, 30), pen, st.floats(-7, 7), st.floats(-6.28, 6.28))
)
def test_what_is_kept_is_what_lies_in_the_window(trace):
    window, chords = shapely.box(*WINDOW), fine_chords(trace)
    pieces = shapely.linestrings(np.stack([chords[:-1], chords[1:]], axis=1))
    expected = shapely.length(shapely.intersection(pieces, window)).sum()
    kept = [shapely.linestrings(fine_chords(part)) for part in clip(trace, WINDOW)]
    assert sum(part.length for part in kept) == pytest.approx(expected, abs=0.05)
    assert all(window.buffer(1e-6).covers(part) for part in kept)
