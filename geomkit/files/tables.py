"""CSV in and out, as spreadsheets write and read it."""

import csv
import io
import math
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from geomkit.errors import InputError
from geomkit.files.reading import TEXT_LIMIT, PathLike, read_text

_DELIMITERS = "\t;|,"  # the comma last: it may be a decimal mark
_SNIFFED_LINES = 200
_PLAIN_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?", re.ASCII | re.IGNORECASE)
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(?P<mark>[ ',.])\d{3}((?P=mark)\d{3})*(?P<rest>[.,]\d+)?")
# Not a heading "#", a variant "#3", or a spreadsheet's "#DIV/0!": those rows must not vanish.
_COMMENT = re.compile(r"#(?![#\dA-ZА-Я/_]*[!?]?$)")
_FORMULA_STARTS = ("=", "+", "-", "@")


class Row(NamedTuple):
    """A row's trimmed cells, and its line in the file for messages."""

    line: int
    cells: tuple[str, ...]


@dataclass(frozen=True)
class Table:
    """The rows under the header. `header` is empty when the file begins with numbers."""

    header: tuple[str, ...]
    rows: tuple[Row, ...]


def parse_number(text: str) -> float | None:
    """Return the finite number that `text` spells, or None. A lone comma is a decimal mark."""
    spelt = unicodedata.normalize("NFKC", text).strip().replace("−", "-").replace("–", "-")
    grouped = _GROUPED.fullmatch(spelt)
    if grouped and (grouped["rest"] or grouped["mark"] in " '" or spelt.count(grouped["mark"]) > 1):
        if grouped["rest"] and grouped["rest"][0] == grouped["mark"]:
            return None
        spelt = spelt.replace(grouped["mark"], "")
    spelt = spelt.replace(",", ".")
    if not _PLAIN_NUMBER.fullmatch(spelt):
        return None
    value = float(spelt)
    return value if math.isfinite(value) else None


def read_table(
    path: PathLike, limit: int = TEXT_LIMIT, *, is_heading: Callable[[str], bool] | None = None
) -> Table:
    """Read a CSV with any usual delimiter, passing over empty rows, comments and a title.

    `is_heading` recognises the column names that the caller expects, which tells the header
    from a title of the same width.
    """
    rows = _split(read_text(path, limit), path)
    if not rows:
        raise InputError(f"{path}: the table is empty")
    start = _header_index(rows, is_heading)
    header = () if start is None else rows[start].cells
    first = _first_data_index(rows) if start is None else start + 1
    body = [row for row in rows[first:] if row.cells != header]
    _refuse_mixed_marks(body, path)
    width = len(header) or max(len(row.cells) for row in body)
    return Table(
        header, tuple(Row(line, cells + ("",) * (width - len(cells))) for line, cells in body)
    )


def _split(text: str, path: PathLike) -> list[Row]:
    declared = re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE)
    if declared:
        text = text[declared.end() - 1 :]
    delimiter = declared[1] if declared else _delimiter_of(text)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    rows = []
    try:
        for raw in reader:
            cells = [cell.replace("\u200b", "").strip() for cell in raw]
            while cells and not cells[-1]:
                cells.pop()
            if cells and cells != ["#"] and not _COMMENT.match(cells[0]):
                rows.append(Row(reader.line_num, tuple(cells)))
    except csv.Error as error:
        raise InputError(
            f"{path}, line {reader.line_num}: not valid CSV ({error}); look for an unclosed quote"
        ) from None
    return rows


def _delimiter_of(text: str) -> str:
    unquoted = re.sub(r'"[^"]*"', "q", text[: _SNIFFED_LINES * 1000])
    lines = [line for line in unquoted.split("\n") if line.strip() and not line.startswith("#")]
    lines = lines[:_SNIFFED_LINES]

    def most(test: Callable[[str], object]) -> bool:
        return 2 * sum(bool(test(line)) for line in lines) > len(lines)

    def spaced_numbers(line: str) -> bool:
        words = line.split()
        return len(words) > 1 and all(
            parse_number(word) is not None and not word.endswith(",") for word in words
        )

    for delimiter in _DELIMITERS[:-1]:
        if most(re.compile(re.escape(delimiter)).search):
            return delimiter
    if most(spaced_numbers):
        return " "
    # A short table under a long title: go by the last line, which is data.
    return next((mark for mark in _DELIMITERS if lines and mark in lines[-1]), ",")


def _first_data_index(rows: Sequence[Row]) -> int:
    usual_width = Counter(len(row.cells) for row in rows).most_common(1)[0][0]
    for index, row in enumerate(rows):
        numbers = sum(parse_number(cell) is not None for cell in row.cells)
        if numbers and 2 * numbers >= len(row.cells) and 2 * len(row.cells) > usual_width:
            return index
    return len(rows)


def _header_index(rows: Sequence[Row], is_heading: Callable[[str], bool] | None) -> int | None:
    above = rows[: _first_data_index(rows)]
    if not above:
        return None

    def merit(index: int) -> tuple[int, int]:
        cells = [cell for cell in above[index].cells if cell]
        return (sum(map(is_heading, cells)) if is_heading else 0, len(cells))

    best = max(range(min(len(above), _SNIFFED_LINES)), key=merit)
    only_a_title = len(above) < len(rows) and merit(best) == (0, 1) and len(rows[-1].cells) > 1
    return None if only_a_title else best


def _refuse_mixed_marks(rows: Sequence[Row], path: PathLike) -> None:
    """Among decimal points, 1,234 may be a thousand; among decimal commas, so may 1.234."""
    for doubtful, other in ((",", r"\."), (r"\.", ",")):
        thousand = re.compile(rf"[-+]?[1-9]\d{{0,2}}{doubtful}\d{{3}}")
        decimal = re.compile(rf"[-+]?\d+{other}\d+")
        found = next(((r.line, c) for r in rows for c in r.cells if thousand.fullmatch(c)), None)
        if found and any(decimal.fullmatch(cell) for row in rows for cell in row.cells):
            raise InputError(
                f"{path}, line {found[0]}: {found[1]} may be a decimal or thousands, as the file "
                "mixes commas and points; use one decimal mark and no thousands separator"
            )


def csv_bytes(rows: Iterable[Sequence[object]], *, semicolons: bool = False) -> bytes:
    """Return CSV that no spreadsheet runs as a formula. None is an empty cell.

    Text beyond ASCII gets a byte-order mark, without which Excel garbles it. With
    `semicolons` between the cells, numbers have decimal commas.
    """
    stream = io.StringIO()
    writer = csv.writer(stream, delimiter=";" if semicolons else ",")
    writer.writerows([_inert(cell, "," if semicolons else ".") for cell in row] for row in rows)
    text = stream.getvalue()
    return text.encode("ascii" if text.isascii() else "utf-8-sig", errors="replace")


def _inert(cell: object, decimal_mark: str) -> object:
    if isinstance(cell, float):
        # float() drops numpy's type name, and the sum the sign of -0.0.
        return repr(float(cell) + 0.0).replace(".", decimal_mark)
    if not isinstance(cell, str) or _PLAIN_NUMBER.fullmatch(cell.replace(decimal_mark, ".")):
        return cell
    return f"'{cell}" if cell.lstrip().startswith(_FORMULA_STARTS) else cell
