"""What the layout asks of a panel, and the heading and note that every panel may have."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from geomkit.sheet.drawing.box import XY, Box
from geomkit.sheet.drawing.pens import POINT, Pen
from geomkit.sheet.drawing.shapes import PLOT_RING, Round, Shape, line
from geomkit.sheet.drawing.text import CENTRE, LEADING, Text, text_width, wrap
from geomkit.sheet.style import Style

# In mm: a panel is not made wider than this just to keep its heading on one line.
_CAPTION_WIDTH = 150.0
_CLEARANCE = 1.5  # mm between a panel and its caption
_SAMPLE, _ENTRY_GAP = 16.0, 6.0  # mm: a legend's piece of line, and the gap between entries


class Block(Protocol):
    """A panel that is ready to be measured and drawn."""

    @property
    def stretch(self) -> XY:
        """How much it wants spare width and height, against a figure's 1."""

    def sizes(self, style: Style) -> list[XY]:
        """The least widths and heights in which it can be drawn, one pair for each of its forms."""

    def draw(self, cell: Box, style: Style) -> list[Shape]:
        """Draw within `cell`, which is at least as large as one of the sizes."""


class Caption(NamedTuple):
    """A title and a line of facts over a panel; a legend and a note under it."""

    title: str = ""
    facts: Sequence[str] = ()
    legend: Sequence[tuple[str, Pen]] = ()
    note: str = ""

    def least_width(self, style: Style) -> float:
        widths = [text_width(self.title, style.heading, literal=True)]
        widths += [text_width(fact + ";", style.label) for fact in self.facts]
        widths += [text_width(self.note, style.body) / 2]
        entries = [_entry_width(name, style) for name, _ in self.legend]
        return max([min(max(widths), _CAPTION_WIDTH), *entries])

    def heights(self, width: float, style: Style) -> XY:
        """The room that it takes over the panel, and under it."""
        head = self._head(width, style)
        above = sum(LEADING * height for _, height in head) + (_CLEARANCE if head else 0.0)
        lines = len(self._legend_rows(width, style)) + len(wrap(self.note, style.body, width))
        return above, lines * LEADING * style.body + (_CLEARANCE if lines else 0.0)

    def draw(self, cell: Box, style: Style) -> list[Shape]:
        """Draw along the top and the bottom of `cell`."""
        shapes: list[Shape] = []
        middle, y = cell.centre[0], cell.top
        for text, height in self._head(cell.width, style):
            shapes.append(Text(text, middle, y - 1.1 * height, height, CENTRE))
            y -= LEADING * height
        y = cell.bottom + self.heights(cell.width, style)[1] - _CLEARANCE - 1.3 * style.body
        for row in self._legend_rows(cell.width, style):
            x = middle - (sum(_entry_width(name, style) for name, _ in row) - _ENTRY_GAP) / 2
            for name, pen in row:
                level = y + 0.4 * style.body
                sample = line((x, level), (x + _SAMPLE - 2, level), pen)
                ring = Round((x + _SAMPLE - 4, level), PLOT_RING, pen)
                shapes.append(ring if pen.layer == POINT.layer else sample)
                shapes.append(Text(name, x + _SAMPLE, y, style.body))
                x += _entry_width(name, style)
            y -= LEADING * style.body
        for text in wrap(self.note, style.body, cell.width):
            shapes.append(Text(text, middle, y, style.body, CENTRE))
            y -= LEADING * style.body
        return shapes

    def _head(self, width: float, style: Style) -> list[tuple[str, float]]:
        # No-break spaces keep each fact on one line.
        facts = "; ".join(fact.replace(" ", "\u00a0") for fact in self.facts)
        titles = [(text, style.heading) for text in wrap(self.title, style.heading, width)]
        lines = [text.replace("\u00a0", " ") for text in wrap(facts, style.label, width)]
        return titles + [(text, style.label) for text in lines]

    def _legend_rows(self, width: float, style: Style) -> list[list[tuple[str, Pen]]]:
        rows: list[list[tuple[str, Pen]]] = []
        room = 0.0
        for entry in self.legend:
            needed = _entry_width(entry[0], style)
            if needed > room:
                rows.append([])
                room = width + 1e-6
            rows[-1].append(entry)
            room -= needed
        return rows


def _entry_width(name: str, style: Style) -> float:
    return _SAMPLE + text_width(name, style.body) + _ENTRY_GAP
