"""Disc cams, by the graphic method and by computation."""
