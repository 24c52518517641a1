"""Constructions as recorded steps: the parts that `geomkit.Construction` is made of."""

from geomkit.engine.elements import Amount, CurveElement, Element, Number, PointElement
from geomkit.engine.instruments import Exact, Instrument, Pencil, Rounded
from geomkit.engine.steps import Role, Step
from geomkit.engine.uncertainty import Cause, Spread, Spreads, spreads

__all__ = [
    "Amount",
    "Cause",
    "CurveElement",
    "Element",
    "Exact",
    "Instrument",
    "Number",
    "Pencil",
    "PointElement",
    "Role",
    "Rounded",
    "Spread",
    "Spreads",
    "Step",
    "spreads",
]
