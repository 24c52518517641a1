"""Curves as SVG."""

import math
from collections.abc import Iterator, Sequence

from geomkit.geometry.circles import Arc
from geomkit.geometry.cubic import CubicBezier
from geomkit.geometry.curve import Curve
from geomkit.geometry.fit import to_cubics
from geomkit.geometry.lines import Line
from geomkit.geometry.point import Point
from geomkit.geometry.transform import Transform

# Pixels on the longer side of a picture in a notebook, and the share of it left as a margin.
_PICTURE_SIZE = 320
_MARGIN = 0.05


def path_data(curve: Curve, tolerance: float | None = None, digits: int = 8) -> str:
    """The `d` attribute of an SVG path, in the curve's own coordinates: y is not flipped."""
    chain = to_cubics(curve, tolerance)
    commands = [f"M{_pair(chain.start, digits)}"]
    for piece in chain.pieces:
        commands += _commands(piece, digits)
    return "".join(commands) + ("Z" if chain.closed else "")


def picture(curves: Sequence[Curve], marks: Sequence[Point] = ()) -> str:
    """A small SVG document of the curves, with y upwards and a red dot at each mark."""
    curves = [curve.trim(-1, 1) if isinstance(curve, Line) else curve for curve in curves]
    boxes = [curve.bounds() for curve in curves] + [(*mark, *mark) for mark in marks]
    left, bottom, right, top = zip(*boxes or [(0, 0, 1, 1)], strict=True)
    width, height = max(right) - min(left), max(top) - min(bottom)
    size = max(width, height) or 1.0
    zoom, margin = _PICTURE_SIZE / size, _MARGIN * _PICTURE_SIZE
    # Drawn in pixels: a browser's single precision would lose a small figure far from the origin.
    view = Transform(zoom, complex(margin - zoom * min(left), margin + zoom * max(top)), True)
    paths = "".join(f'<path d="{path_data(curve.transform(view), 0.01, 6)}"/>' for curve in curves)
    dots = "".join(
        f'<circle cx="{x:.1f}" cy="{y:.1f}" r="3"/>'
        for x, y in (mark.transform(view) for mark in marks)
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{zoom * width + 2 * margin:.0f}" '
        f'height="{zoom * height + 2 * margin:.0f}">'
        f'<g fill="none" stroke="#2a7ab9" stroke-width="1.5">{paths}</g>'
        f'<g fill="#d62728">{dots}</g></svg>'
    )


def _pair(point: Point, digits: int) -> str:
    return f"{point.x:.{digits}g} {point.y:.{digits}g}"


def _commands(piece: Curve, digits: int) -> Iterator[str]:
    if isinstance(piece, CubicBezier):
        yield "C" + " ".join(_pair(point, digits) for point in (piece.p1, piece.p2, piece.p3))
    elif isinstance(piece, Arc):
        # SVG finds the centre from the ends, which is ill-conditioned near a half or a full turn.
        parts = math.ceil(abs(piece.sweep) / (0.75 * math.pi))
        radius = f"{piece.radius:.{digits}g}"
        for part in range(1, parts + 1):
            end = _pair(Point.of(piece.point(part / parts)), digits)
            yield f"A{radius} {radius} 0 0 {int(piece.sweep > 0)} {end}"
    else:
        yield f"L{_pair(piece.end, digits)}"
