"""A typed preset that says nothing of the scene's own lights."""
import re

import numpy as np

from gltf import Gltf
from harness import Case, read_image

TYPED = """[camera]
eye = 0, 0, 0
target = 0, 0, -1
[image]
size = 16x9
samples = 1
tonemap = none
[sky]
color = 0
"""


class Exposure(Case):
    def render(self, *words, lux=None, candela=None, lamp_at=(0, 0, 0), name="a.png"):
        """The light at the middle of a wall of albedo 0.5, and what was said."""
        scene = Gltf()
        scene.quad((-90, -90, -10), (180, 0, 0), (0, 180, 0), scene.material((.5, .5, .5)))
        scene.light("directional", intensity=lux or 0)
        if candela:
            scene.light("point", lamp_at, intensity=candela)
        (self.folder / "typed.ini").write_text(TYPED)
        said = self.brume("render", scene.write(self.folder / "a.glb"), "--preset", "typed.ini",
                          *words, "--validate", "-o", name).stderr
        return read_image(self.folder / name)[4, 8, 0], said

    def test_lights_of_any_strength_show_and_the_exposure_is_printed(self):
        for light in dict(lux=683), dict(lux=1e9), dict(lux=1e-9), dict(candela=54351):
            level, said = self.render("--save-preset", "saved.ini", **light)
            self.assertTrue(.6 < level < .99, (light, level))
            stops = re.search(r"image.exposure is (\S+)", said)[1]
            self.assertIn(f"\nexposure = {stops}\n", (self.folder / "saved.ini").read_text())
            given = self.render("--set", f"image.exposure={stops}", **light)
            self.assertEqual(given, (level, ""))

    def test_what_shows_already_or_was_given_is_left_alone(self):
        self.assertEqual(self.render(lux=.3), self.render("--set", "image.exposure=0", lux=.3))
        for key in "image.exposure=0", "lamps.scale=1", "sun.irradiance=683":
            self.assertEqual(self.render("--set", key, lux=683), (1, ""))
        light, said = self.render(lux=683, name="a.exr")
        np.testing.assert_allclose(light, 683 * .5 / np.pi, rtol=.03)
        self.assertEqual(said, "")

    def test_a_wall_stops_a_lamp(self):
        fog = "--model", "uniform", "--set", "fog.albedo=1", "--set", "fog.color=0"
        behind = dict(candela=500, lamp_at=(0, 0, -12), name="a.exr")
        self.assertLess(self.render(*fog, **behind)[0], 1e-4)
        self.assertGreater(self.render(*fog, "--set", "lamps.shadows=off", **behind)[0], .01)
