"""The units of length that a drawing may be in."""

from typing import Literal

from geomkit.errors import InputError

Units = Literal["mm", "m", "in"]

MILLIMETRES: dict[Units, float] = {"mm": 1.0, "m": 1000.0, "in": 25.4}


def check_units(units: str) -> None:
    """Refuse a unit that is not known."""
    if units not in MILLIMETRES:
        raise InputError(f"units {units!r} are not known: use mm, m or in")
