"""On the coarse grid, every pixel keeps its own fog, however thin the thing that it shows."""
import numpy as np

from shaping import ON_GRID, Shapes, floor, volume

DARK = "--set", "sun.irradiance=0", "--set", "lamps.shadows=off"


def bars():
    """A pixel or less wide, and 10 below the eye."""
    scene = floor()
    for x in np.linspace(-8, 8, 23):
        scene.quad((x, 20, 5), (.03, 0, 0), (0, 0, -10))
    return scene


class ThinThings(Shapes):
    def on_bars(self, text, *words):
        """The transmittance and the light on the bars' pixels, and those pixels' positions."""
        kept = self.render(text, *ON_GRID, *DARK, *words, scene=bars())
        positions = self.last("position", "XYZ")
        shown = positions[..., 1] > 19
        self.assertGreater(shown.sum(), 3000)
        return kept[shown, 0], self.last("inscatter")[shown, 0], positions[shown]

    def test_a_lamp_behind_them_does_not_light_them(self):
        for density in .3, .9:
            _, light, positions = self.on_bars(
                f"[fog]\nheight = 40\nmodel = constant\ndensity = {density}\ncolor = 0\n"
                "albedo = 1\nanisotropy = 0\n"
                "[lamp]\nposition = 0, 16, 0\nintensity = 1e4\ncolor = 1\n",
                "--set", "lamps.samples=16")
            eye, steps = np.array([0, 30, 0]), (np.arange(400) + .5)[:, None] / 400
            spans = np.linalg.norm(positions - eye, axis=-1)
            r = np.linalg.norm(eye + steps[..., None] * (positions - eye) - (0, 16, 0), axis=-1)
            along = density * np.exp(-density * (steps * spans + r)) * 1e4 / (4 * np.pi * r * r)
            np.testing.assert_allclose(light, along.mean(0) * spans, rtol=.1)

    def test_they_show_through_just_the_fog_before_them(self):
        wisps = ("[fog]\nheight = 40\nmodel = constant\ndensity = .5\n"
                 "wisp_height = 2\nwisp_size = 8\n")
        box = "[fog]\nmodel = off\n" + volume(1, (0, 19, 0), (90, 6, 90), density=.2)
        for text, depth in (wisps, 10 * .5), (box, 2 * .2):
            kept, _, positions = self.on_bars(text)
            slant = np.linalg.norm(positions - (0, 30, 0), axis=-1) / 10
            np.testing.assert_allclose(kept, np.exp(-depth * slant), rtol=.05)

    def test_volumes_over_a_blended_sheet_are_as_over_an_opaque_one(self):
        text = ("[fog]\nmodel = off\n"
                + volume(1, (0, 9, 0), (14, 5, 10), shape="ellipsoid", color=.4)
                + volume(2, (-9, 9, 4), (3, 3, 3), color=(.9, .2, .1), rotation=(20, 30, 0)))
        pictures = []
        for mode in "BLEND", "OPAQUE":
            scene = floor()
            scene.quad((-90, 9, 90), (180, 0, 0), (0, 0, -180),
                       scene.material((0, 0, 0, .999), alphaMode=mode))
            pictures.append(self.render(text, *ON_GRID, *DARK, scene=scene, layer=""))
        self.assertGreater(pictures[1].max(), .3)
        np.testing.assert_allclose(*pictures, atol=.02)


class LampShadows(Shapes):
    FOG = "[fog]\nheight = 40\nmodel = constant\ndensity = .05\ncolor = 0\nalbedo = 1\n"

    def light(self, lamps, *words):
        scene = floor()
        for x in np.arange(-9, 9, 1.5):
            scene.quad((x, 0, -.2), (.7, 0, 0), (0, 12, 0), scene.material(doubleSided=True))
        return self.render(self.FOG + lamps, *ON_GRID, "--set", "sun.irradiance=0", *words,
                           scene=scene, layer="inscatter")[..., 0]

    def test_four_samples_have_less_grain_than_one(self):
        lamp = "[lamp]\nposition = .3, 6, -4\nintensity = 100\n"
        lights = (self.light(lamp, "--samples", samples)[220::2, ::2] for samples in (1, 4))
        one, four = (np.median(abs(np.diff(np.log(light), 2))) for light in lights)
        self.assertLess(four, .7 * one)

    def test_a_bright_beams_shadows_stay_inside_it(self):
        """Its edge crosses the lines along which the dim lamp's shadows are blurred."""
        dim = "[lamp]\nposition = 14, 6, 9\nintensity = 100\n"
        beam = ("[lamp2]\nposition = 0, 6, -3\ndirection = 0, 0, 1\ncone = 20\nsoftness = 0\n"
                "intensity = 1e6\n")
        alone, both = self.light(dim + beam.replace("1e6", "1e-6")), self.light(dim + beam)
        self.assertGreater((both > 100 * alone).mean(), .02)
        self.assertGreater((both / alone)[200:].min(), .95)
