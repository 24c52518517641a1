"""Each command against a closed form."""

import math

import pytest
from pytest import approx

from geomkit import Construction, InputError, StepError
from geomkit.geometry import Parametric


@pytest.fixture
def c():
    return Construction()


def at(element):
    return approx(tuple(element.value), abs=1e-9)


def test_points_by_angle_fraction_and_distance(c):
    circle = c.circle((1, 1), 2)
    assert at(c.polar((1, 1), 2, 30)) == (1 + math.sqrt(3), 2)
    assert at(c.polar((0, 0), 2, 90, base=c.line((0, 0), (0, 1)))) == (-2, 0)
    assert at(c.point_on(circle, degrees=-90)) == (1, -1)
    assert at(c.point_on(circle, fraction=0.25)) == (1, 3)
    assert at(c.point_on(circle, near=(9, 1))) == (3, 1)
    assert at(c.point_along(circle, -math.pi, start=c.point_on(circle, degrees=90))) == (3, 1)
    assert at(c.point_along(c.line((0, 0), (3, 4)), 10)) == (6, 8)
    assert at(c.lay_off((0, 0), 10, towards=(3, 4))) == (6, 8)
    assert at(c.lay_off((0, 0), 10, away_from=(3, 4))) == (-6, -8)
    assert at(c.midpoint((0, 0), (3, 4))) == (1.5, 2)
    assert at(c.centre_of(circle)) == (1, 1)


def test_a_point_on_an_arc_must_be_within_it(c):
    arc = c.arc_by_angles((0, 0), 1, 45, -45)
    assert at(c.point_on(arc, degrees=360)) == (1, 0)
    with pytest.raises(StepError, match="does not reach 90"):
        c.point_on(arc, degrees=90)


def test_dividing_goes_by_length_and_numbers_the_points(c):
    bent = c.polyline([(0, 0), (1, 0), (1, 5)])
    points = c.divide(bent, 3, label="P")
    assert [at(point) for point in points] == [(0, 0), (1, 1), (1, 3), (1, 5)]
    assert at(c["P3"]) == (1, 3)
    assert len(c.divide(c.circle((0, 0), 1), 5)) == 5


@pytest.mark.parametrize(("clockwise", "middle"), [(None, 45), (False, 45), (True, 225)])
def test_dividing_an_angle_either_way_round(c, clockwise, middle):
    points = c.divide_angle((2, 0), (0, 0), (0, 7), 2, clockwise=clockwise)
    angle = math.radians(middle)
    assert at(points[1]) == (2 * math.cos(angle), 2 * math.sin(angle))


def test_parallels_perpendiculars_and_bisectors(c):
    base = c.line((0, 0), (3, 4))
    assert c.distance((0, 0), c.parallel(base, (5, 0))).value == approx(4)
    assert at(c.point_on(c.parallel(base, distance=5), near=(0, 0))) == (-4, 3)
    assert at(c.intersection(c.perpendicular(base, (5, 0)), base)) == (1.8, 2.4)
    assert c.distance((7, 7), c.bisector((1, 0), (0, 0), (0, 5))).value == approx(0, abs=1e-12)
    assert c.distance((1, 9), c.perpendicular_bisector((0, 0), (2, 0))).value == approx(0)
    assert at(c.end_of(c.segment_at((1, 1), 90, 2))) == (1, 3)
    assert c.angle_between(base, c.line_at((0, 0), 100, base=base)).value == approx(80)


def test_a_perpendicular_segment_goes_to_the_named_side(c):
    circle = c.circle((0, 0), 5)
    point = c.point(3, 4)
    assert at(c.end_of(c.perpendicular_segment(circle, point, 5, side="right"))) == (6, 8)
    assert at(c.end_of(c.perpendicular_segment(circle, point, 2.5, towards=(0, 0)))) == (1.5, 2)


def test_tangents_keep_their_contacts(c):
    centre, outside = c.point(0, 0), c.point(5, 0)
    circle = c.circle(centre, 3)
    tangent = c.tangent_from(outside, circle, left_of=(centre, outside))
    assert at(c.contact(tangent)) == (1.8, 2.4)
    assert c.intersection(circle, tangent).value is c.contact(tangent).value


def test_a_tangent_at_a_corner_has_two_sides(c):
    bent, level = c.polyline([(0, 0), (1, 0), (1, 1)]), c.line((0, 0), (1, 0))
    assert c.angle_between(level, c.tangent_at(bent, (1, 0), before=True)).value == approx(0)
    assert c.angle_between(level, c.tangent_at(bent, (1, 0))).value == approx(90)


def test_a_tangent_needs_its_point_on_the_curve(c):
    with pytest.raises(StepError, match="is 1 off the curve"):
        c.tangent_at(c.circle((0, 0), 5), (6, 0))


@pytest.mark.parametrize("crossed", [False, True])
def test_a_belt_has_the_textbook_length(c, crossed):
    small, large = c.circle((0, 0), 20), c.circle((150, 0), 50)
    upper = c.common_tangent(small, large, side="left", crossed=crossed)
    lower = c.common_tangent(small, large, side="right", crossed=crossed)
    round_small = c.trim(small, c.contact(upper, small), c.contact(lower, small))
    round_large = c.trim(large, c.contact(lower, large), c.contact(upper, large), backwards=crossed)
    belt = c.join([upper, round_large, lower, round_small], closed=True)
    step = 70 if crossed else 30
    lean = math.asin(step / 150)
    assert c.length(belt).value == approx(300 * math.cos(lean) + 70 * math.pi + 2 * lean * step)
    assert c.contact(upper, small).value.y > 0


def test_circles_and_arcs_through_three_points(c):
    circle = c.circle_through((6, 2), (4, 6), (-2, -2))
    assert (at(c.centre_of(circle)), c.radius(circle).value) == ((1, 2), approx(5))
    assert c.length(c.arc_through((1, 0), (-1, 0), (0, 1))).value == approx(1.5 * math.pi)
    assert c.length(c.arc((0, 0), (1, 0), (0, 3))).value == approx(math.pi / 2)
    assert c.length(c.arc((0, 0), (1, 0), (0, 3), clockwise=True)).value == approx(1.5 * math.pi)
    with pytest.raises(StepError, match="on one line"):
        c.circle_through((0, 0), (1, 1), (3, 3))


def test_fillets_of_segments_lines_and_circles(c):
    level, upright = c.segment((0, 0), (10, 0)), c.segment((0, 0), (0, 10))
    corner = c.fillet(level, upright, 2)
    assert (at(c.centre_of(corner)), at(c.contact(corner, level))) == ((2, 2), (2, 0))
    between = c.fillet(c.line((0, 0), (1, 0)), c.circle((0, 5), 3), 2, near=(9, 2))
    assert at(c.centre_of(between)) == (4, 2)
    with pytest.raises(StepError, match="no circle of radius 20"):
        c.fillet(level, upright, 20)


def test_a_bezier_node_has_the_bisector_of_its_chords_for_tangent(c):
    points = [c.point(0, 0), c.point(1, 0), c.point(1, 9)]
    level = c.line((5, 0), (0, 0))
    curve = c.bezier(points, start_tangent=level)
    assert c.angle_between(level, c.tangent_at(curve, points[1])).value == approx(45)
    assert tuple(curve.value.tangent(0)) == approx((1, 0))


def test_an_envelope_of_tangents_is_their_circle(c):
    circle = c.circle((0, 0), 10)
    points = [c.point_on(circle, degrees=angle) for angle in range(0, 91, 10)]
    envelope = c.bezier_along(points, [c.tangent_at(circle, point) for point in points])
    assert c.length(envelope).value == approx(5 * math.pi, rel=1e-5)


def test_an_equidistant_serves_as_a_curve_until_it_splits(c):
    waist = [(0, 0), (10, 4), (20, 0), (20, 10), (10, 6), (0, 10)]
    outline = c.polyline(waist, closed=True)
    grown = c.equidistant(c.circle((0, 0), 5), 2, side="outside")
    assert c.length(grown).value == approx(14 * math.pi)
    split = c.equidistant(outline, 2, side="inside")
    assert c.contour(split, near=(20, 5)).value.bounds().xmin > 10
    with pytest.raises(StepError, match="has 2 contours"):
        c.length(split)
    with pytest.raises(StepError, match="nothing is left"):
        c.equidistant(outline, 9, side="inside")


def test_a_given_curve_takes_part_like_any_other(c):
    import numpy as np

    parabola = c.given(Parametric(lambda t: np.stack([t, t * t], axis=-1), (-2, 2)))
    tangent = c.tangent_from((0, -1), parabola, near=(9, 9))
    assert tuple(c.contact(tangent).value) == approx((1, 1), abs=1e-5)


def test_moving_turning_mirroring_and_trimming(c):
    assert at(c.move((1, 2), 3, 4)) == (4, 6)
    assert at(c.rotate((2, 1), (1, 1), 90)) == (1, 2)
    assert at(c.end_of(c.mirror(c.segment((0, 0), (3, 1)), c.line((0, 0), (1, 1))))) == (1, 3)
    backwards = c.trim(c.segment((0, 0), (9, 0)), (7, 0), (2, 0))
    assert (at(c.start_of(backwards)), c.length(backwards).value) == ((7, 0), approx(5))


def test_joining_names_a_gap(c):
    with pytest.raises(StepError, match=r"gap of 0.5 at \(1, 0\)"):
        c.join([c.segment((0, 0), (1, 0)), c.segment((1.5, 0), (5, 0))])


def test_measurements_are_listed_by_label(c):
    c.coordinates((3, 4), origin=(1, 1), label="A")
    c.angle((0, 1), (0, 0), (1, 0), signed=True, label="α")
    c.distance((0, 0), (3, 4))
    assert c.measurements == approx({"x_A": 2, "y_A": 3, "α": -90})


@pytest.mark.parametrize(
    ("choice", "y"),
    [
        ({"left_of": ((0, 0), (8, 0))}, 3),
        ({"right_of": ((0, 0), (8, 0))}, -3),
        ({"near": (0, 1)}, 3),
        ({"far_from": (0, 1)}, -3),
        ({"other_than": (4, 3)}, -3),
    ],
)
def test_an_intersection_is_chosen_by_where_it_lies(c, choice, y):
    assert at(c.intersection(c.circle((0, 0), 5), c.circle((8, 0), 5), **choice)) == (4, y)


@pytest.mark.parametrize("choice", [{}, {"near": (0, 0)}, {"other_than": (1, 1)}])
def test_a_choice_that_leaves_two_solutions_is_refused(c, choice):
    with pytest.raises(StepError, match="2 solutions fit"):
        c.intersection(c.circle((0, 0), 5), c.circle((8, 0), 5), **choice)


def test_the_nearest_point_of_a_region_is_a_foot_a_corner_or_on_the_curve(c):
    quadrant = [c.line((0, 0), (1, 0)), c.line((0, 1), (0, 0))]
    assert at(c.nearest_within(quadrant, (2, 3))) == (2, 3)
    assert at(c.nearest_within(quadrant, (2, -3))) == (2, 0)
    assert at(c.nearest_within(quadrant, (-2, -3))) == (0, 0)
    assert at(c.nearest_within(quadrant, (1, -3), on=c.circle((0, 0), 5))) == (5, 0)
    with pytest.raises(StepError, match="no point is left of all"):
        c.nearest_within([*quadrant, c.line((0, -1), (-1, 0))], (2, 3))


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda c: c.point(math.nan, 0), "`x` must be a finite number"),
        (lambda c: c.circle((0, 0), -1), "radius must be above zero"),
        (lambda c: c.circle(c.circle((0, 0), 1), 1), "`centre` must be a point, not a circle"),
        (lambda c: c.circle((0, 0)), "exactly one of radius, through"),
        (lambda c: c.line((1, 1), (1, 1)), "two points coincide"),
        (lambda c: c.equidistant(c.circle((0, 0), 1), 1, side="up"), "`side` must be one of"),
        (lambda c: c.parameter("a", 1) / 0, "`/` has no value for 1 and 0"),
        (lambda c: c.parameter("a", 1e200) ** 2, "too large"),
    ],
)
def test_bad_input_names_its_step_and_cause(c, draw, message):
    with pytest.raises(StepError, match=rf"step \d+ .*{message}"):
        draw(c)


def test_an_element_of_another_construction_is_refused(c):
    with pytest.raises(InputError, match="another construction"):
        c.circle(Construction().point(0, 0), 1)


@pytest.mark.parametrize("point", [(8, -3), (-3, 8)])
def test_a_perpendicular_that_misses_the_curve_is_refused(point):
    c = Construction()
    quarter = c.arc_by_angles((0, 0), 5, 0, 90)
    assert c.distance((0, 0), c.perpendicular(quarter, (8, 3))).value == pytest.approx(0, abs=1e-9)
    assert c.distance((0, 0), c.perpendicular(quarter, (8, 0))).value == pytest.approx(0, abs=1e-9)
    with pytest.raises(StepError, match="end or corner"):
        c.perpendicular(quarter, point)


def test_half_a_turn_needs_its_direction(c):
    with pytest.raises(StepError, match="say which way"):
        c.arc((0, 0), (0, -1), (0, 1))
    with pytest.raises(StepError, match="say which way"):
        c.divide_angle((0, -1), (0, 0), (0, 1), 2)
    assert not c.steps


def test_a_number_has_no_truth_and_a_point_no_x_without_value(c):
    with pytest.raises(TypeError, match=r"\.value"):
        bool(c.parameter("e", 0))
    with pytest.raises(AttributeError, match=r"\.value\.x"):
        _ = c.point(0, 0).x
