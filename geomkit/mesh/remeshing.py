"""Remeshing to a step h: passes of the remesher, each measured, until the targets are met."""

import math
from dataclasses import dataclass

import numpy as np

from geomkit.errors import InputError
from geomkit.mesh.mmg import remesh_once, require_extra, with_creases
from geomkit.mesh.quality import GOOD_ANGLE, Quality, distance_between
from geomkit.mesh.surface import Surface

TRIANGLE_LIMIT = 1_000_000

LEAST_ANGLE = 20.0
GOOD_SHARE = 0.99
EDGE_SLACK = 0.1
DISTANCE_PER_SIZE = 1 / 20
VOLUME_SLACK = 0.005

# Mmg strays by about 0.6 of the bound it is given, and a needlessly tight one shortens edges.
_FIRST_BOUND = 1.5
_TIGHTENING = 0.75
_LONGEST_REQUEST = 1.2  # beyond this, flat faces and curved ones differ enough to spoil angles
_MOST_PASSES = 10
_TRIANGLE_PASSES = 3 * TRIANGLE_LIMIT  # large meshes get fewer passes


@dataclass(frozen=True)
class Remeshed:
    """The new surface, with the figures of both meshes."""

    surface: Surface
    size: float
    before: Quality
    after: Quality
    distance: float

    @property
    def volume_change(self) -> float | None:
        """As a share of the source's volume; None when either mesh encloses none."""
        if not self.before.volume or self.after.volume is None:
            return None
        return self.after.volume / self.before.volume - 1

    @property
    def notes(self) -> list[str]:
        """Faults of the source. They are kept, not repaired."""
        source, found = self.before, []
        if source.open_edges:
            found.append(f"the surface is open: {source.open_edges} edges border one triangle only")
        if source.non_manifold_edges:
            found.append(
                f"the surface is non-manifold: {source.non_manifold_edges} of its edges "
                "join three or more triangles"
            )
        if source.watertight and source.volume is None:
            found.append("some triangles face inwards, so the volume cannot be checked")
        return found

    @property
    def problems(self) -> list[str]:
        """The targets that were missed."""
        return self._shape_problems() + self._triangle_problems()

    def _shape_problems(self) -> list[str]:
        found = []
        if self.before.watertight and not self.after.watertight:
            found.append("the source is watertight but the result is not; try a smaller size")
        if self.distance > DISTANCE_PER_SIZE * self.size:
            found.append(
                f"the result is {self.distance:.3g} from the source, more than h/20 = "
                f"{DISTANCE_PER_SIZE * self.size:.3g}; try a smaller size"
            )
        if abs(self.volume_change or 0) > VOLUME_SLACK:
            found.append(
                f"the volume changed by {self.volume_change:+.2%}, more than {VOLUME_SLACK:.1%}; "
                "try a smaller size"
            )
        return found

    def _triangle_problems(self) -> list[str]:
        found = []
        cause = "the part has details finer than h, or pointed faces; a smaller size may help"
        if self.after.least_angle < LEAST_ANGLE:
            found.append(
                f"the least angle is {self.after.least_angle:.1f}°, under {LEAST_ANGLE:g}°"
            )
        if self.after.good_share < GOOD_SHARE:
            found.append(
                f"{self.after.good_share:.2%} of triangles are at {GOOD_ANGLE:g}° or more, "
                f"under {GOOD_SHARE:.0%}"
            )
        if abs(self.after.mean_edge / self.size - 1) > EDGE_SLACK:
            found.append(
                f"the mean edge is {self.after.mean_edge / self.size:.2f} h, "
                f"more than {EDGE_SLACK:.0%} off"
            )
        return [f"{'; '.join(found)}: {cause}"] if found else []

    def _demerit(self) -> tuple[int, float]:
        """Shape comes first; then the sum of the shortfalls, each in units of its target."""
        shortfalls = (
            (LEAST_ANGLE - self.after.least_angle) / LEAST_ANGLE,
            (GOOD_SHARE - self.after.good_share) / GOOD_SHARE,
            abs(self.after.mean_edge / self.size - 1) - EDGE_SLACK,
            self.distance / (DISTANCE_PER_SIZE * self.size) - 1,
        )
        return len(self._shape_problems()), sum(max(short, 0) for short in shortfalls)


def remesh(source: Surface, size: float) -> Remeshed:
    """Cover `source` with near-equilateral triangles of mean edge `size`, keeping sharp edges.

    Returns the best mesh found; its `problems` name any target that it misses.
    """
    expected = _expected_triangles(source, size)
    require_extra()
    before, tolerance = Quality.of(source), DISTANCE_PER_SIZE * size
    start = mesh = with_creases(source, _TIGHTENING * tolerance)
    request, bound = size, _FIRST_BOUND * tolerance
    best = None
    for _ in range(min(_MOST_PASSES, int(_TRIANGLE_PASSES / max(expected, 1)))):
        from_source = mesh is start
        mesh = remesh_once(mesh, request, bound)
        distance = distance_between(source, mesh.surface, size)
        attempt = Remeshed(mesh.surface, size, before, Quality.of(mesh.surface), distance)
        best = min(best or attempt, attempt, key=Remeshed._demerit)
        if not best.problems:
            break
        if attempt._shape_problems():  # a further pass would only drift further
            mesh, bound = start, _TIGHTENING * bound
        elif not from_source:  # a first pass inherits short edges, and says little of the next
            request = min(request * size / attempt.after.mean_edge, _LONGEST_REQUEST * size)
    assert best is not None
    return best


def _expected_triangles(source: Surface, size: float) -> float:
    if not 0 < size < math.inf:
        raise InputError(f"the size must be a positive length, not {size:g}")
    extent = float(np.ptp(source.vertices, axis=0).max())
    if size > extent:
        raise InputError(
            f"a size of {size:g} is more than the whole part, {extent:.4g} across; "
            "give it in the units of the STL file"
        )
    size_for_one = math.sqrt(source.area / (math.sqrt(3) / 4))
    least = size_for_one / math.sqrt(TRIANGLE_LIMIT)
    if size < least:
        raise InputError(
            f"a size of {size:g} would give more than the limit of {TRIANGLE_LIMIT:,} triangles; "
            f"use {1.01 * least:.3g} or more, or check the file: its part is {extent:.4g} across"
        )
    return (size_for_one / size) ** 2
