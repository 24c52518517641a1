"""What an intersection is."""

from __future__ import annotations

from enum import StrEnum
from typing import NamedTuple

from geomkit.geometry.point import Point


class Contact(StrEnum):
    CROSSING = "crossing"
    """The curves meet at an angle, even if one of them ends there."""
    TANGENT = "tangent"
    """They share one point and their direction at it."""
    OVERLAP = "overlap"
    """They share a stretch."""


class Overlap(NamedTuple):
    """The parameters at the two ends of a shared stretch, in the first curve's direction."""

    first: tuple[float, float]
    second: tuple[float, float]


class Intersection(NamedTuple):
    """A common point, with its parameter on each curve; for an overlap, where that starts."""

    point: Point
    first: float
    second: float
    kind: Contact
    overlap: Overlap | None = None

    def swapped(self) -> Intersection:
        """The same crossing or tangency, seen from the other curve."""
        return Intersection(self.point, self.second, self.first, self.kind)
