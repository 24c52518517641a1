"""A whole design, and the rules that tie its tables together."""

import math
from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from constructions.cam.design.phases import MOST_PHASES, PhaseDesign, check_cycle, lift_levels
from constructions.cam.design.tables import (
    Cam,
    Export,
    Follower,
    Graphic,
    Limits,
    Loads,
    Materials,
)
from constructions.sheet_options import SheetOptions
from constructions.validation import DesignFile, KeyFault
from geomkit.files import PathLike, read_toml
from geomkit.units import MILLIMETRES, Units

SHORTEST_MM = 0.005  # five times the accuracy of the exported profile
LONGEST_MM = 100_000.0


class Design(DesignFile):
    """A cam as the user asks for it. Lengths are in `units`, angles in degrees."""

    units: Units = "mm"
    cam: Cam = Field(default_factory=Cam)
    follower: Follower
    limits: Limits = Field(default_factory=Limits)
    motion: Annotated[tuple[PhaseDesign, ...], Field(max_length=MOST_PHASES)] = ()
    """Empty only in a design that describes a follower for `analyze`."""
    graphic: Graphic = Field(default_factory=Graphic)
    sheet: SheetOptions = Field(default_factory=SheetOptions)
    loads: Loads | None = None
    materials: Materials | None = None
    export: Export = Field(default_factory=Export)

    @property
    def millimetre(self) -> float:
        """One millimetre in the design's units."""
        return 1 / MILLIMETRES[self.units]

    @property
    def given_prime_radius(self) -> float | None:
        """The prime radius that the design fixes by either key; None if it is to be sized."""
        if self.cam.prime_radius is not None or self.cam.base_radius is None:
            return self.cam.prime_radius
        return self.cam.base_radius + self.given_roller_radius

    @property
    def given_roller_radius(self) -> float:
        """Zero for other tips, and for a roller yet to be chosen."""
        radius = self.follower.roller_radius
        return radius if self.follower.tip == "roller" and isinstance(radius, float) else 0.0

    def pressure_limit(self, phase_kind: str) -> float | None:
        """The pressure angle allowed in a phase of this kind, in degrees; None if any is."""
        limits = self.limits
        if phase_kind == "return":
            in_groove = limits.pressure_angle if self.cam.closure == "groove" else None
            return limits.pressure_angle_return or in_groove
        return limits.pressure_angle if phase_kind == "rise" else None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.motion:
            check_cycle(self.motion)
        self._check_sizes()
        self._check_radii()
        self._check_follower()
        self._check_requests()
        if any(phase.is_cut for phase in self.motion):
            self._check_cut()
        return self

    def _check_sizes(self) -> None:
        lengths = {
            f"{name}.{key}": getattr(table, key)
            for name, table, keys in (
                ("cam", self.cam, ("prime_radius", "base_radius", "width", "bore")),
                ("follower", self.follower, ("roller_radius", "arm_length", "centre_distance")),
                ("limits", self.limits, ("curvature_radius",)),
                ("export", self.export, ("cutter_radius",)),
            )
            for key in keys
        }
        if self.follower.kind == "translating":
            lengths["motion.lift"] = max(lift_levels(self.motion))
        least, most = SHORTEST_MM * self.millimetre, LONGEST_MM * self.millimetre
        for key, length in lengths.items():
            if isinstance(length, float) and length and not least <= length <= most:
                raise KeyFault(
                    key,
                    f"{length:g} {self.units} is outside the limits of {least:g} to {most:g} "
                    f"{self.units}; check `units`",
                )

    def _check_radii(self) -> None:
        prime, base, roller = self.cam.prime_radius, self.cam.base_radius, self.given_roller_radius
        if base and self.follower.tip == "roller" and not roller:
            raise KeyFault(
                "cam.base_radius", 'with roller_radius = "best", give prime_radius instead'
            )
        if prime and base and not math.isclose(prime, base + roller, rel_tol=1e-9):
            raise KeyFault(
                "cam.base_radius",
                f"disagrees with prime_radius, which makes it {prime - roller:g}; keep one of them",
            )
        if prime and prime <= roller:
            raise KeyFault(
                "cam.prime_radius",
                f"{prime:g} is not more than the roller_radius {roller:g}, which leaves no cam; "
                "enlarge it, or use a smaller roller",
            )

    def _check_follower(self) -> None:
        follower, prime = self.follower, self.given_prime_radius
        if follower.tip == "flat" and self.cam.closure == "groove":
            raise KeyFault(
                "cam.closure", 'a flat face cannot run in a groove; use "spring", or a roller'
            )
        if follower.kind == "oscillating":
            swing, most = max(lift_levels(self.motion)), 90 if follower.tip == "flat" else 180
            if swing >= most:
                raise KeyFault(
                    "motion.lift",
                    f"a rocker's lift is its swing in degrees, and {swing:g}° is not under {most}°",
                )
        elif follower.tip != "flat" and follower.offset != "best":
            reach = prime or LONGEST_MM * self.millimetre
            if abs(follower.offset) >= reach:
                raise KeyFault(
                    "follower.offset",
                    f"{follower.offset:g} is at or beyond the prime radius {reach:g}, so the "
                    "follower would miss the cam; reduce the offset, or enlarge the radius",
                )

    def _check_cut(self) -> None:
        """This law is searched for on a known cam, so nothing is left to size."""
        follower = self.follower
        for key, holds, need in (
            ("follower.kind", follower.kind == "translating", "a translating follower"),
            ("follower.tip", follower.tip != "flat", "a roller or a knife edge"),
            ("follower.offset", follower.offset != "best", "a number here"),
            ("follower.roller_radius", follower.roller_radius != "best", "a number here"),
            ("cam.speed_rpm", self.cam.speed, "the cam's speed"),
            ("cam.prime_radius", self.given_prime_radius, "the prime or the base radius"),
            ("limits.pressure_angle", self.limits.pressure_angle, "the allowed pressure angle"),
        ):
            if not holds:
                raise KeyFault(key, f"the cutting-speed law needs {need}")

    def _check_requests(self) -> None:
        if self.export.stl and self.cam.width is None:
            raise KeyFault("cam.width", "is missing, and export.stl needs it")
        if self.limits.contact_stress and not (self.loads and self.materials and self.cam.width):
            raise KeyFault(
                "limits.contact_stress",
                "cannot be checked without [loads], [materials] and cam.width",
            )
        if self.loads is None:
            return
        wanted, other = "mass", "inertia"
        if self.follower.kind == "oscillating":
            wanted, other = other, wanted
        if getattr(self.loads, other) and not getattr(self.loads, wanted):
            raise KeyFault(
                f"loads.{wanted}",
                f"is missing; the {self.follower.kind} follower needs it, not {other}",
            )


def design_from_dict(data: Mapping[str, Any], source: str = "design") -> Design:
    """Return the design in these tables, or raise an InputError naming source, key and mend."""
    return Design.parse(data, source)


def load_design(path: PathLike) -> Design:
    """Return the design in a TOML file."""
    return design_from_dict(read_toml(path), str(path))
