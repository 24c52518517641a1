"""DXF splines as cubics: exactly where they are cubics, and very closely where not."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Literal

import numpy as np
from numpy.typing import ArrayLike

from geomkit.errors import GeometryError
from geomkit.geometry import CubicBezier, Curve, FloatArray, Parametric, Segment, to_cubics

if TYPE_CHECKING:
    from ezdxf.entities.spline import Spline
    from ezdxf.math import Matrix44
    from scipy.interpolate import BSpline

_TOLERANCE = 5e-9  # of the curve's size: half a nanometre on 100 mm
_ROUNDING = 1e-13  # of a coordinate, after a few dozen operations
_DEGREE_LIMIT = 25  # the most that CAD programs allow
_THIRDS = np.linspace(0, 1, 4)
# From a cubic's points at those parameters to its control points.
_TO_CONTROLS = np.array([[6, 0, 0, 0], [-5, 18, -9, 2], [2, -9, 18, -5], [0, 0, 0, 6]]) / 6


def approximated(curve: Parametric) -> Sequence[Curve]:
    box = curve.bounds()
    tolerance = _TOLERANCE * max(box.width, box.height) + _ROUNDING * max(map(abs, box))
    return to_cubics(curve, tolerance).pieces


def spline_curves(entity: Spline, matrix: Matrix44) -> Sequence[Curve]:
    if not len(entity.control_points):
        return list(_pieces(_through_fit_points(entity, matrix)))
    spline = _by_controls(entity, matrix)
    knots = np.unique(spline.t[spline.k : -spline.k])
    if len(knots) < 2 or not np.ptp(spline.c[:, :2] / spline.c[:, 2:], axis=0).any():
        return []

    def place(t: FloatArray) -> FloatArray:
        weighted = np.asarray(spline(t), dtype=float)
        return np.asarray(weighted[..., :2] / weighted[..., 2:])

    if spline.k > 3 or np.ptp(spline.c[:, 2]) > _ROUNDING:
        return approximated(Parametric(place, (knots[0], knots[-1]), breaks=knots[1:-1]))
    return list(_pieces(_controls(place, knots)))


def _controls(place: Callable[[FloatArray], ArrayLike], knots: FloatArray) -> FloatArray:
    """Of a curve that is one cubic from each knot to the next: shape (spans, 4, 2)."""
    samples = place(knots[:-1, None] * (1 - _THIRDS) + knots[1:, None] * _THIRDS)
    return np.asarray(_TO_CONTROLS @ np.asarray(samples))


def _pieces(spans: FloatArray) -> Iterator[Curve]:
    noise = _ROUNDING * np.abs(spans).max()
    for controls in spans:
        if np.abs(np.diff(controls, 2, axis=0)).max() > noise:
            yield CubicBezier(*controls)
        elif np.abs(controls[3] - controls[0]).max() > noise:
            yield Segment(controls[0], controls[3])


def _placed(points: Sequence[Sequence[float]], matrix: Matrix44) -> FloatArray:
    """Rows (x, y, 1): a rational spline is a plain one in these coordinates, weighted."""
    return np.array([(p.x, p.y, 1.0) for p in matrix.transform_vertices(points)]).reshape(-1, 3)


def _by_controls(entity: Spline, matrix: Matrix44) -> BSpline[np.float64]:
    from ezdxf.math import open_uniform_knot_vector
    from scipy.interpolate import BSpline

    points, degree = _placed(list(entity.control_points), matrix), entity.dxf.degree
    if not 1 <= degree < min(len(points), _DEGREE_LIMIT + 1):
        raise GeometryError(f"degree {degree} does not suit its {len(points)} control points")
    knots = np.array(list(entity.knots) or open_uniform_knot_vector(len(points), degree + 1), float)
    weights = np.array(list(entity.weights) or [1.0] * len(points))
    if len(knots) != len(points) + degree + 1 or not (np.diff(knots) >= 0).all():
        raise GeometryError("its knots do not match its control points")
    if len(weights) != len(points) or not (weights > 0).all():
        raise GeometryError("it needs one positive weight for each control point")
    return BSpline(knots, points * (weights / weights.max())[:, None], degree)


def _through_fit_points(entity: Spline, matrix: Matrix44) -> FloatArray:
    """Control points of the C2 cubic by chord length, with no curvature at a free end."""
    from scipy.interpolate import CubicSpline

    points = np.array(list(entity.fit_points), float).reshape(-1, 3)
    if entity.closed:
        points = np.concatenate([points, points[:1]])
    chords = np.linalg.norm(np.diff(points, axis=0), axis=1)
    moved = chords > _TOLERANCE * chords.sum()
    if not moved.any():
        raise GeometryError("it has neither control points nor two fit points")
    nodes = _placed(points[np.append(True, moved)].tolist(), matrix)[:, :2]
    knots = np.append(0, chords[moved].cumsum())

    def end(name: str) -> tuple[Literal[1, 2], FloatArray]:
        tangent = entity.dxf.get(name)
        if tangent is None or tangent.is_null:
            return 2, np.zeros(2)
        return 1, np.array(matrix.transform_direction(tangent.normalize()).xyz[:2])

    if entity.closed:
        nodes[-1] = nodes[0]
        return _controls(CubicSpline(knots, nodes, bc_type="periodic"), knots)
    ends = end("start_tangent"), end("end_tangent")
    return _controls(CubicSpline(knots, nodes, bc_type=ends), knots)
