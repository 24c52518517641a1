"""Measured points of a profile, from a table."""

import math
import re

import numpy as np

from geomkit.errors import InputError
from geomkit.files import PathLike, Table, parse_number, read_table
from geomkit.geometry import FloatArray, Point
from geomkit.units import MILLIMETRES, Units

MOST_POINTS = 50_000  # a scanning probe takes a few thousand
FEWEST_POINTS = 8
_LIMIT_BYTES = 20_000_000
_FARTHEST = 1e9  # in any unit

# The names that each column may go by, the most telling first. Russian x and y look Latin.
_NAMES = {
    "x": ("x", "х", "profile x"),
    "y": ("y", "у", "profile y"),
    "radius": ("radius", "r", "rho", "ρ", "радиус"),
    "angle": ("polar angle", "angle", "theta", "θ", "phi", "φ", "полярный угол", "угол"),
}
_UNITS = {
    "mm": "mm", "мм": "mm", "m": "m", "м": "m", "in": "in", "inch": "in", "inches": "in",
    "rad": "rad", "рад": "rad", "deg": "deg", "degrees": "deg", "град": "deg",
}  # fmt: skip


def read_points(path: PathLike, units: Units, centre: Point) -> FloatArray:
    """Return the rows' points in `units`, measured from `centre`, which is in the table's own."""
    table = read_table(path, _LIMIT_BYTES, is_heading=_is_heading)
    table = _with_units_row(table)
    if not FEWEST_POINTS <= len(table.rows) <= MOST_POINTS:
        raise InputError(
            f"{path}: has {len(table.rows)} points; give {FEWEST_POINTS} to {MOST_POINTS:,}"
        )
    if not table.header:
        return _unnamed(table, path) - tuple(centre)
    found = {role: _find(table, names) for role, names in _NAMES.items()}

    def factor(index: int) -> float:
        unit = _split(table.header[index])[1]
        named = next((name for name in MILLIMETRES if name == unit), units)
        return MILLIMETRES[named] / MILLIMETRES[units]

    if found["x"] is not None and found["y"] is not None:
        columns = found["x"], found["y"]
        points = np.stack([_column(table, index, path) for index in columns], axis=1)
        return np.asarray((points - tuple(centre)) * [factor(index) for index in columns])
    if found["radius"] is None or found["angle"] is None:
        raise InputError(
            f"{path}: the columns are {', '.join(table.header)[:200]}; "
            "name two of them x and y, or angle and radius"
        )
    angles = _column(table, found["angle"], path)
    if _split(table.header[found["angle"]])[1] != "rad":
        if np.ptp(angles) <= 1.01 * math.tau:
            raise InputError(f'{path}: the angles span under 7°; for radians, write "angle, rad"')
        angles = np.radians(angles)
    radii = _column(table, found["radius"], path)
    points = np.stack([radii * np.cos(angles), radii * np.sin(angles)], axis=1)
    return (points - tuple(centre)) * factor(found["radius"])


def _with_units_row(table: Table) -> Table:
    """A row of units under the header belongs to the header."""
    cells = table.rows[0].cells if table.header and table.rows else ("0",)
    if not all(cell.casefold().strip("()[]-–°. ") in (*_UNITS, "") for cell in cells):
        return table
    return Table(tuple(map(" ".join, zip(table.header, cells, strict=False))), table.rows[1:])


def _split(heading: str) -> tuple[str, str]:
    """The name and the unit in a heading such as `X (mm)` or `polar_angle_deg`."""
    words = re.findall(r"[^\W_]+", heading.casefold())
    if len(words) > 1 and words[-1] in _UNITS:
        return " ".join(words[:-1]), _UNITS[words[-1]]
    return " ".join(words), ""


def _is_heading(heading: str) -> bool:
    return any(_split(heading)[0] in names for names in _NAMES.values())


def _find(table: Table, names: tuple[str, ...]) -> int | None:
    headings = [_split(heading)[0] for heading in table.header]
    return next((headings.index(name) for name in names if name in headings), None)


def _column(table: Table, index: int, path: PathLike) -> FloatArray:
    values = []
    for line, cells in table.rows:
        if table.header and len(cells) > len(table.header):
            raise InputError(
                f"{path}, line {line}: has more cells than the header; "
                "with decimal commas, separate the columns by semicolons"
            )
        value = parse_number(cells[index])
        if value is None or abs(value) > _FARTHEST:
            raise InputError(
                f"{path}, line {line}: {cells[index][:40]!r} in column {index + 1} is not a usable "
                "number; correct or remove the row"
            )
        values.append(value)
    return np.array(values)


def _unnamed(table: Table, path: PathLike) -> FloatArray:
    """Bare columns are x and y, perhaps after a count and before a constant z."""
    width = min(len(row.cells) for row in table.rows)
    columns = [_column(table, index, path) for index in range(width)]
    if len(columns) > 2 and (np.diff(columns[0]) == 1).all():
        del columns[0]
    if len(columns) == 3 and not np.ptp(columns[2]):
        del columns[2]
    # No coordinate grows all the way round a closed curve, but an angle does.
    if len(columns) != 2 or any((np.diff(column) > 0).all() for column in columns):
        raise InputError(
            f"{path}: it is not clear what the columns are; "
            "add a first row that names them x and y, or angle and radius"
        )
    return np.stack(columns, axis=1)
