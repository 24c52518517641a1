"""What all panels of a sheet share: language, units and text heights."""

import math
from typing import NamedTuple

from geomkit.language import Lang
from geomkit.sheet.drawing.text import format_number
from geomkit.units import MILLIMETRES, Units


def format_length(value: float, lang: Lang, units: Units) -> str:
    """A length in `units`, to 0.01 mm; a small one to three digits, as far as a nanometre."""
    decimals = 2 + round(math.log10(MILLIMETRES[units]))
    if 0 < abs(value) < 10.0 ** (2 - decimals):
        decimals = min(2 - math.floor(math.log10(abs(value))), decimals + 4)
    return format_number(value, lang, decimals, trim=True)


class Style(NamedTuple):
    """Text heights are in mm, from the series of GOST 2.304."""

    lang: Lang = "en"
    units: Units = "mm"
    heading: float = 5.0
    label: float = 3.5
    body: float = 2.5
