"""What docs/architecture.md promises to keep. A name may be added here, but never removed."""

import importlib
import subprocess
import sys
from pathlib import Path

import pytest
from typer.main import get_command

from constructions.cli.app import build_app
from geomkit import Construction

NAMES = {
    "geomkit": """Construction Exact GeometryError GeomkitError InputError Pencil Role Rounded
        StepError spreads""",
    "geomkit.geometry": """Arc Bounds Chain Circle Contact Corner CubicBezier Curve Defect
        DefectKind FloatArray Intersection Line Nearest Offset Overlap Parametric Point
        PointLike Segment Side TangentRule Transform biarcs common_tangents from_shapely
        intersect offset polyline self_intersections spline_through tangents_from
        to_cubics to_shapely""",
    "geomkit.strategies": """NearPair arcs circles constructions cubics curves lengths lines
        near_degenerate_pairs parametric_curves points polylines rigid_motions segments
        similarities simple_contours splines""",
    "geomkit.engine": """Amount Cause CurveElement Element Exact Instrument Number Pencil
        PointElement Role Rounded Spread Spreads Step spreads""",
    "geomkit.sheet": """Angle Column Factor Figure Item Length Limit Mark Notes Panel Plot Radius
        Row Series Sheet Stroke Table TitleBlock construction_sheet contour_dxf view_items""",
    "geomkit.contours": "Contours Gap Part find_part read_contours",
    "geomkit.mesh": "Quality Remeshed Surface extrude read_stl remesh stl_bytes",
    "geomkit.player": "player_html",
    "constructions.cam": """Advice Answer Design Solution Study advise analyze design_from_dict
        load_design read_profile run_batch save_cam save_profile solve study_cam""",
    "constructions.cam.synthesis": """Condition CutLaw CutTask Limit NoLawError PiecewiseLaw Root
        Verdict search_law solve_conditions""",
    "constructions.cam.strategies": "designs",
    "constructions.gear": "GearDesign GearStudy design_from_dict load_design save_gear study_gear",
}
CONSTRUCTION = """
    title units steps views parameters measurements step view replay save load
    point polar point_on point_along lay_off divide divide_angle midpoint centre_of start_of end_of
    intersection nearest_within note line line_at segment segment_at parallel perpendicular
    perpendicular_segment bisector perpendicular_bisector polyline tangent_at tangent_from
    common_tangent contact circle circle_through arc arc_by_angles arc_through fillet bezier
    bezier_along equidistant contour given move rotate mirror trim join parameter coordinates
    distance angle angle_between length radius"""
# Arguments in their order, then options.
COMMANDS = {
    "analyze": "design profile --out --json --centre --turn --layer --gap",
    "batch": "design variants --out --lang --size-on-drawing --semicolons",
    "cam": "design --out --json --lang --size-on-drawing --accuracy --stl",
    "gear": "design --out --json --lang",
    "new": "file",
    "offset": """source --distance --side --out --tolerance --layer --gap --frame --no-frame
        --corner --arcs --keep-loops --json""",
    "remesh": "source --size --out --json",
    "replay": "protocol --set --out --up-to --digits --pencil --scale --spread --lang --json",
    "reproduce": "paper --out --json --lang",
}
CAM_KEYS = {
    "": """title units prime_radius base_radius centre_distance arm_length start_angle offset
        roller_radius recommended_roller_radius governed_by outer_radius pressure_angle_rise
        pressure_angle_return min_curvature_radius face_width centred_face_width face_reach
        undercut loads graphic_error graphic problems notes accuracy files""",
    "loads": """units inertia_pressing inertia_lifting spring_preload spring_rate lift_off_rpm
        min_contact_force max_contact_force max_drive_torque contact_stress""",
    "graphic": """intervals least_radius computed_least_radius pressure_angle_error lift_error
        velocity_error""",
    "accuracy": "accuracy in_cad by_hand closest_by_hand causes trials",
}


@pytest.mark.parametrize("name", NAMES)
def test_a_module_has_its_promised_names_and_no_others(name):
    module = importlib.import_module(name)
    found = {key: getattr(module, key) for key in module.__all__}
    assert found.keys() == set(NAMES[name].split())


def test_a_construction_shows_only_what_is_promised():
    shown = {name for name in dir(Construction()) if not name.startswith("_")}
    assert shown == set(CONSTRUCTION.split())


def test_the_commands_and_their_options():
    found = {
        name: [word for option in command.params for word in (*option.opts, *option.secondary_opts)]
        for name, command in get_command(build_app()).commands.items()
    }
    assert found == {name: words.split() for name, words in COMMANDS.items()}


def test_the_json_keys_of_a_cam(geomkit_cli):
    design = Path(__file__).with_name("stored") / "cam-rocker-v1.toml"
    printed = geomkit_cli("cam", design, "--json", "--accuracy", 1).json
    found = {table: set(printed[table] if table else printed) for table in CAM_KEYS}
    assert found == {table: set(keys.split()) for table, keys in CAM_KEYS.items()}


def test_importing_the_solver_loads_no_heavy_library():
    code = "import sys; from constructions.cam import solve; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "constructions.cam.solution" in loaded
    assert not set(loaded) & {"ezdxf", "matplotlib", "reportlab", "scipy", "shapely"}
