"""How far one frame on the coarse grid is from every pixel's own, finely sampled.

    python3 tests/benchmarks/grid.py BUILD [QUALITY]
"""
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "cli"))
from gltf import Gltf  # noqa: E402
from harness import read_image  # noqa: E402

COMMON = """[camera]
eye = 0, 2, 0
target = 0, 4, -20
[image]
size = 1920x1080
samples = 1
[sky]
color = 0
[sun]
direction = 0.45, 0.8, -0.4
"""
LIT = """[fog]
height = 12
density = 0.06
sharpness = 0.05
color = 0
albedo = 0.9
anisotropy = 0.5
"""
LAYERS = """[fog]
height = 9
color = 0.8, 0.2, 0.2
[fog2]
model = constant
height = 1.5
density = 0.1
color = 0.1, 0.7, 0.2
[fog3]
model = linear
plane = 0.1, 1, 0, -3
color = 0.1, 0.2, 0.9
[fog4]
model = rational
plane = 0, 1, 0.05, -4
color = 0.7, 0.7, 0.1
"""


def lamps(count):
    rng = np.random.default_rng(1)
    return "".join("[lamp{}]\nposition = {}, {}, {}\nintensity = {}\n".format(
        k + 1 if k else "", *rng.uniform((-25, 1, -60, 3), (25, 6, -6, 100))) for k in range(count))


def write_scene(path, has_roof):
    scene = Gltf()
    grey = scene.material((.4, .4, .4), doubleSided=True)
    scene.quad((-80, 0, 80), (160, 0, 0), (0, 0, -160), grey)
    for k in range(8):
        scene.quad((.7 * k - 2.6, 0, -3 - k % 3), (.006 * 2 ** (k % 4), 0, 0), (0, 5, 0), grey)
    for x in range(-22, 20, 5) if has_roof else ():
        scene.quad((x, 9, 5), (3, 0, 0), (0, 0, -50), grey)
    return scene.write(path)


def render(folder, scene, *settings):
    subprocess.run([Path(sys.argv[1]) / "brume", "render", scene, "--preset", folder / "view.ini",
                    "--aovs", "-o", folder / "out.exr", *(f"--set={each}" for each in settings)],
                   check=True)
    return read_image(folder / "out.exr", "inscatter"), read_image(folder / "out.exr", "", "Z")


def main(folder):
    quality = sys.argv[2] if len(sys.argv) > 2 else "medium"
    views = {"shafts": "irradiance = 3\n" + LIT,
             "lamps": "irradiance = 0\n" + LIT + "[lamps]\nshadows = off\n" + lamps(64),
             "layers": "irradiance = 0\n" + LAYERS,
             "shadowed lamps": "irradiance = 0\n" + LIT + lamps(8),
             "sky's shadows": "irradiance = 0\n[fog]\nheight = 12\ncolor = 1\n"}
    for name, text in views.items():
        (folder / "view.ini").write_text(COMMON + text)
        scene = write_scene(folder / "scene.glb", name not in ("lamps", "layers"))
        sky = f"sky.shadows={0.8 if 'sky' in name else 0}"
        got, depth = render(folder, scene, sky, f"image.fog_quality={quality}")
        wanted, _ = render(folder, scene, sky, "image.fog_quality=every-pixel",
                           "sun.shaft_samples=256", "lamps.samples=12")
        steps = [abs(np.log(depth / np.roll(depth, by, 1)))[..., 0] for by in (-2, 2)]
        outline = np.maximum(*steps) > .5
        anywhere, beside = (abs(got - wanted)[at].mean() / wanted[at].mean()
                            for at in (..., outline))
        print(f"{name}: {anywhere:.2%} anywhere, {beside:.2%} beside outlines", flush=True)


with tempfile.TemporaryDirectory() as scratch:
    main(Path(scratch))
