"""The errors that geomkit raises on purpose. Each message names the cause."""

__all__ = ["GeometryError", "GeomkitError", "InputError", "StepError"]


class GeomkitError(ValueError):
    """Base of every error that bad input can cause."""


class GeometryError(GeomkitError):
    """A curve or an operation is not defined for these numbers."""


class InputError(GeomkitError):
    """A file, an option or a design cannot be used as it is."""


class StepError(GeomkitError):
    """A step of a construction has no solution."""

    def __init__(self, message: str, step: int = 0) -> None:
        super().__init__(message)
        self.step = step
