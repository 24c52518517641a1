"""Bokhonov's cam for a given cutting speed."""

from constructions.papers.cutoff.report import reproduce

__all__ = ["reproduce"]
