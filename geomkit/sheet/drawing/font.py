"""The lettering of sheets: matplotlib's own copy of DejaVu Sans, so no system font is needed."""

from __future__ import annotations

from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from matplotlib.ft2font import FT2Font

# Slanted and narrowed, DejaVu has the proportions of GOST 2.304 type B. The fonts that CAD
# programs put in its place are narrower still, so what fits here fits there.
NARROWING = 0.82
# A text's height is that of its capitals, as in DXF; this is their share of the em.
CAP_HEIGHT = 0.729
# Large enough for FreeType's 1/64 pixel grid not to show.
_EM_PIXELS = 256


class Glyph(NamedTuple):
    """A character's outline as a matplotlib path, and its advance, for a text of height 1."""

    vertices: NDArray[np.float64]
    codes: NDArray[np.uint8]
    advance: float


def font_file() -> Path:
    """Where the font is."""
    import matplotlib

    return Path(matplotlib.get_data_path()) / "fonts" / "ttf" / "DejaVuSans-Oblique.ttf"


@cache
def _font() -> FT2Font:
    from matplotlib.ft2font import FT2Font

    font = FT2Font(str(font_file()))
    font.set_size(_EM_PIXELS, 72)
    return font


@cache
def glyph(character: str) -> Glyph:
    """The glyph of one character; an empty box if the font lacks it."""
    from matplotlib.ft2font import LoadFlags

    font = _font()
    loaded = font.load_glyph(font.get_char_index(ord(character)), flags=LoadFlags.NO_HINTING)
    vertices, codes = font.get_path()
    unit = 1 / (_EM_PIXELS * CAP_HEIGHT)
    return Glyph(
        np.asarray(vertices, dtype=np.float64).reshape(-1, 2) * (unit * NARROWING, unit),
        np.asarray(codes, dtype=np.uint8),
        loaded.linearHoriAdvance / 65536 * unit * NARROWING,  # a 16.16 fixed-point number
    )
