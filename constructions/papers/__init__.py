"""Published calculations, repeated."""
