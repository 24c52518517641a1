"""The extreme values of a cam, each with the cam angle at which it occurs."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from constructions.cam.analytic.exact import ExactCam
from constructions.cam.analytic.extremes import Peak, greatest, least, peaks
from geomkit.geometry import FloatArray


class Sharpest(NamedTuple):
    """The least convex radius of one wall, before trimming.

    It is negative where the envelope runs backwards, and infinite on a wall with no convex part.
    """

    radius: float
    phi: float
    at_corner: bool
    """Whether a jump in velocity is the cause, which no size of cam mends."""
    folds: FloatArray
    """A cam angle in each stretch where the envelope runs backwards."""


@dataclass(frozen=True)
class Figures:
    """Angles are radians. The pressure angles are magnitudes."""

    pressure_rise: Peak
    pressure_return: Peak
    sharpest: tuple[Sharpest, ...]
    """Of the cam's surface, and of a groove's outer wall."""
    face: tuple[float, float] | None
    """The contact's range on a flat face: x from the stem, or distance from the pivot."""


def figures_of(cam: ExactCam) -> Figures:
    rise, back = (
        greatest(cam.motion, lambda state: np.abs(cam.pressure_angle_in(state)), pieces)
        for pieces in (cam.motion.pieces_of("rise"), cam.motion.pieces_of("return"))
    )
    sides = (False, True) if cam.mechanism.closure == "groove" else (False,)
    sharpest = tuple(_sharpest(cam, outer) for outer in sides)
    return Figures(rise, back, sharpest, _face_reach(cam) if cam.is_flat else None)


def _sharpest(cam: ExactCam, outer: bool) -> Sharpest:
    sign, roller = -1 if outer else 1, cam.mechanism.roller_radius
    if cam.is_flat:
        found = peaks(cam.motion, lambda state: -cam.frame.face_radius(state))
        radii = -found.values
    else:
        found = peaks(cam.motion, lambda state: sign * cam.frame.curvature(state))
        convex = found.values > 0
        radii = np.where(convex, 1 / np.where(convex, found.values, 1.0) - roller, math.inf)
    corners = [jump.phi for jump in cam.motion.corners if sign * jump.size < 0]
    folds = found.phi[radii < 0]
    if not corners:
        return Sharpest(float(radii.min()), float(found.phi[radii.argmin()]), False, folds)
    if cam.mechanism.tip == "knife":
        return Sharpest(0.0, corners[0], True, folds)
    return Sharpest(-roller or -math.inf, corners[0], True, np.append(folds, corners))


def _face_reach(cam: ExactCam) -> tuple[float, float]:
    def reach(state: FloatArray) -> FloatArray:
        if cam.frame.hand:
            return cam.frame.face_lever(state)
        return np.asarray(cam.mechanism.sense * state[1] - cam.mechanism.offset)

    return least(cam.motion, reach).value, greatest(cam.motion, reach).value
