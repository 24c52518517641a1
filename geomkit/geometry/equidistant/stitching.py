"""Joins the slices that survive trimming into circuits."""

from typing import NamedTuple

import numpy as np

from geomkit.geometry.arrays import ComplexArray, FloatArray, IndexArray, Mask, components

# Slices between the same two vertices that also set out within this angle are one and the same.
_SAME_HEADING = 0.3
# A twig left by rounding is a few slices long.
_MAX_PRUNINGS = 200


class Ambiguous(Exception):
    """The slices do not close up near a place, given as a complex number."""


class Slices(NamedTuple):
    """Directed edges of a graph, with their lengths, first points and first directions.

    Of slices that coincide, one that is not `spare` is kept.
    """

    tail: IndexArray
    head: IndexArray
    length: FloatArray
    start: ComplexArray
    heading: ComplexArray
    spare: Mask


def stitch(slices: Slices, alive: Mask, weld: float, graze: float) -> list[IndexArray]:
    """The slices of each circuit, in order. Loose ends up to `graze` long are dropped."""
    kept = _without_twigs(slices, _without_doubles(slices, alive.nonzero()[0], weld), graze)
    tail, head = slices.tail[kept], slices.head[kept]
    for ends in (tail, head):
        if (forks := np.bincount(ends)[ends] > 1).any():
            raise Ambiguous(slices.start[kept[forks]][0])
    leaving = np.zeros(2 * len(alive), dtype=np.intp)
    leaving[tail] = np.arange(len(kept))
    successor: list[int] = leaving[head].tolist()
    circuits = []
    for first in range(len(kept)):
        circuit, at = [], first
        while successor[at] >= 0:
            circuit.append(at)
            successor[at], at = -1, successor[at]
        if circuit:
            circuits.append(kept[circuit])
    return circuits


def _without_doubles(slices: Slices, kept: IndexArray, weld: float) -> IndexArray:
    """Where two parts of the offset coincide and run the same way, one is enough."""
    order = kept[np.lexsort((slices.spare[kept], slices.head[kept], slices.tail[kept]))]
    a, b = order[:-1], order[1:]
    double = (slices.tail[a] == slices.tail[b]) & (slices.head[a] == slices.head[b])
    if not double.any():
        return kept
    double &= np.abs(slices.heading[a] - slices.heading[b]) < _SAME_HEADING
    double &= np.abs(slices.length[a] - slices.length[b]) < 4 * weld + 1e-3 * slices.length[a]
    return np.setdiff1d(kept, b[double])


def _without_twigs(slices: Slices, kept: IndexArray, graze: float) -> IndexArray:
    count, before = 2 * len(slices.tail), kept
    for _ in range(_MAX_PRUNINGS):
        tail, head = slices.tail[kept], slices.head[kept]
        arrivals, departures = (
            np.bincount(head, minlength=count),
            np.bincount(tail, minlength=count),
        )
        loose = (arrivals[tail] == 0) | (departures[head] == 0)
        if not loose.any():
            break
        kept = kept[~loose]
    else:
        raise Ambiguous(slices.start[before[0]])
    if len(kept) < len(before):
        cut = np.setdiff1d(before, kept)
        twig = components(count, slices.tail[cut], slices.head[cut])[slices.tail[cut]]
        if (long := np.bincount(twig, slices.length[cut])[twig] > graze).any():
            raise Ambiguous(slices.start[cut[long]][0])
    return kept
