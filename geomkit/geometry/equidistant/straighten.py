"""Straight cubics as segments. Drawing programs export lines so, often with no handles."""

import numpy as np

from geomkit.geometry.arrays import TINY, FloatArray, unit
from geomkit.geometry.spans import CUBIC_TERMS, Spans, parameter_of
from geomkit.geometry.tolerance import contact_tolerance


def straightened(spans: Spans, knots: FloatArray) -> tuple[Spans, FloatArray]:
    """The same curve, each straight cubic replaced by a segment for every way that it runs."""
    if len(spans.terms) > CUBIC_TERMS or spans.circular.all():
        return spans, knots
    terms = spans.terms[1:]
    axis = unit(terms[np.abs(terms).argmax(axis=0), np.arange(len(spans))])
    local = terms * axis.conjugate()
    flat = np.abs(local.imag).sum(axis=0) <= 4 * contact_tolerance(spans.size, spans.reach)
    flat &= ~spans.circular
    if not flat.any():
        return spans, knots
    # The turning points solve c + 2b u + 3a u² = 0, in the form that also holds for a = 0.
    c, b, a = local.real
    square = b * b - 3 * a * c
    q = -(b + np.copysign(np.sqrt(np.abs(square)), b))
    turns = np.sort([q / (3 * a + TINY), c / (q + TINY)], axis=0)
    inner = flat & (square > 0) & (turns > 0) & (turns < 1)
    index, rank = np.vstack([np.ones(len(spans), dtype=np.bool_), inner]).T.nonzero()
    low = np.vstack([np.zeros(len(spans)), turns])[rank, index]
    high = np.append(np.where(rank[1:] > 0, low[1:], 1.0), 1.0)
    parts = spans.cut(index, low, high)
    lines = Spans.arcs(parts.start, parts.end, np.zeros(len(parts)))
    terms = np.where(flat[index], lines.terms, parts.terms)
    return Spans(terms, parts.end, parts.sweep), np.append(
        parameter_of(knots, index, low), knots[-1]
    )
