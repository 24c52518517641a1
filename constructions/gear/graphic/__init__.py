"""The graphic route: engine commands and measurements, and no formula for any curve."""
