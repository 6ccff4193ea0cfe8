"""The built-in presets suit a scene of any size and shape."""
import itertools
import re

import numpy as np

from gltf import Gltf
from harness import Case, read_image

NAMES = ("default", "valley-mist", "ground-fog", "haze", "cloud-ceiling", "sunrise", "night-street", "underwater",
         "sea-of-cloud", "interior")
# Shadows are slow to draw, and none of this depends on them.
QUICK = ("--size", "64x36", "--samples", "1", "--set", "sun.shadows=off", "--set", "lamps.shadows=off",
         "--set", "sky.shadows=0", "--validate")


def hill(size, side=24):
    """A bumpy hill, two sizes wide."""
    x, z = (axis.ravel() for axis in np.meshgrid(*[np.linspace(-1, 1, side)] * 2))
    y = .7 * np.exp(-4 * (x * x + z * z)) + .08 * np.sin(9 * x) * np.cos(7 * z)
    first = np.array([row * side + column for row in range(side - 1) for column in range(side - 1)])
    scene = Gltf()
    scene.node(mesh=scene.mesh(size * np.c_[x, y, z], (first[:, None] + (0, side, 1, 1, side, side + 1)).ravel(),
                               scene.material((.2, .3, .1))))
    return scene


class BuiltinPresets(Case):
    def draw(self, scene, *words):
        """The picture, and the transmittance to each surface in it."""
        done = self.brume("render", scene.write(self.folder / "scene.glb"), *QUICK, "--aovs", "-o", "out.exr", *words)
        self.assertEqual(done.stderr.count("warning"), words.count("uniform"))  # which scatters once
        path = self.folder / "out.exr"
        depth = read_image(path, "", "Z")[..., 0]
        return read_image(path), read_image(path, "transmittance", "G")[depth < 1e10, 0]

    def test_each_look_shows_both_fog_and_scene_at_any_size(self):
        for preset in NAMES:
            with self.subTest(preset):
                (small, transmittance), (large, _) = (self.draw(hill(size), "--preset", preset) for size in (1e-3, 1e5))
                self.assertLess(np.quantile(transmittance, .1), .8)
                self.assertGreater(np.quantile(transmittance, .9), .25)
                self.assertTrue(.01 < small.mean() < 1.2, small.mean())
                np.testing.assert_allclose(small, large, atol=2e-3, rtol=1e-2)

    def test_the_default_tells_the_models_apart_and_none_hides_the_scene(self):
        seen = {model: self.draw(hill(1), "--model", model)[1]
                for model in ("constant", "linear", "rational", "exponential", "uniform", "height", "custom")}
        for model, transmittance in seen.items():
            self.assertTrue(.2 < transmittance.mean() < .9, model)
        for a, b in itertools.combinations(seen, 2):
            self.assertGreater(np.abs(seen[a] - seen[b]).mean(), .01, (a, b))

    def test_a_room_is_lit_through_its_one_window_wherever_that_is(self):
        for side in 1, -1:
            scene = Gltf()
            grey = scene.material((.5, .5, .5), doubleSided=True)
            for quad in [*(((-3, y, 3), (6, 0, 0), (0, 0, -9)) for y in (0, 3)),
                         *(((-3, 0, z), (6, 0, 0), (0, 3, 0)) for z in (3, -6)),
                         ((-3 * side, 0, 3), (0, 3, 0), (0, 0, -9)), ((3 * side, 0, 3), (0, 1.2, 0), (0, 0, -9)),
                         *(((3 * side, 1.2, z), (0, 1.8, 0), (0, 0, -length)) for z, length in ((3, 5), (-3.5, 2.5)))]:
                scene.quad(*quad, grey)
            self.brume("render", scene.write(self.folder / "room.glb"), "--eye", "0,1.5,2", "--target", "0,1.4,-6",
                       "--size", "64x36", "--samples", "1", "--aovs", "-o", "out.exr")
            walls, dust = (read_image(self.folder / "out.exr", layer).mean(2) for layer in ("clear", "inscatter"))
            self.assertTrue(.02 < np.median(walls) < .25, np.median(walls))
            self.assertGreater(np.quantile(dust, .9), 3 * np.quantile(dust, .2))

    def test_by_night_a_lamp_stands_behind_the_house_in_view(self):
        scene = Gltf()
        scene.quad((-90, 0, 90), (180, 0, 0), (0, 0, -180), scene.material())
        scene.quad((-3, 0, 0), (6, 0, 0), (0, 5, 0), scene.material())
        scene.quad((-3, 5, 0), (6, 0, 0), (0, 0, -13), scene.material())
        self.draw(scene, "--preset", "night-street", "--eye", "0,2,25", "--target", "0,2,0", "--save-preset", "out.ini")
        x, y, z = map(float, re.search(r"\[lamp8].*?^position = (.*?)$", (self.folder / "out.ini").read_text(),
                                       re.S | re.M)[1].split(","))
        self.assertTrue(abs(x) < 3 and 0 < y < 5 and -25 < z < -13, (x, y, z))

    def test_no_dark_band_lies_between_the_mist_and_the_sky(self):
        scene = Gltf()
        scene.quad((-60, 0, 0), (120, 0, 0), (0, 0, -60), scene.material())
        view = ("--eye", "0,2,0", "--target", "0,2,-20", "--fov", "30", "--set", "sky.clouds=0")
        for preset in "default", "valley-mist", "ground-fog", "haze", "sunrise", "sea-of-cloud":
            rows = self.draw(scene, *view, "--preset", preset)[0][:, -16:, 1].mean(1)
            self.assertGreater(rows[16:20].min(), .7 * min(rows[12], rows[24]), preset)

    def test_ground_fog_reaches_the_land_on_a_plinth(self):
        scene = hill(1)
        stone = scene.material(doubleSided=True)
        for corner, along in ((-1, -1.5, 1), (2, 0, 0)), ((1, -1.5, 1), (0, 0, -2)):
            scene.quad(corner, along, (0, 1.5, 0), stone)
        self.draw(scene, "--preset", "ground-fog")
        heights, kept = (read_image(self.folder / "out.exr", layer, channel)[..., 0]
                         for layer, channel in (("position", "Y"), ("transmittance", "G")))
        seen = read_image(self.folder / "out.exr", "", "Z")[..., 0] < 1e10
        self.assertLess(kept[seen & (abs(heights) < .08)].mean(), .7)
        self.assertGreater(kept[seen & (heights > .5)].mean(), .7)  # it climbs, but thins

    def test_model_off_clears_the_haze_that_a_look_adds(self):
        scene = Gltf()
        scene.quad((-500, 0, 0), (1000, 0, 0), (0, 0, -1000), scene.material())
        deep = ("--eye", "0,2,0", "--target", "0,0,-20")
        self.assertEqual(self.draw(scene, *deep, "--model", "off")[1].min(), 1)
        self.assertLess(self.draw(scene, *deep, "--model", "constant", "--density", "0")[1].min(), .99)
        self.assertLess(self.draw(scene, *deep, "--set", "fog2.model=constant", "--model", "off")[1].min(), .99)

    def test_a_given_density_holds_for_the_uniform_model(self):
        above = ("--eye", "0,10,0", "--target", "0,0,0", "--set", "camera.ortho_height=1",
                 "--set", "fog2.model=off")
        scene = Gltf()
        scene.quad((-5, 0, 5), (10, 0, 0), (0, 0, -10), scene.material())
        for words in (("--density", ".3", "--model", "uniform"), ("--model", "uniform", "--density", ".3")):
            np.testing.assert_allclose(self.draw(scene, *above, *words)[1], np.exp(-3), rtol=1e-3)

    def test_uniform_fog_gets_a_colour_in_place_of_every_bounce(self):
        dark = ("--set", "sun.irradiance=0", "--set", "fog2.model=off")
        self.assertGreater(self.draw(hill(1), *dark, "--model", "uniform")[0][0].mean(), .2)

    def test_a_huge_ground_plane_does_not_shrink_the_subject(self):
        scene = hill(1)
        scene.quad((-500, -.1, 500), (1000, 0, 0), (0, 0, -1000), scene.material())
        self.draw(scene)
        heights = read_image(self.folder / "out.exr", "position", "Y")
        self.assertGreater(((heights > 0) & (heights < 1)).mean(), .1)

    def test_an_exporters_lights_do_not_white_out(self):
        scene = hill(4)
        scene.light("point", (2, 5, 2), intensity=54000)
        scene.light("directional", direction=(1, -1, -1), intensity=2000)
        for preset in ("default", "night-street"):
            self.assertLess(np.quantile(self.draw(scene, "--preset", preset)[0], .9), 1.5, preset)

    def test_dark_fog_keeps_its_hue(self):
        slate = np.array([32, 43, 61])
        light = ",".join(map(str, ((slate / 255 + .055) / 1.055) ** 2.4))
        scene = hill(1).write(self.folder / "scene.glb")
        for preset in NAMES:
            self.brume("render", scene, *QUICK, "--preset", preset, "--model", "uniform", "--density", "1e3",
                       "--set", "fog.color=" + light, "--set", "fog.albedo=0", "--set", "fog2.model=off",
                       "-o", "out.png")
            np.testing.assert_allclose(read_image(self.folder / "out.png").mean((0, 1)) * 255, slate, atol=.6)

    def test_a_few_vertices_are_framed_whole_through_their_animation(self):
        for rise in 1, 9:
            scene = Gltf()
            node = scene.node(mesh=scene.mesh([(0, 0, 0), (1, 0, 0), (.5, .5, 0)], material=scene.material(),
                                              targets=[{"POSITION": [(0, 0, 0), (0, 0, 0), (0, rise, 0)]}]))
            scene.animation((node, "weights", [0, 1, 2], [0, 1, 0]))
            self.draw(scene, "--time", "1")
            seen = read_image(self.folder / "out.exr", "", "Z")[..., 0] < 1e10
            self.assertTrue(seen.any())
            self.assertFalse(seen[[0, -1]].any() or seen[:, [0, -1]].any())
