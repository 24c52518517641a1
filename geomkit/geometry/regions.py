"""Closed curves as the borders of a region: what is inside, and which are holes."""

from collections.abc import Sequence

import numpy as np

from geomkit.geometry.arrays import ComplexArray, IndexArray, Mask, cross, expand, to_complex
from geomkit.geometry.curve import Curve


def encloses(curve: Curve, z: ComplexArray) -> Mask:
    """Which points are inside, by the even-odd rule, to the default tolerance."""
    ring = to_complex(curve.flatten())
    start, end = ring[:-1], ring[1:]
    order = z.imag.argsort()
    levels = z.imag[order]
    first = levels.searchsorted(np.minimum(start.imag, end.imag))
    edge, rank = expand(levels.searchsorted(np.maximum(start.imag, end.imag)) - first)
    point, along = order[first[edge] + rank], (end - start)[edge]
    passed = cross(along, z[point] - start[edge]) * along.imag > 0
    return np.asarray(np.bincount(point[passed], minlength=len(z)) % 2 == 1)


def containers(curves: Sequence[Curve]) -> list[IndexArray]:
    """For each of some closed curves that do not cross, the numbers of those inside it."""
    if len(curves) == 1:
        return [np.zeros(0, dtype=np.intp)]
    # Off the vertices, at which curves most often touch.
    probes = np.concatenate([c.spans.at(np.zeros(1, np.intp), np.array([0.37])) for c in curves])
    found = []
    for number, curve in enumerate(curves):
        box = curve.bounds()
        near = (probes.real > box.xmin) & (probes.real < box.xmax)
        near &= (probes.imag > box.ymin) & (probes.imag < box.ymax)
        near[number] = False
        found.append(
            near.nonzero()[0][encloses(curve, probes[near])] if near.any() else near.nonzero()[0]
        )
    return found


def depths(curves: Sequence[Curve]) -> IndexArray:
    """How many of the others enclose each curve: a hole's depth is odd."""
    return np.bincount(np.concatenate(containers(curves)), minlength=len(curves))
