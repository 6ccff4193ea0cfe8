"""brume export. tests/engines runs every preset, and the other languages."""
import json
from dataclasses import replace

import numpy as np

from exporting import (
    DROPLETS,
    LAYERS,
    SHAPES,
    STAGE,
    ExportCase,
    changed,
    file_axes,
    run_glsl,
    uncommented_functions,
)
from harness import FULL_DISK

PLAIN = STAGE + "[fog]\nheight = 3\ndensity = 0.1\nalbedo = 0.5\n"
WISPS = PLAIN + "wisp_height = 3\nwisp_size = 6\nwind = 2, 0, -1\n"


class Export(ExportCase):
    def test_wisps_drift_and_the_eye_moves(self):
        words = self.stage(WISPS)
        view = self.view(*words, "--time", 3600.5, "--eye", "-25,1.5,-12")
        source = self.export("glsl", *words, "--time", 7)
        self.assert_matches("later", run_glsl(source, view, "300 es"), view, 0.02)

    def test_the_look_changes_as_it_runs(self):
        """Against the render of the new look: scattered once, and with every bounce."""
        new = dict(height=9, density=0.5, sharpness=0.02, anisotropy=0.6, dimming=0.7)
        sets = [word for key in new for word in ("--set", f"fog.{key}={new[key]}")]
        sets += ["--set", "sun.direction=0.9,0.1,0.2", "--set", "sun.irradiance=1,2,4"]
        sets += ["--set", "sky.color=0.1,0.1,0.05"]
        statements = "".join(f"look.{key} = {float(new[key])};" for key in new)
        statements += "look.sun_direction = vec3(9, 1, 2); look.sun_irradiance = vec3(1, 2, 4);"
        lit = PLAIN + "color = 0\nanisotropy = 0.6\n[sky]\ncolor = 0.2\n[scattering]\nground = 0\n"
        for multiple, more, limit in (
            ("off", "", 0.002),
            ("on", "look.sky_scale = vec3(0.5, 0.5, 0.25);", 0.04),
        ):
            words = self.stage(lit + f"multiple = {multiple}\n")
            source = changed(self.export("glsl", *words), statements + more)
            view = self.view(*words, *sets)
            self.assert_matches(f"multiple {multiple}", run_glsl(source, view), view, limit)

    def test_the_hosts_function_casts_shafts(self):
        """In thin, even fog the light is in proportion to the lit part of each ray."""
        thin = "model = constant\nheight = 50\ndensity = 1e-4\ncolor = 0\nalbedo = 1\n"
        view = self.view(*(words := self.stage(f"{STAGE}[sky]\ndistance = 30\n[fog]\n{thin}")))
        source = self.export("glsl", *words, "--shafts")
        self.assertNotIn("left out", source)
        added = run_glsl(
            changed(source, "look.jitter = brume_jitter(gl_FragCoord.xy);")
            + "float brume_sun_visibility(vec3 position) { return step(10.0, position.z); }",
            view,
        )[1]
        reach = np.where(view.rays[..., 3] < 1e15, view.rays[..., 3], 30)
        lit = np.minimum((view.eye[2] - 10) / -view.rays[..., 2] / reach, 1)
        self.assertLess(lit.mean(), 0.7)
        self.assertLess(abs(added[..., 1] / view.inscatter[..., 1] - lit).mean(), 0.03)

    def test_droplets_and_lamps_glow_are_carried(self):
        words = self.stage(DROPLETS, floor=0)
        source, view = self.export("glsl", *words), self.view(*words)
        self.assertIn("surfaces' glow is left out", source)
        self.assert_matches("droplets and glow", run_glsl(source, view), view, 0.03)
        frame = json.loads(self.export("json", *words))
        self.assertEqual((frame["glow"], frame["layers"][0]["droplets"]), (True, 5))

    def test_land_and_grids_are_refused_but_a_built_in_preset_lies_level(self):
        np.save(self.folder / "puff.npy", np.ones((2, 2, 2), "f4"))
        for preset, key in (
            (PLAIN + "[fog2]\nfollow = 1\n", "fog2.follow"),
            (PLAIN + "[volume3]\ncenter = 0, 2, 0\ngrid = puff.npy\n", "volume3.grid"),
        ):
            self.refused("export", *self.stage(preset), "-o", "fog.glsl", naming=key, code=2)
        said = self.brume("export", "stage.gltf", "--preset", "ground-fog", "-o", "fog.json").stderr
        self.assertIn("the first layer is level", said)

    def test_one_layer_is_short(self):
        for language in ("glsl", "hlsl", "wgsl"):
            unlit = self.export(language, *self.stage(STAGE + "[fog]\ndensity = 0.0123\n"))
            self.assertLess(unlit.count("\n"), 100)
            self.assertIn("Walker's formula", unlit)
            self.assertEqual(unlit.count("0.0123"), 1)
        self.assertLess(self.export("glsl", *self.stage(PLAIN)).count("\n"), 250)

    def test_z_up_takes_rays_in_the_files_axes(self):
        words = self.stage(WISPS)
        view = self.view(*words)
        turned = replace(view, eye=file_axes(view.eye), rays=file_axes(view.rays))
        self.assert_matches(
            "Z up", run_glsl(self.export("glsl", *words, "--up", "z"), turned), view, 0.02
        )

    def test_glsl_stands_alone_and_says_what_each_function_does(self):
        for preset in (SHAPES, LAYERS, DROPLETS):
            source = self.export("glsl", *self.stage(preset), "--shafts")
            self.assertNotRegex(
                source, r"#version|#include|\buniform\b|\bsampler|\btexture|\btexelFetch"
            )
            self.assertEqual(uncommented_functions(source), [], "see shaders/export/comments.txt")

    def test_the_ending_names_the_engine(self):
        words = self.stage(PLAIN)
        for name, more, expected in (
            ("fog.gdshader", ("--to", "godot"), "hint_depth_texture"),
            ("fog.shader", (), "DEPTH_TEXTURE"),
            ("fog.ush", (), "brume_unreal"),
        ):
            self.brume("export", *words, *more, "-o", name)
            self.assertIn(expected, (self.folder / name).read_text())

    def test_json_holds_the_resolved_values(self):
        self.brume("export", *self.stage(SHAPES), "--visibility", 29.96, "-o", "fog.json")
        frame = json.loads((self.folder / "fog.json").read_text())
        self.assertAlmostEqual(frame["layers"][0]["density"], 0.1, 3)
        self.assertEqual(frame["layers"][0]["plane"], [0, 1, 0, -2])
        self.assertEqual(
            [(v["shape"], v["carve"]) for v in frame["volumes"]],
            [("cylinder", False), ("box", True)],
        )
        self.assertEqual([lamp["range"] for lamp in frame["lamps"]], [0, 25])
        self.assertEqual(len(frame["scattering"]["sky"]), 4 * 64 * 32)

    def test_it_says_what_is_left_out(self):
        words = self.stage(LAYERS + "[lamps]\nshadows = on\n[fog @ 2]\nheight = 9\n")
        said = self.brume("export", *words, "-o", "fog.glsl").stderr
        for thing in ("sun's shafts", "lamps' shadows", "custom profile", "keys in time"):
            self.assertIn(thing, said)
            self.assertIn(thing, (self.folder / "fog.glsl").read_text()[:1000])
        quiet = self.brume(
            "export", *self.stage(PLAIN), "--set", "sun.shadows=off", "-o", "fog.glsl"
        )
        self.assertEqual(quiet.stderr, "")

    def test_a_name_stays_text(self):
        name = 'a"\n#error b %s \u00e9??\\'
        (self.folder / name).write_text(PLAIN)
        words = self.stage(PLAIN)[0], "--preset", name
        self.assertEqual(json.loads(self.export("json", *words))["name"], name)
        for language in ("glsl", "c"):
            self.assertRegex(
                self.export(language, *words), r'\A// The fog of "a___error b _s _____", from'
            )

    def test_mistakes(self):
        words = self.stage(PLAIN)
        self.refused("export", *words, naming="-o FILE", code=2)
        self.refused("export", *words, "-o", "fog.txt", naming="needs --to", code=2)
        self.refused("export", *words, "--to", "metal", "-o", "fog.txt", naming="wgsl", code=2)
        self.refused(
            "export", *words, "--to", "c", "-o", "stage.ini", naming="would be lost", code=2
        )
        self.refused("export", *words, "--shafts", "-o", "fog.json", naming="--shafts", code=2)
        self.refused("export", *words, "-o", "absent/fog.c", naming="absent")

    def test_no_file_is_lost(self):
        profile = "float density(float x, float D, float S) { return D; }"
        (self.folder / "mine.glsl").write_text(profile)
        words = self.stage(PLAIN + "model = custom\nprofile = mine.glsl\n")
        self.refused("export", *words, "-o", "mine.glsl", naming="would be lost", code=2)
        self.assertEqual((self.folder / "mine.glsl").read_text(), profile)
        earlier = self.export("json", *words)
        self.refused("export", *self.stage(PLAIN), "-o", "fog.json", naming="fog.json", **FULL_DISK)
        self.assertEqual((self.folder / "fog.json").read_text(), earlier)
