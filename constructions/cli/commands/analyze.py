"""`geomkit analyze`: the motion that an existing profile gives."""

import math
from pathlib import Path
from typing import Annotated, Any

import typer

from constructions.cli.terminal import (
    JsonFlag,
    OutFolder,
    default_folder,
    print_json,
    print_table,
    say,
    warn_and_judge,
)
from geomkit.errors import InputError
from geomkit.files import write_files


def analyze(
    design: Annotated[Path, typer.Argument(metavar="DESIGN.toml", help="Gives the follower.")],
    profile: Annotated[
        Path, typer.Argument(metavar="PROFILE.dxf|csv", help="A contour, or measured points.")
    ],
    out: OutFolder = None,
    json: JsonFlag = False,
    centre: Annotated[
        tuple[float, float] | None,
        typer.Option(metavar="X Y", help="The cam's axis in the profile.  [default: 0 0]"),
    ] = None,
    turn: Annotated[
        float, typer.Option(metavar="DEG", help="Turn the profile counter-clockwise first.")
    ] = 0.0,
    layer: Annotated[str | None, typer.Option(help="Read only this DXF layer.")] = None,
    gap: Annotated[float | None, typer.Option(help="Join DXF ends that are this near.")] = None,
) -> None:
    """Recover lift and pressure angle from a cam's profile."""
    from constructions.cam.design import load_design
    from constructions.cam.inverse import analyze as analyze_profile
    from constructions.cam.inverse import read_profile
    from constructions.cam.inverse.files import analysis_files

    if not all(map(math.isfinite, (turn, *(centre or ())))):
        raise InputError("--turn and --centre take finite numbers")
    loaded = load_design(design)
    surface = read_profile(profile, loaded, centre=centre, layer=layer, gap=gap)
    analysis = analyze_profile(loaded, surface, turn=turn)
    summary = analysis.summary()
    files = write_files(default_folder(out, design.stem), analysis_files(analysis))
    if json:
        print_json({**summary, **analysis.columns(), "files": files})
    else:
        _print_summary(summary, "°" if loaded.follower.kind == "oscillating" else loaded.units)
        say(f"Wrote {' and '.join(map(str, files))}")
    warn_and_judge(profile, surface.notes, analysis.problems)


def _print_summary(summary: dict[str, Any], lift_unit: str) -> None:
    length = summary["units"]
    rows = [
        (name, f"{summary[key]:.5g}", unit)
        for name, key, unit in (
            ("Prime radius", "prime_radius", length),
            ("Base radius", "base_radius", length),
            ("Centre distance", "centre_distance", length),
            ("Stroke", "stroke", lift_unit),
            ("Pressure angle, rise", "pressure_angle_rise", "°"),
            ("Pressure angle, return", "pressure_angle_return", "°"),
            ("Largest deviation", "max_deviation", lift_unit),
            ("RMS deviation", "rms_deviation", lift_unit),
        )
        if summary[key] is not None
    ]
    print_table(("", "", ""), rows)
