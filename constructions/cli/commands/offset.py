"""`geomkit offset`: the equidistant of the contours in a DXF file."""

import math
from collections.abc import Sequence
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from constructions.cli.terminal import (
    JsonFlag,
    check_out_file,
    print_json,
    say,
    warn_and_judge,
)
from geomkit.errors import GeometryError, InputError
from geomkit.files import write_file

if TYPE_CHECKING:
    from geomkit.contours import Contours
    from geomkit.geometry import Chain, Offset

_TOLERANCE_SHARE = 1e-6  # of the result's size, as in the kernel
_LISTED = 6  # contours or defects that are printed one by one


# The kernel's enums are repeated here so that `--help` need not import it.
class Side(StrEnum):
    INSIDE = "inside"
    OUTSIDE = "outside"
    LEFT = "left"
    RIGHT = "right"


class Corner(StrEnum):
    ROUND = "round"
    SHARP = "sharp"
    CUT = "cut"


def offset(
    source: Annotated[Path, typer.Argument(metavar="IN.dxf", help="The drawing of the part.")],
    distance: Annotated[float, typer.Option(metavar="D", help="In the file's units.")],
    side: Annotated[
        Side,
        typer.Option(
            case_sensitive=False,
            help="Inside or outside the material; left or right of each curve as it was drawn.",
        ),
    ],
    out: Annotated[Path, typer.Option(metavar="OUT.dxf", help="The result alone, 1:1.")],
    tolerance: Annotated[
        float | None, typer.Option(metavar="T", help="[default: a millionth of the size]")
    ] = None,
    layer: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Read only this layer; may repeat.")
    ] = None,
    gap: Annotated[
        float | None, typer.Option(metavar="G", help="Join ends this near.  [default: up to 0.02]")
    ] = None,
    frame: Annotated[
        bool | None, typer.Option(help="Whether a rectangle around everything is a drawing frame.")
    ] = None,
    corner: Annotated[Corner, typer.Option(case_sensitive=False)] = Corner.ROUND,
    arcs: Annotated[bool, typer.Option("--arcs", help="Write lines and arcs only.")] = False,
    keep_loops: Annotated[bool, typer.Option("--keep-loops", help="Do not trim.")] = False,
    json: JsonFlag = False,
) -> None:
    """Offset the contours of a DXF file."""
    from geomkit import geometry
    from geomkit.contours import read_contours
    from geomkit.sheet import contour_dxf

    _check_lengths(distance, tolerance)
    check_out_file(out, ".dxf", source)
    drawing = read_contours(source, layers=layer, gap=gap)
    groups, notes = _groups(drawing, side, frame)
    if tolerance is None:
        boxes = [chain.bounds() for group in groups for chain in group]
        tolerance = _TOLERANCE_SHARE * (max(max(b.width, b.height) for b in boxes) + distance)
    share = tolerance / 2  # the other half goes to fitting arcs, or to writing arcs as splines
    try:
        results = [
            geometry.offset(
                group if group[1:] else group[0], distance, side, corner, share, not keep_loops
            )
            for group in groups
        ]
        chains = [chain for result in results for chain in result.contours]
        chains = [geometry.biarcs(chain, share) for chain in chains] if arcs else chains
    except GeometryError as error:
        raise InputError(f"{source}: {error}") from None
    write_file(out, contour_dxf({"OFFSET": chains}, tolerance=share, insunits=drawing.unit_code))
    notes += _changes(groups, results, keep_loops)
    nothing = f"nothing is left at {distance:g} {side}: the part is too narrow; {out} is empty"
    problems = [*drawing.problems, *([] if chains else [nothing])]
    summary = {
        "units": drawing.units,
        "tolerance": tolerance,
        "contours": list(map(_figures, chains)),
    }
    if json:
        print_json({**summary, "notes": notes, "problems": problems, "files": [out]})
    else:
        _print_result(chains, drawing.units or "not stated", out)
    warn_and_judge(source, notes, problems)


def _check_lengths(distance: float, tolerance: float | None) -> None:
    if not 0 < distance < math.inf:
        raise InputError(
            f"--distance {distance:g}: give a positive length; --side sets the direction"
        )
    if tolerance is not None and not 0 < tolerance < math.inf:
        raise InputError(f"--tolerance {tolerance:g}: give a positive length")


def _groups(
    drawing: "Contours", side: Side, frame: bool | None
) -> tuple[list[list["Chain"]], list[str]]:
    """What is offset together: the whole material, or each curve alone. And the notes."""
    from geomkit.contours.part import find_part, without_frame

    if side in (Side.INSIDE, Side.OUTSIDE):
        part = find_part(drawing, frame=frame)
        return [[*part.outlines, *part.holes]], list(part.notes)
    chains, notes = without_frame(drawing, frame)
    if not chains:
        raise InputError(f"{drawing.path}: {notes[-1]}")
    return [[chain] for chain in chains], notes


def _changes(
    groups: Sequence[Sequence["Chain"]], results: Sequence["Offset"], kept: bool
) -> list[str]:
    from geomkit.contours.joining import place

    notes = []
    for kind, what in (
        ("loop", "bend(s) tighter than the distance"),
        ("corner", "inner corner(s)"),
    ):
        found = [d.point for result in results for d in result.defects if d.kind == kind]
        if found:
            places = ", ".join(map(place, found[:_LISTED])) + (" ..." if found[_LISTED:] else "")
            notes.append(f"loops {'kept' if kept else 'trimmed'} at {len(found)} {what}: {places}")
    before, after = sum(map(len, groups)), sum(len(result.contours) for result in results)
    if after not in (0, before):
        notes.append(f"{before} contour(s) became {after}: some vanished, merged or split")
    return notes


def _figures(chain: "Chain") -> dict[str, object]:
    return {
        "closed": chain.closed,
        "pieces": len(chain.pieces),
        "length": chain.length(),
        "area": abs(chain.area()) if chain.closed else None,
    }


def _print_result(chains: Sequence["Chain"], units: str, out: Path) -> None:
    say(f"Wrote {len(chains)} contour(s) to {out}; units: {units}")
    for chain in chains[:_LISTED]:
        shape = f"closed, area {abs(chain.area()):.8g}" if chain.closed else "open"
        say(f"  {shape}, length {chain.length():.8g}, {len(chain.pieces)} piece(s)")
