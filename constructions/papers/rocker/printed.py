"""The figures of Zhuravlev and Astakhov's paper: its input, and its results to compare with."""

from typing import Any

SOURCE = (
    "A. M. Zhuravlev, E. I. Astakhov (BNTU, Minsk): "
    "Using KOMPAS-3D V12 in course projects on cam mechanisms (in Russian)"
)

_LAW = {"angle": 60, "law": "parabolic", "ratio": 1.3}

# The paper does not print the roller's radius, nor the pivot's side; its Table 2 implies them.
DESIGN: dict[str, Any] = {
    "cam": {"rotation": "ccw", "speed_rad_s": 209.44, "closure": "spring"},
    "follower": {"kind": "oscillating", "arm_length": 140, "roller_radius": 19.8, "pivot": "right"},
    "limits": {"pressure_angle": 35},
    "loads": {"inertia": 0.00047},
    "graphic": {"intervals": 12},
    "motion": [
        {"kind": "rise", "lift": 16, **_LAW},
        {"kind": "dwell", "angle": 10},
        {"kind": "return", **_LAW},
    ],
}

# Table 1, the same in its computed and its graphic row: degrees and millimetres.
START_ANGLE = 15.0074519
CENTRE_DISTANCE = 178.3
PRIME_RADIUS = 56.3

LAST_DIGIT = 0.1  # mm: Table 2 is in metres, to four decimals
CLAIMED_DIFFERENCE = 6  # last digits between its computed and graphic columns, says the text

# Table 2 in last digits: x and y as computed, by inverted motion, and by polar coordinates.
TABLE_2 = (
    (   0,  365,    0,  365,    0,  365),
    (  77,  370,   77,  371,   77,  371),
    ( 157,  392,  156,  390,  154,  390),
    ( 230,  427,  228,  426,  228,  426),
    ( 290,  468,  288,  467,  288,  467),
    ( 343,  510,  336,  504,  336,  504),
    ( 369,  528,  369,  528,  370,  529),
    ( 393,  537,  394,  537,  393,  537),
    ( 423,  540,  423,  540,  423,  540),
    ( 456,  536,  457,  536,  456,  536),
    ( 489,  525,  490,  524,  490,  524),
    ( 521,  505,  522,  505,  521,  505),
    ( 550,  478,  551,  478,  551,  478),
    ( 625,  375,  625,  375,  625,  375),
    ( 642,  338,  642,  337,  642,  338),
    ( 652,  296,  653,  295,  653,  295),
    ( 654,  249,  654,  249,  654,  249),
    ( 646,  199,  646,  198,  646,  198),
    ( 627,  146,  627,  145,  627,  147),
    ( 596,   92,  595,   91,  594,   91),
    ( 547,   34,  545,   31,  545,   30),
    ( 486,  -30,  486,  -31,  486,  -30),
    ( 429,  -86,  429,  -86,  429,  -86),
    ( 376, -135,  375, -137,  375, -136),
    ( 327, -183,  325, -185,  325, -185),
    ( 279, -234,  283, -231,  283, -231),
)  # fmt: skip
