"""Where curves meet: closed forms for the common pairs, one general search for the rest."""

from geomkit.geometry.intersection.contact import Contact, Intersection, Overlap
from geomkit.geometry.intersection.dispatch import intersect, self_intersections

__all__ = ["Contact", "Intersection", "Overlap", "intersect", "self_intersections"]
