"""The outlines of the gear's teeth and of the plungers. Roots are drawn without fillets."""

import math
from collections.abc import Iterable

import numpy as np

from constructions.gear.analytic.path import PlungerPath
from constructions.gear.teeth import Flanks, Teeth
from geomkit.geometry import (
    Arc,
    Chain,
    Curve,
    FloatArray,
    Parametric,
    Point,
    Segment,
    Transform,
    to_cubics,
)

_TOLERANCE = 1e-5  # of the flank's height
_SHANK = 2.0  # how much of a plunger is drawn below its tooth, in heights of the tooth
_CENTRE = Point(0.0, 0.0)


def flank_rolls(flanks: Flanks) -> FloatArray:
    """Return the angles through which the string has unwound at a flank's two ends."""
    radii = np.array([flanks.inner_radius, flanks.outer_radius])
    return np.asarray(np.sqrt((radii / flanks.base_radius) ** 2 - 1))


def gear_outline(path: PlungerPath, teeth: Teeth, spaces: Iterable[int]) -> Chain:
    """Return these spaces, each between two half teeth. The plunger starts in space 0."""
    pitch, inner = math.tau / path.gear.gear_teeth, teeth.space.inner_radius
    half = teeth.space.half_angle(inner)
    before = Arc(_CENTRE, inner, (math.pi - pitch) / 2, pitch / 2 - half)
    one = [before, *_tooth(teeth.space), Arc(_CENTRE, inner, math.pi / 2 + half, pitch / 2 - half)]
    turns = [Transform.rotation((number + 0.5) * pitch, _CENTRE) for number in spaces]
    return Chain([piece.transform(turn) for turn in turns for piece in one])


def plunger_outline(path: PlungerPath, teeth: Teeth, turn: float) -> Chain:
    """Return the plunger when the generator is `turn` radians past its top."""
    plunger = teeth.plunger
    tooth = _tooth(plunger)
    shank = Point(0.0, _SHANK * (plunger.outer_radius - plunger.inner_radius))
    left, right = tooth[-1].end, tooth[0].start
    body = [Segment(left, left - shank), Segment(left - shank, right - shank)]
    slide = Transform.translation(0, float(path.radius(turn)) - plunger.reference_radius)
    outline = Chain([*tooth, *body, Segment(right - shank, right)], closed=True)
    return outline.transform(Transform.rotation(float(path.lag(turn)), _CENTRE) @ slide)


def _tooth(flanks: Flanks) -> list[Curve]:
    """Return the right flank, the land and the left flank, about +y."""
    start = math.pi / 2 - flanks.half_angle(flanks.base_radius)

    def involute(roll: FloatArray) -> FloatArray:
        point = flanks.base_radius * np.exp(1j * (start + roll)) * (1 - 1j * roll)
        return np.stack([point.real, point.imag], axis=-1)

    inner, outer = flank_rolls(flanks)
    tolerance = _TOLERANCE * (flanks.outer_radius - flanks.inner_radius)
    right = to_cubics(Parametric(involute, (inner, outer)), tolerance)
    half = flanks.half_angle(flanks.outer_radius)
    land = Arc(_CENTRE, flanks.outer_radius, math.pi / 2 - half, 2 * half)
    return [right, land, right.transform(Transform.mirror(_CENTRE, (0, 1))).reversed()]
