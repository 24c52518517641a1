"""Opening a DXF file: any encoding, text or binary, and never a part of a damaged one."""

from __future__ import annotations

import io
import logging
import re
from typing import TYPE_CHECKING

from geomkit.errors import InputError
from geomkit.files import PathLike, read_bytes, read_text

if TYPE_CHECKING:
    from ezdxf.document import Drawing

FILE_LIMIT = 50_000_000
ENTITY_LIMIT = 100_000  # a detailed part has a few thousand; this many take some 20 s

_BINARY_MARK = b"AutoCAD Binary DXF"
_DWG_MARK = re.compile(rb"AC\d{4}")
_CODE_PAGE = re.compile(rb"\$DWGCODEPAGE\s+3\s+(?:ANSI_|DOS)(\d+)", re.IGNORECASE)
_RECORD = re.compile(r"\n0\n[A-Z]")
_RECORD_LIMIT = 2 * ENTITY_LIMIT  # tables and objects are records too
_SECTION = re.compile(r"^0\nSECTION$", re.MULTILINE)
_END = re.compile(r"\n0\nEOF\b")

# ezdxf logs its small repairs; without a handler Python would print them.
logging.getLogger("ezdxf").addHandler(logging.NullHandler())


def open_document(path: PathLike) -> Drawing:
    """Load strictly: a recovering loader would drop what it cannot read, and say nothing."""
    from ezdxf.document import Drawing
    from ezdxf.lldxf.tagger import ascii_tags_loader, binary_tags_loader

    data = read_bytes(path, FILE_LIMIT)
    if _DWG_MARK.match(data):
        raise InputError(f"{path}: this is a DWG file; save it as DXF in your CAD program")
    if data.startswith(_BINARY_MARK):
        tags = binary_tags_loader(data, errors="replace")
    else:
        tags = ascii_tags_loader(io.StringIO(_whole_text(data, path)))
    try:
        document = Drawing.load(tags)
        document.modelspace()
    except Exception as error:  # damage surfaces in ezdxf as almost any kind of error
        raise damaged(path, error) from None
    return document


def damaged(path: PathLike, error: Exception) -> InputError:
    reason = " ".join(str(error).split())[:160].rstrip(".") or type(error).__name__
    return InputError(f"{path}: the DXF file is damaged ({reason}); export it again")


def _whole_text(data: bytes, path: PathLike) -> str:
    text = "\n".join(map(str.strip, _decoded(data, path).lstrip().split("\n")))
    if not _SECTION.search(text):
        raise InputError(f"{path}: not a DXF file: it has no sections")
    if not _END.search(text):
        raise InputError(f"{path}: cut short: the closing EOF is missing; export it again")
    if len(_RECORD.findall(text)) > _RECORD_LIMIT:
        raise InputError(f"{path}: {too_many()}")
    return text


def too_many() -> str:
    return f"more than the limit of {ENTITY_LIMIT:,} entities; save the part in a file of its own"


def _decoded(data: bytes, path: PathLike) -> str:
    """Trust a declared code page, except 1252, which writers declare whatever they write."""
    declared = _CODE_PAGE.search(data[:20_000])
    if declared and declared[1] != b"1252":
        for encoding in ("utf-8-sig", f"cp{declared[1].decode()}"):
            try:
                return re.sub("\r+\n?", "\n", data.decode(encoding))
            except (UnicodeDecodeError, LookupError):
                continue
    return read_text(path, FILE_LIMIT)
