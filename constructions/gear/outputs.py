"""The files that a gear's study is written as."""

from pathlib import Path

from constructions.gear.comparison import GearStudy
from constructions.gear.sheet import gear_sheet
from geomkit.engine.protocol import protocol_bytes
from geomkit.files import PathLike, write_files
from geomkit.player import player_html


def save_gear(study: GearStudy, folder: PathLike) -> list[Path]:
    """Write the sheet, the tables, the player and the protocol into `folder`."""
    sheet = gear_sheet(study)
    files = {
        "sheet.dxf": sheet.dxf(),
        "sheet.pdf": sheet.pdf(),
        "sheet.png": sheet.png(),
        **{f"{table.key}.csv": table.csv() for table in study.tables()},
        "report.html": player_html(study.graphic.construction, study.lang, view="path"),
        "protocol.json": protocol_bytes(study.graphic.construction),
    }
    return write_files(folder, files)
