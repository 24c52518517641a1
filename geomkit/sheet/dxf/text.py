"""Text entities. ezdxf escapes nothing, so whatever DXF would read as a code is escaped here."""

from __future__ import annotations

import math
import re
from typing import TYPE_CHECKING

from geomkit.sheet.drawing.font import NARROWING
from geomkit.sheet.drawing.text import SUBSCRIPT_SIZE, Text

if TYPE_CHECKING:
    from ezdxf.document import Drawing as Document
    from ezdxf.layouts.base import BaseLayout

# LibreCAD picks its font by the style's name, KOMPAS by the file's. Both have Cyrillic.
STYLE, _FONT = "lc_opengost-ar", "gost_au.ttf"
_SLANT = 15.0  # degrees, by GOST 2.304

# A TEXT entity has no sure way to escape these; an MTEXT has.
_CODES = re.compile(r"%%|[\\^]")
# An empty group parts a backslash or per cent sign from what follows, even for a careless reader.
_ESCAPES = {"\\": "\\\\{}", "{": "\\{", "}": "\\}", "^": "^ ", "%": "%{}"}
_ESCAPED = re.compile(r"[\\{}^]|%(?=[%<])")


def add_text_style(document: Document) -> None:
    document.styles.add(STYLE, font=_FONT, dxfattribs={"width": NARROWING, "oblique": _SLANT})


def mtext_content(text: Text) -> str:
    """`text` in MTEXT's notation."""
    return "".join(
        rf"{{\H{SUBSCRIPT_SIZE}x;\S^ {run.text};}}"
        if run.subscript
        else _ESCAPED.sub(lambda match: _ESCAPES[match[0]], run.text)
        for run in text.runs
    )


def add_text(layout: BaseLayout, text: Text, attributes: dict[str, str | int]) -> None:
    """Add `text` as a TEXT entity if that can show it, and otherwise as an MTEXT."""
    runs = text.runs
    if not runs:
        return
    column = round(2 * text.align)  # left, centre, right
    common = {**attributes, "style": STYLE, "rotation": round(math.degrees(text.angle), 6)}
    if len(runs) == 1 and not _CODES.search(runs[0].text):
        start = _rounded(text.locate(-text.align * text.width, 0.0))
        place = {"insert": start, "align_point": _rounded((text.x, text.y)), "halign": column}
        look = {"height": text.height, "width": NARROWING, "oblique": _SLANT}
        layout.new_entity("TEXT", {**common, **place, **look, "text": runs[0].text})
    else:
        # Hung by its top, because programs disagree on where the bottom of an MTEXT is.
        top = {"insert": _rounded(text.locate(0.0, text.height)), "attachment_point": 1 + column}
        layout.add_mtext(mtext_content(text), {**common, **top, "char_height": text.height})


def _rounded(point: tuple[float, float]) -> tuple[float, float]:
    return round(point[0], 3), round(point[1], 3)
