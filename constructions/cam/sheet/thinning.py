"""With many intervals, choosing the positions that a figure draws and those that it numbers."""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise
from statistics import median

from constructions.cam.positions import Position, Stroke
from geomkit.engine import Role, Step
from geomkit.geometry import Point

_SHARED = 0  # in place of a position's number: the step serves several


def number_of(step: Step) -> int | None:
    """The position whose number this step's label is."""
    return int(step.label) if step.label and step.label.isdecimal() else None


def every(strokes: Sequence[Stroke], stride: int) -> set[int]:
    """The numbers of every `stride`-th position of each stroke, and of its last."""
    return {
        position.number
        for stroke in strokes
        for position in (*stroke.positions[: -1 - stride // 2 : stride], *_ends(stroke))
    }


def stride_for(strokes: Sequence[Stroke], most: int) -> int:
    """The least stride that leaves `most` positions or fewer; failing that, the strokes' ends."""
    intervals = len(strokes[0].positions) - 1
    return next((n for n in range(1, intervals) if len(every(strokes, n)) <= most), intervals)


def spaced(
    strokes: Sequence[Stroke], stride: int, places: Mapping[int, Point], gap: float
) -> set[int]:
    """Of every `stride`-th position, evenly chosen ones that mostly lie `gap` or more apart."""
    chosen: set[int] = set()
    for stroke in strokes:
        for wider in range(stride, len(stroke.positions) + stride, stride):
            numbers = sorted(every([stroke], wider) & places.keys())
            gaps = [math.dist(places[a], places[b]) for a, b in pairwise(numbers)]
            if not gaps or median(gaps) >= gap:
                break
        chosen.update(numbers)
    return chosen


def steps_left_out(steps: Sequence[Step], shown: set[int]) -> set[int]:
    """The helper lines and points that serve no position in `shown`."""
    owners = _owners(steps)
    measured = {parent for step in steps if step.role == Role.DIMENSION for parent in step.parents}
    measured |= {parent for step in steps if step.number in measured for parent in step.parents}
    left_out = set()
    for step in steps:
        owner = owners.get(step.number, _SHARED)
        is_named = bool(step.label) and number_of(step) is None
        if step.role != Role.CONSTRUCTION or is_named or owner in shown:
            continue
        if isinstance(step.value, Point) or (owner != _SHARED and step.number not in measured):
            left_out.add(step.number)
    return left_out


def _ends(stroke: Stroke) -> tuple[Position, Position]:
    return stroke.positions[0], stroke.positions[-1]


def _owners(steps: Sequence[Step]) -> dict[int, int]:
    """For each step, the one position that it leads to, or else that it is drawn from."""
    owners = {step.number: number for step in steps if (number := number_of(step))}
    labelled = set(owners)
    for step in reversed(steps):
        if step.number in owners:
            owner = owners[step.number]
            for parent in set(step.parents) - labelled:
                owners[parent] = owner if owners.get(parent, owner) == owner else _SHARED
    for step in steps:
        if step.number not in owners:
            sources = {owners.get(parent, _SHARED) for parent in step.parents} - {_SHARED}
            owners[step.number] = sources.pop() if len(sources) == 1 else _SHARED
    return owners
