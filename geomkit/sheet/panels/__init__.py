"""The things that a sheet holds, and how each is drawn in the room that it gets."""
