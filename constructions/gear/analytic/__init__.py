"""The computed route: the plunger's path, its mesh angle, and the flank that it sweeps."""
