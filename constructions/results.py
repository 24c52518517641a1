"""A table of results, as the terminal, CSV, JSON and a sheet show it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from geomkit.files import csv_bytes
from geomkit.language import Lang, pick
from geomkit.sheet import Table

Cell = str | float | None


class Column(NamedTuple):
    """`key` names it in JSON and CSV, which are unrounded; the rest is for people.

    `style` is a format such as ".2f". On a sheet, neighbours of one `group` share a heading.
    """

    key: str
    heading: str
    style: str = ""
    group: str = ""

    def text(self, cell: Cell, lang: Lang) -> str:
        if cell is None or isinstance(cell, str):
            return "–" if cell is None else cell
        text = format(float(cell), f"z{self.style or 'g'}")
        return text.replace(".", pick(lang, ".", ","))


@dataclass(frozen=True)
class ResultTable:
    """A table that is printed, written to `<key>.csv`, and listed under `key` in the JSON."""

    key: str
    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]

    @property
    def headings(self) -> list[str]:
        """For the terminal: a group's name stands above its first column."""
        groups = ["", *(column.group for column in self.columns)]
        return [
            column.heading if column.group in ("", last) else f"{column.group}\n{column.heading}"
            for column, last in zip(self.columns, groups, strict=False)
        ]

    def texts(self, lang: Lang) -> list[list[str]]:
        return [
            [column.text(cell, lang) for column, cell in zip(self.columns, row, strict=True)]
            for row in self.rows
        ]

    def records(self) -> list[dict[str, Cell]]:
        keys = [column.key for column in self.columns]
        return [dict(zip(keys, row, strict=True)) for row in self.rows]

    def only(self, *keys: str) -> "ResultTable":
        """The same table with these of its columns."""
        kept = [index for index, column in enumerate(self.columns) if column.key in keys]
        rows = [[row[index] for index in kept] for row in self.rows]
        return ResultTable(self.key, self.title, [self.columns[index] for index in kept], rows)

    def csv(self) -> bytes:
        return csv_bytes([[column.key for column in self.columns], *self.rows])

    def panel(self, lang: Lang, note: str = "") -> Table:
        head = [(c.group, c.heading) if c.group else c.heading for c in self.columns]
        return Table(head, self.texts(lang), self.title, note=note)
