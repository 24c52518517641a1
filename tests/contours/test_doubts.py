"""Drawings in which a guess would put the cutter on the wrong side."""

import math

import ezdxf
import pytest

OFFSET = ("offset", "in.dxf", "--distance", 2, "--side", "outside", "--out", "out.dxf", "--json")


@pytest.mark.parametrize(("width", "height", "radii"), [(100, 60, (10, 5)), (297, 210, (10,))])
def test_a_rectangle_with_only_holes_in_it_is_a_plate(geomkit_cli, width, height, radii):
    drawing = ezdxf.new()
    model = drawing.modelspace()
    model.add_lwpolyline([(0, 0), (width, 0), (width, height), (0, height)], close=True)
    for centre, radius in [((75, 30), 6), *(((30, 30), radius) for radius in radii)]:
        model.add_circle(centre, radius)
    drawing.saveas("in.dxf")
    largest = max(contour["area"] for contour in geomkit_cli(*OFFSET).json["contours"])
    assert largest == pytest.approx(width * height + 4 * (width + height) + 4 * math.pi)


def test_an_outline_that_strays_onto_a_dimension_s_layer_is_a_problem(geomkit_cli):
    drawing = ezdxf.new()
    for layer, points in (
        ("PART", [(0, 0), (80, 0), (80, 40), (0, 40), (0, 0)]),
        ("DIM", [(0, 0), (0, -15), (80, -15), (80, 0)]),
    ):
        for index in range(len(points) - 1):
            drawing.modelspace().add_line(*points[index : index + 2], dxfattribs={"layer": layer})
    drawing.saveas("in.dxf")
    doubtful, chosen = geomkit_cli(*OFFSET), geomkit_cli(*OFFSET, "--layer", "PART")
    assert (doubtful.code, chosen.code) == (1, 0)
    assert "choose with --layer" in doubtful.json["problems"][0]
