"""A mirror shows what an eye in its place would see, which the fog pass finds by other means."""
import numpy as np

from gltf import Gltf
from harness import Case, read_image

COMMON = """[image]
size = 5x12
samples = 1
[sky]
color = 0.1, 0.2, 0.6
[sun]
direction = 0.8, 0.6, -0.5
irradiance = 4, 3, 2
shadows = off
"""
MIST = "[fog]\nheight = 6\ndensity = 0.08\nsharpness = 0.05\nalbedo = 0.9\nanisotropy = 0.5\n"
AIR = "[fog2]\nmodel = height\nheight = 20\nfalloff = 30\ndensity = 0.006\ncolor = 0.1, 0.2, 0.3\n"
CEILING = "[fog2]\nmodel = constant\nplane = 0, -1, 0, 30\ndensity = 0.1\ncolor = 0.9, 0.5, 0.2\n"
CLOUD = ("[volume]\nshape = box\ncenter = 0, 30, 0\nsize = 400, 8, 400\nmodel = constant\n"
         "density = 0.1\ncolor = 0.5, 0.1, 0.1\nalbedo = 0.5\n")


class Mirrors(Case):
    def render(self, preset, eye, target, fov):
        """The picture, and the same without the fog between the eye and the mirror."""
        scene = Gltf()
        scene.quad((-9, 0, 9), (18, 0, 0), (0, 0, -18), scene.material((1, 1, 1), 1, 0))
        (self.folder / "a.ini").write_text(preset)
        self.brume("render", scene.write(self.folder / "a.glb"), "--preset", "a.ini", "--fov", fov,
                   "--eye", ",".join(map(str, eye)), "--target", ",".join(map(str, target)),
                   "--aovs", "--validate", "-o", "a.exr")
        return [read_image(self.folder / "a.exr", layer) for layer in ("", "clear")]

    def test_the_sky_shows_through_the_fog_on_the_reflected_ray(self):
        for name, fog, limit in (
            ("one sunlit layer", MIST + "extinction = 1, 0.8, 0.5\n", .02),
            ("every bounce", MIST + "color = 0\n[scattering]\nmultiple = on\n", .04),
            ("a near sky", MIST + "max_opacity = 0.7\nstart = 3\n[sky]\ndistance = 20\n", .02),
            ("an empty layer", MIST + AIR.replace("0.006", "0"), .02),
            ("two layers", MIST + AIR + "albedo = 0.5\n[scattering]\nmultiple = on\n", .08),
            ("a ceiling", MIST + CEILING + "dimming = 0\n", .02),
            ("a volume", MIST + "dimming = 0\n" + CLOUD, .04),
        ):
            with self.subTest(name):
                seen, shown = self.render(COMMON + fog, (0, .01, 0), (0, .01, -1), 90)
                off = abs(shown[:5:-1] - seen[:6]).max(-1) / seen[:6].max(-1)
                self.assertLess(off.max(), limit)

    def test_highlights_fade_as_their_sources_do_whatever_the_dimming(self):
        dark = "[image]\nsize = 5x5\nsamples = 1\n[sky]\ncolor = 0\n"
        fog = "[fog]\nmodel = constant\nheight = 6\ncolor = 0\ndimming = 0\ndensity = "
        for light in ("[sun]\ndirection = 0, 3, -4\nirradiance = 0.01\nshadows = off\n",
                      "[sun]\nirradiance = 0\n[lamp]\nposition = 0, 30, -40\n"):
            view = (0, 3, 4), (0, 0, 0), 1
            fogged, clear = (self.render(f"{dark}{light}{fog}{density}\n", *view)[1][2, 2]
                             for density in (.2, 0))
            np.testing.assert_allclose(fogged / clear, np.exp(-.2 * 10), rtol=.01)
