"""The units of length that a construction, a design or a drawing may be in."""

import math
from typing import Literal

from geomkit.errors import InputError
from geomkit.language import Lang, format_number, pick

Units = Literal["mm", "m", "in"]

MILLIMETRES: dict[Units, float] = {"mm": 1.0, "m": 1000.0, "in": 25.4}
# By the code in a DXF file's $INSUNITS: the unit's name, and its length in millimetres.
DXF_UNITS = {
    1: ("in", 25.4),
    2: ("ft", 304.8),
    4: ("mm", 1.0),
    5: ("cm", 10.0),
    6: ("m", 1000.0),
    7: ("km", 1e6),
    9: ("mil", 0.0254),
    10: ("yd", 914.4),
    13: ("µm", 0.001),
    14: ("dm", 100.0),
}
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


def format_length(value: float, lang: Lang, units: Units) -> str:
    """A length in `units`, to 0.01 mm; a small one to three digits, as far as a nanometre."""
    decimals = 2 + round(math.log10(MILLIMETRES[units]))
    if 0 < abs(value) < 10.0 ** (2 - decimals):
        decimals = min(2 - math.floor(math.log10(abs(value))), decimals + 4)
    return format_number(value, lang, decimals, trim=True)
