import io
import re
import shutil
import subprocess
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image, ImageFilter

from geomkit.errors import InputError
from geomkit.geometry import Circle
from geomkit.sheet import Figure, Sheet, Stroke, construction_sheet
from tests.sheet.samples import every_panel, triangle

needs_poppler = pytest.mark.skipif(not shutil.which("pdftoppm"), reason="poppler is not installed")


def grey(png):
    return Image.open(io.BytesIO(png)).convert("L")


@pytest.mark.parametrize(("paper", "size"), [("A4", (210, 297)), ("A1", (841, 594))])
def test_pdf_and_svg_are_at_true_size(paper, size):
    sheet = construction_sheet(triangle(), paper=paper)
    box = re.search(rb"/MediaBox \[ 0 0 (\S+) (\S+) \]", sheet.pdf())
    assert [float(side) / 72 * 25.4 for side in box.groups()] == pytest.approx(size, abs=0.01)
    root = ElementTree.fromstring(sheet.svg())
    assert [float(root.get(side).removesuffix("mm")) for side in ("width", "height")] == list(size)


def test_png_shows_a_circle_at_its_size():
    sheet = Sheet([Figure([Stroke(Circle((0, 0), 20))], scale=2, to_scale=False)], frame="none")
    y, x = np.nonzero(np.asarray(grey(sheet.png(dpi=254))) < 128)
    radii = np.hypot(x - x.mean(), y - y.mean()) / 10
    assert (radii.min(), radii.max()) == pytest.approx((40 - 0.35, 40 + 0.35), abs=0.12)


@needs_poppler
def test_pdf_and_png_show_the_same_drawing():
    sheet = every_panel("Кулачок", lang="ru", paper="A3")
    printed = subprocess.check_output(["pdftoppm", "-r", "101.6", "-png"], input=sheet.pdf())
    painted = sheet.png(dpi=101.6)
    images = [grey(png).crop((4, 4, 1676, 1184)) for png in (printed, painted)]
    for one, other in (images, images[::-1]):
        found = np.asarray(one) < 200
        near = np.asarray(other.filter(ImageFilter.MinFilter(3))) < 250
        assert (found & ~near).sum() < 0.002 * found.sum()


@needs_poppler
def test_pdf_text_can_be_searched():
    text = subprocess.check_output(["pdftotext", "-", "-"], input=every_panel("Кулачок").pdf())
    assert "Кулачок" in text.decode()


def test_a_users_text_is_not_markup_in_svg():
    title = '</title><script>"&\x00'
    root = ElementTree.fromstring(every_panel(title).svg())
    assert not [element for element in root.iter() if element.tag.endswith("script")]
    assert root[0].text == title.replace("\x00", " ")


def test_every_letter_that_an_svg_uses_is_defined_in_it():
    svg = every_panel("漢 ё").svg().decode()
    assert set(re.findall(r'href="#(\w+)"', svg)) == set(re.findall(r'id="(\w+)"', svg))


@pytest.mark.parametrize("dpi", [0, -5, 1e5, float("nan")])
def test_an_absurd_resolution_is_refused(dpi):
    with pytest.raises(InputError, match="dpi"):
        construction_sheet(triangle()).png(dpi)
