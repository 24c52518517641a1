"""The construction that scripts use: a board that can also be saved, loaded and shown."""

from pathlib import Path
from typing import Literal, Self

from geomkit.engine.board import Board
from geomkit.engine.protocol import parse_protocol, protocol_bytes
from geomkit.errors import InputError
from geomkit.files import PathLike, read_text, write_file
from geomkit.language import Lang

_SHEETS = (".dxf", ".pdf", ".png", ".svg")


class Construction(Board):
    """Records drawing commands as steps, which can be replayed, measured, saved and drawn.

    Lengths are in `units`, "mm", "m" or "in"; angles are degrees, counter-clockwise.
    """

    @classmethod
    def load(cls, path: PathLike) -> Self:
        """Read a protocol file, and carry out its steps."""
        return parse_protocol(read_text(path), cls, str(path))

    def save(
        self,
        path: PathLike,
        *,
        lang: Lang = "en",
        frame: Literal["eskd", "plain", "none"] = "eskd",
        paper: Literal["A4", "A3", "A2", "A1"] | None = None,
    ) -> Path:
        """Write what the name asks for: a sheet (.dxf .pdf .png .svg), a page for each step
        (.steps.pdf), the player (.html) or the protocol (.json)."""
        # Imported here: the drawing libraries take longer to load than most scripts to run.
        name, suffix = Path(path).name.lower(), Path(path).suffix.lower()
        if suffix == ".json":
            data = protocol_bytes(self)
        elif suffix == ".html":
            from geomkit.player import player_html

            data = player_html(self, lang=lang)
        elif name == "steps.pdf" or name.endswith(".steps.pdf"):
            from geomkit.sheet.steps import steps_pdf

            data = steps_pdf(self, lang)
        elif suffix in _SHEETS:
            from geomkit.sheet import construction_sheet

            sheet = construction_sheet(self, frame=frame, paper=paper, lang=lang)
            data = getattr(sheet, suffix[1:])()
        else:
            raise InputError(
                f"{path}: end the name in {' '.join(_SHEETS)} .steps.pdf .html or .json"
            )
        return write_file(path, data)

    def _repr_svg_(self) -> str | None:
        from geomkit.sheet import construction_sheet

        try:
            return construction_sheet(self, frame="none").svg().decode()
        except InputError:
            return None  # nothing is drawn yet; the notebook shows the text form
