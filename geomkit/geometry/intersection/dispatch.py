"""Chooses the quickest method that is sure of its answer."""

from geomkit.geometry.arrays import following
from geomkit.geometry.cubic import CubicBezier
from geomkit.geometry.curve import Curve
from geomkit.geometry.intersection.circular import Circular, Straight, intersect_circular
from geomkit.geometry.intersection.contact import Intersection, Overlap
from geomkit.geometry.intersection.cubic_pair import cross_cubics
from geomkit.geometry.intersection.line_curve import cross_line
from geomkit.geometry.intersection.merging import Merger
from geomkit.geometry.intersection.search import find_hits, find_own_hits
from geomkit.geometry.lines import Line, Segment
from geomkit.geometry.point import Point
from geomkit.geometry.tolerance import contact_tolerance, join_tolerance


def intersect(a: Curve, b: Curve) -> list[Intersection]:
    """Where two curves cross, touch or overlap, in order along the first."""
    if isinstance(a, Circular) and isinstance(b, Circular):
        found = intersect_circular(a, b)
        return _search(a, b) if found is None else found
    if isinstance(a, CubicBezier) and isinstance(b, CubicBezier):
        found = cross_cubics(a, b)
    elif isinstance(a, Line | Segment):
        found = cross_line(a, b)
    elif isinstance(b, Line | Segment) and (found := cross_line(b, a)) is not None:
        found = [hit.swapped() for hit in found]
    else:
        found = None
    return _search(a, b) if found is None else sorted(found, key=lambda hit: hit[1:3])


def self_intersections(curve: Curve) -> list[Intersection]:
    """Where a curve meets itself, with `first` the earlier parameter. Joints do not count."""
    if isinstance(curve, Circular) or (curve.closed and curve.flats.star_sense):
        return []
    spans, flats = curve.spans, curve.flats
    tolerance = contact_tolerance(spans.size, spans.reach)
    successor = following(flats.index)
    if not curve.closed:
        successor[-1] = -1
    shortest = 4 * join_tolerance(spans.size, spans.reach)
    hits = find_own_hits(flats, successor, tolerance, shortest / 1000)
    if not hits:
        return []

    def is_joint(hit: Intersection) -> bool:
        """A loop no longer than a chain's joints are loose is a joint."""
        loop = curve.length(*sorted(hit[1:3]))
        return not hit.overlap and min(loop, curve.length() - loop * curve.closed) <= shortest

    found = Merger(curve, curve, hits, tolerance).intersections()
    return [
        hit if hit.overlap or hit.first <= hit.second else hit.swapped()
        for hit in found
        if not is_joint(hit)
    ]


def _search(a: Curve, b: Curve) -> list[Intersection]:
    if isinstance(a, Line):
        (part, start, length), size = _clipped(a, b), abs(complex(a.origin) - b.spans.end[0])
        found = _search_bounded(part, b, size)
        return [_rescaled(hit, (start, length), (0, 1)) for hit in found]
    if isinstance(b, Line):
        (part, start, length), size = _clipped(b, a), abs(complex(b.origin) - a.spans.end[0])
        found = _search_bounded(a, part, size)
        return [_rescaled(hit, (0, 1), (start, length)) for hit in found]
    return _search_bounded(a, b, 0.0)


def _search_bounded(a: Curve, b: Curve, lever: float) -> list[Intersection]:
    """`lever` is how far off a line's origin lies, which magnifies the error of its direction."""
    size = a.spans.size + b.spans.size + lever
    tolerance = contact_tolerance(size, max(a.spans.reach, b.spans.reach))
    hits = find_hits(a.flats, b.flats, tolerance)
    return Merger(a, b, hits, tolerance).intersections() if hits else []


def _clipped(line: Line, curve: Curve) -> tuple[Segment, float, float]:
    """A part of the line that reaches past the curve, with its first parameter and its length."""
    straight, flats = Straight(line), curve.flats
    along = ((flats.points - straight.origin) / straight.direction).real
    margin = float(flats.radius.max()) + curve.spans.size / 8
    start, end = float(along.min()) - margin, float(along.max()) + margin
    return Segment(Point.of(straight.at(start)), Point.of(straight.at(end))), start, end - start


def _rescaled(
    hit: Intersection, first: tuple[float, float], second: tuple[float, float]
) -> Intersection:
    """Map the parameters on each curve by its (start, length)."""
    (s, ds), (t, dt) = first, second
    overlap = hit.overlap
    if overlap:
        (s0, s1), (t0, t1) = overlap
        overlap = Overlap((s + ds * s0, s + ds * s1), (t + dt * t0, t + dt * t1))
    return Intersection(hit.point, s + ds * hit.first, t + dt * hit.second, hit.kind, overlap)
