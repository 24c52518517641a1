"""Where to cut an offset at its cusps, at which it turns back."""

import numpy as np

from geomkit.geometry.arrays import TINY, FloatArray, Mask, every, some
from geomkit.geometry.equidistant.track import OffsetTrack
from geomkit.geometry.flats import NARROWEST, WOBBLE, Flats, Ranges

# Brackets between these samples settle in two steps.
_SAMPLES = np.linspace(0, 1, 9)[:, None]
# The pace is steady if its steps between every other sample are within this share of their mean.
_STEADY = 0.8
_PARTS = 4
# The offset stands still at a cusp, so an error in its parameter counts squared.
_SETTLED = 1e-5


def between_cusps(track: OffsetTrack, whole: Flats, speck: float) -> Ranges | None:
    """Pieces that each run wholly forwards or wholly backwards, down to the length `speck`.

    A piece whose speed hardly changes has no cusp. One whose pace changes steadily has at most
    one, and turns no more than its curve does: it need not be cut until it is flat. None if the
    pieces can stay as they are.
    """
    flats, suspects, cuts = whole, [], []
    while some(uneven := (flats.wobble > WOBBLE) & (flats.stray > speck)):
        flats = flats[uneven]
        u = flats.parameter(_SAMPLES)
        pace = track.pace(flats.index, u)
        steady = _is_steady(pace[::2]) | (flats.high - flats.low <= NARROWEST)
        if every(steady):
            suspects.append((flats, u, pace))
            break
        suspects.append((flats[steady], u[:, steady], pace[:, steady]))
        flats = flats[~steady]
        flats = flats.split(np.full(len(flats), _PARTS))
        cuts.append((flats.index, flats.low))
    if not suspects:
        return None
    pieces, places, paces = zip(*suspects, strict=True)
    u, pace = np.concatenate(places, axis=1), np.concatenate(paces, axis=1)
    cuts.append(Flats.join(pieces).roots_between(track.pace, u, pace, _SETTLED))
    index, at = (np.concatenate(column) for column in zip(*cuts, strict=True))
    return whole.ranges_cut_at(index, at)


def _is_steady(pace: FloatArray) -> Mask:
    steps = pace[1:] - pace[:-1]
    shares = steps / (steps.sum(axis=0) + TINY) * len(steps)
    return np.asarray((np.abs(shares - 1.0).max(axis=0) < _STEADY) | ~steps.any(axis=0))
