"""Geometry by construction."""
