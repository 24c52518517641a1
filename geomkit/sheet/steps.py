"""A construction as a booklet: one page for each captioned block of steps."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby

from geomkit.engine import Board, Role, Step, command_name, describe
from geomkit.errors import InputError
from geomkit.language import Lang, pick
from geomkit.sheet.drawing.box import Box
from geomkit.sheet.drawing.pens import CONSTRUCTION, MEDIUM, TEXT, Colour
from geomkit.sheet.drawing.shapes import Shape, Simple, line, simple_shapes
from geomkit.sheet.drawing.text import LEADING, RIGHT, Text, wrap
from geomkit.sheet.figure.picture import Picture
from geomkit.sheet.render.pdf import PdfDocument
from geomkit.sheet.style import Style
from geomkit.sheet.units import Units, check_units
from geomkit.sheet.views import items_by_step

# Past this many pages, neighbouring blocks share one.
PAGE_LIMIT = 200
# A4 on its side, in mm: the figure on the left, the commands on the right.
_PAGE = (297.0, 210.0)
_FIGURE, _COLUMN = Box(8, 14, 205, 202), Box(210, 16, 289, 202)
_FOOT, _MARGIN = 7.0, 9.0
_CAPTION_HEIGHT, _CAPTION_LINES, _BODY = 3.5, 6, 2.5
_FAINT = TEXT._replace(colour="grey")


def steps_pdf(board: Board, lang: Lang = "en", units: Units = "mm") -> bytes:
    """The steps of `board` as a PDF: what is new on each page is red, and its inputs are blue."""
    check_units(units)
    pages = _pages(step for step in board.steps if step.label or step.command != "calculate")
    if not pages:
        raise InputError("the construction has no steps")
    style = Style(lang, units, label=2.5)
    views = {view: _draw_view(board, view, style) for view in board.views}
    document = PdfDocument(*_PAGE, board.title)
    earlier: dict[str, list[str]] = defaultdict(list)
    for number, steps in enumerate(pages, 1):
        view = steps[-1].view
        shapes = views[view]
        new = [shape for step in steps for shape in shapes.get(step.number, ())]
        used = sorted({n for step in steps for n in step.parents if n < steps[0].number})
        inputs = [shape for parent in used for shape in shapes.get(parent, ())]
        facts = [board.title, board.views[view]]
        words = [*_column(board, steps, lang), *_foot(facts, f"{number} / {len(pages)}")]
        document.add_page([*_lit(inputs, "blue"), *_lit(new, "red"), *words], earlier[view])
        for name in dict.fromkeys(step.view for step in steps):
            done = [shape for step in steps for shape in views[name].get(step.number, ())]
            if done:
                earlier[name].append(document.add_stencil(done))
    return document.finish()


def _pages(steps: Iterable[Step]) -> list[list[Step]]:
    """Blocks with one caption; without one, single steps. What draws nothing joins the next."""
    pages: list[list[Step]] = []
    blocks = groupby(steps, lambda step: (step.view, step.caption or step.number))
    for _, block in blocks:
        if not pages or any(step.role != Role.UNDRAWN for step in pages[-1]):
            pages.append([])
        pages[-1] += block
    shared = max(1, math.ceil(len(pages) / PAGE_LIMIT))
    by_view = (list(run) for _, run in groupby(pages, lambda page: page[-1].view))
    return [
        [step for page in run[start : start + shared] for step in page]
        for run in by_view
        for start in range(0, len(run), shared)
    ]


def _draw_view(board: Board, view: str, style: Style) -> dict[int, list[Shape]]:
    """Each step's shapes in the finished figure, so that nothing moves from page to page."""
    items = items_by_step(board, view)
    picture = Picture([item for found in items.values() for item in found])
    room, extent = _FIGURE.grown(-_MARGIN), picture.extent
    excess = max(extent.width / room.width, extent.height / room.height)
    drawn = picture.draw(_FIGURE, 1 / (excess or 1.0), style).shapes
    return {n: [shape for item in found for shape in drawn[item]] for n, found in items.items()}


def _lit(shapes: list[Shape], colour: Colour) -> Iterator[Simple]:
    for shape in simple_shapes(shapes):
        weight = max(shape.pen.weight, MEDIUM)
        yield shape._replace(pen=shape.pen._replace(colour=colour, weight=weight))


def _column(board: Board, steps: list[Step], lang: Lang) -> Iterator[Shape]:
    left, bottom, _, y = _COLUMN
    yield line((left - 3, bottom), (left - 3, y), CONSTRUCTION)
    caption = next((step.caption for step in reversed(steps) if step.caption), "")
    heading = wrap(caption or command_name(steps[-1], lang), _CAPTION_HEIGHT, _COLUMN.width)
    for text in heading[:_CAPTION_LINES]:
        y -= LEADING * _CAPTION_HEIGHT
        yield Text(text, left, y, _CAPTION_HEIGHT)
    for index, step in enumerate(steps):
        name = wrap(f"{step.number}. {command_name(step, lang)}", _BODY, _COLUMN.width)
        inputs = wrap(describe(board, step, lang), _BODY, _COLUMN.width - 3)
        lines = [(text, 0, TEXT) for text in name] + [(text, 3, _FAINT) for text in inputs]
        y -= _BODY
        if y - (len(lines) + 2) * LEADING * _BODY < bottom:
            rest = len(steps) - index
            more = pick(lang, f"… and {rest} more", f"… и ещё {rest}")
            yield Text(more, left, y - LEADING * _BODY, _BODY)
            return
        for text, indent, pen in lines:
            y -= LEADING * _BODY
            yield Text(text, left + indent, y, _BODY, pen=pen)


def _foot(facts: list[str], page: str) -> Iterator[Shape]:
    for text in wrap(" · ".join(filter(None, facts)), _BODY, _COLUMN.right - 40, literal=True)[:1]:
        yield Text(text, _FIGURE.left, _FOOT, _BODY, pen=_FAINT, literal=True)
    yield Text(page, _COLUMN.right, _FOOT, _BODY, RIGHT, pen=_FAINT)
