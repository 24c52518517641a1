"""The figures printed in G. Yu. Bokhonov's paper (Bauman MSTU) on a cam for a cut-off knife."""

from typing import NamedTuple

# The inputs: millimetres, degrees and seconds.
BASE_RADIUS = 62.5
LIFT = 80 - BASE_RADIUS
ROLLER_RADIUS = 10.0
RISE = 60.0
CUT_TRAVEL = 2.9
CUT_SPEED = 1000.0
CAM_SPEEDS = (10, 15, 25)  # rad/s
PRESSURE_ANGLE = 30.0
INTERVALS = 24  # points 2.5° apart

# Table 1, to compare with: each root in radians, and the number of the solution if it is kept.
ROOTS: dict[int, dict[float, int | None]] = {
    10: {4.5475: None, 0.8356: 1, 0.5683: 2, -3.3763: None},
    15: {3.9800: None, 0.6916: 3, 0.6437: 4, -2.7613: None},
    25: {3.4584: None, 1.0472: None, 0.1056: 5, -2.1651: None},
}
COMPLEX_ROOT = 0.5236 + 0.2342j


class CoefficientRow(NamedTuple):
    degrees: int
    minutes: int
    coefficients: tuple[float, ...]  # a2 to a5, in metres


# Table 2, to compare with.
COEFFICIENTS = {
    1: CoefficientRow(47, 53, (-0.649, 2.344, -2.630, 0.952)),
    2: CoefficientRow(32, 33, (-0.220, 0.268, 0.164, -0.195)),
    3: CoefficientRow(39, 63, (-0.374, 1.209, -1.213, 0.395)),
    4: CoefficientRow(36, 88, (-0.347, 1.033, -0.953, 0.283)),
    5: CoefficientRow(6, 3, (0.426, -1.807, 2.359, -0.962)),
}
