import math
import pickle
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from constructions.cam.synthesis import CutTask, Limit, NoLawError, search_law
from geomkit.errors import InputError

PAPER = CutTask(
    lift=17.5,
    angle=math.pi / 3,
    travel=2.9,
    speed=1000,
    cam_speed=25,
    prime_radius=72.5,
    pressure_angle=math.radians(30),
    roller_radius=10,
)


def measured(task, law):
    """Pressure angle and curvature read off the drawn pitch curve, by finite differences."""
    angle, step = np.linspace(0, task.angle, 20001, retstep=True)
    pitch = (task.offset + 1j * (task.rest_height + law(angle))) * np.exp(-1j * angle)
    velocity = (pitch[2:] - pitch[:-2]) / (2 * step)
    acceleration = np.diff(pitch, 2) / step**2
    pressure = np.angle(velocity * np.exp(1j * angle[1:-1]))
    return pressure, -(velocity.conj() * acceleration).imag / np.abs(velocity) ** 3


def assert_does_the_task(task, found):
    law, scale = found.law, found.peak_acceleration
    assert law.breaks[0] == 0
    assert law.breaks[-1] == task.angle
    for order, values in enumerate([(0, task.travel, task.lift), (0, task.slope, 0), (0, 0, 0)]):
        reached = law([0, found.cut_angle, task.angle], order)
        assert reached == pytest.approx(values, abs=1e-6 * scale)
        ends = [piece.deriv(order)(width) for _, width, piece in law.pieces()]
        assert ends == pytest.approx(law(law.breaks[1:], order), abs=1e-6 * scale)
    speed = law(np.linspace(0, task.angle, 20001), 1)
    assert -1e-9 < speed.min() / task.slope < speed.max() / task.slope < 1 + 1e-9
    pressure, curvature = measured(task, law)
    assert np.abs(pressure).max() <= task.pressure_angle + 1e-7
    bend = np.abs(curvature) if task.groove else curvature
    assert bend.max() * (task.roller_radius + task.curvature_radius) <= 1 + 1e-6


def refusal(task):
    with pytest.raises(NoLawError) as raised:
        search_law(task)
    return raised.value


def test_at_25_rad_s_a_law_beats_two_quintics():
    found = search_law(PAPER)
    assert_does_the_task(PAPER, found)
    assert found.peak_acceleration <= 392


@pytest.mark.parametrize("pieces", [3, 8, 16])
def test_with_no_limit_in_the_way_the_optimum_is_the_trapezoid(pieces):
    found = search_law(replace(PAPER, pieces=pieces))
    assert found.peak_acceleration == pytest.approx(40**2 / (2 * 2.9) * pieces / (pieces - 1))


def test_when_the_angle_is_short_the_optimum_coasts_between_equal_trapezoids():
    task = replace(PAPER, cam_speed=50)
    found = search_law(task)
    assert_does_the_task(task, found)
    assert found.peak_acceleration == pytest.approx(20**2 / (20 * task.angle - 17.5) * 8 / 7)


@pytest.mark.parametrize(
    "changes",
    [
        {"pressure_angle": math.radians(27.96)},
        {"roller_radius": 40, "curvature_radius": 9},
        {"roller_radius": 26, "groove": True},
        {"offset": 30, "cam_speed": 15, "start": 4},
    ],
)
def test_a_binding_limit_holds_between_the_optimisers_samples(changes):
    task = replace(PAPER, **changes)
    assert_does_the_task(task, search_law(task))


@pytest.mark.parametrize(("cam_speed", "at_cut"), [(10, "52.98°"), (15, "41.48°")])
def test_slow_cams_are_refused_for_the_pressure_angle_with_remedies_that_work(cam_speed, at_cut):
    task = replace(PAPER, cam_speed=cam_speed)
    error = refusal(task)
    assert error.limits == (Limit.PRESSURE_ANGLE,)
    assert error.proved
    assert at_cut in str(error)
    assert "угол давления" in error.explain("ru")
    tangent = math.tan(task.pressure_angle)
    assert 1 < error.cam_speed / (1000 / 75.4 / tangent) < 1.02
    assert 1 < error.prime_radius / (task.slope / tangent - 2.9) < 1.02
    for mend in {"cam_speed": error.cam_speed}, {"prime_radius": error.prime_radius}:
        assert_does_the_task(replace(task, **mend), search_law(replace(task, **mend)))
    assert str(pickle.loads(pickle.dumps(error))) == str(error)


def test_a_fast_cam_runs_out_of_angle_and_no_radius_helps():
    error = refusal(replace(PAPER, cam_speed=70))
    assert error.limits == (Limit.RISE_ANGLE,)
    assert 0.95 < error.cam_speed / (1000 * PAPER.angle / 17.5) < 1
    assert error.prime_radius is None


def test_undercut_is_named_when_only_the_search_can_tell():
    error = refusal(replace(PAPER, roller_radius=60))
    assert error.limits == (Limit.CURVATURE,)
    assert not error.proved
    assert error.prime_radius > 72.5


@pytest.mark.parametrize("unit", [1e-3, 1 / 25.4])
def test_the_unit_of_length_changes_nothing(unit):
    task = replace(PAPER, roller_radius=49)
    lengths = "lift", "travel", "speed", "prime_radius", "roller_radius"
    scaled = replace(task, **{name: getattr(task, name) * unit for name in lengths})
    expected = search_law(task).peak_acceleration * unit
    assert search_law(scaled).peak_acceleration == pytest.approx(expected, rel=1e-4)


@settings(max_examples=settings.default.max_examples // 2)
@given(st.floats(1, 16), st.floats(15, 55), st.floats(0, 45), st.floats(-15, 15), st.booleans())
def test_any_task_gets_a_sound_law_or_a_remedy_that_gives_one(
    travel, cam_speed, roller, offset, groove
):
    task = replace(
        PAPER,
        travel=travel,
        cam_speed=cam_speed,
        roller_radius=roller,
        offset=offset,
        groove=groove,
        pieces=5,
    )
    try:
        found = search_law(task)
    except NoLawError as error:
        task = replace(task, prime_radius=error.prime_radius)
        found = search_law(task)
    assert_does_the_task(task, found)
    assert found.peak_acceleration > task.acceleration_bound


@pytest.mark.parametrize(
    "changes",
    [
        {"travel": 17.5},
        {"speed": math.nan},
        {"cam_speed": 0},
        {"offset": 80},
        {"pieces": 1000},
        {"pressure_angle": 30},
    ],
)
def test_bad_numbers_are_refused_by_name(changes):
    with pytest.raises(InputError, match=next(iter(changes))):
        replace(PAPER, **changes)
