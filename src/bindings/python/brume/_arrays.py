"""Between the caller's arrays or tensors and what the C module reads."""
from __future__ import annotations

import sys
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._library import Array

AnyArray = NDArray[Any]
HALF_MAX = 65504


def is_tensor(value: object) -> bool:
    torch = sys.modules.get("torch")  # nobody has a tensor without having imported it
    return torch is not None and isinstance(value, torch.Tensor)


def is_pil(value: object) -> bool:
    module = sys.modules.get("PIL.Image")
    return module is not None and isinstance(value, module.Image)


def to_numpy(value: Any, argument: str) -> AnyArray:
    if is_pil(value) and value.mode not in ("1", "L", "RGB", "RGBA") and value.mode[0] not in "IF":
        # Its numbers are not its colours, as with a palette.
        has_alpha = "A" in value.mode.replace("LAB", "") or "transparency" in value.info
        value = value.convert("RGBA" if has_alpha else "RGB")
    if is_tensor(value):
        if value.device.type != "cpu":
            raise ValueError(f"{argument}: is on {value.device}, and must be on the CPU")
        value = value.detach()
        value = (value.float() if value.dtype == sys.modules["torch"].bfloat16 else value).numpy()
    try:
        array: AnyArray = np.asarray(value)
    except (TypeError, ValueError) as problem:
        raise TypeError(f"{argument}: is not an array ({problem})") from None
    if array.dtype.kind not in "buif":
        raise TypeError(f"{argument}: must be an array of numbers, not {type(value).__name__} "
                        f"of {array.dtype}")
    return array


def describe(array: AnyArray | None) -> Array:
    """`array` is (rows, columns, channels), and must outlive the result."""
    if array is None:
        return Array()
    rows, columns, channels = array.shape
    return Array(array.ctypes.data, columns, rows, channels)


def channels_last(array: AnyArray, counts: tuple[int, ...], argument: str,
                  prefer_first: bool) -> tuple[AnyArray, bool]:
    """Also says whether the channels came first."""
    if array.ndim == 2 and 1 in counts:
        return array[..., None], prefer_first
    first, last = (array.ndim == 3 and array.shape[axis] in counts for axis in (0, -1))
    if not (first or last):
        raise ValueError(f"{argument}: its shape is {array.shape}, and must be rows and columns "
                         f"with {' or '.join(map(str, counts))} channels before or after them")
    if first and (prefer_first or not last):
        return array.transpose(1, 2, 0), True
    return array, False


def read_map(value: object, argument: str, channels: int = 1) -> AnyArray:
    array = to_numpy(value, argument)
    while array.ndim > 3 and len(array) == 1:  # a network's batch of one
        array = array[0]
    array = channels_last(array, (channels,), argument, is_tensor(value))[0]
    with np.errstate(over="ignore"):
        floats = np.ascontiguousarray(array, np.float32)
    if array.dtype == np.float16:  # a huge background is clamped to the largest half
        floats[floats == HALF_MAX] = np.inf
    return floats


def sample_kind(value: object) -> int:
    """As DepthSampleKind."""
    dtype = to_numpy(value, "depth").dtype
    return 0 if dtype.kind == "f" else 1 if dtype.itemsize == 1 else 2


def stack(parts: list[Any]) -> Any:
    return sys.modules["torch"].stack(parts) if is_tensor(parts[0]) else np.stack(parts)


def decode_srgb(pixels: AnyArray) -> None:
    color = pixels[..., :3]
    color[:] = np.where(color <= 0.04045, color / 12.92,
                        ((np.maximum(color, 0) + 0.055) / 1.055) ** 2.4)


def encode_srgb(pixels: AnyArray) -> None:
    color = pixels[..., :3]
    color[:] = np.where(color <= 0.0031308, color * 12.92,
                        1.055 * np.maximum(color, 0) ** (1 / 2.4) - 0.055)


@dataclass
class Picture:
    """An image, and the form in which it came."""
    pixels: AnyArray
    dtype: np.dtype[Any]
    has_channels_first: bool
    was_tensor: bool
    is_encoded: bool  # floats that hold sRGB
    alpha: AnyArray | None  # of those, which is straight; the module's floats are premultiplied

    @staticmethod
    def read(value: object, transfer: str | None) -> Picture:
        array = to_numpy(value, "image")
        dtype = array.dtype.newbyteorder("=")
        if dtype.kind != "f" and dtype not in (np.uint8, np.uint16):
            raise TypeError(f"image: holds {dtype}, and must hold uint8, uint16 or floats")
        array, first = channels_last(array, (1, 3, 4), "image", is_tensor(value))
        if dtype.kind == "f" and transfer is None:
            raise ValueError(
                'image: holds floats, so say what they are: transfer="srgb" for a picture scaled '
                'to 0..1, as by ToTensor, or transfer="linear" for light, as from an EXR')
        is_encoded = dtype.kind == "f" and transfer == "srgb"
        pixels = np.array(array, np.float32 if dtype.kind == "f" else dtype, order="C")
        alpha = None
        if is_encoded:
            # Resampling overshoots a little.
            if (pixels < -0.5).any() or (pixels > 1.5).any():
                raise ValueError(f"image: runs from {pixels.min():g} to {pixels.max():g}, and sRGB "
                                 "from 0 to 1; divide by 255, and add fog before Normalize")
            if pixels.shape[2] == 4:
                pixels, alpha = np.ascontiguousarray(pixels[..., :3]), pixels[..., 3:]
            decode_srgb(pixels)
        return Picture(pixels, dtype, first, is_tensor(value), is_encoded, alpha)

    def blank(self) -> AnyArray:
        """Fog has a colour, so a grey image comes back with three channels."""
        rows, columns, channels = self.pixels.shape
        return np.empty((rows, columns, max(channels, 3)), self.pixels.dtype)

    def in_its_form(self, array: AnyArray) -> Any:
        if self.has_channels_first:
            array = np.ascontiguousarray(array.transpose(2, 0, 1))
        return sys.modules["torch"].from_numpy(array) if self.was_tensor else array

    def finish(self, fogged: AnyArray) -> Any:
        if self.is_encoded:
            encode_srgb(fogged)
        if self.alpha is not None:
            fogged = np.concatenate([fogged, self.alpha], axis=2)
        return self.in_its_form(fogged.astype(self.dtype, copy=False))
