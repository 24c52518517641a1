"""What a construction records."""

from collections.abc import Mapping
from enum import StrEnum
from typing import NamedTuple, TypedDict

from geomkit.geometry import Curve, Offset, Point

MAIN_VIEW = "main"


class Role(StrEnum):
    """What an object is to the reader of the drawing. It sets the layer and the line."""

    CONSTRUCTION = "construction"
    OUTLINE = "outline"
    AXIS = "axis"
    DASHED = "dashed"
    ALERT = "alert"
    DIMENSION = "dimension"
    UNDRAWN = "undrawn"


class Style(TypedDict, total=False):
    """The keywords that every command takes."""

    label: str | None
    role: Role | str


class View(NamedTuple):
    """One figure of a construction. A diagram is not `to_scale`: its lengths are no part's."""

    title: str = ""
    to_scale: bool = True


class Ref(NamedTuple):
    """An argument that is the result of an earlier step."""

    step: int


Value = Point | Curve | Offset | float
Argument = Ref | float | int | str | bool | tuple["Argument", ...]


class Step(NamedTuple):
    """One command, its inputs and its result. Steps are numbered from 1."""

    number: int
    command: str
    arguments: Mapping[str, Argument]
    value: Value
    label: str | None = None
    role: Role = Role.CONSTRUCTION
    view: str = MAIN_VIEW
    caption: str = ""

    @property
    def parents(self) -> tuple[int, ...]:
        """The numbers of the steps whose results this one uses."""
        found: dict[int, None] = {}
        for argument in self.arguments.values():
            for item in argument if type(argument) is tuple else (argument,):
                if isinstance(item, Ref):
                    found[item.step] = None
        return tuple(found)
