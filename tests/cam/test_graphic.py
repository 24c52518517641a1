"""The drawing against the computation, for every kind of follower."""

import math
from dataclasses import replace

import pytest
from hypothesis import given, settings
from pytest import approx

from constructions.cam import advise, design_from_dict, study_cam
from constructions.cam.graphic import draw_profile_alone
from constructions.cam.hand import draw_by_hand
from constructions.cam.strategies import design_tables
from geomkit import InputError, Pencil
from tests.cam.designs import ROCKER, SLIDER, cycle, design

FOLLOWERS = [(k, t) for k in ("translating", "oscillating") for t in ("roller", "knife", "flat")]


def studied(base=SLIDER, **changes):
    return study_cam(design(base, **changes))


def any_follower(kind, tip, *, mirrored=False, law="cycloidal", prime=70, arm=120, **graphic):
    follower = {"kind": kind, "tip": tip, "roller_radius": 8, "offset": -9 if mirrored else 7}
    if kind == "oscillating":
        follower |= {"arm_length": arm, "centre_distance": 150}
        follower["pivot"] = "left" if mirrored else "right"
    if tip == "flat":
        follower["arm_length"] = None
    cam = {"prime_radius": prime, "rotation": "cw" if mirrored else "ccw"}
    return studied(cam=cam, follower=follower, motion=cycle(law, 12), graphic=graphic)


@pytest.mark.parametrize(("kind", "tip"), FOLLOWERS)
def test_the_drawing_of_a_random_design_converges(kind, tip):
    @settings(max_examples=max(3, settings().max_examples // 8))
    @given(design_tables(kinds=[kind], tips=[tip]))
    def converges(tables):
        coarse, fine = (
            study_cam(design_from_dict(tables | {"graphic": {"intervals": count}})).comparison
            for count in (8, 64)
        )
        # Next to a jump in acceleration the error is of first order, and depends on where it falls.
        assert 0 < fine.graphic_error < coarse.graphic_error / 2
        for row in fine.rows:
            assert row.polar.distance_to(row.graphic) < 1e-7 * math.hypot(*row.computed)

    converges()


@pytest.mark.parametrize(("kind", "tip"), FOLLOWERS)
@pytest.mark.parametrize("law", ["cycloidal", "uniform"])
def test_a_smooth_law_converges_at_second_order(kind, tip, law):
    coarse, fine = (
        any_follower(kind, tip, mirrored=True, law=law, intervals=count).comparison
        for count in (10, 40)
    )
    assert 0 < fine.graphic_error < coarse.graphic_error / 10
    assert (fine.pressure_angle_error or 0) <= (coarse.pressure_angle_error or 0) / 10


@pytest.mark.parametrize("law", ["3-4-5", "uniform"])
@pytest.mark.parametrize("closure", ["spring", "groove"])
@pytest.mark.parametrize("profile", ["normals", "equidistant"])
def test_both_ways_to_the_working_profile_find_every_wall(profile, closure, law):
    study = studied(
        cam={"closure": closure, "prime_radius": 60},
        motion=cycle(law),
        graphic={"profile": profile, "intervals": 24},
    )
    assert not study.drawing.notes
    assert len(study.comparison.walls) == (2 if closure == "groove" else 1)
    assert study.comparison.graphic_error < 0.05


def test_a_c2_curve_is_nearer_the_exact_rocker_cam_than_the_bisector_rule():
    bisector, c2 = (
        studied(ROCKER, graphic={"tangent_rule": rule}).comparison for rule in ("bisector", "c2")
    )
    assert c2.graphic_error < bisector.graphic_error


def test_graphic_integration_has_the_error_of_simpson_s_rule():
    """It integrates a cycloid's s″ to an s′ too large by x(2 + cos x)/(3 sin x), x = π/n."""
    found = studied(motion=cycle("cycloidal", 20), graphic={"intervals": 12}).comparison
    peak, x = 2 * 20 / math.radians(120), math.pi / 12
    assert found.velocity_error == approx(peak * (x * (2 + math.cos(x)) / (3 * math.sin(x)) - 1))
    assert found.lift_error < 0.05


def test_graphic_differentiation_has_the_chord_s_error():
    """The chord of a harmonic rise is flatter than its tangent by sin x/x, x = π/2n."""
    graphic = {"intervals": 5, "diagrams": "differentiation"}
    found = studied(motion=cycle("harmonic", 20), graphic=graphic).comparison
    peak, x = math.pi / 2 * 20 / math.radians(120), math.pi / 10
    assert (found.lift_error, found.velocity_error) == (None, approx(peak * (1 - math.sin(x) / x)))


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"follower": {"offset": -6}, "cam": {"rotation": "cw"}},
        {"follower": {"offset": "best"}, "cam": {"closure": "groove"}},
        {"follower": {"tip": "flat"}, "limits": {"curvature_radius": 12}},
        {"follower": {"kind": "oscillating", "arm_length": 100, "pivot": "left"}},
        *(
            {
                "follower": {"kind": "oscillating", "tip": "flat", "pivot": pivot, key: 150},
                "limits": {"curvature_radius": 12},
                "motion": cycle(lift=10),
            }
            for pivot in ("left", "right")
            for key in ("arm_length", "centre_distance")
        ),
        {"follower": {"kind": "oscillating", "arm_length": 100, "centre_distance": 125}},
    ],
)
def test_the_sizing_diagram_nears_the_computed_size_from_below(changes):
    drawn, computed = studied(graphic={"intervals": 60}, **changes).comparison.least_radius
    assert computed * 0.997 < drawn <= computed * (1 + 1e-7)


def test_an_impossible_sizing_diagram_is_left_out_and_the_cam_still_drawn():
    study = studied(
        ROCKER,
        cam={"prime_radius": 50, "closure": "groove"},
        follower={"centre_distance": 100},
    )
    assert "sizing" not in study.construction.views
    assert any("sizing diagram is left out" in note for note in study.notes)
    assert study.problems


@pytest.mark.parametrize(("kind", "tip"), FOLLOWERS)
def test_a_replay_with_other_sizes_equals_a_fresh_drawing(kind, tip):
    first, fresh = any_follower(kind, tip), any_follower(kind, tip, prime=80, arm=130)
    replayed = first.construction.replay(fresh.construction.parameters)
    assert replayed.measurements == approx(fresh.construction.measurements, abs=1e-9)


def test_too_many_positions_are_refused():
    with pytest.raises(InputError, match=r"graphic.intervals.*at most 999"):
        studied(graphic={"intervals": 1000})


def test_the_hand_column_errs_by_tenths_of_a_millimetre_in_any_units():
    in_mm = studied(cam={"prime_radius": 50})
    in_m = studied(
        units="m",
        cam={"prime_radius": 0.05},
        follower={"roller_radius": 0.01},
        motion=cycle(lift=0.02),
    )
    errors = []
    for study in (in_mm, in_m):
        hand = draw_by_hand(study.drawing, scale=1)
        rows = replace(study, hand=hand).table().records()
        errors.append(max(row["hand_error"] for row in rows))
    assert 0.1 < errors[0] < 2
    assert 1000 * errors[1] == approx(errors[0], rel=1e-3)


def test_advice_finds_the_intervals_and_the_scale_or_says_that_there_are_none():
    solution = studied(cam={"prime_radius": 40}).solution
    loose = advise(solution, 0.4)
    assert loose.in_cad.error <= 0.4
    assert loose.by_hand.error <= 0.4
    smaller = [t for t in loose.trials if t.scale and t.scale < loose.by_hand.scale]
    assert smaller
    assert all(trial.error > 0.4 for trial in smaller)
    tight = advise(solution, 0.01, Pencil(seed=3))
    assert tight.in_cad.intervals > loose.in_cad.intervals
    assert tight.by_hand is None
    assert tight.causes


def test_the_drawing_is_made_without_the_computed_cam(monkeypatch):
    study = studied()
    monkeypatch.delattr(type(study.solution.exact), "to_cam")
    alone = draw_profile_alone(study.design, study.solution.mechanism, study.drawing.strokes)
    points = [contact.measured for contact in alone.inverted.walls[0].contacts]
    assert points == [row.graphic for row in study.comparison.rows]
