"""Writing results so that a failure leaves the earlier ones whole."""

import contextlib
import json
import math
import os
from collections.abc import Mapping
from pathlib import Path

from geomkit.errors import InputError
from geomkit.files.reading import PathLike


def write_file(path: PathLike, data: bytes) -> Path:
    """Write one file, replacing an earlier one only when the new one is whole."""
    target = Path(path)
    return write_files(target.parent, {target.name: data})[0]


def write_files(folder: PathLike, files: Mapping[str, bytes]) -> list[Path]:
    """Write files into `folder`. None is replaced until all are on the disk."""
    return _write(folder, files, keep=True)


def check_writable(path: PathLike) -> None:
    """Fail now, before long work, if this file could not be written after it."""
    _write(Path(path).parent, {Path(path).name: b""}, keep=False)


def _write(folder: PathLike, files: Mapping[str, bytes], keep: bool) -> list[Path]:
    targets = [Path(folder, name) for name in files]
    drafts = [
        target.parent / f".geomkit-{os.getpid()}-{n}.part" for n, target in enumerate(targets)
    ]
    current = Path(folder)
    try:
        for current, draft, data in zip(targets, drafts, files.values(), strict=True):
            current.parent.mkdir(parents=True, exist_ok=True)
            if current.exists():
                # Fails now, not half-way, on a folder or on a file that a CAD holds open.
                current.open("r+b").close()
            draft.write_bytes(data)
        if keep:
            for current, draft in zip(targets, drafts, strict=True):
                draft.replace(current)
    except OSError as error:
        blocked = isinstance(error, FileExistsError | NotADirectoryError)
        reason = "a file stands where its folder should be" if blocked else error.strerror
        raise InputError(
            f"{current}: cannot be written: {reason}. "
            "Close it in other programs, or choose another place"
        ) from None
    finally:
        for draft in drafts:
            with contextlib.suppress(OSError):
                draft.unlink()
    return targets


def json_bytes(value: object) -> bytes:
    """Return strict JSON in ASCII, numbers unrounded; what is not finite becomes null."""
    return json.dumps(_plain(value), indent=2, allow_nan=False).encode("ascii") + b"\n"


def _plain(value: object) -> object:
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return str(value) if isinstance(value, Path) else value
