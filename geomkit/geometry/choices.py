"""Options given as enums or as plain strings."""

from enum import StrEnum
from typing import TypeVar

from geomkit.errors import GeometryError

_Option = TypeVar("_Option", bound=StrEnum)


def choose(options: type[_Option], value: str, what: str) -> _Option:
    try:
        return options(str(value).lower())
    except ValueError:
        raise GeometryError(f"The {what} is one of {', '.join(options)}, not {value!r}.") from None
