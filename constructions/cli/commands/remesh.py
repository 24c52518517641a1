"""`geomkit remesh`: an STL from CAD becomes a mesh fit for simulation."""

from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from constructions.cli.terminal import (
    JsonFlag,
    check_out_file,
    print_json,
    print_table,
    say,
    warn_and_judge,
)
from geomkit.errors import InputError
from geomkit.files import write_files

if TYPE_CHECKING:
    from geomkit.mesh import Quality, Remeshed


def remesh(
    source: Annotated[Path, typer.Argument(metavar="IN.stl", help="Binary or ASCII STL.")],
    size: Annotated[float, typer.Option(metavar="H", help="Mean edge, in the file's units.")],
    out: Annotated[
        Path, typer.Option(metavar="OUT.stl", help="The new mesh; its picture goes beside it.")
    ],
    json: JsonFlag = False,
) -> None:
    """Remesh an STL to near-equilateral triangles of a given size."""
    from geomkit import mesh
    from geomkit.mesh.picture import comparison_png

    check_out_file(out, ".stl", source)
    surface = mesh.read_stl(source)
    try:
        result = mesh.remesh(surface, size)
    except InputError as error:
        raise InputError(f"{source}: {error}") from None
    files = write_files(
        out.parent,
        {
            out.name: mesh.stl_bytes(result.surface),
            f"{out.stem}.png": comparison_png(surface, result),
        },
    )
    if json:
        print_json({**_figures(result), "files": files})
    else:
        _print_figures(result)
        say(f"Wrote {files[0]} and {files[1]}")
    warn_and_judge(source, result.notes, result.problems)


def _figures(result: "Remeshed") -> dict[str, object]:
    return {
        "size": result.size,
        "before": asdict(result.before),
        "after": asdict(result.after),
        "distance": result.distance,
        "volume_change": result.volume_change,
        "notes": result.notes,
        "problems": result.problems,
    }


def _print_figures(result: "Remeshed") -> None:
    before, after = _column(result.before, result.size), _column(result.after, result.size)
    change = result.volume_change
    rows = [
        *((name, before[name], after[name]) for name in before),
        ("Volume change", "", "none" if change is None else f"{change:+.3%}"),
        ("Distance from the source", "", f"{result.distance:.3g}"),
    ]
    print_table((f"h = {result.size:g}", "Before", "After"), rows)


def _column(quality: "Quality", size: float) -> dict[str, str]:
    faults = {"open": quality.open_edges, "non-manifold": quality.non_manifold_edges}
    return {
        "Surface": ", ".join(name for name, count in faults.items() if count) or "watertight",
        "Triangles": str(quality.triangles),
        "Least angle": f"{quality.least_angle:.1f}°",
        "Share at 30° or more": f"{quality.good_share:.2%}",
        "Mean edge / h": f"{quality.mean_edge / size:.3f}",
        "Volume": "none" if quality.volume is None else f"{quality.volume:.6g}",
    }
