"""A virtual screen, and the program's window on it, worked as a user would."""
import os
import subprocess
import time
from pathlib import Path

import numpy as np

from harness import BRUME, read_image

PATIENCE = 120  # seconds: the machine may be slow and busy, and a test that passes never waits so long


def wait_for(get, what):
    deadline = time.monotonic() + PATIENCE
    while not (value := get()):
        assert time.monotonic() < deadline, f"waited {PATIENCE} s for {what}"
        time.sleep(.05)
    return value


def levels_apart(a, b):
    return np.abs(a - b).mean() * 255 if a.shape == b.shape else np.inf


class Screen:
    """Xvfb, with no window manager."""

    def __init__(self, size="1024x768"):
        self.server = subprocess.Popen(
            ["Xvfb", "-displayfd", "1", "-noreset", "-screen", "0", f"{size}x24"],
            text=True, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        self.env = {name: value for name, value in os.environ.items() if name != "WAYLAND_DISPLAY"}
        self.env["DISPLAY"] = ":" + self.server.stdout.readline().strip()

    def run(self, *words):
        return subprocess.run(list(map(str, words)), env=self.env, text=True, errors="replace",
                              capture_output=True, timeout=PATIENCE).stdout.strip()

    def close(self):
        self.server.terminate()
        self.server.communicate()


class Window:
    def __init__(self, screen, folder, *words, launcher=()):
        self.screen, self.folder = screen, Path(folder)
        self.log = self.folder / "stderr.txt"
        screen.run("xdotool", "mousemove", 4000, 4000)
        with self.log.open("w") as log:
            self.process = subprocess.Popen([*launcher, BRUME, *map(str, words)], cwd=folder,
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

    def escape(self):
        self.press("Escape")
        assert self.process.wait(PATIENCE) == 0, self.said()

    def close(self):
        self.process.kill()
        self.process.wait()
