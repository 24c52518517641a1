"""Similarities: the maps under which circles stay circles."""

from __future__ import annotations

import cmath
from dataclasses import dataclass
from typing import TypeVar

from numpy.typing import ArrayLike

from geomkit.errors import GeometryError
from geomkit.geometry.arrays import ComplexArray, FloatArray, to_complex, to_pairs
from geomkit.geometry.point import PointLike, as_complex
from geomkit.geometry.tolerance import finite

_Z = TypeVar("_Z", complex, ComplexArray)


@dataclass(frozen=True, slots=True)
class Transform:
    """The map z -> factor * z + shift of the complex plane; if `mirrored`, y is negated first.

    `Transform()` is the identity, and `a @ b` applies b, then a.
    """

    factor: complex = 1 + 0j
    shift: complex = 0j
    mirrored: bool = False

    def __post_init__(self) -> None:
        if not (self.factor and cmath.isfinite(self.factor) and cmath.isfinite(self.shift)):
            raise GeometryError("A transform needs finite numbers and a scale other than zero.")

    @staticmethod
    def translation(dx: float, dy: float) -> Transform:
        return Transform(shift=complex(dx, dy))

    @staticmethod
    def rotation(angle: float, centre: PointLike = (0.0, 0.0)) -> Transform:
        """Turn counter-clockwise by `angle` radians."""
        factor = cmath.rect(1.0, finite(angle, "angle"))
        return Transform(factor, as_complex(centre) * (1 - factor))

    @staticmethod
    def scaling(k: float, centre: PointLike = (0.0, 0.0)) -> Transform:
        return Transform(complex(k), as_complex(centre) * (1 - k))

    @staticmethod
    def mirror(p: PointLike, q: PointLike) -> Transform:
        """Reflect in the line through two points."""
        origin = as_complex(p)
        axis = as_complex(q) - origin
        if not axis:
            raise GeometryError("The two points of a mirror's axis coincide.")
        factor = axis / axis.conjugate()
        return Transform(factor, origin - factor * origin.conjugate(), mirrored=True)

    @property
    def scale(self) -> float:
        """The factor by which lengths grow."""
        return abs(self.factor)

    def __matmul__(self, first: Transform) -> Transform:
        return Transform(
            self.vector(first.factor), self.position(first.shift), self.mirrored != first.mirrored
        )

    def inverse(self) -> Transform:
        linear = Transform(
            1 / (self.factor.conjugate() if self.mirrored else self.factor), 0j, self.mirrored
        )
        return Transform(linear.factor, -linear.vector(self.shift), self.mirrored)

    def apply(self, points: ArrayLike) -> FloatArray:
        """Map an array of points of shape (..., 2)."""
        return to_pairs(self.position(to_complex(points)))

    def vector(self, z: _Z) -> _Z:
        """Map directions given as complex numbers."""
        return self.factor * (z.conjugate() if self.mirrored else z)

    def position(self, z: _Z) -> _Z:
        """Map points given as complex numbers."""
        return self.vector(z) + self.shift
