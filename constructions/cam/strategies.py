"""Hypothesis strategies for valid cam designs. They need the extra `strategies`."""

from collections.abc import Sequence
from typing import Any

from hypothesis import strategies as st

from constructions.cam.design import Design, design_from_dict
from geomkit.units import MILLIMETRES

__all__ = ["designs"]

SMOOTH_LAWS = (
    "cycloidal",
    "harmonic",
    "parabolic",
    "linear-acceleration",
    "modified-sine",
    "modified-trapezoid",
    "3-4-5",
    "4-5-6-7",
)
"""The named laws whose velocity is continuous, so that a large enough cam is never undercut."""

_PATTERNS = (
    ("rise", "return"),
    ("rise", "dwell", "return"),
    ("dwell", "rise", "dwell", "return"),
    ("rise", "rise", "return"),
    ("rise", "dwell", "return", "return"),
    ("rise", "return", "rise", "return"),
)
_SHORTEST_PHASE = 50  # degrees
# With these swings, in degrees, some cam keeps the limits whatever the laws and the angles.
_MOST_SWING = {"roller": 24, "knife": 24, "flat": 5}


def designs(
    *,
    kinds: Sequence[str] = ("translating", "oscillating"),
    tips: Sequence[str] = ("roller", "knife", "flat"),
    laws: Sequence[str] = SMOOTH_LAWS,
) -> st.SearchStrategy[Design]:
    """Designs that leave the cam's size to be found, and for which a size exists.

    They vary in units, rotation, closure, follower, limits and motion, and shrink towards a
    central roller with one cycloidal rise and return.
    """
    return design_tables(kinds=kinds, tips=tips, laws=laws).map(design_from_dict)


@st.composite
def design_tables(
    draw: st.DrawFn,
    *,
    kinds: Sequence[str] = ("translating", "oscillating"),
    tips: Sequence[str] = ("roller", "knife", "flat"),
    laws: Sequence[str] = SMOOTH_LAWS,
) -> dict[str, Any]:
    """As `designs`, but as the tables of a design file, to be changed before loading."""
    units = draw(st.sampled_from(list(MILLIMETRES)))

    def length(least_mm: int, most_mm: int) -> float:
        return draw(st.integers(least_mm, most_mm)) / MILLIMETRES[units]

    kind, tip = draw(st.sampled_from(kinds)), draw(st.sampled_from(tips))
    follower: dict[str, Any] = {"kind": kind, "tip": tip}
    if tip == "roller":
        follower["roller_radius"] = length(3, 20)
    if kind == "oscillating":
        stroke = float(draw(st.integers(2, _MOST_SWING[tip])))
        follower["pivot"] = draw(st.sampled_from(["right", "left"]))
        follower["centre_distance" if tip == "flat" else "arm_length"] = length(90, 250)
    else:
        stroke = length(4, 40)
        follower["offset"] = "best" if tip != "flat" and draw(st.booleans()) else length(-10, 10)
    closures = ["spring", "groove"] if tip == "roller" else ["spring"]
    return {
        "units": units,
        "cam": {
            "rotation": draw(st.sampled_from(["ccw", "cw"])),
            "closure": draw(st.sampled_from(closures)),
        },
        "follower": follower,
        "limits": {"pressure_angle": draw(st.integers(25, 45)), "curvature_radius": length(2, 10)},
        "motion": draw(_phases(stroke, laws)),
    }


@st.composite
def _phases(draw: st.DrawFn, stroke: float, laws: Sequence[str]) -> list[dict[str, Any]]:
    pattern = draw(st.sampled_from(_PATTERNS))
    phases = []
    for kind, following in zip(pattern, [*pattern[1:], None], strict=True):
        angle = draw(st.integers(_SHORTEST_PHASE, 360 // len(pattern)))
        phase: dict[str, Any] = {"kind": kind, "angle": angle}
        if kind != "dwell":
            phase["law"] = draw(st.sampled_from(laws))
        if phase.get("law") == "parabolic":
            phase["ratio"] = draw(st.sampled_from([1.0, 1.3, 0.6, 2.0]))
        if kind == "rise":
            phase["lift"] = stroke / 2 if pattern[:2] == ("rise", "rise") else stroke
        elif kind == following:
            phase["lift"] = stroke / 3
        phases.append(phase)
    return phases
