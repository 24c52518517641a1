import math

import numpy as np
import pytest
from ezdxf.path import make_path

from geomkit.errors import InputError
from geomkit.geometry import Arc, Chain, Circle, CubicBezier, Line, Parametric, Segment
from geomkit.sheet import contour_dxf
from tests.sheet.checks import read_dxf

SLOT = Chain(
    [
        Segment((0, -5), (20, -5)),
        Arc((20, 0), 5, -math.pi / 2, math.pi),
        Segment((20, 5), (0, 5)),
        Arc((0, 0), 5, math.pi / 2, math.pi),
    ],
    closed=True,
)


def only_entity(curve, **options):
    (entity,) = read_dxf(contour_dxf({"PROFILE": curve}, **options)).modelspace()
    return entity


def spline_points(entity):
    return np.array(list(entity.construction_tool().approximate(997)))[:, :2]


@pytest.mark.parametrize(("curve", "bulge"), [(SLOT, 1), (SLOT.reversed(), -1)])
def test_lines_and_arcs_make_one_closed_polyline_with_bulges(curve, bulge):
    entity = only_entity(curve)
    assert entity.dxftype() == "LWPOLYLINE"
    assert entity.closed
    assert sorted(bulge * b for (b,) in entity.get_points("b")) == pytest.approx([0, 0, 1, 1])


def test_an_open_arc_of_nearly_a_full_turn_keeps_its_radius_and_ends():
    arc = Arc((3, 4), 10, 1.0, -6.28)
    entity = only_entity(arc)
    assert not entity.closed
    assert [part.dxf.radius for part in entity.virtual_entities()] == pytest.approx([10, 10])
    assert tuple(make_path(entity).end)[:2] == pytest.approx(tuple(arc.end))


def test_a_circle_stays_a_circle():
    entity = only_entity(Circle((1, 2), 3))
    assert (entity.dxftype(), entity.dxf.center, entity.dxf.radius) == ("CIRCLE", (1, 2, 0), 3)


def test_cubics_among_lines_and_arcs_make_one_spline_by_control_points():
    nose = CubicBezier((0, 5), (-9, 5), (-9, -5), (0, -5))
    curve = Chain([*SLOT.pieces[:3], nose], closed=True)
    entity = only_entity(curve)
    assert (entity.dxftype(), len(entity.fit_points)) == ("SPLINE", 0)
    assert tuple(entity.control_points[0]) == tuple(entity.control_points[-1])
    assert curve.nearest(spline_points(entity)).distance.max() < 1e-6


def test_any_other_curve_is_followed_within_the_tolerance():
    wave = Parametric(lambda t: np.stack([t, np.sin(t)], axis=-1), (0, 6))
    x, y = spline_points(only_entity(wave, tolerance=1e-5)).T
    assert np.abs(y - np.sin(x)).max() < 1e-5 * math.sqrt(2)


@pytest.mark.parametrize(("units", "code"), [("mm", 4), ("m", 6), ("in", 1)])
def test_units_and_layers_are_stated(units, code):
    document = read_dxf(contour_dxf({"OUTER": [SLOT, SLOT], "Отверстие": Circle((0, 0), 1)}, units))
    assert document.units == code
    assert [entity.dxf.layer for entity in document.modelspace()] == ["OUTER", "OUTER", "Отверстие"]


@pytest.mark.parametrize(("code", "metric"), [(0, 1), (2, 0), (5, 1)])
def test_other_units_are_passed_on_by_their_code(code, metric):
    header = read_dxf(contour_dxf({"A": SLOT}, insunits=code)).header
    assert (header["$INSUNITS"], header["$MEASUREMENT"]) == (code, metric)


def test_no_contours_make_an_empty_file():
    assert len(read_dxf(contour_dxf({"PROFILE": []})).modelspace()) == 0


@pytest.mark.parametrize(
    ("contours", "units", "cause"),
    [
        ({"A": Line((0, 0), (1, 0))}, "mm", "infinite line"),
        ({"a/b\n": SLOT}, "mm", "layer"),
        ({"A": SLOT}, "ft", "units"),
    ],
)
def test_bad_input_is_named(contours, units, cause):
    with pytest.raises(InputError, match=cause):
        contour_dxf(contours, units)
