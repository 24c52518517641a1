"""`geomkit new`: a design to start from."""

from importlib.resources import files
from pathlib import Path
from typing import Annotated

import typer

from constructions.cli.terminal import say
from geomkit.errors import InputError
from geomkit.files import write_file


def new(
    file: Annotated[Path, typer.Argument(metavar="[FILE]", help="The file to create.")] = Path(
        "cam.toml"
    ),
) -> None:
    """Write a commented starter design."""
    try:
        taken = file.exists()
    except OSError as error:
        raise InputError(f"{file}: cannot be written: {error.strerror}") from None
    if taken:
        raise InputError(f"{file}: already exists, and is left as it is; choose another name")
    write_file(file, files("constructions.cam.design").joinpath("starter.toml").read_bytes())
    named = f'"{file}"' if " " in str(file) else file
    say(f"Wrote {file}. Edit it, then run: geomkit cam {named}")
