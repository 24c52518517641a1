"""The computed route: the exact envelope of the follower, and the sizing of the cam."""

from constructions.cam.analytic.exact import ExactCam
from constructions.cam.analytic.sizing import Sizing, size

__all__ = ["ExactCam", "Sizing", "size"]
