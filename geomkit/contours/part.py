"""Telling the part from the frame around it, and its outlines from its holes."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from geomkit.contours.joining import place
from geomkit.contours.reading import Contours
from geomkit.errors import InputError
from geomkit.geometry import Bounds, Chain, Point, Segment

if TYPE_CHECKING:
    from shapely import Polygon

_FRAME_LAYER = re.compile("frame|border|title|рамк|формат|штамп", re.IGNORECASE)
# A5 to A0, Letter and Tabloid; then what ESKD, ISO and even margins take off the two sides.
_SHEETS = (
    (148, 210), (210, 297), (297, 420), (420, 594), (594, 841), (841, 1189),
    (215.9, 279.4), (279.4, 431.8),
)  # fmt: skip
_MARGINS = ((0, 0), (25, 10), (10, 25), (30, 20), (20, 30), (20, 20), (10, 10))
_SHEET_SLACK = 0.5  # mm
_FLATNESS = 1e-5  # of a contour's size: how closely polygons follow it to test what is inside
_SURELY_BROKEN = 0.1  # a contour that lacks less than this share was meant to be closed


@dataclass(frozen=True)
class Part:
    """The material: outlines run counter-clockwise, the largest first, and holes clockwise."""

    outlines: tuple[Chain, ...]
    holes: tuple[Chain, ...]
    notes: tuple[str, ...]


def find_part(contours: Contours, *, frame: bool | None = None) -> Part:
    """Sort the closed chains into outlines and holes. The notes include those of `contours`.

    If the largest is a rectangle with a figure inside, `frame` says whether it is a drawing frame.
    By default its size, layer and content decide, and a note says what it was taken for.
    Raises InputError for a contour that is broken, or that crosses itself or another.
    """
    chains, notes = without_frame(contours, frame)
    closed = sorted((c for c in chains if c.closed), key=lambda chain: -abs(chain.area()))
    _refuse_broken(contours, chains, closed)
    if len(closed) < len(chains):
        notes.append(f"left out {len(chains) - len(closed)} open curve(s)")
    outlines: list[Chain] = []
    holes: list[Chain] = []
    for chain, depth in zip(closed, _depths(closed, contours), strict=True):
        turned = chain.reversed() if (chain.area() < 0) != (depth % 2 == 1) else chain
        (holes if depth % 2 else outlines).append(turned)
    return Part(tuple(outlines), tuple(holes), tuple(notes))


def without_frame(contours: Contours, frame: bool | None = None) -> tuple[list[Chain], list[str]]:
    """The chains less the drawing frame and its title block; and all the notes."""
    kept, notes = dict(enumerate(contours.chains)), list(contours.notes)
    while frame is not False and (index := _surrounding_rectangle(kept)) is not None:
        box, layer = kept[index].bounds(), contours.layers[index]
        name = f"the {box.width:g} × {box.height:g} rectangle on layer {layer!r}"
        if not (frame or _looks_like_frame(index, kept, contours)):
            notes.append(f"{name} was taken for the part; if it is a drawing frame, add --frame")
            break
        within = _within_frame(index, kept, contours.layers)
        others = len(kept) - len(within) - 1
        name += f", with {others} curve(s) of its title block," if others else ""
        notes.append(f"{name} was left out as a drawing frame; if it is the part, add --no-frame")
        kept, frame = within, None
    return list(kept.values()), notes


def _is_rectangle(chain: Chain) -> bool:
    box = chain.bounds()
    straight = chain.closed and all(isinstance(piece, Segment) for piece in chain.pieces)
    return straight and abs(chain.area()) >= (1 - 100 * _FLATNESS) * box.width * box.height


def _holds(outer: Bounds, inner: Bounds, slack: float = 0.0) -> bool:
    return bool(((np.subtract(inner, outer) * (1, 1, -1, -1)) >= -slack).all())


def _surrounding_rectangle(chains: dict[int, Chain]) -> int | None:
    closed = {index: chain for index, chain in chains.items() if chain.closed}
    if not closed or len(chains) < 2:
        return None
    largest = max(closed, key=lambda index: abs(closed[index].area()))
    inside = [chains[index] for index in _inside(largest, chains)]
    # Axes and dimension lines alone do not make a rectangle a frame.
    holds_figure = any(c.pieces[1:] or not isinstance(c.pieces[0], Segment) for c in inside)
    return largest if holds_figure and _is_rectangle(closed[largest]) else None


def _inside(index: int, chains: dict[int, Chain]) -> list[int]:
    box = chains[index].bounds()
    slack = _FLATNESS * box.width
    return [i for i, chain in chains.items() if i != index and _holds(box, chain.bounds(), slack)]


def _looks_like_frame(index: int, chains: dict[int, Chain], contours: Contours) -> bool:
    """By its layer's name, by having a sheet's size, or by holding a part that has a hole."""
    layer, box = contours.layers[index], chains[index].bounds()
    if _FRAME_LAYER.search(layer) and any(contours.layers[other] != layer for other in chains):
        return True
    figures = [chains[other] for other in _inside(index, chains) if chains[other].closed]
    depths = _enclosures(list(map(_polygon, figures)))
    if depths.count(0) > 1 and all(map(_is_round, figures)):
        return False  # bare circles side by side are a plate's holes, counterbored or not
    sizes = np.sort(np.array(_SHEETS)[:, None] - np.array(_MARGINS), axis=2)
    for unit in {1.0, contours.millimetres or 1.0}:
        misfit = np.abs(sizes - unit * np.sort([box.width, box.height])).max(axis=2)
        if misfit.min() <= _SHEET_SLACK:
            return True
    return any(depths)


def _is_round(chain: Chain) -> bool:
    return chain.length() ** 2 <= 4 * np.pi * abs(chain.area()) * (1 + _FLATNESS)


def _within_frame(index: int, chains: dict[int, Chain], layers: Sequence[str]) -> dict[int, Chain]:
    """A title block is what lies on the frame's own layer, or the boxes that lean on the frame."""
    import shapely

    if _FRAME_LAYER.search(layers[index]):
        apart = {i: chain for i, chain in chains.items() if layers[i] != layers[index]}
        if apart:
            return apart
    reach = 10 * _FLATNESS * chains[index].bounds().width
    ruled = {i: shapely.LineString(c.flatten()) for i, c in chains.items() if _is_ruled(c)}
    dropped, latest = {index}, [shapely.LineString(chains[index].flatten())]
    while latest:
        lines = shapely.MultiLineString(latest)
        leaning = {i for i in ruled.keys() - dropped if lines.dwithin(ruled[i], reach)}
        dropped, latest = dropped | leaning, [ruled[i] for i in leaning]
    return {i: chain for i, chain in chains.items() if i not in dropped}


def _is_ruled(chain: Chain) -> bool:
    """Whether it has level and upright lines only."""
    return all(
        isinstance(piece, Segment)
        and min(map(abs, piece.end - piece.start)) <= 100 * _FLATNESS * piece.length()
        for piece in chain.pieces
    )


def _refuse_broken(contours: Contours, chains: Sequence[Chain], closed: Sequence[Chain]) -> None:
    """Going on without a broken outline would make a hole of it pass for the part."""
    loose = [chain for chain in chains if not chain.closed]
    ends = {end: chain for chain in loose for end in (chain.start, chain.end)}
    for gap in (gap for gap in contours.gaps if gap.start in ends):
        around = not closed or _holds(ends[gap.start].bounds(), closed[0].bounds())
        if around or gap.share < _SURELY_BROKEN:
            raise InputError(
                f"{contours.path}: the contour on layer {gap.layer!r} is not closed: {gap}. Mend "
                f"the drawing, close it with --gap {1.01 * gap.size:.3g}, or choose another --layer"
            )
    if not closed:
        longest = max(loose, key=lambda chain: chain.length(), default=None)
        detail = (
            ""
            if longest is None
            else (
                f": the longest curve has a gap of {longest.start.distance_to(longest.end):.4g} "
                f"between its ends, {place(longest.start)} and {place(longest.end)}"
            )
        )
        raise InputError(f"{contours.path}: there is no closed contour{detail}")


def _polygon(chain: Chain) -> Polygon:
    import shapely

    box = chain.bounds()
    points = chain.flatten(_FLATNESS * max(box.width, box.height))
    return shapely.Polygon(np.concatenate([points, points[-1:]]))


def _enclosures(polygons: Sequence[Polygon]) -> list[int]:
    """How many of the others lie around each."""
    import shapely

    tree = shapely.STRtree(polygons)
    inner = tree.query(tree.geometries, predicate="contains_properly")[1]
    return [int(count) for count in np.bincount(inner, minlength=len(polygons))]


def _depths(closed: Sequence[Chain], contours: Contours) -> list[int]:
    """How many contours lie around each, which has a meaning only if none cross."""
    import shapely

    polygons = [_polygon(chain) for chain in closed]
    mend = "mend the drawing, or pick the part with --layer"
    for polygon in (polygon for polygon in polygons if not polygon.is_valid):
        found = re.search(r"\[(\S+) (\S+)\]", shapely.is_valid_reason(polygon) or "")
        where = place(Point(*map(float, found.groups() if found else polygon.bounds[:2])))
        raise InputError(f"{contours.path}: a contour crosses or touches itself at {where}; {mend}")
    rings = [polygon.exterior for polygon in polygons]
    for one, other in shapely.STRtree(rings).query(rings, predicate="intersects").T:
        if one != other:
            where = place(Point(*shapely.get_coordinates(rings[one] & rings[other])[0]))
            raise InputError(f"{contours.path}: two contours cross or touch at {where}; {mend}")
    return _enclosures(polygons)
