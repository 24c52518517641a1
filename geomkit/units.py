"""The units of length that a construction, a design or a drawing may be in."""

from typing import Literal

from geomkit.errors import InputError
from geomkit.language import Lang, pick

Units = Literal["mm", "m", "in"]

MILLIMETRES: dict[Units, float] = {"mm": 1.0, "m": 1000.0, "in": 25.4}
_RUSSIAN = {"mm": "мм", "m": "м", "in": "дюйм"}


def check_units(name: object) -> Units:
    """Return the units of this name, or refuse it."""
    for units in MILLIMETRES:
        if units == name:
            return units
    raise InputError(f"units {name!r} are not known: use mm, m or in")


def unit_name(units: Units, lang: Lang) -> str:
    """The unit as `lang` writes it."""
    return pick(lang, units, _RUSSIAN[units])
