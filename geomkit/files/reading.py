"""Bytes, text and TOML from files as people save them."""

import codecs
import os
import re
import tomllib
from pathlib import Path
from typing import Any

from geomkit.errors import InputError

PathLike = str | os.PathLike[str]

MEGABYTE = 1_000_000
TEXT_LIMIT = 50 * MEGABYTE
TOML_LIMIT = 2 * MEGABYTE  # a design is a page; a tabulated law, a few hundred

# UTF-32 comes first: its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1b-\x1f]")
_DOS_END_MARK = "\x1a"


def read_bytes(path: PathLike, limit: int = TEXT_LIMIT) -> bytes:
    """Return the file's content, refusing one of more than `limit` bytes before reading it."""
    file = Path(path)
    try:
        if file.is_dir():
            raise InputError(f"{file}: this is a folder; name a file")
        if file.stat().st_size <= limit:
            with file.open("rb") as stream:
                data = stream.read(limit + 1)  # a pipe reports no size
            if len(data) <= limit:
                return data
    except FileNotFoundError:
        raise InputError(f"{file}: no such file") from None
    except OSError as error:
        raise InputError(f"{file}: cannot be read: {error.strerror}") from None
    raise InputError(f"{file}: larger than the limit of {limit / MEGABYTE:g} MB")


def read_text(path: PathLike, limit: int = TEXT_LIMIT) -> str:
    """Return the file's text with `\\n` line ends: from UTF-8, -16, -32, cp1251 or cp1252."""
    data = read_bytes(path, limit)
    encoding = _encoding_of(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        raise InputError(
            f"{path}: not valid {encoding} text at byte {error.start}; "
            "the file is cut short or damaged: save it again as UTF-8"
        ) from None
    if _CONTROL.search(text):
        raise InputError(f"{path}: this is not a text file; save it as plain text in UTF-8")
    return text.lstrip("\ufeff").rstrip(_DOS_END_MARK).replace("\r\n", "\n").replace("\r", "\n")


def _encoding_of(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:4096]
    even_zeros, odd_zeros = head[0::2].count(0), head[1::2].count(0)
    if max(even_zeros, odd_zeros) > len(head) // 8 and min(even_zeros, odd_zeros) == 0:
        return "utf-16-be" if even_zeros else "utf-16-le"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError as error:
        # Text in a code page is hardly ever valid UTF-8 by chance, so mostly valid means damaged.
        text = data.decode("utf-8", errors="replace")
        bad = text.count("\ufffd")
        good = len(text) - len(text.encode("ascii", errors="ignore")) - bad
        if good <= bad and error.reason != "unexpected end of data":
            return _code_page_of(data)
    return "utf-8"


def _code_page_of(data: bytes) -> str:
    """Russian letters come in runs; Western accents stand among ASCII letters."""
    in_runs = len(re.findall(rb"[\xc0-\xff]{2}", data))
    among_ascii = len(re.findall(rb"[A-Za-z][\xc0-\xff]|[\xc0-\xff][A-Za-z]", data))
    return "cp1252" if among_ascii > in_runs else "cp1251"


def read_toml(path: PathLike) -> dict[str, Any]:
    """Return the file's tables; a syntax error shows its line and the likely mend."""
    text = read_text(path, TOML_LIMIT)
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise InputError(f"{path}: brackets are nested too deeply") from None
    except ValueError as error:
        raise InputError(f"{path}: not valid TOML: {error}{_toml_advice(text, error)}") from None


_TOML_SLIPS = (
    (r"=\s*[-+]?\d+,\d+\s*(#|$)", "write decimals with a point, as in 19.8"),
    ("[“”„«»‘’]", 'use plain quotes, as in "text"'),
    ("[−–\u00a0\u202f]", "retype it: it has a typographic dash or space"),
    (r"=\s*[-+]?[\d.]+\s*[^\d\s.#]", "write the number alone, without its unit"),
    (r"=\s*[^\W\d]", 'put text in quotes, as in "text"'),
    (r'=\s*".*\\', "put text with a backslash in single quotes"),
)


def _toml_advice(text: str, error: ValueError) -> str:
    place = re.search(r"line (\d+)", str(error))
    lines = text.rstrip("\n").split("\n")
    line = lines[min(int(place[1]), len(lines)) - 1 if place else -1].strip(" \t")
    mends = [f"; {mend}" for pattern, mend in _TOML_SLIPS if re.search(pattern, line)]
    return f". The line is `{line[:120]}`{mends[0] if mends else ''}"
