"""Plots of one quantity against another."""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from geomkit.engine import Role
from geomkit.errors import InputError
from geomkit.geometry import FloatArray
from geomkit.language import Lang, format_number
from geomkit.sheet.drawing.box import XY, Box
from geomkit.sheet.drawing.pens import GRID, MEDIUM, POINT, TABLE, Colour, Pen
from geomkit.sheet.drawing.shapes import PLOT_RING, Polyline, Round, Shape, Trace, arrowhead, line
from geomkit.sheet.drawing.text import CENTRE, RIGHT, Text, text_width
from geomkit.sheet.figure.labels import place_label
from geomkit.sheet.figure.room import Room
from geomkit.sheet.figure.tracing import coloured, pen_for
from geomkit.sheet.panels.block import Caption
from geomkit.sheet.style import Style

_AXIS = TABLE._replace(weight=MEDIUM)
_AXIS_OVERRUN = 7.0  # mm of axis past the grid, with its arrow
_TALLEST = 0.9  # the grid's height over its width
_TICK_STEPS = (1, 2, 2.5, 5, 10)
_DEGREE_STEPS = (10, 15, 30, 45, 60, 90, 180)
_FEWEST_STEPS, _MOST_STEPS = 2, 12
_STEP_COUNTS = range(_FEWEST_STEPS, _MOST_STEPS + 1)
_LIMIT_ANCHORS = np.linspace(0.95, 0.05, 10)


@dataclass(frozen=True, eq=False)
class Series:
    """A line through points, or rings at them. A value that is not finite breaks the line."""

    x: ArrayLike
    y: ArrayLike
    name: str = ""
    role: Role | str = Role.OUTLINE
    colour: Colour | None = None
    rings: bool = False


class Limit(NamedTuple):
    """A red dashed line across the plot: at a value of y, or at one of x if it is `vertical`."""

    value: float
    label: str = ""
    vertical: bool = False


@dataclass(frozen=True, eq=False)
class Plot:
    """Series on a grid, with a legend of those that have names.

    `size` is the least width and height of the grid in mm; it takes what more there is.
    An x label that ends in ° gets ticks at the usual angles.
    """

    series: Sequence[Series]
    title: str = ""
    _: KW_ONLY
    x_label: str = ""
    y_label: str = ""
    limits: Sequence[Limit] = ()
    note: str = ""
    size: tuple[float, float] = (120.0, 50.0)


class _Axis(NamedTuple):
    low: float
    high: float
    ticks: list[tuple[float, str]]

    def share(self, value: float) -> float:
        return (value - self.low) / (self.high - self.low)

    def cut_to(self, low: float, high: float) -> "_Axis":
        slack = 1e-9 * (high - low)
        return _Axis(low, high, [t for t in self.ticks if low - slack <= t[0] <= high + slack])


class PlotBlock:
    stretch = (2.5, 2.5)

    def __init__(self, plot: Plot) -> None:
        self._plot = plot
        self._points = [_points(series) for series in plot.series]
        self._ranges = [self._range(axis) for axis in (0, 1)]
        legend = [(series.name, _pen(series)) for series in plot.series if series.name]
        self._caption = Caption(plot.title, legend=legend, note=plot.note)

    def sizes(self, style: Style) -> list[XY]:
        left, bottom, right, top = self._margins(style)
        width = max(self._plot.size[0], text_width(self._plot.y_label, style.label)) + left + right
        width = max(width, self._caption.least_width(style))
        return [
            (width, self._plot.size[1] + bottom + top + sum(self._caption.heights(width, style)))
        ]

    def draw(self, cell: Box, style: Style) -> list[Shape]:
        left, bottom, right, top = self._margins(style)
        above, below = self._caption.heights(cell.width, style)
        tallest = max(_TALLEST * (cell.width - left - right), self._plot.size[1])
        trim = max(0.0, cell.height - above - below - bottom - top - tallest) / 2
        cell = cell._replace(bottom=cell.bottom + trim, top=cell.top - trim)
        grid = Box(
            cell.left + left,
            cell.bottom + below + bottom,
            cell.right - right,
            cell.top - above - top,
        )
        x, y = self._axes(grid, style)
        scale = np.array([grid.width / (x.high - x.low), grid.height / (y.high - y.low)])
        traces = [
            trace
            for series, points in zip(self._plot.series, self._points, strict=True)
            for trace in _traces(series, (points - (x.low, y.low)) * scale + grid[:2])
        ]
        return [
            *self._caption.draw(cell, style),
            *self._draw_axes(grid, x, y, style),
            *traces,
            *self._draw_limits(grid, x, y, traces, style),
        ]

    def _range(self, axis: int) -> XY:
        limits = [limit.value for limit in self._plot.limits if limit.vertical == (axis == 0)]
        values = np.concatenate([limits, *(points[:, axis] for points in self._points)])
        values = values[np.isfinite(values)]
        low, high = (float(values.min()), float(values.max())) if len(values) else (0.0, 1.0)
        if high - low <= 1e-9 * max(abs(low), abs(high)):
            pad = abs(low) / 10 or 1.0
            return low - pad, high + pad
        return low, high

    def _tick_width(self, axis: int, style: Style) -> float:
        """Room for the longest tick label that the axis may get, whatever its length."""
        axes = (_axis(*self._ranges[axis], count, style.lang) for count in _STEP_COUNTS)
        return max(text_width(text, style.body) for found in axes for _, text in found.ticks)

    def _margins(self, style: Style) -> Box:
        """The room round the grid, side by side."""
        x_tick, y_tick = (self._tick_width(axis, style) + style.body for axis in (0, 1))
        right = max(_AXIS_OVERRUN + 1.5 + text_width(self._plot.x_label, style.label), x_tick / 2)
        return Box(max(y_tick + 1, x_tick / 2), 2.6 * style.body, right, _AXIS_OVERRUN + 2)

    def _axes(self, grid: Box, style: Style) -> tuple[_Axis, _Axis]:
        across = grid.width / (self._tick_width(0, style) + 3 * style.body)
        angular = self._plot.x_label.endswith("°")
        up = grid.height / (3.2 * style.body)
        x = _axis(*self._ranges[0], across, style.lang, angular=angular)
        return x.cut_to(*self._ranges[0]), _axis(*self._ranges[1], up, style.lang)

    def _draw_axes(self, grid: Box, x: _Axis, y: _Axis, style: Style) -> list[Shape]:
        shapes: list[Shape] = []
        for value, text in x.ticks:
            at = grid.left + x.share(value) * grid.width
            shapes.append(line((at, grid.bottom), (at, grid.top), GRID))
            shapes.append(Text(text, at, grid.bottom - 1.9 * style.body, style.body, CENTRE))
        for value, text in y.ticks:
            at = grid.bottom + y.share(value) * grid.height
            shapes.append(line((grid.left, at), (grid.right, at), GRID))
            shapes.append(Text(text, grid.left - 1.5, at - style.body / 2, style.body, RIGHT))
        level = grid.bottom + (y.share(0) * grid.height if y.low < 0 <= y.high else 0)
        right, top = (grid.right + _AXIS_OVERRUN, level), (grid.left, grid.top + _AXIS_OVERRUN)
        return [
            *shapes,
            line((grid.left, level), right, _AXIS),
            line((grid.left, grid.bottom), top, _AXIS),
            arrowhead(right, 0.0, TABLE),
            arrowhead(top, math.pi / 2, TABLE),
            Text(self._plot.x_label, right[0] + 1, level - 0.3 * style.label, style.label),
            Text(self._plot.y_label, top[0] + 2.5, top[1] - style.label, style.label),
        ]

    def _draw_limits(
        self, grid: Box, x: _Axis, y: _Axis, traces: list[Trace], style: Style
    ) -> list[Shape]:
        pen, lines = pen_for(Role.DASHED, "red"), []
        limits = [limit for limit in self._plot.limits if math.isfinite(limit.value)]
        for limit in limits:
            if limit.vertical:
                at = grid.left + x.share(limit.value) * grid.width
                lines.append(line((at, grid.bottom), (at, grid.top), pen))
            else:
                at = grid.bottom + y.share(limit.value) * grid.height
                lines.append(line((grid.left, at), (grid.right, at), pen))
        room, shapes = Room(grid), list[Shape](lines)
        room.add_ink([*traces, *lines])
        for limit, drawn in zip(limits, lines, strict=True):
            if limit.label:
                start, end = drawn.points
                anchors = start + (end - start) * _LIMIT_ANCHORS[:, None]
                side = 0.0 if limit.vertical else math.copysign(math.pi / 2, limit.value)
                shapes += place_label(room, limit.label, anchors, style.body, "red", side)
        return shapes


def _points(series: Series) -> FloatArray:
    x, y = (np.asarray(values, dtype=np.float64) for values in (series.x, series.y))
    if x.ndim != 1 or x.shape != y.shape:
        raise InputError(f"the series {series.name!r} needs as many values of x as of y, in a row")
    return np.column_stack([x, y])


def _pen(series: Series) -> Pen:
    if series.rings:
        return coloured(POINT._replace(weight=MEDIUM), series.colour or "black")
    return pen_for(series.role, series.colour)


def _traces(series: Series, points: FloatArray) -> list[Trace]:
    finite, pen = np.isfinite(points[:, 0]) & np.isfinite(points[:, 1]), _pen(series)
    if series.rings:
        return [Round((x, y), PLOT_RING, pen) for x, y in points[finite].tolist()]
    runs = np.split(np.arange(len(points)), np.flatnonzero(np.diff(finite)) + 1)
    return [Polyline(points[run], pen) for run in runs if len(run) > 1 and finite[run[0]]]


def _axis(low: float, high: float, count: float, lang: Lang, *, angular: bool = False) -> _Axis:
    """Round ticks that cover the range in about `count` steps or fewer."""
    least = (high - low) / min(max(count, _FEWEST_STEPS), _MOST_STEPS)
    power = math.floor(math.log10(least))
    steps = [step * 10.0**power for step in _TICK_STEPS]
    if angular and _TICK_STEPS[-2] < least <= _DEGREE_STEPS[-1]:
        steps = list(_DEGREE_STEPS)
    step = next(step for step in steps if step >= least * (1 - 1e-9))
    first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
    values = [index * step for index in range(first, last + 1)]
    ticks = [(value, format_number(value, lang, 1 - power, trim=True)) for value in values]
    return _Axis(values[0], values[-1], ticks)
