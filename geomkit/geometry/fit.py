"""Few cubics along any smooth track, to a tolerance."""

import numpy as np

from geomkit.errors import GeometryError
from geomkit.geometry.arrays import (
    TINY,
    ComplexArray,
    FloatArray,
    IndexArray,
    clamp,
    cross,
    divide,
    dot,
    unit,
)
from geomkit.geometry.chain import Chain
from geomkit.geometry.curve import Curve
from geomkit.geometry.flats import Track
from geomkit.geometry.spans import CUBIC_TERMS, Spans
from geomkit.geometry.tolerance import check_count, fit_tolerance

# The ends, and seven points between at which the error is measured.
_SAMPLES = np.linspace(0, 1, 9)[:, None]
_INNER = _SAMPLES[1:-1]
# What the inner samples move by when the velocity at the start, or at the end, grows by one.
_BY_LEAD, _BY_TRAIL = _INNER * (1 - _INNER) ** 2, -(_INNER**2) * (1 - _INNER)
# The error may peak between samples, by well under this margin.
_MARGIN = 0.8
# Keeps the handles' equations solvable on a straight piece or round an inflection.
_DAMPING = 1e-4
# A handle changed by more than this share has left the range where the linear model holds.
_MAX_STRETCH = 0.3
# The error of a fitted cubic falls with about this power of its width.
_ORDER = 5
_MAX_PARTS = 12
# Each round at least halves a piece; after these it is narrower than the parameter's rounding.
_MAX_ROUNDS = 50


def to_cubics(curve: Curve, tolerance: float | None = None) -> Chain:
    """The curve as a chain of lines, arcs and cubics. Those that it already has stay exact."""
    spans = curve.spans
    tolerance = fit_tolerance(tolerance, spans.size, spans.reach)
    if len(spans.terms) == CUBIC_TERMS:
        return curve if isinstance(curve, Chain) else Chain([curve], curve.closed)
    free = spans.terms[CUBIC_TERMS:].any(axis=0)
    index, exact = free.nonzero()[0], (~free).nonzero()[0]
    owner, cubics = fit_cubics(spans, index, np.zeros(len(index)), np.ones(len(index)), tolerance)
    kept = Spans(spans.terms[:CUBIC_TERMS], spans.end, spans.sweep)[exact]
    order = np.append(index[owner], exact).argsort(kind="stable")
    return Chain.from_spans(Spans.join([cubics, kept])[order], curve.closed)


def fit_cubics(
    track: Track, index: IndexArray, low: FloatArray, high: FloatArray, tolerance: float
) -> tuple[IndexArray, Spans]:
    """Cubics along the given parts of a track, in order, and the part that each belongs to."""
    owner = np.arange(len(index))
    done = []
    for _ in range(_MAX_ROUNDS):
        points, velocities = track.jet(index[owner], low * (1 - _SAMPLES) + high * _SAMPLES)
        lead, trail, error = _best_handles(points, velocities * (high - low))
        excess = error / (_MARGIN * tolerance)
        good = excess <= 1
        done.append(
            (owner[good], low[good], np.array([points[0], points[-1], lead, trail])[:, good])
        )
        if good.all():
            owner, low, ends = (
                np.concatenate(column, axis=-1) for column in zip(*done, strict=True)
            )
            order = np.lexsort((low, owner))
            return owner[order], Spans.cubics(*ends[:, order])
        counts = np.minimum(1.1 * excess[~good] ** (1 / _ORDER) + 1, _MAX_PARTS)
        check_count(counts.sum(), "cubics")
        parent, low, high = divide(low[~good], high[~good], counts.astype(np.intp))
        owner = owner[~good][parent]
    place = points[0, ~good][0]
    raise GeometryError(
        f"The curve cannot be followed to {tolerance:g} near ({place.real:g}, {place.imag:g})."
    )


def _best_handles(
    points: ComplexArray, velocities: ComplexArray
) -> tuple[ComplexArray, ComplexArray, FloatArray]:
    """End velocities of the cubic through each column of samples, and its distance from them.

    The cubic that matches the track's velocities errs mostly along the track, which is harmless.
    Stretching its two handles by least squares on the error across the track gains two orders.
    """
    lead, trail, chord = velocities[0], velocities[-1], points[-1] - points[0]
    targets, along = points[1:-1] - points[0], unit(velocities[1:-1])
    miss = cross(along, targets - _hermite(chord, lead, trail, _INNER)[0])
    a, b = _BY_LEAD * cross(along, lead), _BY_TRAIL * cross(along, trail)
    aa, ab, bb = (a * a).sum(axis=0), (a * b).sum(axis=0), (b * b).sum(axis=0)
    am, bm = (a * miss).sum(axis=0), (b * miss).sum(axis=0)
    damping = _DAMPING * (aa + bb)
    aa, bb = aa + damping, bb + damping
    stretch = np.array([am * bb - bm * ab, bm * aa - am * ab]) / (aa * bb - ab * ab + TINY)
    stretch *= np.abs(stretch).max(axis=0) < _MAX_STRETCH
    lead, trail = lead * (1 + stretch[0]), trail * (1 + stretch[1])
    u = _INNER
    for _ in range(2):
        at, velocity = _hermite(chord, lead, trail, u)
        u = clamp(u + dot(velocity, targets - at) / (dot(velocity, velocity) + TINY))
    return lead, trail, np.abs(targets - _hermite(chord, lead, trail, u)[0]).max(axis=0)


def _hermite(
    chord: ComplexArray, lead: ComplexArray, trail: ComplexArray, u: FloatArray
) -> tuple[ComplexArray, ComplexArray]:
    """Positions, from the start, and velocities on cubics given by their ends."""
    cube = lead + trail - 2 * chord
    square, cubed = chord - lead - cube, cube * u
    inner = (square + cubed) * u
    return (lead + inner) * u, lead + 2 * inner + cubed * u
