"""Figures and independent measurements shared by the geometry tests."""

import math

import numpy as np
import shapely

from geomkit.geometry import (
    Arc,
    Chain,
    Circle,
    CubicBezier,
    Parametric,
    Segment,
    Transform,
    polyline,
    spline_through,
)

MOTIONS = {
    "as given": Transform(),
    "moved by 1e6": Transform.translation(1e6, -1e6),
    "turned": Transform.rotation(0.7, (3, -8)),
    "mirrored": Transform.mirror((1, 2), (4, -3)),
    "scaled by 1e3": Transform.scaling(1e3),
    "scaled by 1e-3": Transform.scaling(1e-3),
}


def flower_points(t, amplitude=14, lobes=5):
    radius = 60 + amplitude * np.cos(lobes * t)
    return np.column_stack([radius * np.cos(t), radius * np.sin(t)])


def flower(amplitude=14, lobes=5):
    return Parametric(lambda t: flower_points(t, amplitude, lobes), (0, math.tau), closed=True)


def rectangle(width, height):
    return polyline([(0, 0), (width, 0), (width, height), (0, height)], closed=True)


def two_discs():
    """The outline of discs of radius 2 at (0, 0) and (3.9, 0)."""
    neck = math.acos(1.95 / 2)
    sweep = math.tau - 2 * neck
    return Chain([Arc((0, 0), 2, neck, sweep), Arc((3.9, 0), 2, math.pi + neck, sweep)], True)


_NODES = flower_points(np.linspace(0, 6, 14))
KINDS = {
    "segment": Segment((-70, -20), (60, 45)),
    "circle": Circle((10, 5), 55),
    "arc": Arc((-8, 3), 62, 1.0, -4.0),
    "cubic": CubicBezier((-80, -50), (150, 120), (-120, 130), (75, -60)),
    "polygon": polyline(_NODES * 0.93, closed=True),
    "spline": spline_through(_NODES[:, ::-1] * 1.05),
    "parametric": flower(),
    "mixed": Chain([flower(8, 3).trim(0, math.pi), Arc((8, 0), 60, math.pi, math.pi)], True),
}


def along(curve, count=200):
    return curve.point(np.linspace(*curve.domain, count))


def dense(curve, count=4000):
    """A shapely line through many points of the curve, its breaks among them."""
    return shapely.LineString(
        curve.point(np.union1d(np.linspace(*curve.domain, count), curve.breaks))
    )


def distances(geometry, points):
    shapely.prepare(geometry)
    return shapely.length(shapely.shortest_line(geometry, shapely.points(points)))


def turns(chain):
    """The angle by which the tangent jumps at each joint, the seam included if closed."""
    joints = np.arange(0 if chain.closed else 1, len(chain.pieces))
    after, before = chain.tangent(joints) @ [1, 1j], chain.tangent(joints, before=True) @ [1, 1j]
    return np.abs(np.angle(after / before))
