"""Reading a DXF file into chains."""

import difflib
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from geomkit.contours.document import damaged, open_document
from geomkit.contours.duplicates import without_duplicates
from geomkit.contours.entities import Stroke, Survey
from geomkit.contours.joining import Gap, Joined, join, place
from geomkit.errors import GeomkitError, InputError
from geomkit.files import PathLike
from geomkit.geometry import Chain
from geomkit.units import DXF_UNITS

# The default gap is the lesser of these: invisible on a screen, and finer than any real detail.
_USUAL_GAP = 0.02
_USUAL_GAP_SHARE = 5e-4
_EXACT_SHARE = 1e-6  # of the usual gap: ends this near were snapped together
_ROUNDING = 1e-13  # of the largest coordinate
_SAME_AREA = 1e-3  # closing small gaps in another order changes an area by far less
_NAMED = 12  # layers or gaps that one message lists


@dataclass(frozen=True)
class Contours:
    """What a file holds, in its own coordinates and units.

    A chain runs as the first of its entities was drawn, and `layers[i]` is the layer of
    `chains[i]`. `unit_code` is the file's $INSUNITS: 0 if it does not say. `problems` are reasons
    to doubt the chains.
    """

    path: str
    chains: tuple[Chain, ...]
    layers: tuple[str, ...]
    unit_code: int
    gaps: tuple[Gap, ...]
    notes: tuple[str, ...]
    problems: tuple[str, ...] = ()

    @property
    def units(self) -> str | None:
        """A name such as "mm" or "in"."""
        return DXF_UNITS[self.unit_code][0] if self.unit_code in DXF_UNITS else None

    @property
    def millimetres(self) -> float | None:
        """The length of the file's unit."""
        return DXF_UNITS[self.unit_code][1] if self.unit_code in DXF_UNITS else None


def read_contours(
    path: PathLike, *, layers: str | Iterable[str] | None = None, gap: float | None = None
) -> Contours:
    """Join the lines, arcs, polylines, ellipses and splines of a DXF file into chains.

    `layers` keeps only those layers, in any letter case. Ends within `gap` are joined: by default
    0.02 units, or 1/2000 of the drawing if that is less. The notes say what was skipped or mended.
    """
    if gap is not None and not 0 <= gap < math.inf:
        raise InputError(f"the gap must be a length of zero or more, not {gap:g}")
    wanted = [layers] if isinstance(layers, str) else list(layers or ())
    document = open_document(path)
    try:
        with np.errstate(all="raise", under="ignore"):
            survey = Survey(document, wanted)
        code = int(document.header.get("$INSUNITS", 0))
    except GeomkitError as error:
        raise InputError(f"{path}: {error}") from None
    except Exception as error:  # ezdxf checks an entity only when it is used
        raise damaged(path, error) from None
    _check_found(survey, wanted, path)
    exact, usual = _tolerances(survey)
    gap = max(usual if gap is None else gap, exact)
    try:
        strokes, repeats = without_duplicates(survey.strokes, min(gap, usual))
        joined = join(strokes, exact, gap)
        problems = tuple(_mixed_layers(strokes, joined, exact, gap))
    except GeomkitError as error:
        raise InputError(f"{path}: ends within {gap:g} cannot be joined: {error}") from None
    if not joined.chains:
        raise InputError(f"{path}: every curve is shorter than the gap of {gap:g}")
    if repeats:
        survey.skipped["drawn twice"] = repeats
    return Contours(
        str(path),
        tuple(joined.chains),
        tuple(joined.layers),
        code,
        tuple(joined.gaps),
        (*_skip_notes(survey), *survey.notes, *_join_notes(joined)),
        problems,
    )


def _mixed_layers(
    strokes: Sequence[Stroke], joined: Joined, exact: float, gap: float
) -> Iterator[str]:
    """The outermost way round may stray along another layer, such as an exploded dimension's."""
    layers = {stroke.layer for stroke in strokes}
    if not joined.forks or len(layers) == 1:
        return
    apart = [join([s for s in strokes if s.layer == layer], exact, gap) for layer in layers]
    own = np.array([abs(chain.area()) for each in apart for chain in each.chains if chain.closed])
    for chain in joined.chains:
        if chain.closed and not np.isclose(own, abs(chain.area()), rtol=_SAME_AREA, atol=0).any():
            yield (
                f"curves branch, and the contour through {place(chain.start)} runs along several "
                f"layers, so it may not be the part's; choose with --layer, of "
                f"{', '.join(sorted(layers)[:_NAMED])}"
            )
            return


def _check_found(survey: Survey, wanted: list[str], path: PathLike) -> None:
    for name in wanted:
        if name.strip().casefold() not in survey.layers:
            close = difflib.get_close_matches(name.casefold(), survey.layers, n=1)
            hint = f"; did you mean {survey.layers[close[0]]!r}?" if close else "."
            used = ", ".join(sorted(survey.layers.values())[:_NAMED]) or "none"
            raise InputError(f"{path}: nothing is on layer {name!r}{hint} Layers in use: {used}")
    if not survey.strokes:
        reasons = "".join(f"; {note}" for note in _skip_notes(survey))
        raise InputError(f"{path}: no lines, arcs or curves were found in model space{reasons}")


def _tolerances(survey: Survey) -> tuple[float, float]:
    """The distance within which ends are the same point, and the default gap."""
    pieces = [piece for stroke in survey.strokes for piece in stroke.pieces]
    marks = np.concatenate([piece.point(np.array([0, 0.5, 1])) for piece in pieces])
    usual = min(_USUAL_GAP, _USUAL_GAP_SHARE * float(np.ptp(marks, axis=0).max()))
    return _EXACT_SHARE * usual + _ROUNDING * float(np.abs(marks).max()), usual


def _skip_notes(survey: Survey) -> Iterator[str]:
    if survey.skipped:
        counts = ", ".join(f"{count} {reason}" for reason, count in survey.skipped.most_common())
        yield f"skipped {survey.skipped.total()} of the entities: {counts}"


def _join_notes(joined: Joined) -> Iterator[str]:
    if joined.mended:
        size, where = max(joined.mended, key=lambda found: found[0])
        yield f"closed {len(joined.mended)} gap(s); the largest, {size:.3g}, at {place(where)}"
    if joined.forks:
        yield f"curves branch, as at {place(joined.forks[0])}: the outermost way round was taken"
    for gap in joined.gaps[:_NAMED]:
        yield f"a contour on layer {gap.layer!r} is not closed: {gap}"
    if joined.gaps[_NAMED:]:
        yield f"there are {len(joined.gaps) - _NAMED} more gaps"
