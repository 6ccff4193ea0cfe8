#!/usr/bin/python3
"""Does the window's memory stay flat over 1,000 frames of model changes, resizes and reloads?

    tests/benchmarks/soak.py [FRAMES]

The same round of changes repeats while `brume view --frames` draws. Memory is read after each round,
and the second half of the run is compared with the first, which builds the pipelines.
"""
import re
import sys
import tempfile
import time
from pathlib import Path

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "cli"))
from desktop import PRESET, Screen, Window, wait_for, yard  # noqa: E402

MODELS = "off constant linear rational exponential uniform height custom".split()
MOST_GROWTH = .02


def one_round(window, number):
    """False if the frames ran out first."""
    def titled(text):
        wait_for(lambda: window.process.poll() is not None or text in window.title(), text)

    for key, model in enumerate(MODELS):
        window.command("windowsize", 340 + 20 * key, 300 - 10 * key)
        window.press(key)
        titled(model)
    (window.folder / "mine.glsl").write_text(
        f"float density(float x, float D, float S) {{ return D / {number + 2}.0; }}")
    time.sleep(.3)  # a reloaded profile shows nowhere but in the picture
    (window.folder / "fog.ini").write_text(f"{PRESET}profile = mine.glsl\nmodel = linear\n# {number}\n")
    titled("linear")
    return window.process.poll() is None


def soak(screen, folder, frames):
    yard(moves=True).write(folder / "yard.glb")
    (folder / "mine.glsl").write_text("float density(float x, float D, float S) { return D; }")
    (folder / "fog.ini").write_text(PRESET + "profile = mine.glsl\n")
    window = Window(screen, folder, "yard.glb", "--preset", "fog.ini", "--frames", frames, "--orbit", "--panel", "on")
    try:
        while one_round(window, len(readings)):
            status = Path(f"/proc/{window.process.pid}/status").read_text()
            if resident := re.search(r"VmRSS:\s*(\d+)", status):
                readings.append(int(resident[1]) / 1024)
        assert window.process.returncode == 0, window.said()
    finally:
        window.close()


readings, frame_count, desk = [], int(sys.argv[1]) if len(sys.argv) > 1 else 1000, Screen()
try:
    with tempfile.TemporaryDirectory() as scratch:
        soak(desk, Path(scratch), frame_count)
finally:
    desk.close()
rounds = len(readings)
print(f"{frame_count} frames, {rounds} rounds of 8 models, 8 resizes and 2 reloads")
print("resident MB after each round:", " ".join(f"{mb:.1f}" for mb in readings))
if rounds < 4:
    sys.exit("too few rounds to judge: ask for more frames")
growth = max(readings[rounds // 2:]) / max(readings[:rounds // 2]) - 1
print(f"second half's peak over the first's: {growth:+.1%}, which is {'flat' if growth <= MOST_GROWTH else 'NOT flat'}")
sys.exit(growth > MOST_GROWTH)
