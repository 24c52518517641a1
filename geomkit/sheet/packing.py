"""Cutting a rectangle into cells for panels that keep their reading order.

Every cut runs right across what is being cut, as in Stockmeyer's floorplans. So the first panel
is always at the top left and the last at the bottom right, which is where a title block belongs.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from geomkit.sheet.drawing.box import XY, Box

# Forms kept for each run of panels: more find nothing better, and cost their square.
_KEPT = 10


class Fit(NamedTuple):
    """One form of a panel, or of two parts put together: its least size, and its wish for more."""

    width: float
    height: float
    wider: float
    taller: float
    content: object = None
    parts: tuple[Fit, Fit] | None = None
    side_by_side: bool = False


def join(first: Sequence[Fit], second: Sequence[Fit], side_by_side: bool, room: XY) -> list[Fit]:
    """The forms of `first` to the left of `second`, or over it, that fit in `room`."""
    fits = []
    for a in first:
        for b in second:
            if side_by_side:
                width, height = a.width + b.width, max(a.height, b.height)
                wishes = a.wider + b.wider, max(a.taller, b.taller)
            else:
                width, height = max(a.width, b.width), a.height + b.height
                wishes = max(a.wider, b.wider), a.taller + b.taller
            if width <= room[0] and height <= room[1]:
                fits.append(Fit(width, height, *wishes, None, (a, b), side_by_side))
    return fits


def smallest(fits: list[Fit]) -> list[Fit]:
    """The forms that no other beats in both width and height."""
    front: list[Fit] = []
    for fit in sorted(fits, key=lambda fit: fit[:2]):
        if not front or fit.height < front[-1].height:
            front.append(fit)
    if len(front) <= _KEPT:
        return front
    return [front[round(index * (len(front) - 1) / (_KEPT - 1))] for index in range(_KEPT)]


def arrangements(panels: Sequence[list[Fit]], room: XY) -> list[Fit]:
    """Ways to put all `panels`, each given by its forms, into `room`."""
    runs = {
        (index, index + 1): [fit for fit in fits if fit.width <= room[0] and fit.height <= room[1]]
        for index, fits in enumerate(panels)
    }
    for length in range(2, len(panels) + 1):
        for start in range(len(panels) - length + 1):
            end = start + length
            fits = [
                fit
                for cut in range(start + 1, end)
                for side_by_side in (False, True)
                for fit in join(runs[start, cut], runs[cut, end], side_by_side, room)
            ]
            runs[start, end] = fits if length == len(panels) else smallest(fits)
            if not fits:
                return []
    return runs[0, len(panels)]


def cells(fit: Fit, box: Box) -> Iterator[tuple[Fit, Box]]:
    """Each panel with its cell, the spare room being shared out by their wishes."""
    if fit.parts is None:
        yield fit, box
        return
    first, second = fit.parts
    if fit.side_by_side:
        cut = box.left + first.width + (box.width - fit.width) * _share(first.wider, second.wider)
        boxes = box._replace(right=cut), box._replace(left=cut)
    else:
        spare = (box.height - fit.height) * _share(first.taller, second.taller)
        cut = box.top - first.height - spare
        boxes = box._replace(bottom=cut), box._replace(top=cut)
    yield from cells(first, boxes[0])
    yield from cells(second, boxes[1])


def emptiness(fit: Fit, box: Box) -> float:
    """Least when the spare room is spread evenly, and goes to the panels that can use it."""
    total = 0.0
    for panel, cell in cells(fit, box):
        across = (cell.width - panel.width) / max(1.0, panel.wider / (panel.width or 1))
        up = (cell.height - panel.height) / max(1.0, panel.taller / (panel.height or 1))
        total += math.hypot(across * cell.height, up * cell.width) ** 2
    return total


def _share(first: float, second: float) -> float:
    return first / (first + second) if first + second else 1.0
