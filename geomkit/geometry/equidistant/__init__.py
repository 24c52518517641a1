"""Equidistants: `route` -> `raw` (`joints`, `corners`, `cusps`) -> `trimming` -> `contours`."""

from geomkit.geometry.equidistant.pipeline import offset
from geomkit.geometry.equidistant.result import Corner, Defect, DefectKind, Offset, Side

__all__ = ["Corner", "Defect", "DefectKind", "Offset", "Side", "offset"]
