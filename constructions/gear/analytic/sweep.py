"""The flank that a plunger sweeps out, measured along the normals of the gear's involute.

Points are complex here, with the real axis along the gear's tooth. An involute's `roll` is the
angle through which its string has unwound.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from constructions.gear.analytic.outlines import flank_rolls
from constructions.gear.analytic.path import PlungerPath
from constructions.gear.teeth import Teeth
from geomkit.geometry import FloatArray

ComplexArray = NDArray[np.complex128]
# Gives a roll on the plunger's flank and a turn of the generator, for shares from 0 to 1.
Track = Callable[[FloatArray], tuple[FloatArray, FloatArray]]

_SCAN = 257  # brackets the crossings; a track meets a normal two or three times at most
_HALVINGS = 46  # from one step of the scan down to rounding
# Corners are followed from a little before the top, since the last normal meets one just there.
_LEAD_IN = 0.01


class Sweep(NamedTuple):
    """One row for each normal, from the gear's tip to as deep as the plunger's corner goes."""

    involute: FloatArray  # points of the gear's flank
    swept: FloatArray  # the furthest that the plunger comes along the normal there
    overlap: FloatArray  # from one to the other; positive into the tooth, negative for a gap
    turn: FloatArray  # the generator's angle at that moment


def sweep(path: PlungerPath, teeth: Teeth, count: int) -> Sweep:
    """Return the swept flank on `count` normals, evenly spaced round the gear's base circle."""
    space, space_axis = teeth.space, float(path.lag(0))
    start = space_axis - space.half_angle(space.base_radius)
    corner = _placed(path, teeth, flank_rolls(teeth.plunger)[1], np.zeros(()))
    last = float(np.angle(corner)) + math.acos(space.base_radius / abs(corner)) - start
    tip, root = flank_rolls(space)
    rolls = np.linspace(tip, min(last, root), count)
    feet = np.exp(1j * (start + rolls))

    reach, turn = np.full(count, -np.inf), np.zeros(count)
    for track in _tracks(path, teeth):
        normals, lengths, turns = _crossings(path, teeth, track, feet)
        np.maximum.at(reach, normals, lengths)
        furthest = lengths == reach[normals]
        turn[normals[furthest]] = turns[furthest]
    string = space.base_radius * rolls
    return Sweep(
        _upright(feet * (space.base_radius - 1j * string)),
        _upright(feet * (space.base_radius - 1j * reach)),
        reach - string,
        turn,
    )


def _placed(path: PlungerPath, teeth: Teeth, roll: FloatArray, turn: FloatArray) -> ComplexArray:
    """Return a point of the plunger's leading flank, in the gear's frame."""
    plunger = teeth.plunger
    foot = np.exp(1j * (roll - plunger.half_angle(plunger.base_radius)))
    slid = (
        plunger.base_radius * foot * (1 - 1j * roll) + path.radius(turn) - plunger.reference_radius
    )
    return np.asarray(slid * np.exp(1j * path.lag(turn)), dtype=complex)


def _tracks(path: PlungerPath, teeth: Teeth) -> list[Track]:
    """The swept region is bounded by the flank's envelope and by the paths of its two corners."""
    gear, plunger = path.gear, teeth.plunger
    root, tip = flank_rolls(plunger)

    def corner(roll: float) -> Track:
        return lambda share: (
            np.full_like(share, roll),
            (share * (1 + _LEAD_IN) - _LEAD_IN) * math.pi / gear.waves,
        )

    def envelope(share: FloatArray) -> tuple[FloatArray, FloatArray]:
        # The point's velocity lies along the flank when a sin(phase) - b cos(phase) = c.
        roll = root + share * (tip - root)
        slant = roll - plunger.half_angle(plunger.base_radius)
        a = gear.eccentricity * gear.gear_teeth * np.sin(slant)
        b = gear.eccentricity * np.cos(slant)
        c = plunger.base_radius + (path.mean_radius - plunger.reference_radius) * np.cos(slant)
        # Where that never happens, clipping still names a point of the plunger, which is harmless.
        phase = np.arctan2(b, a) + np.arcsin(np.clip(c / np.hypot(a, b), -1, 1))
        return roll, phase / gear.waves

    return [corner(root), corner(tip), envelope]


def _crossings(
    path: PlungerPath, teeth: Teeth, track: Track, feet: ComplexArray
) -> tuple[NDArray[np.intp], FloatArray, FloatArray]:
    """Return, for each crossing of a normal: which, how far from its foot, and at what turn."""

    def beyond(share: FloatArray, foot: ComplexArray) -> NDArray[np.bool_]:
        return (_placed(path, teeth, *track(share)) / foot).real > teeth.space.base_radius

    scan = np.linspace(0, 1, _SCAN)
    sides = beyond(scan, feet[:, None])
    normals, steps = np.nonzero(np.diff(sides, axis=1))
    low, high = scan[steps], scan[steps + 1]
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        same = beyond(middle, feet[normals]) == sides[normals, steps]
        low, high = np.where(same, middle, low), np.where(same, high, middle)
    roll, turn = track(low)
    return normals, -(_placed(path, teeth, roll, turn) / feet[normals]).imag, turn


def _upright(points: ComplexArray) -> FloatArray:
    return np.stack([-points.imag, points.real], axis=-1)
