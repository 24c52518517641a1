"""The one place where users' files are decoded and results are written."""

from geomkit.files.reading import PathLike, read_bytes, read_text, read_toml
from geomkit.files.tables import Row, Table, csv_bytes, parse_number, read_table
from geomkit.files.writing import check_writable, json_bytes, write_file, write_files

__all__ = [
    "PathLike",
    "Row",
    "Table",
    "check_writable",
    "csv_bytes",
    "json_bytes",
    "parse_number",
    "read_bytes",
    "read_table",
    "read_text",
    "read_toml",
    "write_file",
    "write_files",
]
