"""What a figure shows, in the figure's own coordinates."""

from dataclasses import dataclass

from geomkit.engine import Role
from geomkit.geometry import Curve, PointLike
from geomkit.sheet.drawing.pens import Colour


@dataclass(frozen=True, eq=False)
class Stroke:
    """A curve. Its `label` stands by it, on a leader if long; its `legend` goes below.

    With `arrow` it ends in an arrowhead.
    """

    curve: Curve
    role: Role | str = Role.OUTLINE
    label: str = ""
    colour: Colour | None = None
    legend: str = ""
    arrow: bool = False


@dataclass(frozen=True, eq=False)
class Mark:
    """A point, drawn as a small ring. Its label prefers the side at `degrees`, if that is given.

    The marks of one `series` are labelled evenly: all, or every second, or as many as have room.
    """

    point: PointLike
    label: str = ""
    colour: Colour = "black"
    ring: bool = True
    degrees: float | None = None
    series: str = ""


@dataclass(frozen=True, eq=False)
class Length:
    """The dimension from `start` to `end`. It reads `label = value`, or else `text`.

    Its line finds its own place, unless `offset` puts it so many mm of paper to the left.
    """

    start: PointLike
    end: PointLike
    label: str = ""
    text: str = ""
    offset: float | None = None


@dataclass(frozen=True, eq=False)
class Radius:
    """The dimension of a circle, or of its arc between the two angles `degrees`."""

    centre: PointLike
    radius: float
    label: str = ""
    text: str = ""
    degrees: tuple[float, float] = (0.0, 360.0)


@dataclass(frozen=True, eq=False)
class Angle:
    """The dimension of the angle at `vertex`, counter-clockwise from `first` to `second`.

    Its arc finds its own place, unless `radius` is given, in the figure's units.
    """

    vertex: PointLike
    first: PointLike
    second: PointLike
    label: str = ""
    text: str = ""
    radius: float | None = None


Measure = Length | Radius | Angle
Item = Stroke | Mark | Measure
