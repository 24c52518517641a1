"""The kernel under its own strategies."""

import numpy as np
import pytest
import shapely
from hypothesis import assume, given
from hypothesis import strategies as st

from geomkit import strategies as gs
from geomkit.geometry import (
    Chain,
    Contact,
    biarcs,
    intersect,
    offset,
    self_intersections,
    to_shapely,
)
from tests.geometry.figures import along, distances

TOLERANCE = 1e-5
# How closely chords stand in for a curve, and what a comparison through them can then resolve.
CHORDS, MARGIN = 1e-4, 1e-3

offsets = gs.lengths(30)
regions = st.sampled_from(["inside", "outside"])
corners = st.sampled_from(["round", "sharp", "cut"])


def chords(curves):
    return shapely.MultiLineString([curve.flatten(CHORDS) for curve in curves])


def summary(result, scale=1.0):
    return abs(result.area()) / scale**2, sum(c.length() for c in result.contours) / scale


def is_stable(contour, distance, side, corner):
    """Whether no part of the offset appears or vanishes right at this distance."""
    less, more = (summary(offset(contour, distance + s, side, corner)) for s in (-MARGIN, MARGIN))
    return abs(less[1] - more[1]) < 1


@given(gs.curves() | gs.simple_contours(), offsets, st.sampled_from(["left", "right", "both"]))
def test_every_offset_point_lies_at_the_distance(curve, distance, side):
    source = chords([curve])
    for contour in offset(curve, distance, side, tolerance=TOLERANCE).contours:
        points = along(Chain(contour.pieces, contour.closed))
        assert np.abs(distances(source, points) - distance).max() <= CHORDS + TOLERANCE
        assert np.abs(curve.nearest(points).distance - distance).max() <= TOLERANCE


@given(gs.simple_contours(), offsets, regions)
def test_no_part_of_the_true_offset_is_missing(contour, distance, side):
    # Probes just past the offset, and a grid. Each is placed by its distance from the contour.
    t = np.linspace(*contour.domain, 300)
    step = (distance + 3 * MARGIN) * contour.normal(t)
    box = contour.bounds()
    x, y = (np.linspace(low - distance, high + distance, 25) for low, high in (box[::2], box[1::2]))
    grid = np.dstack(np.meshgrid(x, y)).reshape(-1, 2)
    probes = np.vstack([contour.point(t) + step, contour.point(t) - step, grid])
    depth = distances(chords([contour]), probes)
    depth *= np.where(shapely.contains_xy(to_shapely(contour, CHORDS), probes), 1, -1)
    depth += distance if side == "outside" else -distance
    result = to_shapely(offset(contour, distance, side, tolerance=TOLERANCE), CHORDS)
    clear = np.abs(depth) > MARGIN
    assert (shapely.contains_xy(result, probes[clear]) == (depth[clear] > 0)).all()


@given(gs.curves(), offsets)
def test_no_part_of_an_offset_to_both_sides_is_missing(curve, distance):
    t = np.linspace(*curve.domain, 103)[1:-1] + 1e-4
    step = (distance + MARGIN) * curve.normal(t)
    probes = np.vstack([curve.point(t) + step, curve.point(t) - step])
    probes = probes[curve.nearest(probes).distance > distance + MARGIN * (1 - 1e-8)]
    assume(len(probes))
    result = offset(curve, distance, "both", tolerance=TOLERANCE)
    assert distances(chords(result.contours), probes).max() < 2 * MARGIN


@given(gs.simple_contours(), offsets, regions, st.sampled_from(["sharp", "cut"]))
def test_other_corners_only_add_to_the_round_band(contour, distance, side, corner):
    result = offset(contour, distance, side, corner, TOLERANCE)
    for part in result.contours:
        assert part.closed
        assert contour.nearest(along(part)).distance.min() >= distance - TOLERANCE
    gain = abs(result.area()) - abs(offset(contour, distance, side, tolerance=TOLERANCE).area())
    assert (gain if side == "outside" else -gain) > -0.05


@given(gs.simple_contours(), offsets, regions, corners, gs.similarities(reach=1e6))
def test_an_offset_moves_mirrors_and_scales_with_its_contour(
    contour, distance, side, corner, motion
):
    assume(is_stable(contour, distance, side, corner))
    image, scale = contour.transform(motion), motion.scale
    moved = offset(image, distance * scale, side, corner, TOLERANCE * scale)
    expected = offset(contour, distance, side, corner, TOLERANCE)
    assert summary(moved, scale) == pytest.approx(summary(expected), abs=0.05)


@given(gs.simple_contours(), offsets, regions, corners, st.integers(1, 39), st.booleans())
def test_an_offset_ignores_direction_and_start(contour, distance, side, corner, step, backwards):
    assume(is_stable(contour, distance, side, corner))
    start, end = contour.domain[1] * step / 40, contour.domain[1]
    other = Chain([contour.trim(start, end), contour.trim(0, start)], closed=True)
    result = offset(other.reversed() if backwards else other, distance, side, corner, TOLERANCE)
    expected = offset(contour, distance, side, corner, TOLERANCE)
    assert summary(result) == pytest.approx(summary(expected), abs=0.05)
    assert result.area() * expected.area() * (-1 if backwards else 1) >= 0


@given(gs.curves() | gs.lines(), gs.curves() | gs.lines())
def test_intersections_lie_on_both_curves(a, b):
    for hit in intersect(a, b):
        slack = 1e-9 + 1e-12 * np.abs(hit.point).max()
        assert hit.point.distance_to(a.point(hit.first)) < slack
        assert hit.point.distance_to(b.point(hit.second)) < slack


@given(gs.curves(), gs.simple_contours())
def test_no_crossing_is_missed(curve, contour):
    t = np.linspace(*curve.domain, 400)
    clear = distances(chords([contour]), curve.point(t)) > MARGIN
    t, inside = t[clear], shapely.contains_xy(to_shapely(contour, CHORDS), curve.point(t[clear]))
    hits = intersect(curve, contour)
    found = np.array([s for hit in hits for s in (hit.overlap.first if hit.overlap else hit[1:2])])
    for change in np.flatnonzero(np.diff(inside)):
        assert ((t[change] < found) & (found < t[change + 1])).any()


@given(gs.curves(), gs.curves(), gs.similarities())
def test_clear_crossings_survive_motion_and_exchange(a, b, motion):
    moved = [
        hit.point for hit in intersect(b.transform(motion), a.transform(motion)) if not hit.overlap
    ]
    hits = intersect(a, b)
    assume(all(hit.kind is Contact.CROSSING for hit in hits))
    for hit in hits:
        assert min(map(hit.point.transform(motion).distance_to, moved)) < 1e-5 * motion.scale


@given(gs.near_degenerate_pairs(), st.booleans())
def test_touching_crossing_and_missing_are_told_apart(pair, in_chain):
    hits = intersect(
        Chain([pair.first], pair.first.closed) if in_chain else pair.first, pair.second
    )
    expected = {-1: [Contact.CROSSING] * 2, 0: [Contact.TANGENT], 1: []}[np.sign(pair.gap)]
    assert [hit.kind for hit in hits] == expected
    if not pair.gap:
        assert hits[0].point.distance_to(pair.point) < 1e-4


@given(gs.curves())
def test_self_intersections_are_two_places_at_one_point(curve):
    for hit in self_intersections(curve):
        assert hit.point.distance_to(curve.point(hit.first)) < 1e-9
        assert hit.point.distance_to(curve.point(hit.second)) < 1e-9
        assert hit.overlap or hit.first < hit.second


@given(gs.curves(), st.lists(gs.points(150), min_size=1, max_size=5))
def test_no_sample_is_nearer_than_the_nearest_point(curve, queries):
    near = curve.nearest(queries)
    samples = np.linalg.norm(along(curve, 5000) - np.array(queries)[:, None], axis=2)
    assert (near.distance <= samples.min(axis=1) + 1e-10).all()
    assert np.abs(curve.point(near.parameter) - near.point).max() < 1e-10


@given(gs.curves(), st.sampled_from([1e-1, 1e-2, 1e-4]))
def test_biarcs_keep_their_tolerance(curve, tolerance):
    arcs = biarcs(curve, tolerance)
    rebuilt = Chain(arcs.pieces, arcs.closed)
    assert curve.nearest(along(rebuilt, 1000)).distance.max() <= tolerance
    assert rebuilt.nearest(along(curve, 1000)).distance.max() <= tolerance
