"""`brume apply` for arrays."""
from __future__ import annotations

import ctypes
import math
import os
import warnings
from dataclasses import dataclass
from typing import Any, Iterator, Literal, Mapping, Sequence, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Picture, describe, read_map, sample_kind, stack, to_numpy
from ._library import Assignment, Call, c_text, describe_key, device

ArrayOrTensor = TypeVar("ArrayOrTensor")
# The keys of fog that has no shape.
SHAPELESS = {"model", "visibility", "density", "color", "extinction"}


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


def _assignment(argument: str, key: str, value: Any) -> Assignment:
    if not isinstance(value, (str, os.PathLike)):
        numbers = to_numpy(value, argument).ravel().tolist()
        value = " ".join(f"{number:.17g}" for number in numbers)
    return Assignment(*(c_text(text, argument) for text in (argument, key, value)))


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


def _needs_no_camera(keys: Mapping[str, Any]) -> bool:
    given = {key[len("fog."):] for key in keys if key.startswith("fog.")}
    return (all(key.startswith(("fog.", "image.")) or key == "scene.time" for key in keys)
            and bool(given & {"visibility", "density"}) and given <= SHAPELESS
            and keys.get("fog.model", "uniform") == "uniform")


def batch_items(value: Any, argument: str, count: int, axes: int) -> list[Any]:
    """One for each image of a batch. With no more than `axes`, the value serves them all."""
    if value is None or isinstance(value, (str, os.PathLike, Camera)):
        return [value] * count
    is_list = isinstance(value, (list, tuple)) and any(
        item is None or isinstance(item, (str, os.PathLike, Camera)) for item in value)
    items = value if is_list else to_numpy(value, argument)
    if not is_list and items.ndim <= axes:
        return [value] * count
    if len(items) not in (1, count):
        raise ValueError(f"{argument}: has {len(items)} items for a batch of {count}")
    return list(value) * (count // len(items))


def _split(arguments: dict[str, Any], count: int) -> Iterator[dict[str, Any]]:
    def of_keys(values: Mapping[str, Any], prefix: str) -> dict[str, list[Any]]:
        return {key: batch_items(value, name, count, describe_key(prefix + key, name)[0] > 1)
                for key, value in values.items() for name in [key if prefix else "settings"]}
    fog = of_keys(arguments.pop("fog"), "fog.")
    settings = of_keys(arguments.pop("settings") or {}, "")
    axes = dict(image=3, depth=3 if arguments["depth_kind"] == "position" else 2, sky_mask=2,
                bad_mask=2, camera=0, preset=0, depth_scale=0, depth_offset=0, depth_max=0, time=0)
    own = {name: batch_items(arguments[name], name, count, most) for name, most in axes.items()}
    for i in range(count):
        yield {**arguments, **{name: items[i] for name, items in {**own, **fog}.items()},
               "settings": {key: items[i] for key, items in settings.items()}}


def apply(image: ArrayOrTensor, depth: object, camera: Camera | Sequence[Camera] | None = None,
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

    `image` is a NumPy array or a CPU tensor, with its channels first or last. It is RGB, so give
    OpenCV's as `image[..., ::-1]`. Integers hold sRGB unless `transfer` says otherwise, and floats
    need `transfer`. `depth` is (rows, columns). An image of four axes is a batch, and then the
    maps, the camera and the fog's values may each have one item for each image.

    The keywords are the flags of `brume apply`. Any other is a key of the first layer of fog, such
    as `visibility=80` or `color=(0.7, 0.7, 0.8)`, and `settings` takes any key by its whole name.

    Raises TypeError or ValueError for a wrong argument, and RuntimeError if the device fails.
    """
    arguments = dict(locals())
    if not isinstance(settings, (Mapping, type(None))):
        raise TypeError(f"settings: must be a mapping, not {type(settings).__name__}")
    shape = to_numpy(image, "image").shape
    if len(shape) == 4 and shape[0] > 0:
        images, transmittances = zip(*(apply(**each) for each in _split(arguments, shape[0])))
        return stack(list(images)), stack(list(transmittances))
    if not isinstance(camera, (Camera, type(None))):
        raise TypeError(f"camera: must be a brume.Camera, not {type(camera).__name__}")
    has_view = camera is not None or preset is not None or depth_kind == "position"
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
    if not has_view and _needs_no_camera(
            {os.fsdecode(each.key): os.fsdecode(each.value) for each in assignments}):
        # With parallel rays, a pixel's fog does not depend on its place in the picture.
        assignments += [_assignment("model", "fog.model", "uniform"),
                        _assignment("camera", "camera.ortho_height", 1)]

    fogged = picture.blank()
    transmittance = np.empty((*fogged.shape[:2], 3), np.float32)
    call = Call(
        *map(describe, (picture.pixels, depths, sky, bad, fogged, transmittance)),
        sample_type=(1, 2, 4).index(fogged.itemsize), depth_kind=kind,
        holes=2 if refine else filling, depth_sample_kind=sample_kind(depth), depth_scale=scale,
        depth_offset=_number(depth_offset, "depth_offset", -1e30, 1e30),
        depth_max=_number(depth_max, "depth_max", 1e-30, math.inf),
        intrinsics=_intrinsics(camera), preset=c_text("" if preset is None else preset, "preset"),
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
