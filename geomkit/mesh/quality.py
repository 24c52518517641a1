"""How good a mesh is, and how far it lies from another."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from geomkit.geometry import FloatArray
from geomkit.mesh.surface import Surface, scatter

GOOD_ANGLE = 30.0

_PAIRS_AT_ONCE = 200_000  # of point and triangle: about 100 MB of working arrays
_TIE = 1e-6  # on parallel faces, thousands of points are as far as the farthest but for rounding
_MOST_SAMPLES = 2_000_000  # along the triangles of one surface; bounds memory on dense needles


@dataclass(frozen=True)
class Quality:
    """Angles are in degrees. `good_share` counts triangles with no angle under 30°."""

    triangles: int
    least_angle: float
    good_share: float
    mean_edge: float
    volume: float | None
    watertight: bool
    open_edges: int
    non_manifold_edges: int

    @classmethod
    def of(cls, surface: Surface) -> Self:
        angles = surface.angles.min(axis=1)
        tails, heads = surface.vertices[surface.edges.ends.T]
        return cls(
            triangles=len(angles),
            least_angle=float(angles.min()),
            good_share=float((angles >= GOOD_ANGLE).mean()),
            mean_edge=float(np.linalg.norm(heads - tails, axis=1).mean()),
            volume=surface.volume,
            watertight=surface.watertight,
            open_edges=surface.open_edges,
            non_manifold_edges=surface.non_manifold_edges,
        )


def distance_between(source: Surface, result: Surface, spacing: float) -> float:
    """The largest distance from either surface to the other.

    It is measured exactly, from every vertex, from the middle of each edge and triangle of
    `result`, and from points `spacing` apart on `source`.
    """
    reach = sum(np.ptp(surface.corners, axis=1).max(axis=1).sum() for surface in (source, result))
    spacing = max(spacing, reach / _MOST_SAMPLES)
    middles = result.vertices[result.edges.ends].mean(axis=1)
    on_result = np.concatenate([result.vertices, middles, result.corners.mean(axis=1)])
    on_source = np.concatenate([source.vertices, scatter(source.corners, spacing)[0]])
    outward = _farthest(on_result, source, spacing, 0.0)
    return _farthest(on_source, result, spacing, outward)


def _farthest(points: FloatArray, surface: Surface, spacing: float, known: float) -> float:
    """The larger of `known` and the points' greatest distance to the surface.

    Nearby triangles give each point an upper bound. Only the points whose bound exceeds
    a distance already proved are looked at again, against more triangles.
    """
    from scipy.spatial import KDTree

    corners = surface.corners[surface.normals.any(axis=1)]
    anchors, owners = scatter(corners, spacing)
    tree = KDTree(anchors)
    known = max(known, float(np.finfo(np.float32).eps) * spacing)  # below this lies only rounding
    count = 1
    while len(points):
        bounds, horizons = [], []
        for batch in np.array_split(
            points, min(len(points), len(points) * count // _PAIRS_AT_ONCE + 1)
        ):
            gaps, near = (np.reshape(found, (len(batch), -1)) for found in tree.query(batch, count))
            pairs = _distances(corners[owners[near.ravel()]], np.repeat(batch, count, axis=0))
            bounds.append(pairs.reshape(-1, count).min(axis=1))
            horizons.append(gaps[:, -1])
        bound = np.concatenate(bounds)
        # No triangle that was left out can be nearer than its anchors less their spacing.
        exact = (bound <= np.concatenate(horizons) - spacing) | (count == len(anchors))
        worst = np.broadcast_to(points[bound.argmax()], (len(corners), 3))
        known = max(known, bound[exact].max(initial=0), _distances(corners, worst).min())
        points, count = points[~exact & (bound > known * (1 + _TIE))], min(4 * count, len(anchors))
    return float(known)


def _distances(corners: FloatArray, points: FloatArray) -> FloatArray:
    """From each point to its own triangle: to the plane when over the face, else to a side."""
    sides = np.roll(corners, -1, axis=1) - corners
    arms = points[:, None] - corners
    normal = np.cross(sides[:, 0], sides[:, 1])
    over_face = (np.einsum("nij,nj->ni", np.cross(sides, arms), normal) >= 0).all(axis=1)
    height = np.abs(np.einsum("nj,nj->n", arms[:, 0], normal)) / np.linalg.norm(normal, axis=1)
    along = np.einsum("nij,nij->ni", arms, sides) / np.einsum("nij,nij->ni", sides, sides)
    aside = arms - along.clip(0, 1)[:, :, None] * sides
    to_sides = np.sqrt(np.einsum("nij,nij->ni", aside, aside).min(axis=1))
    return np.asarray(np.where(over_face, height, to_sides))
