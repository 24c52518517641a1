"""Contours from users' DXF files."""

from geomkit.contours.joining import Gap
from geomkit.contours.part import Part, find_part
from geomkit.contours.reading import Contours, read_contours

__all__ = ["Contours", "Gap", "Part", "find_part", "read_contours"]
