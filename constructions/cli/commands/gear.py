"""`geomkit gear`: one plunger gear, by both routes, with all its files."""

from pathlib import Path
from typing import Annotated

import typer

from constructions.cli import terminal
from constructions.cli.terminal import JsonFlag, LangOption, OutFolder


def gear(
    design: Annotated[Path, typer.Argument(metavar="DESIGN.toml", help="The gear's design file.")],
    out: OutFolder = None,
    json: JsonFlag = False,
    lang: LangOption = None,
) -> None:
    """Design an involute plunger gear, graphically and by computation."""
    from constructions.gear import load_design, save_gear, study_gear

    result = study_gear(load_design(design), lang.code if lang else None)
    folder = terminal.default_folder(out, design.stem)
    written = save_gear(result, folder)
    if json:
        terminal.print_json(result.summary() | {"files": written})
    else:
        for table in result.tables():
            terminal.print_table(table.headings, table.texts(result.lang), table.title)
        terminal.print_findings(result.problems, (), result.lang)
        terminal.print_written(folder, written, result.lang)
    if result.problems:
        raise typer.Exit(terminal.EXIT_CHECK_FAILED)
