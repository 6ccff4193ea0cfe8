"""The built-in presets suit a scene of any size and shape."""
import itertools
import re

import numpy as np

from desktop import numbers, read_preset
from gltf import Gltf
from harness import Case, read_image, write_image
from street import Street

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


def cellar(hatch):
    """A room from (-3, 0, -6) to (3, 3, 3), with a square hatch of this width in its ceiling, at (1, 3, -3)."""
    scene = Gltf()
    grey = scene.material((.5, .5, .5), doubleSided=True)
    xs, zs = (-3, 1 - hatch / 2, 1 + hatch / 2, 3), (-6, -3 - hatch / 2, -3 + hatch / 2, 3)
    for quad in [((-3, 0, 3), (6, 0, 0), (0, 0, -9)), *(((-3, 0, z), (6, 0, 0), (0, 3, 0)) for z in (3, -6)),
                 *(((x, 0, 3), (0, 3, 0), (0, 0, -9)) for x in (3, -3)),
                 *(((xs[i], 3, zs[k]), (xs[i + 1] - xs[i], 0, 0), (0, 0, zs[k + 1] - zs[k]))
                   for i in range(3) for k in range(3) if (i, k) != (1, 1))]:
        scene.quad(*quad, grey)
    return scene


def lamps_of(preset):
    """The places and the intensities."""
    lamps = [preset[name] for name in preset if re.fullmatch(r"lamp\d*", name)]
    return np.array([numbers(lamp["position"]) for lamp in lamps]), [float(lamp["intensity"]) for lamp in lamps]


class BuiltinPresets(Case):
    def fitted(self, scene, preset, eye, target):
        self.brume("export", scene.write(self.folder / "scene.glb"), "--preset", preset, "--eye", eye,
                   "--target", target, "--save-preset", "out.ini", "-o", "out.json")
        return read_preset(self.folder / "out.ini")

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

    def test_the_sun_finds_a_small_hatch_also_through_glass_and_against_the_scenes_own(self):
        for case in "open", "glazed", "a sun that misses":
            scene = cellar(.2)
            if case == "glazed":
                scene.quad((.5, 3.01, -2.5), (1, 0, 0), (0, 0, -1), scene.material((1, 1, 1, .1), alphaMode="BLEND"))
            if case == "a sun that misses":
                scene.light("directional", direction=(1, -.2, 0))
            preset = self.fitted(scene, "interior", "0,1.5,2", "0,1.4,-6")
            self.assertNotIn("lamp", preset, case)
            sun = numbers(preset["sun"]["direction"])
            x, y, z = ((1, 3, -3) - np.linspace(0, 3, 100)[:, None] * sun / sun[1]).T
            in_view = (abs(x) < np.minimum(3, .8 * (2 - z))) & (abs(y - 1.5) < .45 * (2 - z)) & (z > -6)
            self.assertGreater(in_view.mean(), .6, (case, sun))

    def test_a_scenes_own_sun_stays_if_it_throws_a_beam(self):
        scene = cellar(1.5)
        scene.light("directional", direction=(-.5, -1, .3))
        self.assertNotIn("direction", self.fitted(scene, "interior", "0,1.5,2", "0,1.4,-6")["sun"])

    def test_a_closed_room_gets_its_beam_from_a_lamp_but_not_unasked(self):
        scene = cellar(1)
        scene.quad((0, 3, -2), (2, 0, 0), (0, 0, -2), scene.material())
        self.assertNotIn("lamp", self.fitted(scene, "default", "0,1.5,2", "0,1.4,-6"))
        (place,), _ = lamps_of(self.fitted(scene, "interior", "0,1.5,2", "0,1.4,-6"))
        self.assertTrue((place > (-3, 1.5, -6)).all() and (place < 3).all(), place)
        self.brume("render", "scene.glb", "--preset", "out.ini", *QUICK, "--set", "sun.irradiance=0",
                   "--set", "sky.intensity=0", "--aovs", "-o", "out.exr")
        lit = read_image(self.folder / "out.exr", "inscatter").mean(2) > .05
        self.assertTrue(.03 < lit.mean() < .4, lit.mean())

    def assert_lamps_line_a_street(self, preset):
        row = lamps_of(preset)[0][:7]
        self.assertEqual(len(row), 7)
        plane = numbers(preset["fog"].get("plane") or f'0, 1, 0, {-float(preset["fog"]["height"])}')
        self.assertTrue((row[:, 1] > 1).all() and (row @ plane[:3] + plane[3] < 0).all(), row)  # in the mist
        self.assertGreater(min(np.linalg.norm(a - b) for a, b in itertools.combinations(row, 2)), 2.5)
        self.assertGreater(np.ptp(row[:, 2]), 18)
        return row

    def test_by_night_lamps_line_the_open_ground_and_keep_off_the_banks(self):
        scene = Gltf()
        grey = scene.material(doubleSided=True)
        scene.quad((-90, 0, 10), (180, 0, 0), (0, 0, -100), grey)
        for side in 1, -1:  # a cutting 12 wide, left of the eye's axis
            scene.quad((6 * side - 3, 0, 10), (8 * side, 8, 0), (0, 0, -100), grey)
        row = self.assert_lamps_line_a_street(self.fitted(scene, "night-street", "0,1.7,0", "0,1.7,-9"))
        self.assertTrue((abs(row[:, 0] + 3) < 6).all() and row[:, 2].max() > -12, row)
        self.assertTrue((row[:, 0] < -3).sum() in (3, 4), row)

    def test_by_night_lamps_stand_over_ones_head_on_a_street_above_a_valley(self):
        scene = Gltf()
        scene.quad((-7, 0, 10), (40, 0, 0), (0, 0, -70), scene.material())
        scene.quad((-400, -30, 10), (800, 0, 0), (0, 0, -400), scene.material())
        heights = lamps_of(self.fitted(scene, "night-street", "0,1.7,0", "0,1.7,-9"))[0][:, 1]
        self.assertTrue(1.7 < np.median(heights) < 4, heights)

    def test_by_night_lamps_line_the_street_of_a_photograph(self):
        street = Street()
        write_image(self.folder / "in.exr", street.light)
        write_image(self.folder / "z.exr", np.minimum(street.z, 1e10), names=["Z"])
        self.brume("apply", "in.exr", "--depth", "z.exr", "--preset", "night-street", "--eye", "0,1.6,0",
                   "--target", "0,1.6,-1", "--save-preset", "out.ini", "-o", "out.exr")
        row = self.assert_lamps_line_a_street(read_preset(self.folder / "out.ini"))
        self.assertLess(row[:, 1].max(), 3.5)

    def test_the_lamp_behind_a_house_floods_no_bank(self):
        scene = Gltf()
        scene.quad((-90, 0, 90), (180, 0, 0), (0, 0, -180), scene.material())
        scene.quad((-3, 0, 0), (6, 0, 0), (0, 5, 0), scene.material())
        scene.quad((-40, 0, -17), (80, 0, 0), (0, 20, 0), scene.material())
        places, intensities = lamps_of(self.fitted(scene, "night-street", "0,2,25", "0,2,0"))
        self.assertLess(places[7, 2], 0)
        # The house hides the bank within 5 of its middle.
        self.assertLess(intensities[7] / ((places[7, 2] + 17) ** 2 + 5 ** 2), 6)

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
