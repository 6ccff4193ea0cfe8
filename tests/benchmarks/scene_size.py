"""scene_size.py BUILD_FOLDER [SCENE]: the figures of docs/scenes.md. Exits with 1 if one is missed.

The peak memory of rendering SCENE, and a generated scene, at 1280x720; and the time to load the
generated scene against one of a tenth its size.
"""
import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "cli"))
from gltf import Gltf

BRUME = Path(sys.argv[1]).resolve() / "brume"
NODES, ROUNDS = 50_000, 5


def generate(path, node_count):
    """A landscape of tiles. Each is a node with a mesh of its own, of 100 triangles."""
    scene, side = Gltf(), int(np.ceil(node_count ** .5))
    x, z = (grid.ravel() for grid in np.meshgrid(np.linspace(0, 1, 11), np.linspace(0, 1, 6)))
    cells = [row * 11 + column for row in range(5) for column in range(10)]
    indices = np.add.outer(cells, [0, 11, 12, 0, 12, 1]).ravel()
    materials = [scene.material(color) for color in np.random.default_rng(0).random((16, 3))]
    for tile in range(node_count):
        row, column = divmod(tile, side)
        u, v = (x + column) / 9, (z + row) / 9
        normals = np.stack([-np.cos(u) * np.sin(v), np.ones_like(u), -np.sin(u) * np.cos(v)], 1)
        mesh = scene.mesh(np.stack([x, 9 * np.sin(u) * np.sin(v), z], 1), scene.accessor(indices, "u2"),
                          materials[tile % 16], NORMAL=normals / np.linalg.norm(normals, axis=1)[:, None])
        scene.node(mesh=mesh, translation=(column, 0, row))
    scene.write(path)


def in_child(work, *arguments):
    """A program's peak counts that of the process which started it, so this one stays small."""
    if os.fork() == 0:
        work(*arguments)
        os._exit(0)
    assert os.wait()[1] == 0


def usage(*words):
    process = subprocess.Popen([BRUME, *words], stderr=subprocess.DEVNULL)
    _, status, used = os.wait4(process.pid, 0)
    assert status == 0, f"brume {' '.join(map(str, words))} failed"
    return used


def peak_megabytes(scene, folder):
    return usage("render", scene, "--size", "1280x720", "--samples", "2", "-o", folder / "out.png").ru_maxrss * 1024 / 1e6


def load_seconds(scene, folder):
    """Processor time. Saving a preset loads the scene, and starts no device."""
    used = usage("render", scene, "--save-preset", folder / "out.ini")
    return used.ru_utime + used.ru_stime


def report(label, value, limit):
    print(f"{label}: {value:.1f} (limit {limit})", flush=True)
    return value <= limit


with tempfile.TemporaryDirectory() as name:
    folder, held = Path(name), []
    for scene in sys.argv[2:]:
        held.append(report(f"{Path(scene).name}, peak MB", peak_megabytes(scene, folder), 500))
    counts = 1, NODES // 10, NODES
    scenes = [folder / f"{count}.glb" for count in counts]
    for scene, count in zip(scenes, counts):
        in_child(generate, scene, count)
    held.append(report(f"{100 * NODES} triangles in {NODES} nodes, peak MB", peak_megabytes(scenes[2], folder), 2000))
    rounds = [[load_seconds(scene, folder) for scene in scenes] for _ in range(ROUNDS)]
    start, tenth, whole = map(statistics.median, zip(*rounds))
    print(f"loading, less {start:.3f} s for one tile: {tenth - start:.3f} s for a tenth, {whole - start:.3f} s for the whole")
    held.append(report("whole over tenth", (whole - start) / (tenth - start), 11))
sys.exit(not all(held))
