"""A virtual screen, and the program's window on it, worked as a user would."""
import configparser
import os
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np

from gltf import Gltf
from harness import BRUME, Case, read_image

PATIENCE = 120  # seconds: the machine may be slow and busy, and a test that passes never waits so long


def wait_for(get, what):
    deadline = time.monotonic() + PATIENCE
    while not (value := get()):
        assert time.monotonic() < deadline, f"waited {PATIENCE} s for {what}"
        time.sleep(.05)
    return value


def levels_apart(a, b):
    return np.abs(a - b).mean() * 255 if a.shape == b.shape else np.inf


def has_color(picture, place, color):
    """Within three pixels of the place."""
    x, y = np.round(place).astype(int)
    return (np.abs(255 * picture[y - 3:y + 4, x - 3:x + 4] - color).max(2) < 8).any()


def read_preset(path):
    preset = configparser.ConfigParser(interpolation=None, inline_comment_prefixes="#")
    preset.read(path)
    return preset


def numbers(text):
    return np.array([float(word) for word in text.split(",")])


def yard(moves=False):
    """A floor with a row of walls that reach out of the fog of PRESET."""
    scene = Gltf()
    scene.quad((-20, 0, 20), (40, 0, 0), (0, 0, -40), scene.material((.1, .25, .1, 1)))
    for i in range(4):
        wall = scene.quad((3 * i - 3, 0, -5 * i), (2.5, 0, 0), (0, 7, 0), scene.material((.5, .1, .1, 1)))
    if moves:
        scene.animation((wall, "translation", [0, 100], [(0, 0, 0), (-50, 0, 0)]))
    return scene


PRESET = """[camera]
eye = 0, 6, 14
target = 0, 2, 0
[image]
size = 200x150
samples = 3
[sun]
shadows = off
[fog]
height = 4
density = 0.2
sharpness = 0.1
falloff = 2
range = 10
"""


def on_screen(point, size, eye=(0, 6, 14), target=(0, 2, 0)):
    """Where a camera, by default PRESET's, shows a point."""
    forward = np.subtract(target, eye) / np.linalg.norm(np.subtract(target, eye))
    way, right = np.subtract(point, eye), np.cross(forward, (0, 1, 0)) / np.hypot(*forward[::2])
    scale = size[1] / 2 / np.tan(np.radians(25)) / (way @ forward)
    return np.array(size) / 2 + scale * np.array((way @ right, -way @ np.cross(right, forward)))


class Screen:
    """Xvfb, with no window manager."""

    def __init__(self, size="1024x768"):
        self.server = subprocess.Popen(
            ["Xvfb", "-displayfd", "1", "-noreset", "-screen", "0", f"{size}x24"],
            text=True, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        self.runtime = tempfile.TemporaryDirectory()  # empty, so that no Wayland desktop is found
        self.env = os.environ | {"DISPLAY": ":" + self.server.stdout.readline().strip(), "WAYLAND_DISPLAY": "",
                                 "XDG_SESSION_TYPE": "x11", "XDG_RUNTIME_DIR": self.runtime.name,
                                 "XDG_STATE_HOME": self.runtime.name + "/state"}

    def run(self, *words):
        return subprocess.run(list(map(str, words)), env=self.env, text=True, errors="replace",
                              capture_output=True, timeout=PATIENCE).stdout.strip()

    def close(self):
        self.server.terminate()
        self.server.communicate()
        self.runtime.cleanup()


class Window:
    def __init__(self, screen, folder, *words, launcher=(), program=BRUME):
        self.screen, self.folder = screen, Path(folder)
        self.log = self.folder / "stderr.txt"
        screen.run("xdotool", "mousemove", 4000, 4000)
        with self.log.open("w") as log:
            self.process = subprocess.Popen([*launcher, program, *map(str, words)], cwd=folder,
                                            env=screen.env, stdout=log, stderr=log)
        self.id = self.until(
            lambda: screen.run("xdotool", "search", "--onlyvisible", "--name", "^brume"), "the window")
        self.command("windowfocus", "--sync")

    def said(self):
        return self.log.read_text(errors="replace")

    def until(self, get, what):
        def alive():
            assert self.process.poll() is None, f"the program ended before {what}: {self.said()}"
            return get()
        return wait_for(alive, what)

    def command(self, name, *words):
        flags = [word for word in words if str(word).startswith("--")]
        return self.screen.run("xdotool", name, *flags, self.id, *words[len(flags):])

    def input(self, *words):
        self.screen.run("xdotool", *words)

    def press(self, *keys):
        self.input("key", *keys)

    def type(self, text):
        self.input("type", "--", text)

    def point(self, x, y):
        self.input("mousemove", "--window", self.id, x, y)

    def click(self, x, y):
        self.point(x, y)
        self.input("click", 1)

    def ctrl_click(self, x, y):
        self.point(x, y)
        self.input("keydown", "ctrl", "click", 1, "keyup", "ctrl")

    def enter(self, place, text):
        """Types into the field that a click there opens."""
        self.click(*place)
        self.press("ctrl+a")
        self.type(text)
        self.press("Return")

    def drag(self, start, end, button=1):
        self.point(*start)
        self.input("mousedown", button)
        self.point(*end)
        self.input("mouseup", button)

    def title(self):
        return self.command("getwindowname")

    def until_titled(self, text):
        self.until(lambda: text in self.title(), f"'{text}' in the title")

    def picture(self):
        path = self.folder / "window.ppm"
        self.screen.run("import", "-window", self.id, "-depth", "8", path)
        return read_image(path)

    def until_picture(self, holds, what):
        return self.until(lambda: [picture] if holds(picture := self.picture()) else None, what)[0]

    def until_shows(self, expected):
        self.until_picture(lambda picture: np.array_equal(picture, expected), "the expected picture")

    def new_file(self, key, pattern):
        """Presses a key that saves a file under a name of the program's choosing."""
        before = set(self.folder.glob(pattern))
        self.press(key)
        return self.until(lambda: set(self.folder.glob(pattern)) - before, pattern).pop()

    def cpu_ticks(self):
        fields = Path(f"/proc/{self.process.pid}/stat").read_text().rpartition(")")[2].split()
        return int(fields[11]) + int(fields[12])

    def saved_settings(self):
        """What the window holds once it has handled all input so far."""
        return read_preset(self.new_file("ctrl+s", "brume-*.ini"))

    def until_idle(self):
        def rests():
            ticks = self.cpu_ticks()
            time.sleep(1)  # the span that is measured
            return self.cpu_ticks() - ticks <= 1
        self.until(rests, "a second with no work")

    def escape(self):
        self.input("keydown", "Escape", "keyup", "Escape")
        assert self.process.wait(PATIENCE) == 0, self.said()

    def close(self):
        self.process.kill()
        self.process.wait()


class WindowCase(Case):
    """Has yard.glb and fog.ini in its folder, and a screen."""

    def setUp(self):
        super().setUp()
        self.screen = Screen()
        self.addCleanup(self.screen.close)
        yard().write(self.folder / "yard.glb")
        (self.folder / "fog.ini").write_text(PRESET)

    def open(self, *words, scene="yard.glb", **options):
        window = Window(self.screen, self.folder, scene, "--preset", "fog.ini", *words, **options)
        self.addCleanup(window.close)
        return window

    def rendered(self, *words, scene="yard.glb", preset="fog.ini"):
        self.brume("render", scene, "--preset", preset, *words, "-o", "expected.png")
        return read_image(self.folder / "expected.png")
