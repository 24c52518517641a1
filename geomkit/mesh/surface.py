"""A triangulated surface, and what follows from its connectivity."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from geomkit.geometry import FloatArray

Indices = NDArray[np.intp]

# STL holds seven digits, so two copies of one vertex may differ in the last of them.
_WELD_TOLERANCE = 1e-6


class Edges(NamedTuple):
    ends: Indices  # (n, 2), the lower vertex first
    uses: Indices  # how many triangles share each edge
    of_sides: Indices  # (triangles, 3): side i runs from corner i to the next


@dataclass(frozen=True, eq=False)
class Surface:
    """Vertices, shape (n, 3), and triangles as indices into them, shape (m, 3)."""

    vertices: FloatArray
    triangles: Indices

    @classmethod
    def welded(cls, corners: FloatArray) -> Self:
        """Join loose triangles, shape (m, 3, 3), at their common vertices."""
        vertices, index = np.unique(corners.reshape(-1, 3) + 0.0, axis=0, return_inverse=True)
        surface = cls._cleaned(vertices, index.reshape(-1, 3))
        if not surface.open_edges:
            return surface
        return cls._cleaned(surface.vertices, surface._twins()[surface.triangles])

    @classmethod
    def _cleaned(cls, vertices: FloatArray, triangles: Indices) -> Self:
        """Drop collapsed and repeated triangles, and the vertices left unused."""
        triangles = triangles[(triangles != np.roll(triangles, 1, axis=1)).all(axis=1)]
        from_lowest = (triangles.argmin(axis=1)[:, None] + np.arange(3)) % 3
        distinct = np.unique(np.take_along_axis(triangles, from_lowest, axis=1), axis=0)
        used, index = np.unique(distinct, return_inverse=True)
        return cls(vertices[used], index.reshape(-1, 3))

    def _twins(self) -> Indices:
        """Map each vertex on an open edge to the first one that differs only by rounding."""
        from scipy.spatial import KDTree

        rim = np.unique(self.edges.ends[self.edges.uses == 1])
        reach = _WELD_TOLERANCE * float(np.abs(self.vertices).max())
        gaps, near = KDTree(self.vertices[rim]).query(self.vertices[rim], k=8)
        twins = np.arange(len(self.vertices))
        twins[rim] = rim[np.where(np.asarray(gaps) <= reach, near, len(rim)).min(axis=1)]
        return twins

    @cached_property
    def corners(self) -> FloatArray:
        return self.vertices[self.triangles]

    @cached_property
    def edges(self) -> Edges:
        tails, heads = self.triangles, np.roll(self.triangles, -1, axis=1)
        base = max(len(self.vertices), 1)
        keys = np.minimum(tails, heads) * base + np.maximum(tails, heads)
        distinct, index, uses = np.unique(keys, return_inverse=True, return_counts=True)
        return Edges(np.column_stack(np.divmod(distinct, base)), uses, index.reshape(-1, 3))

    @cached_property
    def area_vectors(self) -> FloatArray:
        """Each triangle's normal, as long as its area."""
        first, second, third = self.corners.transpose(1, 0, 2)
        return np.asarray(np.cross(second - first, third - first) / 2, dtype=float)

    @property
    def angles(self) -> FloatArray:
        """The angle at each corner, in degrees."""
        sides = np.roll(self.corners, -1, axis=1) - self.corners
        cosines = -(sides * np.roll(sides, 1, axis=1)).sum(axis=2)
        sines = 2 * np.linalg.norm(self.area_vectors, axis=1, keepdims=True)
        return np.asarray(np.degrees(np.arctan2(sines, cosines)))

    @property
    def normals(self) -> FloatArray:
        """Unit normals; zero for a triangle without area."""
        areas = np.linalg.norm(self.area_vectors, axis=1, keepdims=True)
        return np.asarray(self.area_vectors / np.where(areas > 0, areas, 1))

    @property
    def area(self) -> float:
        return float(np.linalg.norm(self.area_vectors, axis=1).sum())

    @property
    def open_edges(self) -> int:
        return int((self.edges.uses == 1).sum())

    @property
    def non_manifold_edges(self) -> int:
        return int((self.edges.uses > 2).sum())

    @property
    def watertight(self) -> bool:
        return bool((self.edges.uses == 2).all())

    @property
    def volume(self) -> float | None:
        """The enclosed volume; None unless watertight with all triangles facing one way."""
        direction = np.sign(np.roll(self.triangles, -1, axis=1) - self.triangles)
        if not self.watertight or np.bincount(self.edges.of_sides.ravel(), direction.ravel()).any():
            return None
        arms = self.corners[:, 0] - self.vertices.mean(axis=0)
        return abs(float((arms * self.area_vectors).sum())) / 3


def scatter(corners: FloatArray, spacing: float) -> tuple[FloatArray, Indices]:
    """Cover triangles with points at most `spacing` apart; return them and their triangles.

    Rows run parallel to the shortest side, so a needle gets one file of points, not a grid.
    """
    opposite = np.linalg.norm(np.roll(corners, 1, axis=1) - np.roll(corners, 2, axis=1), axis=2)
    order = opposite.argsort(axis=1)
    apex, left, right = np.take_along_axis(corners, order[:, :, None], axis=1).transpose(1, 0, 2)
    triangle, down = _midpoints(opposite.max(axis=1) / spacing)
    row, across = _midpoints(down * opposite.min(axis=1)[triangle] / spacing)
    starts = apex[triangle] + down[:, None] * (left - apex)[triangle]
    spans = down[:, None] * (right - left)[triangle]
    return starts[row] + across[:, None] * spans[row], triangle[row]


def _midpoints(lengths: FloatArray) -> tuple[Indices, FloatArray]:
    """Cut each length into parts of at most 1; give each part's owner and its middle, in 0..1."""
    counts = np.maximum(np.ceil(lengths), 1).astype(np.intp)
    owner = np.repeat(np.arange(len(counts)), counts)
    rank = np.arange(len(owner)) - (counts.cumsum() - counts)[owner]
    return owner, (rank + 0.5) / counts[owner]
