"""Every bounce in the program: the sky, surfaces, apply, the split screen and built-in presets."""
import numpy as np

from gltf import Gltf
from harness import Case, read_image, write_image

FURNACE = """[camera]
eye = 0, 4, 0
target = 0, 4, -10
[image]
size = 32x18
samples = 1
[sky]
color = 1
[sun]
irradiance = 0
shadows = off
[scattering]
multiple = on
ground = 0
ground_color = 1
[fog]
height = 10
density = 0.2
sharpness = 0.1
color = 0
albedo = 1
anisotropy = 0.7
"""
SUNLIT = ("sun.irradiance=3", "sun.direction=1,0.6,-1", "sky.color=0.1",
          "scattering.ground_color=0.2")


def wall(**material):
    scene = Gltf()
    scene.quad((-50, 0, -6), (100, 0, 0), (0, 4, 0), scene.material(**material))
    return scene


def sets(keys):
    return [word for key in keys for word in ("--set", key)]


class Bounces(Case):
    def render(self, *keys, scene=None, words=(), output="out.exr"):
        (self.folder / "fog.ini").write_text(FURNACE)
        self.done = self.brume("render", (scene or wall()).write(self.folder / "scene.glb"),
                               "--preset", "fog.ini",
                               *sets(keys), *words, "--validate", "-o", output)
        return read_image(self.folder / output)

    def test_white_things_vanish_in_a_white_furnace(self):
        np.testing.assert_allclose(self.render(), 1, atol=.01)
        blended = wall(color=(1, 1, 1, .5), alphaMode="BLEND")
        np.testing.assert_allclose(self.render(scene=blended), 1, atol=.01)
        self.assertLess(self.render("scattering.multiple=off").mean(), .3)

    def test_a_blended_surface_is_lit_and_fogged_as_an_opaque_one(self):
        blended = self.render(*SUNLIT, scene=wall(color=(1, 1, 1, .999), alphaMode="BLEND"))
        np.testing.assert_allclose(blended, self.render(*SUNLIT), rtol=.01)

    def test_a_panoramas_bright_side_brightens_the_fog_and_turns_with_it(self):
        sky = np.zeros((16, 32, 3))
        sky[:, 20:28] = 4  # along +X
        write_image(self.folder / "sky.exr", sky)
        for rotation, brighter in (0, -1), (180, 0):
            self.render("sky.image=sky.exr", f"sky.rotation={rotation}", words=["--aovs"])
            sides = read_image(self.folder / "out.exr", "inscatter")[4, [0, -1], 1]
            self.assertGreater(sides[brighter], 1.4 * sides[-1 - brighter])

    def test_apply_gives_the_renderers_fog(self):
        write_image(self.folder / "sky.exr", np.linspace(0, 1, 16 * 32 * 3).reshape(16, 32, 3))
        keys = (*SUNLIT, "sky.image=sky.exr")
        rendered = self.render(*keys, words=["--aovs"])
        write_image(self.folder / "clear.exr", read_image(self.folder / "out.exr", "clear"))
        depth = read_image(self.folder / "out.exr", "", "Z")[..., 0]
        np.save(self.folder / "depth.npy", np.where(depth < 1e10, depth, 0).astype("f4"))
        done = self.brume("apply", "clear.exr", "--depth", "depth.npy", "--preset", "fog.ini",
                          *sets(keys),
                          "-o", "applied.exr")
        self.assertNotIn("sky", done.stderr)
        np.testing.assert_allclose(read_image(self.folder / "applied.exr"), rendered, rtol=.005)

    def test_a_layer_that_does_not_fit_scatters_once_and_says_so_once(self):
        keys = ("fog.density=0", "fog2.plane=0.2,1,0,-9", "fog2.albedo=1", "fog2.color=0")
        self.render(*keys, words=["--aovs"])
        self.assertEqual(read_image(self.folder / "out.exr", "inscatter").max(), 0)
        done = self.brume("render", "scene.glb", "--preset", "fog.ini", *sets(keys),
                          "--frames", "3", "-o", "%d.png")
        self.assertEqual(done.stderr.count("fog2 scatters light only once"), 1, done.stderr)

    def test_the_split_sets_every_bounce_against_one(self):
        split = self.render(*SUNLIT, "scattering.multiple=off", words=["--compare", "once"])
        np.testing.assert_array_equal(split[:, :16], self.render(*SUNLIT)[:, :16])
        once = self.render(*SUNLIT, "scattering.multiple=off")
        np.testing.assert_array_equal(split[:, 16:], once[:, 16:])

    def test_any_unit_of_light_gives_the_same_picture(self):
        usual = self.render(*SUNLIT, output="out.png")
        for stops in -30, 30:
            keys = f"sun.irradiance={3 * 2. ** stops}", f"sky.intensity={min(2. ** stops, 1e9)}"
            scaled = self.render(*SUNLIT, *keys, f"image.exposure={-stops}", output="out.png")
            np.testing.assert_allclose(scaled, usual, atol=2.1 / 255)

    def test_the_mist_keeps_an_afterglow(self):
        scene = Gltf()
        scene.quad((-500, 0, 0), (1000, 0, 0), (0, 0, -1000), scene.material((.2, .2, .2)))
        self.brume("render", scene.write(self.folder / "scene.glb"), "--preset", "valley-mist",
                   "--eye", "0,2,0", "--target", "0,0,-20", "--size", "32x18", "--samples", "1",
                   *sets(["sun.shadows=off", "sun.direction=0,0.035,-1"]), "--save-preset", "a.ini")
        with open(self.folder / "a.ini", "a") as preset:
            preset.write("[sun @ 5]\ndirection = 0, -0.052, -1\n")  # a degree a second, from 2
        self.brume("render", "scene.glb", "--preset", "a.ini", "--frames", 6, "--fps", 1, "--aovs",
                   "-o", "%d.exr")
        mist = np.array([read_image(self.folder / f"{i}.exr", "inscatter")[9:].mean((0, 1))
                         for i in range(6)])
        self.assertGreater((mist[1:] / mist[:-1]).min(), .7)
        self.assertGreater((mist[:, 0] / mist[:, 1]).min(), 1.1)

    def test_the_default_fog_goes_through_sunset_to_dusk(self):
        scene = Gltf()
        scene.quad((-500, 0, 0), (1000, 0, 0), (0, 0, -1000), scene.material((.2, .2, .2)))
        fog = []
        for elevation in 30, 3, -3, -12:
            done = self.brume("render", scene.write(self.folder / "scene.glb"),
                              "--size", "32x18", "--samples", "1",
                              "--eye", "0,2,0", "--target", "0,0,-20", "--aovs", "-o", "out.exr",
                              *sets(["sun.shadows=off",
                                     f"sun.direction=0.6,{np.tan(np.radians(elevation))},-0.8"]))
            self.assertNotIn("warning", done.stderr)
            fog.append(read_image(self.folder / "out.exr", "inscatter").mean((0, 1)))
        day, sunset, dusk, night = fog
        self.assertGreater(sunset[0] / sunset[2], 1.3 * day[0] / day[2])
        self.assertGreater(day[1], 2 * dusk[1])
        self.assertGreater(dusk[1], 2 * night[1])
        self.assertGreater(night[2], 2 * night[0])
