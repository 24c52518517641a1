"""Runs each module of this package that has `run() -> list[Row]`, and prints one table.

Exits with 1 if a target is missed, and with 2 if a name is unknown.
"""

import importlib
import os
import pkgutil
import platform
import sys
from pathlib import Path

from rich.console import Console
from rich.markup import escape
from rich.table import Table

from benchmarks.timing import Row


def _duration(seconds: float | None) -> str:
    if seconds is None:
        return ""
    factor, unit = (1, "s") if seconds >= 1 else (1e3, "ms") if seconds >= 1e-3 else (1e6, "us")
    return f"{seconds * factor:.3g} {unit}"


def _table(title: str, rows: list[Row]) -> Table:
    table = Table("Job", "Ours", "Peer", "Its time", "Ratio", "Target", "Note", title=title)
    for row in rows:
        target = "" if row.target is None else f"{row.target:g}"
        table.add_row(
            escape(row.name),
            _duration(row.ours),
            escape(row.peer_name),
            _duration(row.peer),
            "" if row.ratio is None else f"{row.ratio:.2f}",
            target if row.met else f"[red]{target} {'MISSED' if row.correct else 'WRONG'}",
            escape(row.note),
        )
    return table


def main(names: list[str]) -> int:
    modules = pkgutil.iter_modules([str(Path(__file__).parent)])
    known = sorted({module.name for module in modules} - {"__main__", "timing"})
    console = Console(width=None if sys.stdout.isatty() else 200)
    if unknown := sorted(set(names) - set(known)):
        console.print(f"No benchmark {escape(unknown[0])}. There are: {', '.join(known)}.")
        return 2
    console.print(
        f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores"
    )
    met = True
    for name in names or known:
        run = getattr(importlib.import_module(f"benchmarks.{name}"), "run", None)
        if run:
            rows = run()
            console.print(_table(name, rows))
            met &= all(row.met for row in rows)
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
