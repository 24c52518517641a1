"""Regenerates the gallery: run `python -m drawings` in the checkout."""

from pathlib import Path

from constructions.papers import cutoff, plunger, rocker
from examples.belt import belt_drive
from geomkit.files import write_files
from geomkit.sheet import construction_sheet

DPI = {"A4": 130, "A3": 110, "A2": 95, "A1": 70}  # readable on a screen, and light in a clone


def main() -> None:
    sheets = {
        "rocker": rocker.reproduce().sheet(),
        "cutoff": cutoff.reproduce().sheet(),
        "plunger": plunger.reproduce().sheet(),
        "belt": construction_sheet(belt_drive()),
    }
    files = {}
    for name, sheet in sheets.items():
        files[f"{name}.dxf"] = sheet.dxf()
        files[f"{name}.png"] = sheet.png(DPI[sheet.chosen_paper])
    for path in write_files(Path(__file__).parent, files):
        print(path.name)


if __name__ == "__main__":
    main()
