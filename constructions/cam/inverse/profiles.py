"""A cam's surface from a drawing or from measured points."""

import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from constructions.cam.analytic.walls import encloses_origin
from constructions.cam.design import Design
from constructions.cam.inverse.points import FEWEST_POINTS, read_points
from geomkit.errors import InputError
from geomkit.files import PathLike
from geomkit.geometry import Arc, Chain, FloatArray, Point, PointLike, Transform, spline_through

_USUAL_RADIUS_MM = 50.0  # stands in for the size of a cam that the design does not give
_SAME = 1e-6  # of the cam's size: points this near are one, and radii this alike are a circle
_WIDEST_GAP = math.radians(46)  # between measured points; eight even ones just pass
_WIDE_GAP = math.radians(5.5)


@dataclass(frozen=True)
class Profile:
    """A closed surface round the cam's axis at the origin, in the design's units."""

    contour: Chain
    source: str = "profile"
    notes: tuple[str, ...] = ()


def read_profile(
    path: PathLike,
    design: Design,
    *,
    centre: PointLike | None = None,
    layer: str | None = None,
    gap: float | None = None,
) -> Profile:
    """Read a DXF drawing, or any other file as a table of points.

    `centre` is the cam's axis in the file's coordinates, by default the origin. The other options
    are those of `geomkit.contours`.
    """
    if Path(path).suffix.lower() == ".dxf":
        return _from_drawing(path, design, centre, layer, gap)
    axis = Point.of((0, 0) if centre is None else centre)
    return _from_points(read_points(path, design.units, axis), str(path))


def _from_drawing(
    path: PathLike,
    design: Design,
    centre: PointLike | None,
    layer: str | None,
    gap: float | None,
) -> Profile:
    from geomkit.contours import find_part, read_contours

    drawing = read_contours(path, layers=layer, gap=gap)
    part = find_part(drawing, frame=True)  # no cam is a rectangle
    notes = list(part.notes)
    if centre is None and not encloses_origin(part.outlines[0]):
        bores = [found for hole in part.holes if (found := _circle_centre(hole)) is not None]
        if len(bores) == 1:
            centre = bores[0]
            notes.append(f"the cam's axis was taken at the bore, ({centre.x:g}, {centre.y:g})")
    x, y = Point.of((0, 0) if centre is None else centre)
    chains = [c.transform(Transform.translation(-x, -y)) for c in (*part.outlines, *part.holes)]
    around = sorted(filter(encloses_origin, chains), key=lambda chain: -abs(chain.area()))
    if not around:
        raise _off_axis(str(path))
    # A bore and a rim are circles about the axis, and give no motion.
    walls = [chain for chain in around if not _is_concentric(chain)] or around
    inner = design.cam.closure == "groove" and len(walls) > 1
    if len(walls) > 1:
        taken = "the second from outside, as the groove's inner wall" if inner else "the outermost"
        notes.append(f"of {len(walls)} contours round the axis, {taken} was analysed")
    contour = walls[inner]
    scale = _scale(contour, drawing.millimetres, drawing.units, design, notes)
    return Profile(contour.transform(Transform.scaling(scale, (0, 0))), str(path), tuple(notes))


def _circle_centre(chain: Chain) -> Point | None:
    centres = [piece.centre for piece in chain.pieces if isinstance(piece, Arc)]
    if len(centres) < len(chain.pieces):
        return None
    spread = max(centre.distance_to(centres[0]) for centre in centres)
    return centres[0] if spread <= _SAME * chain.bounds().width else None


def _is_concentric(chain: Chain) -> bool:
    centre = _circle_centre(chain)
    return centre is not None and math.hypot(*centre) <= _SAME * chain.bounds().width


def _scale(
    contour: Chain, millimetres: float | None, units: str | None, design: Design, notes: list[str]
) -> float:
    """Many programs write a unit that their user never chose, so it must also be plausible."""
    stated = (millimetres or 0.0) * design.millimetre
    if not stated or math.isclose(stated, 1):
        return 1.0
    expected = design.given_prime_radius or _USUAL_RADIUS_MM * design.millimetre
    drawn = contour.bounds().width / 2
    if abs(math.log(drawn * stated / expected)) <= abs(math.log(drawn / expected)):
        notes.append(f"the drawing was converted from {units} to {design.units}")
        return stated
    notes.append(
        f"the drawing says it is in {units}, but its size fits {design.units}: it was read so"
    )
    return 1.0


def _off_axis(source: str) -> InputError:
    return InputError(
        f"{source}: the profile does not go all round the cam's axis; "
        "move the axis to the origin, or give its place with --centre X Y"
    )


def _from_points(points: FloatArray, source: str) -> Profile:
    import shapely

    steps = np.hypot(*(points - np.roll(points, 1, axis=0)).T)
    points = points[steps > _SAME * np.ptp(points, axis=0).max()]
    angles = np.arctan2(points[:, 1], points[:, 0])
    if len(points) < FEWEST_POINTS:
        raise InputError(f"{source}: fewer than {FEWEST_POINTS} of the points differ")
    ordered = np.sort(angles)
    gaps = np.diff(ordered, append=ordered[0] + math.tau)
    if gaps.max() >= math.pi:
        raise _off_axis(source)
    hole = (
        f"no points lie in the {math.degrees(gaps.max()):.3g}° that follow the polar angle "
        f"{math.degrees(ordered[gaps.argmax()]) % 360:.4g}°"
    )
    if gaps.max() > _WIDEST_GAP:
        raise InputError(f"{source}: {hole}; measure all round the cam, its dwells too")
    notes = [f"{hole}, so the curve there is a guess"] if gaps.max() > _WIDE_GAP else []
    if not shapely.LinearRing(points).is_simple:
        notes.append("the points do not run round the cam in order: they were sorted by angle")
        points = points[np.unique(angles.round(9), return_index=True)[1]]
    return Profile(spline_through(points, closed=True), source, tuple(notes))
