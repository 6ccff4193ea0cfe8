"""Runs the built program as a user would. BRUME names the binary."""
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

import numpy as np
import OpenImageIO as oiio

ROOT = Path(__file__).resolve().parents[2]
BRUME = Path(os.environ.get("BRUME", ROOT / "build/brume")).resolve()
FAULTY = BRUME.parent / "tests/brume_faulty"
FULL_DISK = {"program": FAULTY, "env": {"BRUME_FULL_DISK": "1"}}


def read_image(path, layer="", channels="RGB"):
    """Rows from the top, as floats; 8 and 16 bits come back in [0, 1], still encoded."""
    config = oiio.ImageSpec()
    config.attribute("oiio:UnassociatedAlpha", 1)
    image = oiio.ImageInput.open(str(path), config)
    assert image, oiio.geterror()
    names, pixels = image.spec().channelnames, image.read_image(oiio.FLOAT)
    image.close()
    return pixels[..., [names.index(f"{layer}.{c}".lstrip(".")) for c in channels]].astype(float)


def read_film(path, size):
    """Its frames, each as read_image gives one."""
    words = ["-sws_flags", "accurate_rnd+full_chroma_int", "-f", "rawvideo", "-pix_fmt", "rgb48le"]
    raw = subprocess.run(["ffmpeg", "-v", "error", "-i", f"file:{path}", *words, "-"],
                         capture_output=True, check=True).stdout
    return np.frombuffer(raw, "<u2").reshape(-1, size[1], size[0], 3) / 65535


def write_image(path, pixels, kind="float", names=None, **attributes):
    pixels = np.ascontiguousarray(np.atleast_3d(pixels), np.float32)
    spec = oiio.ImageSpec(pixels.shape[1], pixels.shape[0], pixels.shape[2], kind)
    spec.attribute("oiio:UnassociatedAlpha", 1)
    if names:
        spec.channelnames = names
    for name, value in attributes.items():
        spec.attribute(name, value)
    out = oiio.ImageOutput.create(str(path))
    assert out.open(str(path), spec) and out.write_image(pixels) and out.close(), out.geterror()
    return path


class Case(unittest.TestCase):
    """Each test gets a folder of its own, which is the program's working folder."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def brume(self, *words, stdin="", code=0, env=None, timeout=300, program=BRUME, **options):
        done = subprocess.run([program, *map(str, words)], input=stdin, text=True, errors="replace",
                              capture_output=True, cwd=self.folder, timeout=timeout,
                              env=os.environ | (env or {}), **options)
        self.assertEqual(done.returncode, code, done.stderr)
        return done

    def refused(self, *words, naming, code=1, **options):
        self.assertIn(naming, self.brume(*words, code=code, **options).stderr)
