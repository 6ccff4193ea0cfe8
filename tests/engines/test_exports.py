"""Exported shaders, run in their own APIs, against the renderer's picture with no shadows."""
import os
import re
import subprocess
from pathlib import Path

import numpy as np

from exporting import DROPLETS, LAYERS, SHAPES, SIZE, ExportCase, changed, run_glsl
from wgsl_sizes import variable_bytes

HERE = Path(__file__).resolve().parent
VALLEY = ("--eye", "-110,150,540", "--target", "20,70,0", "--fov", 45)
WITHOUT_PICTURE_OR_LAND = ("--set", "scattering.glow=off", "--set", "fog.follow=0")


class Exports(ExportCase):
    def run_wgsl(self, view):
        given = np.concatenate([view.eye, [view.time], view.rays.ravel()]).astype("f4")
        prefix = Path(os.environ["WGPU"])
        driver = {"VK_ICD_FILENAMES": str(next(prefix.glob("share/vulkan/icd.d/lvp_icd.*.json")))}
        done = subprocess.run(
            [prefix / "bin/python", HERE / "run_wgsl.py", self.folder / "fog.wgsl"],
            input=given.tobytes(),
            capture_output=True,
            timeout=120,
            env=os.environ | driver,
        )
        self.assertEqual(done.returncode, 0, done.stderr.decode())
        found = done.stdout
        return (
            np.frombuffer(found, "f4")
            .reshape(SIZE[1], SIZE[0], 2, 4)[..., :3]
            .transpose(2, 0, 1, 3)
        )

    def run_godot(self, view):
        (self.folder / "project.godot").write_text("config_version=4\n")
        np.array([*SIZE, *view.eye, *view.target, view.fov], "f4").tofile(self.folder / "camera")
        (self.folder / "found").unlink(missing_ok=True)
        done = subprocess.run(
            ["godot3", "--audio-driver", "Dummy", "--path", self.folder, "-s", HERE / "stage.gd"],
            capture_output=True,
            text=True,
            timeout=120,
            env=os.environ | {"HOME": str(self.folder)},
        )
        self.assertEqual(
            re.findall(r".*(?:SHADER ERROR|SCRIPT ERROR|error:).*", done.stdout + done.stderr), []
        )
        on_black, on_white = np.fromfile(self.folder / "found", "f4").reshape(
            2, SIZE[1], SIZE[0], 4
        )[..., :3]
        return on_white - on_black, on_black

    def test_every_built_in_preset_runs_in_glsl_and_fits_wgsl(self):
        names = re.findall(
            r"^  (\S+)",
            self.brume("--help").stdout.split("Built-in presets")[1].split("\n\n")[0],
            re.M,
        )
        self.assertGreaterEqual(len(names), 10)
        for name in names:
            with self.subTest(name):
                words = "--preset", name, *VALLEY, *WITHOUT_PICTURE_OR_LAND
                view = self.view(*words)
                self.assert_matches(
                    f"{name}, GLSL", run_glsl(self.export("glsl", *words), view), view
                )
                sizes = variable_bytes(self.export("wgsl", *words, "--shafts"))
                self.assertIn("brume_look_fog", sizes)
                self.assertLessEqual(max(sizes.values()), 8192, max(sizes, key=sizes.get))

    def test_a_day_passes_over_layers_wisps_volumes_and_lamps(self):
        """Against the render of the new look, with every bounce."""
        air = "[fog2]\nheight = 30\ndensity = 0.004\ncolor = 0\nalbedo = 0.7\n"
        words = self.stage(SHAPES + air)
        new = "fog.density=0.3 fog.wisp_size=10 fog.wind=0,0,2 fog2.height=20 volume.density=0.2"
        new += " volume.sharpness=0.25 lamp.intensity=2 lamp2.intensity=9 sun.direction=0.6,0.2,0.3"
        view = self.view(*words, "--time", 3, *(w for key in new.split() for w in ("--set", key)))
        source = changed(
            self.export("glsl", *words),
            """look.density = 0.3; look.wisp_size = 10.0; look.wind = vec3(0, 0, 2);
            look.height2 = 20.0; look.volumes_scale = 0.5; look.lamps_scale = 0.1;
            look.sun_direction = vec3(0.6, 0.2, 0.3);""",
        )
        self.assert_matches("changed", run_glsl(source, view), view)

    def test_every_feature_in_each_language(self):
        for name, preset in (("shapes", SHAPES), ("layers", LAYERS), ("droplets", DROPLETS)):
            words = self.stage(preset, floor=0)
            view = self.view(*words)
            with self.subTest(name, language="glsl"):
                self.assert_matches(
                    f"{name}, GLSL ES", run_glsl(self.export("glsl", *words), view, "300 es"), view
                )
            with self.subTest(name, language="hlsl"):
                fog = self.run_hlsl(
                    self.export("hlsl", *words),
                    "brume_preset(b.xyz, a.xyz, a.w, b.w, kept, added);",
                    view.rays,
                    [*view.eye, view.time],
                )
                self.assert_matches(f"{name}, HLSL", fog, view)
            with self.subTest(name, language="wgsl"):
                self.export("wgsl", *words)
                self.assert_matches(f"{name}, WGSL", self.run_wgsl(view), view)
            with self.subTest(name, language="godot"):
                self.export("godot", *words)
                self.assert_matches(f"{name}, Godot", self.run_godot(view), view)
