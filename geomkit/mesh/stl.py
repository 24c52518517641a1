"""STL in and out. Read here rather than by a library, so that damage is named, not passed over."""

import codecs
import re

import numpy as np

from geomkit.errors import InputError
from geomkit.files import PathLike, read_bytes, read_text
from geomkit.geometry import FloatArray
from geomkit.mesh.surface import Surface

FILE_LIMIT = 100_000_000  # two million triangles in binary form

_TITLE_BYTES = 80
_HEADER_BYTES = _TITLE_BYTES + 4
_RECORD = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])
_VERTEX = re.compile(r"\bvertex\s+(\S+)\s+(\S+)\s+(\S+)")
_SOLID_LINE = re.compile(r"^[ \t]*(end ?)?solid.*", re.MULTILINE)


def read_stl(path: PathLike) -> Surface:
    """Read a binary or ASCII STL file, and weld its vertices."""
    data = read_bytes(path, FILE_LIMIT)
    if _is_text(data):
        corners = _text_corners(read_text(path, FILE_LIMIT).lower(), path)
    else:
        corners = _binary_corners(data, path)
    sound = (np.abs(corners) <= np.finfo(np.float32).max).all(axis=(1, 2))
    if not sound.all():
        raise InputError(
            f"{path}: triangle {sound.argmin() + 1} has a coordinate that is not a finite number; "
            "export the file again"
        )
    surface = Surface.welded(corners)
    if not surface.area:
        raise InputError(f"{path}: the file holds no triangle with an area")
    return surface


def stl_bytes(surface: Surface) -> bytes:
    """Return the surface as binary STL."""
    records = np.zeros(len(surface.triangles), _RECORD)
    records["normal"], records["corners"] = surface.normals, surface.corners
    return b"geomkit".ljust(_TITLE_BYTES) + len(records).to_bytes(4, "little") + records.tobytes()


def _promised_triangles(data: bytes) -> int:
    return int.from_bytes(data[_TITLE_BYTES:_HEADER_BYTES], "little")


def _is_text(data: bytes) -> bool:
    """Many binary files also begin with "solid", so that word decides nothing."""
    if len(data) == _HEADER_BYTES + _promised_triangles(data) * _RECORD.itemsize:
        return False
    head = data[:1000]
    wide = head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return wide or b"\0" not in head or b"facet" in head[_TITLE_BYTES:].replace(b"\0", b"").lower()


def _binary_corners(data: bytes, path: PathLike) -> FloatArray:
    promised = _promised_triangles(data)
    held = max(len(data) - _HEADER_BYTES, 0) // _RECORD.itemsize
    if held != promised:
        raise InputError(
            f"{path}: cut short, damaged or not STL: its header promises {promised} triangles "
            f"and it holds {held}; export it again"
        )
    records = np.frombuffer(data[_HEADER_BYTES:], _RECORD, count=held)
    with np.errstate(invalid="ignore"):  # damaged bytes may spell a signalling NaN
        return records["corners"].astype(float)


def _text_corners(text: str, path: PathLike) -> FloatArray:
    marks = _SOLID_LINE.findall(text)
    if not marks:
        raise InputError(f"{path}: not an STL file: it has no line that begins with `solid`")
    if not marks[-1]:
        raise InputError(f"{path}: cut short: the closing `endsolid` is missing; export it again")
    body = _SOLID_LINE.sub("", text).replace(",", ".")  # some exporters follow the locale
    vertices, facets = _VERTEX.findall(body), len(re.findall(r"\bfacet\s+normal", body))
    if len(vertices) != 3 * facets:
        raise InputError(
            f"{path}: damaged: {facets} facets have {len(vertices)} vertices, not three each"
        )
    try:
        return np.array([float(word) for vertex in vertices for word in vertex]).reshape(-1, 3, 3)
    except ValueError as error:
        word = str(error).rpartition(": ")[2][:40]
        raise InputError(f"{path}: damaged: a vertex has {word} in place of a number") from None
