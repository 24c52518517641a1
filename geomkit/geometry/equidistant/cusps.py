"""Cuts an offset at its cusps, where it turns back."""

import numpy as np

from geomkit.geometry.arrays import TINY, Mask
from geomkit.geometry.equidistant.track import OffsetTrack
from geomkit.geometry.flats import NARROWEST, WOBBLE, Flats

# The pace is steady if its steps between these probes are within this share of their mean.
_PROBES = np.linspace(0, 1, 5)[:, None]
_STEADY = 0.8
_PARTS = 4
# The offset stands still at a cusp, so an error in its parameter counts squared.
_SETTLED = 1e-5
# Brackets this narrow settle in two steps.
_SAMPLES = 9


def cut_at_cusps(track: OffsetTrack, flats: Flats, speck: float) -> Flats:
    """Pieces that each run wholly forwards or wholly backwards, down to the length `speck`.

    A piece whose speed hardly changes has no cusp. One whose pace changes steadily has at most
    one, and turns no more than its curve does: it need not be cut until it is flat.
    """
    done, suspects = [], []
    while (uneven := (flats.wobble > WOBBLE) & (flats.stray > speck)).any():
        done.append(flats[~uneven])
        flats = flats[uneven]
        steady = _is_steady(track, flats)
        suspects.append(flats[steady])
        if steady.all():
            break
        flats = flats[~steady]
        flats = flats.split(np.full(len(flats), _PARTS))
    else:
        done.append(flats)
    if not suspects:
        return flats
    joined = Flats.join(suspects)
    return Flats.join(
        [*done, joined.cut_at(*joined.roots(track.pace, _SAMPLES, _SETTLED))]
    ).in_order()


def _is_steady(track: OffsetTrack, flats: Flats) -> Mask:
    steps = np.diff(track.pace(flats.index, flats.parameter(_PROBES)), axis=0)
    shares = steps / (steps.sum(axis=0) + TINY) * len(steps)
    steady = (np.abs(shares - 1).max(axis=0) < _STEADY) | ~steps.any(axis=0)
    return np.asarray(steady | (flats.high - flats.low <= NARROWEST))
