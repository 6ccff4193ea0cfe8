"""Fails each allocation and each fallible Vulkan call in turn (see ../faults/faults.h).

By default each place in the code fails once, at its first call. BRUME_ALL_FAULTS=1 fails every call.
"""
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

from desktop import Screen, Window
from gltf import Gltf
from harness import FAULTY, Case, write_image

PRESET = """
[image]
size = 16x16
samples = 2
[sun]
direction = 1, 2, 1
irradiance = 3, 3, 3
[fog]
model = custom
profile = own.glsl
height = 2
albedo = 0.9, 0.9, 0.9
"""
MAPS = """
[scattering]
glow = on
[fog]
droplets = 2
[volume]
center = 0, 0, -3
size = 1, 1, 1
grid = puff_#.npy
"""


class Faults(Case):
    def setUp(self):
        super().setUp()
        (self.folder / "look.ini").write_text(PRESET)
        (self.folder / "own.glsl").write_text("float density(float x, float D, float S) { return D; }")

    def run_with(self, point, words, output, stdin, env):
        """Gives the process, its log, and what is then in the output file."""
        folder = Path(tempfile.mkdtemp(dir=self.folder))
        (folder / output).write_text("earlier")
        done = subprocess.run([FAULTY, *map(str, words)], cwd=folder, input=stdin, text=True,
                              capture_output=True, timeout=120,
                              env=env | {"BRUME_FAULT": point, "BRUME_FAULT_LOG": "log"})
        self.assertEqual({path.name for path in folder.iterdir()}, {"log", output}, point)
        return done, (folder / "log").read_text().splitlines(), (folder / output).read_bytes()

    def fail_each(self, *words, output="unused", stdin="", env=os.environ, skip=frozenset()):
        """`skip` holds points that are another run's to fail. Returns this run's."""
        whole, log, expected = self.run_with("none", words, output, stdin, env)
        self.assertEqual(whole.returncode, 0, whole.stderr)
        points = [line for line in log if len(line.split()) == 3]
        chosen = [point for point in points if point not in skip and
                  (os.environ.get("BRUME_ALL_FAULTS") or point.endswith(" 1"))]
        self.assertGreater(len(chosen), 0)

        def check(point):
            done, log, written = self.run_with(point, words, output, stdin, env)
            said = [line for line in done.stderr.splitlines() if line.startswith("brume: ")]
            errors = [line for line in said if not line.startswith("brume: warning")]
            about = f"{point}: exit {done.returncode}\n{done.stderr}"
            self.assertEqual(sorted(log[-2:]), ["leaked 0", "undestroyed 0"], about)
            if done.returncode == 0:
                # Some failures cost nothing but time, such as a thread that cannot start.
                self.assertEqual(written, expected, about)
            else:
                self.assertEqual((done.returncode, len(errors)), (1, 1), about)
                self.assertRegex(errors[0], "memory|was lost", about)
                self.assertIn(written, (b"earlier", expected), about)
            return done.returncode

        with ThreadPoolExecutor(2) as pool:
            results = [pool.submit(check, point) for point in chosen]
        for result in results:
            with self.subTest():
                result.result()
        failed = sum(result.result() for result in results if not result.exception())
        print(f"{words[0]}: {len(chosen)} faults, {failed} ended in an error", file=sys.stderr)
        self.assertGreater(failed, len(chosen) / 2)
        return set(points)

    def scene(self):
        scene = Gltf()
        checks = scene.texture([[(255, 0, 0), (0, 255, 0)], [(0, 0, 255), (9, 9, 9)]])
        wall = scene.quad((-1, -1, -5), (2, 0, 0), (0, 2, 0), scene.material(texture=checks))
        scene.quad((0, 0, -3), (1, 0, 0), (0, 1, 0), scene.material((1, 1, 1, .5), alphaMode="BLEND"))
        bent = scene.node(mesh=scene.mesh([(0, 0, -4), (1, 0, -4), (0, 1, -4)],
                                          targets=[{"POSITION": [(0, 1, 0)] * 3}]))
        scene.animation((wall, "translation", [0, 1], [(0, 0, 0), (1, 0, 0)]),
                        (bent, "weights", [0, 1], [0, 1]))
        scene.light("point", (0, 1, -2))
        scene.camera((0, 0, 0), (0, 0, -1))
        return scene.write(self.folder / "scene.glb")

    def test_the_workbench_outlives_a_failed_allocation(self):
        """Fails those that only the user's hand reaches: the history, a fit, a listing, a scene's thread."""
        scene, screen = self.scene(), Screen()
        self.addCleanup(screen.close)

        # It is fitted, and needs no pipeline.
        unseen = [f"--set=volume.{key}" for key in ("model=off", "center=0,0,0", "size=1,1,1")]

        def session(point, works=True):
            screen.env |= {"BRUME_FAULT": point, "BRUME_FAULT_LOG": "log"}
            window = Window(screen, self.folder, scene, "--size", "720x300", "--samples", 1, "--model", "off",
                            *unseen, program=FAULTY)
            self.addCleanup(window.close)
            window.until_picture(lambda picture: picture.std() > .02, "a picture")
            if works:
                window.click(87, 83)
                window.point(345, 165)
                window.press("f", "Up")
                window.click(230, 56)
                window.type(str(scene))
                window.press("Return", "Escape")  # which ends it, unless the popup has stayed
            window.escape()
            log = (self.folder / "log").read_text().splitlines()
            self.assertEqual(sorted(log[-2:]), ["leaked 0", "undestroyed 0"], point)
            return {line for line in log if line.startswith("memory") and line.endswith(" 1")}, window.said()

        # The first start writes the cache of pipelines, and the second reads it.
        screen.env["XDG_CACHE_HOME"] = str(self.folder / "cache")
        idle = session("none", works=False)[0] | session("none", works=False)[0]
        points = session("none")[0] - idle
        self.assertGreaterEqual(len(points), 7)
        for point in points:
            self.assertIn("memory", session(point)[1], point)

    def test_every_command(self):
        write_image(self.folder / "sky.exr", np.ones((2, 4, 3)))
        (self.folder / "one.obj").write_text("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")
        (self.folder / "depths").mkdir()
        (self.folder / "cameras.json").write_text('[{"image": "sky", "fov": 40}]')
        write_image(self.folder / "depths/sky.png", [[0, .1]], "uint16")
        np.save(self.folder / "puff_1.npy", np.ones((2, 2, 2)))
        (self.folder / "maps.ini").write_text(MAPS)
        look, scene, screen = ("--preset", "../look.ini"), self.scene(), Screen()
        self.addCleanup(screen.close)
        runs = [
            dict(words=("render", scene, *look, "--set", "sky.image=../sky.exr", "--aovs", "-o", "out.exr"),
                 output="out.exr"),
            dict(words=("render", "../one.obj", "--size", "16x16", "--samples", 1, "--compare", "-o", "out.png"),
                 output="out.png"),
            dict(words=("apply", "../sky.exr", "--depth", "../depths", "--holes", "fill", "--set", "image.exposure=1",
                        "--vary", "fog.height=1..2", "--manifest", "../drawn.json", "-o", "out.png"), output="out.png"),
            dict(words=("apply", "../sky.exr", "--depth", "../depths", "--refine", "--soft-edges", "--samples", 2, "--aovs",
                        "--cameras", "../cameras.json", "--preset", "ground-fog", "-o", "out.exr"), output="out.exr"),
            dict(words=("render", "../one.obj", "--preset", "../maps.ini", "--set", "fog.follow=1",
                        "--size", "16x16", "--samples", 1, "-o", "out.png"), output="out.png"),
            dict(words=("apply", "../sky.exr", "--depth", "../depths", "--preset", "../maps.ini",
                        "-o", "out.exr"), output="out.exr"),
            dict(words=("export", "../one.obj", *look, "-o", "out.json"), output="out.json"),
            dict(words=("export", "../one.obj", "--preset", "haze", "-o", "out.wgsl"), output="out.wgsl"),
            dict(words=("probe", "--gpu", *look), stdin="0 0 0 1 1 1\n"),
            dict(words=("view", scene, "--size", "64x48", "--frames", 2, "--panel", "on"), env=screen.env),
            dict(words=("bench", "../one.obj", "--size", "16x16", "--rounds", 1, "--kernels", "blit,custom")),
        ]
        seen = set()
        for run in runs:
            seen |= self.fail_each(*run.pop("words"), **run, skip=seen)
