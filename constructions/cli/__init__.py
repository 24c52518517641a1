"""The `geomkit` command: parse, call, print."""

from constructions.cli.app import main

__all__ = ["main"]
