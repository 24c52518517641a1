"""Figures: geometry drawn to scale, with labels and dimensions that keep clear of each other."""
