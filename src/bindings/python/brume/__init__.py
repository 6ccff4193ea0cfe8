"""Exact halfspace fog for images that have a depth map. See docs/python.md."""
from ._apply import Camera, apply, close
from ._library import version as _version
from ._transform import RandomFog

__all__ = ["Camera", "RandomFog", "apply", "close"]
__version__ = _version()
