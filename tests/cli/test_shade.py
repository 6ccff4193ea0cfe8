"""The way to a light, through volumes and clearings, against values worked out by hand."""
import numpy as np

from shaping import ON_GRID, Shapes, floor, volume

HAZE = "[fog]\nheight = 5\nmodel = constant\ndensity = .05\ncolor = 0\nalbedo = 1\ndimming = 0\n"
BANK = "[fog]\nmodel = off\n" + volume(
    9, (0, 2.5, 0), (300, 5, 300), density=.05, color=0, albedo=1, dimming=0)
STRAIGHT_DOWN = "--set", "camera.ortho_height=30"
# Above the eye, and so out of sight. It shades the picture's right half.
CLOUD = volume(1, (50, 50, 0), (100, 4, 100), density=.5)


class Shade(Shapes):
    def share(self, fog, more, *words, layer="inscatter", **options):
        """What `more` leaves of the light."""
        with_more, without = (self.render(text, *words, layer=layer, **options)
                              for text in (fog + more, fog))
        return with_more[..., 0] / np.maximum(without[..., 0], 1e-30)

    def test_a_cloud_shades_a_layer_and_another_volume(self):
        for fog in HAZE, BANK:
            share = self.share(fog, CLOUD, *STRAIGHT_DOWN)
            np.testing.assert_allclose(share[:, :23], 1, rtol=.01)
            np.testing.assert_allclose(share[:, 25:], np.exp(-2), rtol=.01)

    def test_a_shadows_edge_is_found_along_the_ray(self):
        # It slants through the haze, so that a ray x from the middle has 5 - |x| of it in shade.
        words = *STRAIGHT_DOWN, *ON_GRID, "--set", "sun.direction=1,1,0"
        sheet = volume(1, (100, 50, 0), (100, .02, 100), density=50 * 2 ** .5)
        got = self.share(HAZE, sheet, *words).mean(0)
        x = (np.arange(640) - 319.5) * 30 / 360
        lit = np.expm1(-.05 * (5 - x.clip(0, 5))) / np.expm1(-.25)
        np.testing.assert_allclose(got, lit + (1 - lit) * np.exp(-2), atol=.03)

    def test_many_small_volumes_shade_each_other_on_the_grid(self):
        puffs = "[fog]\nmodel = off\n" + "".join(
            volume(n + 10, (6 * (n % 4) - 9, 3, 6 * (n // 4) - 6), (5, 4, 5), color=0)
            for n in range(12))
        share = self.share(puffs, volume(1, (9, 50, 0), (12, 4, 40), density=.5), *STRAIGHT_DOWN,
                           *ON_GRID)
        np.testing.assert_allclose(share[170:190, 200:230], 1, rtol=.01)
        np.testing.assert_allclose(share[170:190, 410:440], np.exp(-2), rtol=.02)

    def test_a_volume_round_a_lamp_dims_its_glow_outside(self):
        lamp = "[lamp]\nposition = 0, 40, 0\nintensity = 900\n"
        ball = volume(1, (0, 40, 0), (8, 8, 8), shape="ellipsoid", density=.25)
        share = self.share(HAZE + lamp, ball, *STRAIGHT_DOWN, "--set", "sun.irradiance=0")
        np.testing.assert_allclose(share, np.exp(-1), rtol=.01)

    def test_a_well_lets_the_sun_down_to_the_fog_and_the_floor_below_it(self):
        well = volume(1, (0, 5, 0), (300, 4, 300), carve=1)
        for fog in HAZE, BANK:
            fog = fog.replace("dimming = 0", "dimming = 1")
            # 3 of the fog's 5 are left, which the light crosses twice.
            np.testing.assert_allclose(self.share(fog, well, *STRAIGHT_DOWN),
                                       np.expm1(-.3) / np.expm1(-.5), rtol=.01)
            np.testing.assert_allclose(self.last("transmittance"), np.exp(-.25), rtol=1e-3)
            np.testing.assert_allclose(self.share(fog, well, *STRAIGHT_DOWN, layer="clear"),
                                       np.exp(.1), rtol=.01)

    def test_a_clearing_opens_the_sky_as_far_as_its_walls_let_it(self):
        words = *STRAIGHT_DOWN, "--set", "sun.irradiance=0", "--set", "sky.color=1"
        fog = "[fog]\nheight = 5\nmodel = constant\ndensity = .3\ncolor = 0\n"
        bare = self.render("[fog]\nmodel = off\n", *words, layer="clear")[16, 24, 0]
        up = np.sqrt((np.arange(1000) + .5) / 1000)
        for radius in 3, 8, 40:
            clearing = volume(1, (0, 0, 0), (2 * radius, 20, 2 * radius), shape="cylinder", carve=1)
            got = self.render(fog + clearing, *words, layer="clear")[16, 24, 0] / bare
            wanted = np.exp(-.3 * np.maximum(5 / up - radius / np.sqrt(1 - up ** 2), 0)).mean()
            self.assertAlmostEqual(got, wanted, delta=.06)

    def test_a_lone_volume_has_shafts_among_unlit_things(self):
        scene = floor()
        unlit = scene.material((1, 1, 1, 1), extensions={"KHR_materials_unlit": {}})
        for mesh in scene.doc["meshes"]:
            mesh["primitives"][0]["material"] = unlit
        scene.quad((0, 40, 50), (50, 0, 0), (0, 0, -100), unlit)
        light = self.render(BANK, *STRAIGHT_DOWN, "--set", "sun.shadows=on", scene=scene,
                            layer="inscatter")
        self.assertLess(light[:, 26:].max(), .01 * light[:, :22].min())

    def test_wisps_make_no_light_under_an_even_sky(self):
        text = ("[scattering]\nmultiple = on\nground = 0\nground_color = 1\n[fog]\nheight = 6\n"
                "density = 1\nsharpness = 3\ncolor = 0\nalbedo = 1\n"
                "wisp_height = 2\nwisp_size = 6\n")
        kept = self.render(text, "--set", "sky.color=1", "--set", "sun.irradiance=0")
        np.testing.assert_allclose(self.last("inscatter"), 1 - kept, atol=.02)
