"""Exact halfspace fog for images that have a depth map. See docs/python.md."""
from __future__ import annotations

import ctypes
import math
import os
import warnings
from dataclasses import dataclass
from typing import Any, Iterator, Literal, Mapping, Sequence, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Picture, describe, read_map, to_numpy
from ._library import Assignment, Call, device

__all__ = ["Camera", "apply", "close"]

ArrayOrTensor = TypeVar("ArrayOrTensor")


@dataclass(frozen=True)
class Camera:
    """What is not given comes from the preset. Failing that, the eye is at (0, 1.6, 0) and looks
    along -Z, with a vertical field of 50 degrees."""
    eye: ArrayLike | None = None
    target: ArrayLike | None = None
    up: ArrayLike | None = None
    fov: float | None = None
    ortho_height: float | None = None
    intrinsics: ArrayLike | None = None  # (fx, fy, cx, cy) or the 3x3 matrix, as in OpenCV


def _choice(value: object, choices: Sequence[object], argument: str) -> int:
    if not isinstance(value, (str, type(None))) or value not in choices:
        raise ValueError(f"{argument}: takes {' or '.join(map(repr, choices))}, not {value!r}")
    return choices.index(value)


def _number(value: object, argument: str, low: float, high: float) -> float:
    array = to_numpy(value, argument)
    if array.size != 1 or not low <= array.item() <= high:
        raise ValueError(f"{argument}: takes a number from {low:g} to {high:g}, not {value!r}")
    return float(array.item())


def _c_text(text: str | os.PathLike[str], argument: str) -> bytes:
    if not isinstance(text, (str, os.PathLike)):
        raise TypeError(f"{argument}: must be text or a path, not {type(text).__name__}")
    encoded = os.fsencode(text)
    if b"\0" in encoded:
        raise ValueError(f"{argument}: holds a null character")
    return encoded


def _assignment(argument: str, key: str, value: Any) -> Assignment:
    if not isinstance(value, (str, os.PathLike)):
        numbers = to_numpy(value, argument).ravel().tolist()
        value = " ".join(f"{number:.17g}" for number in numbers)
    return Assignment(*(_c_text(text, argument) for text in (argument, key, value)))


def _assignments(camera: Camera, settings: Mapping[str, Any],
                 fog: Mapping[str, Any]) -> Iterator[tuple[str, str, Any]]:
    for name in "eye", "target", "up", "fov", "ortho_height":
        yield "camera", f"camera.{name}", getattr(camera, name)
    for key, value in settings.items():
        yield "settings", key, value
    for name, value in fog.items():
        yield name, f"fog.{name}", value


def _intrinsics(camera: Camera) -> ctypes.Array[ctypes.c_double] | None:
    if camera.intrinsics is None:
        return None
    array = to_numpy(camera.intrinsics, "camera.intrinsics")
    if array.shape == (3, 3):
        array = array[[0, 1, 0, 1], [0, 1, 2, 2]]
    if array.shape != (4,):
        raise ValueError("camera.intrinsics: takes (fx, fy, cx, cy) or a 3x3 matrix")
    return (ctypes.c_double * 4)(*array.tolist())


def apply(image: ArrayOrTensor, depth: object, camera: Camera | None = None,
          preset: str | os.PathLike[str] | None = None, *,
          depth_kind: Literal["z", "range", "disparity", "position"] = "z",
          depth_scale: float = 1, depth_offset: float = 0, depth_max: float = math.inf,
          depth_zero: Literal["missing", "value"] = "missing",
          holes: Literal["sky", "fill"] | None = None, refine: bool = False, no_sky: bool = False,
          sky_mask: object = None, bad_mask: object = None, soft_edges: bool = False,
          transfer: Literal["srgb", "linear"] | None = None, estimate_color: bool = False,
          samples: int | None = None, up: Literal["y", "z"] | None = None,
          time: float | None = None, settings: Mapping[str, Any] | None = None,
          **fog: Any) -> tuple[ArrayOrTensor, ArrayOrTensor]:
    """Returns the fogged image, in the type and layout of `image`, and its RGB transmittance.

    `image` is a NumPy array or a CPU tensor, with its channels first or last. Integers hold sRGB
    and floats linear light, unless `transfer` says otherwise. `depth` is (rows, columns).

    The keywords are the flags of `brume apply`. Any other is a key of the first layer of fog, such
    as `visibility=80` or `color=(0.7, 0.7, 0.8)`, and `settings` takes any key by its whole name.

    Raises TypeError or ValueError for a wrong argument, and RuntimeError if the device fails.
    """
    if not isinstance(camera, (Camera, type(None))):
        raise TypeError(f"camera: must be a brume.Camera, not {type(camera).__name__}")
    if not isinstance(settings, (Mapping, type(None))):
        raise TypeError(f"settings: must be a mapping, not {type(settings).__name__}")
    camera = camera or Camera()
    _choice(transfer, (None, "srgb", "linear"), "transfer")
    kind = _choice(depth_kind, ("z", "range", "disparity", "position"), "depth_kind")
    picture = Picture.read(image, transfer)
    depths = read_map(depth, "depth", 3 if depth_kind == "position" else 1)
    sky = None if sky_mask is None else read_map(sky_mask, "sky_mask")
    bad = None if bad_mask is None else read_map(bad_mask, "bad_mask")
    filling = 3 if holes is None else _choice(holes, ("sky", "fill"), "holes")
    scale = _number(depth_scale, "depth_scale", -1e30, 1e30)
    if abs(scale) < 1e-30:
        raise ValueError("depth_scale: must not be 0")
    given = [("up", "scene.up", up), ("samples", "image.samples", samples),
             ("time", "scene.time", time), *_assignments(camera, settings or {}, fog)]
    assignments = [_assignment(*row) for row in given if row[2] is not None]

    fogged = picture.blank()
    transmittance = np.empty((*fogged.shape[:2], 3), np.float32)
    call = Call(
        *map(describe, (picture.pixels, depths, sky, bad, fogged, transmittance)),
        sample_type=(1, 2, 4).index(fogged.itemsize), depth_kind=kind,
        holes=2 if refine else filling, depth_scale=scale,
        depth_offset=_number(depth_offset, "depth_offset", -1e30, 1e30),
        depth_max=_number(depth_max, "depth_max", 1e-30, math.inf),
        intrinsics=_intrinsics(camera), preset=_c_text("" if preset is None else preset, "preset"),
        assignments=(Assignment * len(assignments))(*assignments),
        assignment_count=len(assignments), is_linear=transfer == "linear",
        zero_is_value=_choice(depth_zero, ("missing", "value"), "depth_zero"),
        has_no_sky=no_sky, soft_edges=soft_edges, estimates_color=estimate_color)
    for message in device.apply(call):
        warnings.warn(message, stacklevel=2)
    return picture.finish(fogged), picture.in_its_form(transmittance)


def close() -> None:
    """Releases the device and its memory. The next call opens it again."""
    device.close()
