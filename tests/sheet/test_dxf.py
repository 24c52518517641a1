import math
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from geomkit.geometry import Arc, Circle
from geomkit.sheet import Figure, Notes, Sheet, Stroke, TitleBlock, construction_sheet
from geomkit.sheet.drawing.shapes import Drawing
from geomkit.sheet.drawing.text import Text
from geomkit.sheet.dxf.sheet import dxf_bytes
from tests.sheet.checks import read_dxf
from tests.sheet.samples import every_panel, triangle

AWKWARD = ["<script>", "{x}", r"a\Pb", "%%c", "%%%d", "=1+1", "^J^I", r"\U+0041", "end\\", "end^"]


def shown_texts(document):
    return [entity.plain_text() for entity in document.modelspace().query("TEXT MTEXT")]


@pytest.fixture(scope="module")
def document():
    return read_dxf(every_panel("Кулачок", lang="ru").dxf())


def test_version_units_and_cyrillic(document):
    assert (document.acad_release, document.units) == ("R2007", 4)
    assert {"Кулачок", "Разраб.", "Профиль кулачка"} <= set(shown_texts(document))


def test_roles_have_their_layers_line_types_and_weights(document):
    used = {entity.dxf.layer for entity in document.modelspace()}
    assert {"OUTLINE", "CONSTRUCTION", "AXIS", "DASHED", "DIMENSION", "FRAME", "TEXT"} <= used
    layer = document.layers.get
    assert (layer("AXIS").dxf.linetype, layer("DASHED").dxf.linetype) == ("CENTER", "DASHED")
    assert 2 <= layer("OUTLINE").dxf.lineweight / layer("CONSTRUCTION").dxf.lineweight <= 3


def test_subscripts_are_written_as_cad_programs_read_them(document):
    assert r"B{\H0.7x;\S^ 1;}" in [entity.text for entity in document.modelspace().query("MTEXT")]


@pytest.mark.parametrize(("size", "units"), [(1, "mm"), (0.02, "mm"), (30, "mm"), (0.001, "m")])
def test_dimensions_measure_the_part_at_any_scale(size, units):
    document = read_dxf(construction_sheet(triangle(size, units)).dxf())
    length, angle, radius = document.modelspace().query("DIMENSION")
    factor = length.override().get("dimlfac")
    assert length.get_measurement() * factor == pytest.approx(100 * size)
    assert radius.get_measurement() * factor == pytest.approx(50 * size)
    assert float(length.dxf.text.split("=")[1]) == pytest.approx(100 * size)
    assert angle.dxf.text == "β = 36.87°"
    assert angle.get_measurement() == pytest.approx(math.degrees(math.atan(3 / 4)))


def test_a_clockwise_arc_is_not_turned_into_its_complement():
    figure = Figure([Stroke(Arc((0, 0), 50, math.radians(30), math.radians(-100)))], scale=1)
    (arc,) = read_dxf(Sheet([figure]).dxf()).modelspace().query("ARC")
    assert (arc.dxf.radius, arc.dxf.start_angle, arc.dxf.end_angle) == pytest.approx((50, 290, 30))


def test_inches_are_drawn_at_their_true_size():
    sheet = Sheet([Figure([Stroke(Circle((0, 0), 1))], scale=2)], units="in")
    (circle,) = read_dxf(sheet.dxf()).modelspace().query("CIRCLE")
    assert circle.dxf.radius == pytest.approx(50.8)
    assert np.isclose(sheet.scales[""], 2)


@pytest.mark.parametrize("text", [*AWKWARD, "A1_x"])
def test_a_users_title_stays_text(text):
    sheet = Sheet([Notes(["note"])], TitleBlock(text, designation=text, author=text))
    assert shown_texts(read_dxf(sheet.dxf())).count(text) == 4  # the designation stands twice


@given(st.lists(st.sampled_from([*AWKWARD, *"%\\{}^;SPc "]), min_size=1, max_size=80).map("".join))
def test_no_mixture_of_codes_is_read_as_one(text):
    drawing = Drawing(100, 100, (Text(text, 0, 0, 5, literal=True),))
    assert shown_texts(read_dxf(dxf_bytes(drawing))) == [text]


def test_control_characters_cannot_break_the_file():
    sheet = Sheet([Notes(["a\x00b\ud800c"])], "one\r\n0\nEOF\x1a")
    assert "a b c" in shown_texts(read_dxf(sheet.dxf()))
    assert sheet.pdf().startswith(b"%PDF")


def test_bytes_repeat_across_processes_and_need_no_heavy_import():
    script = (
        "import hashlib, sys\n"
        "from tests.sheet.samples import every_panel\n"
        "s = every_panel()\n"
        "print(hashlib.sha256(s.dxf() + s.pdf() + s.png(20) + s.svg()).hexdigest())\n"
        "assert not {'scipy', 'matplotlib.pyplot', 'matplotlib.figure'} & set(sys.modules)"
    )
    digests = {
        subprocess.check_output(
            [sys.executable, "-c", script],
            cwd=Path(__file__).parents[2],
            env=os.environ | {"PYTHONHASHSEED": seed},
        )
        for seed in ("1", "2")
    }
    assert len(digests) == 1
