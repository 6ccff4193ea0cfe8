"""Reads a RenderDoc capture back, with RenderDoc's own Python module."""
import importlib.util
import os
import unittest
from contextlib import contextmanager

# Some systems have no RenderDoc package. CI has, and there a missing one must fail.
needs_renderdoc = unittest.skipUnless(os.environ.get("CI") or importlib.util.find_spec("renderdoc"),
                                      "RenderDoc is not installed")
_started = False


@contextmanager
def replayed(path):
    """Gives the ReplayController."""
    global _started
    import renderdoc as rd
    if not _started:
        rd.InitialiseReplay(rd.GlobalEnvironment(), [])
        _started = True
    capture = rd.OpenCaptureFile()
    assert capture.OpenFile(str(path), "", None).OK(), f"{path} does not open"
    status, replay = capture.OpenCapture(rd.ReplayOptions(), None)
    assert status.OK(), status.Message()
    try:
        yield replay
    finally:
        replay.Shutdown()
        capture.Shutdown()


def work(replay):
    """Each draw and dispatch, in order, as (the labels around it, joined by '/', the action)."""
    import renderdoc as rd

    def walk(actions, labels):
        for action in actions:
            if action.flags & (rd.ActionFlags.Drawcall | rd.ActionFlags.Dispatch):
                yield "/".join(labels), action
            yield from walk(action.children, [*labels, action.customName])

    return list(walk(replay.GetRootActions(), []))
