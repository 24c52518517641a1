"""The path of a plunger's point in the gear's frame.

The gear's centre is the origin, and one of its teeth points down along +y. The plunger starts at
the top of its stroke in the space to the left, and ends at the bottom, under that tooth.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from constructions.gear.design import Gear, GearDesign
from constructions.gear.teeth import settled_mean
from geomkit.geometry import FloatArray


@dataclass(frozen=True)
class PlungerPath:
    """`turn` is the generator's angle past the plunger's top, in radians."""

    gear: Gear
    mean_radius: float

    def radius(self, turn: ArrayLike) -> FloatArray:
        phase = self.gear.waves * np.asarray(turn, dtype=float)
        return np.asarray(self.mean_radius + self.gear.eccentricity * np.cos(phase))

    def lag(self, turn: ArrayLike) -> FloatArray:
        """The angle from the tooth's axis to the plunger's."""
        return np.asarray(np.subtract(math.pi / self.gear.waves, turn) / self.gear.exact_ratio)

    def point(self, turn: ArrayLike) -> FloatArray:
        radius, lag = self.radius(turn), self.lag(turn)
        return np.stack([-radius * np.sin(lag), radius * np.cos(lag)], axis=-1)

    def mesh_angle(self, turn: ArrayLike) -> FloatArray:
        """The acute angle between the path's tangent and the tooth's axis."""
        waves = self.gear.waves
        sinking = self.gear.eccentricity * waves * np.sin(waves * np.asarray(turn, dtype=float))
        angle = self.lag(turn) + np.arctan2(self.radius(turn) / self.gear.exact_ratio, sinking)
        return np.asarray(np.minimum(angle, math.pi - angle), dtype=float)


def mean_angle(design: GearDesign) -> float:
    """Return the design's mean mesh angle: given, or the mean of its active stretch's two ends."""
    ends = np.radians([design.mesh.entry_angle, design.mesh.exit_angle or 0])
    return settled_mean(
        design, lambda radius: float(PlungerPath(design.gear, radius).mesh_angle(ends).mean())
    )
