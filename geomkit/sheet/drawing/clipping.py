"""Cutting shapes to a window."""

import math
from itertools import pairwise

import numpy as np

from geomkit.geometry import FloatArray
from geomkit.sheet.drawing.box import Box
from geomkit.sheet.drawing.shapes import Polyline, Round, Spline, Trace, polar

# Halving a cubic this often leaves less than a millionth of it undecided at the window's edge.
_HALVINGS = 20


def clip(trace: Trace, window: Box) -> list[Trace]:
    """The parts of `trace` inside `window`. Arcs stay arcs, and cubics cubics."""
    if isinstance(trace, Round):
        return _clip_round(trace, window)
    if window.contains(hull(trace.points)):
        return [trace]
    if isinstance(trace, Spline):
        spans = [trace.points[i : i + 4] for i in range(0, len(trace.points) - 1, 3)]
        inside = [part for span in spans for part in _clip_cubic(span, window, _HALVINGS)]
        return [Spline(points, trace.pen) for points in _joined(inside)]
    return [Polyline(points, trace.pen) for points in _joined(_clip_chords(trace.chords(), window))]


def hull(points: FloatArray) -> Box:
    """The box round an array of points."""
    return Box(*points.min(axis=0).tolist(), *points.max(axis=0).tolist())


def _clip_round(arc: Round, window: Box) -> list[Trace]:
    (x, y), radius = arc.centre, arc.radius
    # Each edge by its outward direction and its distance from the centre that way.
    reaches = (window.right - x, window.top - y, x - window.left, y - window.bottom)
    crossings = [
        index * math.pi / 2 + side * math.acos(reach / radius)
        for index, reach in enumerate(reaches)
        if abs(reach) < radius
        for side in (1, -1)
    ]
    sign, sweep = math.copysign(1, arc.sweep), abs(arc.sweep)
    turns = [sign * (angle - arc.start) % math.tau for angle in crossings]
    cuts = sorted({0.0, sweep, *(turn for turn in turns if turn < sweep)})
    return [
        arc._replace(start=arc.start + sign * low, sweep=sign * (high - low))
        for low, high in pairwise(cuts)
        if window.holds(*polar(arc.centre, radius, arc.start + sign * (low + high) / 2))
    ]


def _clip_cubic(span: FloatArray, window: Box, halvings: int) -> list[FloatArray]:
    box = hull(span)
    if window.contains(box):
        return [span]
    common = (*map(max, box[:2], window[:2]), *map(min, box[2:], window[2:]))
    if not halvings or common[0] > common[2] or common[1] > common[3]:
        return []
    first = (span[:-1] + span[1:]) / 2
    second = (first[:-1] + first[1:]) / 2
    middle = (second[0] + second[1]) / 2
    halves = [span[0], first[0], second[0], middle], [middle, second[1], first[2], span[3]]
    return [part for half in halves for part in _clip_cubic(np.array(half), window, halvings - 1)]


def _clip_chords(points: FloatArray, window: Box) -> list[FloatArray]:
    """Liang and Barsky's clipping, of all chords at once."""
    start, end = points[:-1], points[1:]
    step = end - start
    low, high = np.array(window[:2]) - start, np.array(window[2:]) - start
    still = step == 0
    divisor = np.where(still, 1.0, step)
    enter = np.where(still, 0.0, np.minimum(low / divisor, high / divisor)).max(axis=1, initial=0)
    leave = np.where(still, 1.0, np.maximum(low / divisor, high / divisor)).min(axis=1, initial=1)
    inside = (enter < leave) & ~(still & ((low > 0) | (high < 0))).any(axis=1)
    parts = np.stack([start + step * enter[:, None], end - step * (1 - leave[:, None])], axis=1)
    return list(parts[inside])


def _joined(parts: list[FloatArray]) -> list[FloatArray]:
    runs: list[list[FloatArray]] = []
    for part in parts:
        if runs and runs[-1][-1][-1].tolist() == part[0].tolist():
            runs[-1].append(part[1:])
        else:
            runs.append([part])
    return [np.vstack(run) for run in runs]
