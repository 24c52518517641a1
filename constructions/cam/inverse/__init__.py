"""The inverse job: the motion that an existing profile gives a follower."""

from constructions.cam.inverse.analysis import Analysis, analyze
from constructions.cam.inverse.profiles import Profile, read_profile

__all__ = ["Analysis", "Profile", "analyze", "read_profile"]
