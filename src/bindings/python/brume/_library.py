"""The C module, and the one Vulkan device that a process has."""
from __future__ import annotations

import atexit
import ctypes
import importlib.util
import os
import threading
from contextlib import contextmanager
from ctypes import POINTER, c_bool, c_char, c_char_p, c_double, c_int32, c_uint32, c_void_p
from typing import Iterator

# How many calls can be at work at once. A lane takes its memory when it is first used.
LANES = 16


# As in module.h.
class Array(ctypes.Structure):
    _fields_ = [("data", c_void_p), ("width", c_uint32), ("height", c_uint32),
                ("channels", c_uint32)]


class Assignment(ctypes.Structure):
    _fields_ = [("argument", c_char_p), ("key", c_char_p), ("value", c_char_p)]


class Reply(ctypes.Structure):
    _fields_ = [("is_usage", c_bool), ("error", c_char * 2048), ("warnings", c_char * 4096)]

    def exception(self) -> Exception:
        message = os.fsdecode(self.error)
        if self.is_usage:
            return ValueError(message.replace("--device", "BRUME_DEVICE"))
        return RuntimeError(message)


class Call(ctypes.Structure):
    _fields_ = [("image", Array), ("depth", Array), ("sky_mask", Array), ("bad_mask", Array),
                ("fogged", Array), ("transmittance", Array),
                ("sample_type", c_int32), ("depth_kind", c_int32), ("holes", c_int32),
                ("depth_sample_kind", c_int32),
                ("depth_scale", c_double), ("depth_offset", c_double), ("depth_max", c_double),
                ("intrinsics", POINTER(c_double)), ("preset", c_char_p),
                ("assignments", POINTER(Assignment)), ("assignment_count", c_uint32),
                ("is_linear", c_bool), ("zero_is_value", c_bool), ("has_no_sky", c_bool),
                ("soft_edges", c_bool), ("estimates_color", c_bool)]


def load() -> ctypes.CDLL:
    found = importlib.util.find_spec(f"{__package__}._module")
    if not found or not found.origin:
        raise ImportError("brume's C module is not built; install the package with pip")
    # Every call through a CDLL releases the interpreter's lock.
    module = ctypes.CDLL(found.origin)
    module.brume_python_describe.argtypes = c_char_p, POINTER(c_bool), POINTER(Reply)
    module.brume_python_describe.restype = c_int32
    module.brume_python_open.argtypes = c_char_p, c_uint32, POINTER(Reply)
    module.brume_python_open.restype = c_void_p
    module.brume_python_close.argtypes = (c_void_p,)
    module.brume_python_close.restype = None
    module.brume_python_apply.argtypes = c_void_p, c_uint32, POINTER(Call), POINTER(Reply)
    module.brume_python_apply.restype = c_bool
    return module


class Device:
    """Opened when first needed. A driver's threads and locks do not survive a fork, so the device
    is closed before each one, and parent and child then open their own."""

    def __init__(self) -> None:
        self.module = load()
        self.reset()

    def reset(self) -> None:
        self.context: int | None = None
        self.free = list(reversed(range(LANES)))
        self.door = threading.Lock()  # held to keep new calls out
        self.returned = threading.Condition()

    @contextmanager
    def lane(self) -> Iterator[int]:
        with self.door, self.returned:
            self.returned.wait_for(lambda: self.free)
            if not self.context:
                reply = Reply()
                name = os.fsencode(os.environ.get("BRUME_DEVICE", "")) or None
                self.context = self.module.brume_python_open(name, LANES, reply)
                if not self.context:
                    raise reply.exception()
            lane = self.free.pop()
        try:
            yield lane
        finally:
            with self.returned:
                self.free.append(lane)
                self.returned.notify_all()

    def apply(self, call: Call) -> list[str]:
        """Returns the warnings."""
        reply = Reply()
        with self.lane() as lane:
            if not self.module.brume_python_apply(self.context, lane, call, reply):
                raise reply.exception()
        return os.fsdecode(reply.warnings).splitlines()

    def shut(self) -> None:
        """Waits for the calls at work, closes the device, and keeps the door shut."""
        self.door.acquire()
        with self.returned:
            self.returned.wait_for(lambda: len(self.free) == LANES)
            context, self.context = self.context, None
            self.module.brume_python_close(context)

    def reopen_door(self) -> None:
        self.door.release()

    def close(self) -> None:
        try:
            self.shut()
        finally:
            self.reopen_door()


def c_text(text: str | os.PathLike[str], argument: str) -> bytes:
    if not isinstance(text, (str, os.PathLike)):
        raise TypeError(f"{argument}: must be text or a path, not {type(text).__name__}")
    encoded = os.fsencode(text)
    if b"\0" in encoded:
        raise ValueError(f"{argument}: holds a null character")
    return encoded


def version() -> str:
    return ".".join(map(str, (c_int32 * 3).in_dll(device.module, "brume_python_version")))


def describe_key(key: str, argument: str) -> tuple[int, bool]:
    """How many numbers the setting takes, which is 0 for text, and whether they are integers."""
    is_integer, reply = c_bool(), Reply()
    count = device.module.brume_python_describe(c_text(key, argument), is_integer, reply)
    if count < 0:
        raise ValueError(f"{argument}: {reply.exception()}")
    return count, is_integer.value


device = Device()
atexit.register(device.close)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=device.shut, after_in_parent=device.reopen_door,
                        after_in_child=device.reset)
