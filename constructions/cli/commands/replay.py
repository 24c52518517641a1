"""`geomkit replay`: a saved protocol again, with other numbers or another instrument."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from constructions.cli.terminal import (
    JsonFlag,
    LangOption,
    Language,
    print_json,
    print_table,
    say,
    warn,
)
from geomkit.errors import InputError, StepError
from geomkit.files import parse_number

if TYPE_CHECKING:
    from geomkit.engine import Spread, Spreads, Step

_NOTICED_SHARE = 0.05  # of a variance: lesser causes are left to --json


def replay(
    protocol: Annotated[
        Path, typer.Argument(metavar="PROTOCOL.json", help="A saved construction.")
    ],
    settings: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="NAME=VALUE", help="Change a parameter; may repeat."),
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Save as .dxf .pdf .png .svg .steps.pdf .html or .json."),
    ] = None,
    up_to: Annotated[
        int | None, typer.Option(metavar="STEP", min=1, help="Stop after this step.")
    ] = None,
    digits: Annotated[
        int | None, typer.Option(metavar="N", help="As in CAD, typed values keeping N decimals.")
    ] = None,
    pencil: Annotated[
        int | None, typer.Option(metavar="SEED", help="As by pencil; a seed repeats its errors.")
    ] = None,
    scale: Annotated[
        str | None,
        typer.Option(
            metavar="S", help="The scale of the pencil's drawing: 2, 2:1 or 1:2.  [default: 1]"
        ),
    ] = None,
    spread: Annotated[
        int | None,
        typer.Option(
            metavar="N", help="Each value's spread over N pencil replays, and its causes."
        ),
    ] = None,
    lang: LangOption = None,
    json: JsonFlag = False,
) -> None:
    """Replay a saved construction, and print what it measures."""
    from geomkit import Construction
    from geomkit.engine import Pencil, Rounded, spreads

    changes = dict(map(_setting, settings or ()))
    if digits is not None and (pencil, spread) != (None, None):
        raise InputError("--digits is for CAD, --pencil and --spread for paper: choose one")
    if scale is not None and (pencil, spread) == (None, None):
        raise InputError("--scale is the pencil's: add --pencil SEED or --spread N")
    hand = Pencil(pencil or 0, _scale(scale or "1"))
    instrument = Rounded(digits) if digits is not None else None if pencil is None else hand
    saved = Construction.load(protocol)
    try:
        exact = saved.replay(changes, up_to=up_to)
        drawn = exact.replay(instrument=instrument) if instrument else exact
        found = None if spread is None else spreads(exact, hand, runs=spread)
    except (InputError, StepError) as error:
        raise InputError(f"{protocol}: {error}") from None
    files = [] if out is None else [drawn.save(out, lang=(lang or Language.EN).code)]
    result = {
        "title": drawn.title,
        "steps": len(drawn.steps),
        "parameters": exact.parameters,
        "measurements": drawn.measurements,
        "exact": exact.measurements if instrument else None,
        "spreads": found and _spread_figures(found),
        "files": files,
    }
    if json:
        print_json(result)
        return
    say(f"{drawn.title or protocol}: {len(drawn.steps)} steps\n")
    _print_values("Parameter", exact.parameters)
    if instrument or not found:
        _print_values("Measured", drawn.measurements, exact.measurements if instrument else None)
    if found:
        _print_spreads(found)
    for file in files:
        say(f"Wrote {file}")


def _setting(text: str) -> tuple[str, float]:
    name, _, spelt = text.rpartition("=")
    value = parse_number(spelt)
    if not name.strip() or value is None:
        raise InputError(f"--set {text}: write a name and a number, as in R0=60")
    return name.strip(), value


def _scale(text: str) -> float:
    on_paper, colon, true_size = text.partition(":")
    first, second = parse_number(on_paper), parse_number(true_size) if colon else 1.0
    if first is None or second is None or min(first, second) <= 0:
        raise InputError(f"--scale {text}: write a positive number or a ratio, as in 2 or 1:2")
    return first / second


def _spread_figures(found: "Spreads") -> dict[str, object]:
    def figures(spread: "Spread") -> dict[str, object]:
        causes = [
            {
                "step": c.step.number,
                "command": c.step.command,
                "caption": c.step.caption,
                "share": c.share,
            }
            for c in spread.causes
        ]
        names = ("exact", "mean", "deviation", "low", "high")
        return {name: getattr(spread, name) for name in names} | {"causes": causes}

    values = {name: figures(spread) for name, spread in found.values.items()}
    return {"runs": found.runs, "failures": found.failures, "values": values}


def _print_values(
    heading: str, values: dict[str, float], exact: dict[str, float] | None = None
) -> None:
    rows = [
        [name, f"{value:z.8g}"]
        + ([f"{exact[name]:z.8g}", f"{value - exact[name]:+z.3g}"] if exact else [])
        for name, value in values.items()
    ]
    if rows:
        print_table([heading, "Value", *(["Exact", "Error"] if exact else [])], rows)


def _print_spreads(found: "Spreads") -> None:
    blamed: dict[int, Step] = {}
    rows = []
    for name, spread in found.values.items():
        causes = [cause for cause in spread.causes if cause.share >= _NOTICED_SHARE]
        blamed |= {cause.step.number: cause.step for cause in causes}
        rows.append(
            [
                name,
                f"{spread.exact:z.6g}",
                f"{spread.deviation:.3g}",
                f"{spread.low:z.5g} to {spread.high:z.5g}",
                ", ".join(f"{cause.step.number} ({cause.share:.0%})" for cause in causes),
            ]
        )
    header = ["Measured", "Exact", "Std. dev.", "95% of replays", "Steps that cause it"]
    print_table(header, rows, f"Over {found.runs} pencil replays")
    for number, step in sorted(blamed.items()):
        say(f"Step {number}: {_named(step)}")
    for number, count in found.failures.items():
        warn(f"note: step {number} had no solution in {count} of {found.runs} replays")


def _named(step: "Step") -> str:
    from geomkit.engine.wording import command_name

    return " · ".join(filter(None, [command_name(step), step.label, step.caption]))
