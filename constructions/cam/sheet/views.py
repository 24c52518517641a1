"""A view of the cam's construction as a figure's items, thinned out until it can be read."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from constructions.cam.sheet.thinning import every, number_of, spaced, steps_left_out, stride_for
from constructions.cam.study import Study
from geomkit.engine import Step
from geomkit.geometry import Point
from geomkit.language import pick
from geomkit.sheet import Item, Mark
from geomkit.sheet.views import items_by_step

_MOST_POSITIONS = 52  # twice a course sheet's; more rollers and arms only blacken the figure
_NUMBER_GAP = 6.5  # mm of paper between numbered points: a number's width


class View(NamedTuple):
    """Each drawn item with its step, and a note if positions or their numbers were left out."""

    title: str
    drawn: list[tuple[Step, Item]]
    note: str

    @property
    def items(self) -> list[Item]:
        return [item for _, item in self.drawn]


def thinned_view(study: Study, name: str, size: float) -> View:
    """The view `name`, for a figure that will be about `size` mm across."""
    board, strokes = study.construction, study.drawing.strokes
    steps = [step for step in board.steps if step.view == name]
    stride = stride_for(strokes, _MOST_POSITIONS)
    left_out = steps_left_out(steps, every(strokes, stride)) if stride > 1 else set()
    drawn = [
        (board.steps[number - 1], item)
        for number, items in items_by_step(board, name, skip=left_out).items()
        for item in items
    ]
    points = {step.number: step.value for step, _ in drawn if isinstance(step.value, Point)}
    places = {n: points[step.number] for step, _ in drawn if (n := number_of(step))}
    numbered = spaced(strokes, stride, places, _NUMBER_GAP * _span(list(points.values())) / size)
    drawn = [
        (step, replace(item, label="") if number_of(step) in places.keys() - numbered else item)
        for step, item in drawn
    ]
    # Named points choose their labels' places before the numbered ones do.
    drawn.sort(key=lambda pair: isinstance(pair[1], Mark) and number_of(pair[0]) is not None)
    return View(board.views[name], drawn, _note(study, stride, len(numbered) < len(places)))


def _span(points: list[Point]) -> float:
    return float(np.ptp([tuple(point) for point in points], axis=0).max())


def _note(study: Study, stride: int, skips_numbers: bool) -> str:
    drawn = pick(
        study.lang,
        f"One position in {stride} is drawn; the curves pass through all.",
        f"Показано каждое {stride}-е положение; кривые проведены через все.",
    )
    numbered = pick(study.lang, "Not all are numbered.", "Пронумерованы не все положения.")
    if stride == 1:
        numbered = pick(study.lang, "Not all positions are numbered.", numbered)
    return " ".join([drawn] * (stride > 1) + [numbered] * skips_numbers)
