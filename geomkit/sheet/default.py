"""The sheet that any construction gets unless it has one of its own."""

from geomkit.engine import Role
from geomkit.engine.board import Board
from geomkit.errors import InputError
from geomkit.language import Lang, format_significant, pick
from geomkit.sheet.figure.figure import Figure
from geomkit.sheet.frame import Frame, Paper, TitleBlock
from geomkit.sheet.layout import Panel
from geomkit.sheet.panels.table import Table
from geomkit.sheet.sheet import Sheet
from geomkit.sheet.views import view_items

_ANGLES = ("angle", "angle_between")
_DIGITS, _DECIMALS = 6, 10  # further decimals would show only rounding, where zero is meant
_MOST_ROWS = 60
# A figure's wanted size, in mm, grows as the root of its items: each gets about 12 mm square.
_SIZE_PER_ITEM, _SMALLEST, _LARGEST = 12.0, 120.0, 350.0


def construction_sheet(
    board: Board,
    *,
    title: TitleBlock | str | None = None,
    frame: Frame = "eskd",
    paper: Paper | None = None,
    lang: Lang = "en",
) -> Sheet:
    """A figure for each view of `board`, and a table of its parameters and measurements."""
    panels: list[Panel] = []
    for name, view in board.views.items():
        if items := view_items(board, name):
            size = min(max(_SIZE_PER_ITEM * len(items) ** 0.5, _SMALLEST), _LARGEST)
            panels.append(Figure(items, view.title, name=name, size=size, to_scale=view.to_scale))
    panels += _numbers(board, lang)
    if not panels:
        raise InputError("the construction has nothing to draw")
    shown = board.title if title is None else title
    return Sheet(panels, shown, frame=frame, paper=paper, lang=lang, units=board.units)


def _numbers(board: Board, lang: Lang) -> list[Table]:
    """The table of labelled numbers, if there are any. Of too many, the given and drawn stay."""
    sources = {
        "parameter": pick(lang, "given", "задано"),
        "calculate": pick(lang, "calculated", "вычислено"),
    }
    numbers = [(s, s.value) for s in board.steps if s.label and isinstance(s.value, float)]
    listed = numbers
    if len(numbers) > _MOST_ROWS:
        listed = [(s, v) for s, v in numbers if s.command == "parameter" or s.role != Role.UNDRAWN]
        listed = (listed or numbers)[:_MOST_ROWS]
    rows = [
        [
            step.label or "",
            format_significant(round(value, _DECIMALS), lang, _DIGITS)
            + "°" * (step.command in _ANGLES),
            sources.get(step.command, pick(lang, "measured", "измерено")),
        ]
        for step, value in listed
    ]
    rest = len(numbers) - len(listed)
    note = pick(lang, f"{rest} more are in the protocol.", f"Ещё {rest} даны в протоколе.")
    head = pick(lang, "Quantity|Value|Source", "Величина|Значение|Источник").split("|")
    return [Table(head, rows, note=note if rest else "")] if rows else []
