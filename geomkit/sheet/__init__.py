"""Drawing sheets as DXF, PDF, PNG and SVG, and bare contours as DXF."""

from geomkit.sheet.default import construction_sheet
from geomkit.sheet.dxf.contours import contour_dxf
from geomkit.sheet.figure.figure import Figure
from geomkit.sheet.figure.items import Angle, Item, Length, Mark, Radius, Stroke
from geomkit.sheet.figure.scales import Factor
from geomkit.sheet.frame import TitleBlock
from geomkit.sheet.layout import Column, Panel, Row
from geomkit.sheet.panels.notes import Notes
from geomkit.sheet.panels.plot import Limit, Plot, Series
from geomkit.sheet.panels.table import Table
from geomkit.sheet.sheet import Sheet
from geomkit.sheet.views import view_items

__all__ = [
    "Angle",
    "Column",
    "Factor",
    "Figure",
    "Item",
    "Length",
    "Limit",
    "Mark",
    "Notes",
    "Panel",
    "Plot",
    "Radius",
    "Row",
    "Series",
    "Sheet",
    "Stroke",
    "Table",
    "TitleBlock",
    "construction_sheet",
    "contour_dxf",
    "view_items",
]
