"""One pass of the Mmg surface remesher, and the creases that it must keep."""

import importlib.util
from typing import NamedTuple

import numpy as np

from geomkit.errors import InputError
from geomkit.geometry import FloatArray
from geomkit.mesh.surface import Indices, Surface

RIDGE_ANGLE = 30.0  # degrees between neighbouring faces, above which their edge is sharp


class Creased(NamedTuple):
    """A surface, and those of its edges, shape (n, 2), that stay sharp however blunt."""

    surface: Surface
    creases: Indices


def require_extra() -> None:
    if importlib.util.find_spec("mmgpy") is None:
        raise InputError(
            "remeshing needs the optional extra `mesh`. In geomkit's source folder run "
            '`python -m pip install ".[mesh]"`, or from anywhere `python -m pip install mmgpy`'
        )


def with_creases(surface: Surface, tolerance: float) -> Creased:
    """Mark the blunt edges that matter.

    Mmg rounds every edge blunter than the ridge angle. Beside a face of width w, a bend of θ
    then swells the face by about wθ/8, which for a wide face is more than the tolerance.
    """
    ends, bend, width = _bends(surface)
    return Creased(surface, ends[width * bend / 8 > tolerance])


def _bends(surface: Surface) -> tuple[Indices, FloatArray, FloatArray]:
    """Each edge between two faces, the angle of their planes, and the wider face's width."""
    edges = surface.edges
    sides = edges.of_sides.ravel().argsort(kind="stable")
    first = (edges.uses.cumsum() - edges.uses)[edges.uses == 2]
    pair = np.stack([sides[first], sides[first + 1]])
    faces, ends = pair // 3, edges.ends[edges.uses == 2]
    tails = surface.triangles.ravel()[pair]
    facing = np.where(tails[0] == tails[1], -1, 1)  # one of the two may be turned inside out
    normals = surface.normals[faces]
    bend = np.arccos((facing * (normals[0] * normals[1]).sum(axis=1)).clip(-1, 1))
    length = np.linalg.norm(surface.vertices[ends[:, 1]] - surface.vertices[ends[:, 0]], axis=1)
    width = 2 * np.linalg.norm(surface.area_vectors[faces], axis=2).max(axis=0)
    return ends, bend, width / np.where(length > 0, length, np.inf)


def _tips(surface: Surface, tolerance: float) -> Indices:
    """Points such as a cone's apex, which Mmg would round because no sharp edge ends there."""
    corners = surface.triangles.ravel()
    turns = np.bincount(corners, surface.angles.ravel(), len(surface.vertices)) / 360
    slope = np.arccos(turns.clip(max=1))  # of the cone whose surface turns so much
    reach = np.zeros(len(surface.vertices))
    sides = np.linalg.norm(np.roll(surface.corners, -1, axis=1) - surface.corners, axis=2)
    np.maximum.at(reach, corners, sides.ravel())
    ends, bend, _ = _bends(surface)
    sharp = np.concatenate(
        [ends[bend > np.radians(RIDGE_ANGLE)], surface.edges.ends[surface.edges.uses != 2]]
    )
    return np.setdiff1d(np.flatnonzero(reach * slope / 4 > tolerance), sharp)


def remesh_once(mesh: Creased, size: float, tolerance: float) -> Creased:
    from mmgpy import MmgMeshS

    surface, creases = mesh
    work = MmgMeshS()
    work.set_mesh_size(len(surface.vertices), len(surface.triangles), len(creases))
    work.set_vertices(np.ascontiguousarray(surface.vertices))
    work.set_triangles(np.ascontiguousarray(surface.triangles, dtype=np.int32))
    if len(creases):
        # The reference 1 tells our creases, in the result, from the ridges that Mmg finds.
        work.set_edges(np.ascontiguousarray(creases, np.int32), np.ones(len(creases), np.int64))
        work.set_ridge_edges(np.arange(len(creases), dtype=np.int32))
    work.set_corners(_tips(surface, tolerance).astype(np.int32))
    try:
        work.remesh(hsiz=size, hausd=tolerance, ar=RIDGE_ANGLE, verbose=-1)
    except RuntimeError as error:
        raise InputError(
            f"the remesher gave up on this surface ({error}); look for triangles that cross "
            "or overlap, or try another size"
        ) from None
    edges, references = work.get_edges_with_refs()
    written = work.get_vertices().astype(np.float32).astype(float)  # as STL will hold them
    result = Surface(written, work.get_triangles().astype(np.intp))
    return Creased(result, edges[references == 1].astype(np.intp))
