"""Writing DXF files."""
