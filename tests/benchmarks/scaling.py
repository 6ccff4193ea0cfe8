"""scaling.py BUILD_FOLDER: a frame's time at ten times the pixels, triangles, nodes or lamps.

Exits with 1 if one takes more than 11 times as long.
"""
import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "cli"))
from gltf import Gltf

BRUME = Path(sys.argv[1]).resolve() / "brume"
ROUNDS = 3
USUAL = {"pixels": 640 * 360, "triangles": 20_000, "nodes": 10, "lamps": 0}
GROWN = {"pixels": 640 * 360, "triangles": 200_000, "nodes": 2_000, "lamps": 16}
PRESET = """
[camera]
eye = 0, 0.4, 0.8
target = 0, 0, 0
[sun]
direction = 1, 2, 1
irradiance = 3, 3, 3
[fog]
height = 0.2
density = 2
sharpness = 20
albedo = 0.9, 0.9, 0.9
"""


def landscape(path, triangles, nodes, lamps):
    """Hills a unit wide, with a small mesh of its own on each node."""
    scene, rng, side = Gltf(), np.random.default_rng(0), round((triangles / 2) ** .5)
    x, z = (grid.ravel() for grid in np.meshgrid(*[np.linspace(-.5, .5, side + 1)] * 2))
    cells = np.add.outer(np.arange(side) * (side + 1), np.arange(side)).ravel()
    indices = np.add.outer(cells, [0, side + 1, side + 2, 0, side + 2, 1]).ravel()
    grey = scene.material((.5, .5, .5))
    scene.node(mesh=scene.mesh(np.stack([x, .05 * np.sin(9 * x) * np.sin(9 * z), z], 1), indices, grey))
    for x, z in rng.uniform(-.5, .5, (nodes, 2)):
        scene.quad((x, .05, z), (.002, 0, 0), (0, .004, 0), grey)
    for x, z in rng.uniform(-.5, .5, (lamps, 2)):
        scene.light("point", (x, .1, z), intensity=.002)
    return scene.write(path)


def command(folder, name, pixels, **contents):
    height = round((pixels * 9 / 16) ** .5)
    return [BRUME, "bench", landscape(folder / name, **contents), "--preset", folder / "view.ini", "--json",
            "--size", f"{round(pixels / height)}x{height}", "--kernels", "copy", "--rounds", "3",
            "--set", "lamps.shadows=off"]


def frame_ms(words):
    return json.loads(subprocess.run(words, check=True, capture_output=True).stdout)["frame_ms"]


with tempfile.TemporaryDirectory() as scratch:
    folder, ratios = Path(scratch), []
    (folder / "view.ini").write_text(PRESET)
    for what, count in GROWN.items():
        commands = [command(folder, f"{times}.glb", **USUAL | {what: times * count}) for times in (1, 10)]
        small, large = np.median([[frame_ms(words) for words in commands] for _ in range(ROUNDS)], 0)
        ratios.append(large / small)
        print(f"{what}: {count} take {small:.0f} ms, and {10 * count} take {large:.0f} ms: "
              f"{ratios[-1]:.1f} times (limit 11)", flush=True)
sys.exit(int(max(ratios) > 11))
