"""What all panels of a sheet share: language, units and text heights."""

from typing import NamedTuple

from geomkit.language import Lang
from geomkit.units import Units


class Style(NamedTuple):
    """Text heights are in mm, from the series of GOST 2.304."""

    lang: Lang = "en"
    units: Units = "mm"
    heading: float = 5.0
    label: float = 3.5
    body: float = 2.5
