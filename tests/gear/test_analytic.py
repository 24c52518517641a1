import math

import numpy as np
import pytest
import shapely
from hypothesis import given

from constructions.gear.analytic.outlines import gear_outline, plunger_outline
from constructions.gear.analytic.sweep import sweep
from constructions.gear.solution import solve
from geomkit.errors import InputError
from tests.gear.designs import STRETCH, designs, make


def kinds(design):
    return [problem.kind for problem in solve(design).problems()]


def polygon(outline):
    return shapely.Polygon(outline.flatten(1e-5))


def test_the_papers_shifts():
    teeth = solve(make()).teeth
    assert (teeth.x1, teeth.x2) == pytest.approx((2.3054, 2.1804), abs=5e-5)


@given(designs())
def test_the_mesh_angle_is_the_slope_of_the_path(design):
    path = solve(design).path
    turns = np.linspace(0, math.pi / design.gear.waves, 50)
    across, along = np.abs(path.point(turns + 1e-6) - path.point(turns - 1e-6)).T
    assert path.mesh_angle(turns) == pytest.approx(np.arctan2(across, along), abs=1e-6)


def test_the_path_runs_from_the_middle_of_a_space_to_under_a_tooth():
    solution = solve(make())
    top, bottom = solution.path.point([0, math.pi / 2])
    assert math.atan2(-top[0], top[1]) == pytest.approx(math.pi / 56)
    assert math.hypot(*top) == pytest.approx(4 * (28 + solution.teeth.x2))
    assert bottom == pytest.approx([0, math.hypot(*top) - 14])


@pytest.mark.parametrize("mesh", [STRETCH, {"exit_angle": 45}])
def test_the_mean_angle_is_that_of_the_path_which_its_own_shifts_give(mesh):
    solution = solve(make(mesh))
    ends = np.radians([mesh.get("entry_angle", 0), mesh["exit_angle"]])
    assert solution.teeth.mean_angle == pytest.approx(solution.path.mesh_angle(ends).mean())


def test_the_plunger_has_the_textbook_thickness_and_the_mean_angle_on_its_reference_circle():
    solution = solve(make())
    plunger, x1 = solution.teeth.plunger, solution.teeth.x1
    radius = 4 * (27 + x1)
    assert math.acos(plunger.base_radius / radius) == pytest.approx(0.647)
    tool = math.radians(30)
    pitch_thickness = 4 * (math.pi / 2 + 2 * x1 * math.tan(tool))
    half = pitch_thickness / 216 + (math.tan(tool) - tool) - (math.tan(0.647) - 0.647)
    bottom = plunger_outline(solution.path, solution.teeth, math.pi / 2)
    slide = solution.path.radius(math.pi / 2) - radius
    point = (radius * math.sin(half), radius * math.cos(half) + slide)
    assert bottom.nearest(point).distance < 1e-4


@given(designs())
def test_the_swept_flank_bounds_the_union_of_the_plungers_positions(design):
    solution, module = solve(design), design.gear.module
    flank = sweep(solution.path, solution.teeth, 9)
    turns = [*np.linspace(0, math.pi / design.gear.waves, 60), *flank.turn]
    bottom = math.pi / design.gear.waves
    body = plunger_outline(solution.path, solution.teeth, bottom).flatten(1e-5 * module)

    def placed(turn):
        slid = body[:, 0] + 1j * (
            body[:, 1] + solution.path.radius(turn) - solution.path.radius(bottom)
        )
        turned = slid * np.exp(1j * solution.path.lag(turn))
        return shapely.Polygon(np.column_stack([turned.real, turned.imag]))

    union = shapely.union_all([placed(turn) for turn in turns])
    assert shapely.distance(union.boundary, shapely.points(flank.swept)).max() < 1e-4 * module
    outline = gear_outline(solution.path, solution.teeth, [0])
    assert outline.nearest(flank.involute).distance.max() < 1e-4 * module


@pytest.mark.parametrize("mesh", [{"mean_angle": 37}, STRETCH, {"exit_angle": 45}])
def test_the_advised_thinning_clears_the_gear_and_a_little_less_does_not(mesh):
    needed = solve(make(mesh)).needed_thinning

    def collides(thinning):
        solution = solve(make(mesh, teeth={"thinning": thinning}))
        metal = shapely.LineString(
            gear_outline(solution.path, solution.teeth, [-1, 0]).flatten(1e-5)
        )
        turns = np.radians(np.arange(0, 90, 1.5))
        hit = any(
            polygon(plunger_outline(solution.path, solution.teeth, turn)).intersects(metal)
            for turn in turns
        )
        assert hit == ("overlap" in kinds(solution.design))
        return hit

    assert not collides(needed)
    assert collides(needed - 0.03)


def test_each_check_fails_for_its_own_cause():
    thin = {"thinning": 0.45}
    assert kinds(make(teeth=thin)) == []
    assert kinds(make()) == ["overlap"]
    assert kinds(make(teeth=thin, limits={"mismatch": 0.1})) == ["mismatch"]
    assert kinds(make({"exit_angle": 45}, teeth=thin)) == ["tooth_width"]
    assert "assembly" in kinds(make(gear={"ratio": 29}))
    assert "assembly" not in kinds(make(gear={"ratio": 26}))


def test_the_advice_on_mismatch_is_sound():
    mismatch = solve(make()).mismatch
    assert solve(make(gear={"eccentricity": 8})).mismatch < mismatch
    assert solve(make({"mean_angle": 40})).mismatch < mismatch


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"mesh": {}}, "mesh.exit_angle: is missing"),
        ({"mesh": {"mean_angle": 37, "exit_angle": 30}}, "mesh.mean_angle: replaces"),
        ({"mesh": {"entry_angle": 40, "exit_angle": 30}}, "mesh.entry_angle"),
        ({"mesh": {"exit_angle": 90}}, "less than 90"),
        ({"mesh": {"exit_angle": 1}}, "mean mesh angle would be over 70"),
        ({"mesh": {"mean_angle": 8}}, "inside their base circle"),
        ({"gear": {"ratio": 28.3}}, "gear.ratio: .* use 28"),
        ({"gear": {"ratio": 100}}, "gear.ratio: is far from the 28"),
        ({"gear": {"eccentricity": 1}}, "never leave the teeth"),
        ({"gear": {"eccentricity": 700}}, "too large"),
        ({"gear": {"module": math.nan}}, "gear.module: is NaN"),
        ({"gear": {"modul": 4}}, 'did you mean "module"'),
        ({"teeth": {"addendum": 1.5}}, "teeth.addendum: .* come to a point"),
        ({"teeth": {"thinning": 3}}, "teeth.thinning"),
        ({"graphic": {"intervals": 10**6}}, "at most 180"),
    ],
)
def test_bad_designs_are_refused_by_key(arguments, message):
    with pytest.raises(InputError, match=message):
        solve(make(**arguments))
