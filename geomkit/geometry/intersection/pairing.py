"""Which pieces lie near which: a tree of boxes, descended for all pairs at once."""

import numpy as np

from geomkit.errors import GeometryError
from geomkit.geometry.arrays import FloatArray, IndexArray, Mask
from geomkit.geometry.flats import Flats

# Children of a node; each level costs a round of numpy calls, each child pair a few bytes.
_FAN = 4
# The top level is tested whole, every box against every other.
_TOP = 128
# About 200 MB at the next level. Real contours stay a hundred times below it.
_MAX_PAIRS = 1_000_000
_LEFT, _RIGHT = np.divmod(np.arange(_FAN * _FAN), _FAN)


def near_pairs(a: Flats, b: Flats | None, margin: float) -> tuple[IndexArray, IndexArray]:
    """Pairs of pieces whose boxes meet; with no `b`, pairs i < j within `a`."""
    count = max(len(a), len(a if b is None else b))
    tree_a = _tree(a, margin, count)
    tree_b = tree_a if b is None else _tree(b, 0.0, count)
    top_a, top_b = tree_a[-1], tree_b[-1]
    i, j = (_meet(top_a[:, :, None], top_b[:, None, :])).nonzero()
    for boxes_a, boxes_b in zip(tree_a[-2::-1], tree_b[-2::-1], strict=True):
        if b is None:
            i, j = i[i <= j], j[i <= j]
        check_pairs(len(i) * _FAN)
        i, j = (i[:, None] * _FAN + _LEFT).ravel(), (j[:, None] * _FAN + _RIGHT).ravel()
        for side in range(4):  # one side at a time, as each test thins the pairs for the next
            keep = boxes_a[side][i] + boxes_b[side ^ 1][j] <= 0
            i, j = i[keep], j[keep]
    return (i[i < j], j[i < j]) if b is None else (i, j)


def check_pairs(count: int) -> None:
    if count > _MAX_PAIRS:
        raise too_tangled(f"over {_MAX_PAIRS:,} pairs of pieces lie on each other")


def too_tangled(reason: str) -> GeometryError:
    return GeometryError(f"The curves are too tangled: {reason}. Smooth them, or use fewer points.")


def _meet(a: FloatArray, b: FloatArray) -> Mask:
    return np.asarray((a[0] <= -b[1]) & (a[1] <= -b[0]) & (a[2] <= -b[3]) & (a[3] <= -b[2]))


def _tree(flats: Flats, margin: float, count: int) -> list[FloatArray]:
    """Boxes by level, leaves first, as rows xmin, -xmax, ymin, -ymax: a parent is a minimum."""
    x, y = flats.points.real[::2], flats.points.imag[::2]
    boxes = np.array([x.min(axis=0), -x.max(axis=0), y.min(axis=0), -y.max(axis=0)])
    levels = [boxes - (flats.radius + margin)]
    while count > _TOP:
        count = -(-count // _FAN)
        empty = np.full((4, -levels[-1].shape[1] % _FAN), np.inf)
        levels[-1] = np.concatenate([levels[-1], empty], axis=1)
        levels.append(levels[-1].reshape(4, -1, _FAN).min(axis=2))
    return levels
