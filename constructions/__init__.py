"""Mechanisms designed with geomkit: disc cams, plunger gearing, and three papers."""
