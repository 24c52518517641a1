"""The design file of a plunger gear. Lengths are millimetres, angles degrees."""

import math
from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from constructions.sheet_options import SheetOptions
from constructions.validation import (
    Count,
    DesignFile,
    KeyFault,
    NonNegative,
    Number,
    Positive,
    Table,
)
from geomkit.files import PathLike, read_toml

# The envelope takes intervals squared crossings; a course sheet has 12 to 24.
MOST_INTERVALS = 180
# Past this, the shifts grow without bound and a flank is more a floor than a wall.
STEEPEST_MEAN = 70.0
# A ratio such as 55/3 has to be typed rounded.
_WHOLE_TEETH = 0.02
# The shifts are for a gear nearly as large as the plungers' wheel: within this share of it.
_RATIO_REACH = 0.25


class Gear(Table):
    tool_angle: Annotated[Number, Field(ge=10, le=45)]
    module: Annotated[Number, Field(ge=0.05, le=100)]
    plungers: Annotated[Count, Field(ge=2, le=1000)]
    multiplicity: Annotated[Count, Field(ge=1, le=20)] = 1
    waves: Annotated[Count, Field(ge=1, le=4)] = 2
    eccentricity: Positive
    ratio: Annotated[Number, Field(ge=2, le=20_000)] | None = None

    @model_validator(mode="after")
    def _suitable_ratio(self) -> Self:
        if self.ratio and abs(self.ratio * self.waves - self.gear_teeth) > _WHOLE_TEETH:
            raise KeyFault(
                "ratio",
                f"with {self.waves} waves it needs a gear of {self.ratio * self.waves:g} teeth; "
                f"leave it out, or use {self.natural_ratio:g}",
            )
        if self.ratio and abs(self.ratio / self.natural_ratio - 1) > _RATIO_REACH:
            raise KeyFault(
                "ratio",
                f"is far from the {self.natural_ratio:g} that these plungers give; change "
                "plungers or multiplicity, or leave it out",
            )
        return self

    @property
    def plunger_teeth(self) -> int:
        """Of the wheel that the plungers are cut as; every `multiplicity`-th tooth is there."""
        return self.plungers * self.multiplicity

    @property
    def natural_ratio(self) -> float:
        """The ratio when the gear has one tooth more than the plungers' wheel for each wave."""
        return self.plunger_teeth / self.waves + 1

    @property
    def gear_teeth(self) -> int:
        """Each wave that passes a plunger moves the gear on by one tooth."""
        return round((self.ratio or self.natural_ratio) * self.waves)

    @property
    def exact_ratio(self) -> float:
        """Turns of the generator to one of the gear, with the plungers' cage held."""
        return self.gear_teeth / self.waves

    @property
    def stroke_angle(self) -> float:
        """The generator's turn, in degrees, from a plunger's top to its bottom."""
        return 180 / self.waves


class Mesh(Table):
    """The active stretch, in the generator's angle past the top; or its mean mesh angle."""

    entry_angle: NonNegative = 0.0
    exit_angle: Positive | None = None
    mean_angle: Annotated[Number, Field(ge=5, le=STEEPEST_MEAN)] | None = None

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.exit_angle is None and self.mean_angle is None:
            raise KeyFault("exit_angle", "is missing; give it, or give mean_angle")
        if self.mean_angle is not None and (self.exit_angle or self.entry_angle):
            raise KeyFault("mean_angle", "replaces entry_angle and exit_angle; keep it or them")
        if self.exit_angle is not None and self.entry_angle >= self.exit_angle:
            raise KeyFault("entry_angle", f"must be less than exit_angle, {self.exit_angle:g}")
        return self


class ToothForm(Table):
    addendum: Annotated[Number, Field(ge=0.1, le=2)] = 0.5  # in modules, as in 30° splines
    thinning: NonNegative = 0.0  # off each flank of a plunger, along the normal


class Limits(Table):
    mismatch: Positive | None = None


class Graphic(Table):
    intervals: Annotated[Count, Field(ge=6, le=MOST_INTERVALS)] = 18


class GearDesign(DesignFile):
    """A plunger gear as the user asks for it."""

    units: Literal["mm"] = "mm"
    gear: Gear
    mesh: Mesh
    teeth: ToothForm = Field(default_factory=ToothForm)
    limits: Limits = Field(default_factory=Limits)
    graphic: Graphic = Field(default_factory=Graphic)
    sheet: SheetOptions = Field(default_factory=SheetOptions)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        gear, height = self.gear, self.teeth.addendum * self.gear.module
        if (self.mesh.exit_angle or 0) >= gear.stroke_angle:
            raise KeyFault(
                "mesh.exit_angle",
                f"must be less than {gear.stroke_angle:g}, where the plunger is at its bottom",
            )
        if gear.eccentricity <= height:
            raise KeyFault(
                "gear.eccentricity",
                f"the plungers would never leave the teeth; make it more than the addendum, "
                f"{height:g} mm, or lower teeth.addendum",
            )
        # At a quarter of the pitch radius, a plunger sinks half-way to the gear's centre.
        largest = gear.module * gear.gear_teeth / 8
        if gear.eccentricity > largest:
            raise KeyFault(
                "gear.eccentricity",
                f"is too large for {gear.gear_teeth} teeth of this module; at most {largest:g} mm",
            )
        return self

    @property
    def tool_angle(self) -> float:
        """In radians."""
        return math.radians(self.gear.tool_angle)


def design_from_dict(data: Mapping[str, Any], source: str = "design") -> GearDesign:
    """Return the design in these tables, or raise an InputError naming source, key and mend."""
    return GearDesign.parse(data, source)


def load_design(path: PathLike) -> GearDesign:
    """Return the gear design in a TOML file."""
    return design_from_dict(read_toml(path), str(path))
