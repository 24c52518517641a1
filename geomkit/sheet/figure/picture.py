"""A figure's items on paper: curves and points first, then dimensions and labels round them."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from geomkit.engine import Role
from geomkit.errors import InputError
from geomkit.geometry import FloatArray, Line
from geomkit.sheet.drawing.box import XY, Box
from geomkit.sheet.drawing.clipping import clip, hull
from geomkit.sheet.drawing.pens import CONSTRUCTION, POINT, Colour
from geomkit.sheet.drawing.shapes import (
    RING,
    Arrowhead,
    Placement,
    Round,
    Shape,
    Trace,
    arrowhead,
    line,
    polar,
    rectangle,
)
from geomkit.sheet.drawing.text import text_width
from geomkit.sheet.figure.dimensions import defining_points, place_dimension, wording
from geomkit.sheet.figure.items import Item, Mark, Measure, Stroke
from geomkit.sheet.figure.labels import place_callout, place_label
from geomkit.sheet.figure.room import Room
from geomkit.sheet.figure.tracing import coloured, pen_for, traces_of
from geomkit.sheet.style import Style

_LINE_OVERRUN = 4.0  # mm by which an infinite line passes the rest of the figure
_NEAR_LABEL = 4.0  # a curve's label longer than this many heights goes on a leader
_LABEL_ANCHORS = 12  # places along a curve at which its label is tried


class Drawn(NamedTuple):
    """The shapes of each item, the window's border, and how many labels found no room."""

    shapes: dict[Item, list[Shape]]
    border: list[Shape]
    left_out: int


class Picture:
    """The items that show in a window, traced once in their own coordinates."""

    def __init__(self, items: Sequence[Item], window: Box | None = None) -> None:
        self._window = window
        shown = [item for item in items if _shows(item, window)]
        self._marks = [item for item in shown if isinstance(item, Mark)]
        self._measures = [item for item in shown if not isinstance(item, Mark | Stroke)]
        self._strokes = {item: self._traces(item) for item in shown if isinstance(item, Stroke)}
        legend = {s.legend: pen_for(s.role, s.colour) for s in self._strokes if s.legend}
        self.legend = list(legend.items())
        self.extent = window or self._extent()

    def draw(self, box: Box, scale: float, style: Style) -> Drawn:
        """Draw in the middle of `box`, at `scale` mm of paper to one unit."""
        (x, y), (across, up) = self.extent.centre, box.centre
        placement = Placement(scale, across - scale * x, up - scale * y)
        traces: dict[Item, list[Trace]] = {s: self._placed(s, placement) for s in self._strokes}
        for mark in self._marks:
            ring = Round(placement.point(mark.point), RING, coloured(POINT, mark.colour))
            traces[mark] = [ring] if mark.ring else []
        border = [rectangle(placement.box(self._window), CONSTRUCTION)] if self._window else []
        room = Room(box)
        room.add_ink([*border, *(trace for found in traces.values() for trace in found)])
        texts: dict[Item, Sequence[Shape]] = {}
        for measure in self._measures:
            texts[measure] = _dimension(room, measure, placement, style)
        for mark in self._marks:
            if mark.label.strip():
                at, side = np.array([placement.point(mark.point)]), self._side(mark)
                texts[mark] = place_label(room, mark.label, at, style.label, mark.colour, side)
        for stroke in self._strokes:
            if stroke.label.strip() and traces[stroke]:
                texts[stroke] = _curve_label(room, stroke, traces[stroke], style)
        shapes = {item: [*traces.get(item, ()), *texts.get(item, ())] for item in traces | texts}
        for stroke in self._strokes:
            if stroke.arrow and traces[stroke]:
                shapes[stroke].append(_end_arrow(traces[stroke][-1]))
        return Drawn(shapes, list(border), sum(not found for found in texts.values()))

    def _traces(self, stroke: Stroke) -> list[Trace]:
        if isinstance(stroke.curve, Line):
            return []
        traces = traces_of(stroke.curve, pen_for(stroke.role, stroke.colour))
        if self._window is None:
            return traces
        return [part for trace in traces for part in clip(trace, self._window)]

    def _extent(self) -> Box:
        arrays = [trace.chords() for traces in self._strokes.values() for trace in traces]
        points = [point for item in (*self._marks, *self._measures) for point in _points(item)]
        if not points and not arrays:
            lines = [stroke.curve for stroke in self._strokes if isinstance(stroke.curve, Line)]
            points = [(endless.origin.x, endless.origin.y) for endless in lines] or [(0.0, 0.0)]
        return hull(np.vstack([*arrays, np.reshape(points, (-1, 2))]))

    def _placed(self, stroke: Stroke, placement: Placement) -> list[Trace]:
        if not isinstance(stroke.curve, Line):
            return [trace.placed(placement) for trace in self._strokes[stroke]]
        box = placement.box(self.extent).grown(0.0 if self._window else _LINE_OVERRUN)
        (x, y), (dx, dy) = placement.point(stroke.curve.origin), stroke.curve.direction
        angle, reach = math.atan2(dy, dx), box.width + box.height
        foot = polar((x, y), (box.centre[0] - x) * dx + (box.centre[1] - y) * dy, angle)
        pen = pen_for(stroke.role, stroke.colour)
        return clip(line(polar(foot, -reach, angle), polar(foot, reach, angle), pen), box)

    def _side(self, mark: Mark) -> float:
        if mark.degrees is not None:
            return math.radians(mark.degrees)
        (x, y), (across, up) = tuple(mark.point), self.extent.centre
        return math.atan2(y - up, x - across)


def _points(item: Mark | Measure) -> list[XY]:
    points = defining_points(item)
    if not all(math.isfinite(value) for point in points for value in point):
        raise InputError(f"{item} has a point that is not finite")
    return points


def _shows(item: object, window: Box | None) -> bool:
    if not isinstance(item, Item):
        raise InputError(f"an item is a Stroke, Mark, Length, Radius or Angle, not {item!r}")
    if isinstance(item, Stroke):
        return item.role != Role.UNDRAWN
    return all(window is None or window.holds(*point) for point in _points(item))


def _dimension(room: Room, measure: Measure, placement: Placement, style: Style) -> Sequence[Shape]:
    """The dimension, or failing that its text on a leader."""
    dimension = place_dimension(room, measure, placement, style)
    if dimension:
        return [dimension]
    anchors = np.array([placement.point(point) for point in defining_points(measure)])
    return place_callout(room, wording(measure, style), anchors, style.label, "blue")


def _curve_label(room: Room, stroke: Stroke, traces: list[Trace], style: Style) -> Sequence[Shape]:
    place = place_callout if text_width(stroke.label, 1.0) > _NEAR_LABEL else place_label
    colour: Colour = stroke.colour or ("red" if stroke.role == Role.ALERT else "black")
    return place(room, stroke.label, _along(traces), style.label, colour)


def _end_arrow(trace: Trace) -> Arrowhead:
    before, tip = trace.chords()[-2:].tolist()
    direction = math.atan2(tip[1] - before[1], tip[0] - before[0])
    return arrowhead(tuple(tip), direction, trace.pen._replace(linetype="CONTINUOUS"))


def _along(traces: list[Trace]) -> FloatArray:
    """Points evenly spread over `traces`."""
    chords = [trace.chords() for trace in traces]
    starts = np.vstack([points[:-1] for points in chords])
    steps = np.vstack([np.diff(points, axis=0) for points in chords])
    lengths = np.hypot(*steps.T)
    wanted = lengths.sum() * (np.arange(_LABEL_ANCHORS) + 0.5) / _LABEL_ANCHORS
    index = np.searchsorted(lengths.cumsum(), wanted)
    share = 1 - (lengths.cumsum()[index] - wanted) / np.maximum(lengths[index], 1e-12)
    return np.asarray(starts[index] + steps[index] * share[:, None])
