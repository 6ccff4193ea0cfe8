"""Depth as it comes: refined, masked, turned, as positions, and with soft edges."""
import numpy as np

from apply_support import RULER, ApplyCase, pinhole, unit
from harness import read_image
from street import EYE, Street, trace

WHITE = "[fog]\nmodel = uniform\ndensity = 0.03\ncolor = 1,1,1\n"


class Depth(ApplyCase):
    def setUp(self):
        super().setUp()
        self.street = Street()
        self.image("in.exr", self.street.light)

    def depth_used(self, depth, *words, image="in.exr"):
        self.array("z.npy", depth)
        self.said = self.apply(image, "z.npy", "out.exr", "--aovs", *words, preset=WHITE).stderr
        z = self.read("out.exr", "Z")[..., 0]
        return np.where(z < 1e9, z, np.inf)

    def fog_error(self, z, street=None):
        return abs(np.exp(-.03 * z) - np.exp(-.03 * (street or self.street).z))

    def test_refining_stereo_and_laser(self):
        street = Street((180, 320))
        self.image("in.exr", street.light)
        for depth in street.stereo(), street.laser():
            plain, refined = (self.fog_error(self.depth_used(depth, *words), street)
                              for words in (("--holes", "fill"), ("--refine",)))
            self.assertLess(refined.mean(), plain.mean() / 8)
            self.assertLess(refined[street.is_sky].mean(), .001)
            self.assertLess(np.median(refined[street.z == 12]), .03, "the pole")
            self.assertLess(refined[110:, :16].max(), .08, "the margin")

    def test_a_large_map_is_refined_in_cells_and_keeps_its_outlines(self):
        street = Street((601, 1001))
        self.image("in.png", street.light ** (1 / 2.2), "uint8")
        error = self.fog_error(self.depth_used(street.laser(), "--refine", image="in.png"), street)
        self.assertLess((error > .1).mean(), .004)

    def refine_before_a_wall(self, light, depth):
        self.image("in.exr", np.repeat(light[..., None], 3, 2))
        return self.depth_used(depth, "--refine", "--no-sky")

    def test_refining_keeps_blank_slopes_and_the_gaps_of_a_fence(self):
        y, x = np.indices((360, 640))
        hill = 20 + 25 * np.sin(x / 60) ** 2 + (360 - y) / 9
        fence = (y > 200) & (y < 260) & (x % 9 > 3)
        true = np.where(fence, 4, hill)
        spoilt = true.copy()
        for row, column in self.random.integers(0, (190, 630), (60, 2)):
            spoilt[row:row + 6, column:column + 6] = 6
        error = abs(np.exp(-.03 * self.refine_before_a_wall(np.full(y.shape, .4), spoilt))
                    - np.exp(-.03 * true))
        self.assertLess((error[~fence] > .1).mean(), .005)

    def test_a_small_patch_stays_only_if_the_image_has_detail_there(self):
        light, depth = np.full((360, 640), .3), np.full((360, 640), 40.)
        depth[100:114, 200:212] = depth[100:114, 400:412] = 10
        light[100:114, 200:212] = np.tile([[.01], [.05]], (7, 12))
        z = self.refine_before_a_wall(light, depth)
        self.assertLess(z[108, 206], 15)
        self.assertGreater(z[108, 406], 38)

    def test_a_streak_of_no_disparity_on_a_bonnet_is_dropped(self):
        depth = np.full((360, 640), 4.)
        depth[300:] = 0
        depth[304:306, 400:430] = np.inf
        self.image("in.exr", self.random.normal(.2, .001, (360, 640, 3)))
        self.assertLess(self.depth_used(depth, "--refine").max(), 4.5)

    def test_a_renderers_background_stored_as_0_is_sky_at_any_hour(self):
        street = Street((180, 320))
        is_sky, light = street.is_sky.copy(), street.light.copy()
        is_sky[60:66, 40:48], light[60:66, 40:48] = True, light[0, 160]  # a gap in a wall
        for sky_light in 1, .01:
            self.image("in.exr", light * np.where(is_sky, sky_light, 1)[..., None])
            z = self.depth_used(np.where(is_sky, 0, street.z))
            np.testing.assert_allclose(z, np.where(is_sky, np.inf, street.z), rtol=1e-6)

    def test_a_background_out_of_focus_is_sky(self):
        street = Street((180, 320))
        light = np.pad(np.where(street.is_sky[..., None], .002, street.light), 4, "edge")[..., 4:7]
        for axis in 0, 1, 0, 1:
            light = np.lib.stride_tricks.sliding_window_view(light, 5, axis).mean(-1)
        self.image("in.exr", light)
        z = self.depth_used(np.where(street.is_sky, 0, street.z))
        np.testing.assert_array_equal(np.isinf(z), street.is_sky)

    def test_stereos_shadow_beside_a_pole_is_no_sky(self):
        light, depth = self.random.normal(.2, .001, (180, 320, 3)), np.full((180, 320), 40.)
        light[:40], depth[:40] = .9, np.inf
        depth[60:68, 30:38] = np.inf  # a false match, which has the wall's colour
        light[40:, 160:166], depth[40:, 160:166] = .02, 10
        depth[70:170, 152:160] = 0
        self.image("in.exr", light)
        for words in (), ("--refine",):
            self.assertLess(self.depth_used(depth, *words)[70:170, 152:160].max(), 45)

    def test_a_bright_window_is_sky_and_a_dark_screen_is_not(self):
        light, depth = self.random.normal(.2, .002, (90, 160, 3)), np.full((90, 160), 4.)
        light[20:50, 20:60], light[20:50, 90:130] = .9, .01
        depth[20:50, 20:60] = depth[20:50, 90:130] = 0
        self.image("in.exr", light)
        z = self.depth_used(depth)
        self.assertTrue(np.isinf(z[20:50, 20:60]).all())
        self.assert_close(z[:, 60:], 4, .2)

    def test_a_sensors_holes_and_margins_are_filled_and_its_readings_stay(self):
        street = Street((180, 320), forward=(0, -1, -1))
        self.image("in.exr", street.light)
        stored = np.round(street.z * 1000).astype(np.uint16)
        holes = np.ones(stored.shape, bool)
        holes[12:-4, 16:-16] = False
        holes[60:90, 100:150] = True
        for mark in 0, 65535:
            z = self.depth_used(np.where(holes, mark, stored).astype("u2"), "--depth-scale", .001)
            self.assert_close(z[~holes], stored[~holes] / 1000, 1e-6)
            np.testing.assert_allclose(z, street.z, rtol=.2)
        self.image("z.png", np.where(holes, 1, stored / 65535), "uint16")
        for words, expected in (((), street.z[75, 125]), (("--depth-zero", "value"), 65.535),
                                (("--depth-max", 60), 1e10), (("--holes", "sky"), 1e10)):
            self.apply("in.exr", "z.png", "out.exr", "--aovs", "--depth-scale", .001, *words)
            np.testing.assert_allclose(self.read("out.exr", "Z")[75, 125], expected, rtol=.1)

    def test_a_sparse_map_is_refined_unasked_also_at_night(self):
        street = Street((180, 320))
        for sky_light in 1, .01:
            self.image("in.exr", street.light * np.where(street.is_sky, sky_light, 1)[..., None])
            z = self.depth_used(street.laser())
            self.assertLess(self.fog_error(z, street).mean(), .01)
            self.assertGreater(np.isinf(z[street.is_sky]).mean(), .95)

    def test_a_bright_measured_wall_is_no_sky(self):
        self.image("in.exr", np.where(self.street.is_sky[..., None], .9, self.street.light))
        room = np.minimum(self.street.z, 70)
        room[:5] = 0
        self.assertTrue(np.isfinite(self.depth_used(room, "--refine")).all())
        for words, has_sky in ((), True), (("--no-sky",), False):
            z = self.depth_used(self.street.laser(), "--refine", *words)
            self.assertEqual(np.isinf(z).any(), has_sky)

    def test_masks(self):
        street = self.street
        spoilt = np.where(street.is_sky, 5, street.z)
        spoilt[40:44, 20:30] = 1
        self.image("sky/in_mask.png", street.is_sky, "uint8")
        self.array("bad.npy", (spoilt == 1)[::2, ::2])
        for words in (), ("--refine",), ("--holes", "fill"):
            z = self.depth_used(spoilt, "--sky-mask", "sky", "--bad-mask", "bad.npy", *words)
            np.testing.assert_array_equal(np.isinf(z), street.is_sky)
            self.assert_close(z[40:44, 20:30], 60, 3)
        self.array("bad.npy", np.ones((9, 9)))
        self.refused("apply", "in.exr", "--depth", "z.npy", "--bad-mask", "bad.npy", "-o", "a.exr",
                     naming="mask of bad pixels is 9x9")

    def test_the_recipes_for_mist_and_z_buffers(self):
        near, far = .5, 500
        z = np.clip(self.street.z, near, far)
        z[0, 0] = near
        ordinary, both = far / (far - near) * (1 - near / z), near * far / (far - near)
        for stored, kind, scale, offset in (
                ((z - near) / (far - near), "z", far - near, near / (far - near)),
                (ordinary, "disparity", -both, -far / (far - near)),
                (1 - ordinary, "disparity", both, near / (far - near))):
            got = self.depth_used(stored, "--depth-kind", kind, "--depth-scale", scale,
                                  "--depth-offset", offset, "--depth-zero", "value",
                                  "--depth-max", .99 * far)
            np.testing.assert_allclose(got, np.where(z < far, z, np.inf), rtol=1e-3)

    def test_a_depth_map_that_exif_has_not_turned(self):
        z = self.random.uniform(1, 50, self.street.z.shape)
        flag = "--depth-orientation"
        for tag, turns, words in (6, -1, ()), (3, 2, (flag, "stored")), (3, 0, (flag, "upright")):
            self.image("in.jpg", self.street.light, "uint8", Orientation=tag)
            self.assert_close(self.depth_used(z, *words, image="in.jpg"), np.rot90(z, turns), 1e-5)
        self.refused("apply", "in.jpg", "--depth", "z.npy", "-o", "a.jpg", naming=flag)

    def test_positions_need_only_the_eye(self):
        street = Street(eye=(1, 4, 2), intrinsics=(120, 110, 60, 50), forward=(1, -1, -9))
        fog = "[fog]\nheight = 6\ndensity = .05\nsharpness = .01\n"
        self.image("in.exr", street.light)
        self.array("z.npy", street.z)
        self.apply("in.exr", "z.npy", "by_z.exr", "--intrinsics", "120,110,60,50", "--eye", "1,4,2",
                   "--target", "2,3,-7", preset=fog)
        positions = street.positions()
        self.array("p.npy", np.asfortranarray(positions))
        self.image("p.exr", np.dstack([street.light, positions[..., [0, 2, 1]] * [1, -1, 1]]),
                   names=[*"RGB", *(f"View.Position.{axis}" for axis in "XYZ")])
        for name, *words in ("p.npy", "--eye", "1,4,2"), ("p.exr", "--eye", "1,-2,4", "--up", "z"):
            done = self.apply("in.exr", name, "out.exr", "--depth-kind", "position", *words,
                              preset=fog)
            self.assertEqual(done.stderr, "")
            self.assert_close(self.read("out.exr"), self.read("by_z.exr"), 2e-4)
        call = "apply", "in.exr", "--depth", "p.npy", "--depth-kind", "position", "-o", "out.exr"
        self.refused(*call, naming="needs the eye", code=2)
        self.refused(*call, "--eye", "3,9,2", naming="no pinhole")

    def test_soft_edges_approach_the_mean_of_fogged_samples(self):
        def shrink(values):
            return values.reshape(45, 5, 80, 5, -1).mean((1, 3))
        rays = pinhole((225, 400), forward=(2, 1, -9))
        z, light = trace(rays)
        through = np.exp(-.03 * z * np.linalg.norm(rays, axis=-1))[..., None]
        expected = shrink(light * through + 1 - through)
        edge = shrink(abs(through - np.kron(shrink(through), np.ones((5, 5, 1)))))[..., 0] > .05
        self.image("in.exr", shrink(light))
        errors = []
        for words in (), ("--soft-edges",):
            self.depth_used(z[2::5, 2::5], "--target", "2,2.6,-9", *words)
            errors.append(abs(self.read("out.exr") - expected))
        self.assertLess(errors[1][edge].mean(), errors[0][edge].mean() / 2)
        self.assertLess(errors[1][~edge].mean(), errors[0][~edge].mean() + 3e-4)
        clear, through, glow = (read_image(self.folder / "out.exr", layer)
                                for layer in ("clear", "transmittance", "inscatter"))
        self.assert_close(self.read("out.exr"), clear * through + glow, 1e-6)

    def test_a_rim_on_transparent_film_takes_its_objects_depth(self):
        alpha = np.tile(np.clip(np.linspace(3, -2, 20), 0, 1), (6, 1))
        self.image("in.exr", np.dstack([alpha] * 4))
        self.array("z.npy", np.where(alpha > .8, 30, 1e10))
        for words in (), ("--soft-edges",):
            self.apply("in.exr", "z.npy", "out.exr", "--depth-kind", "range", *words, preset=RULER)
            self.assert_close(self.read("out.exr")[..., 0], alpha * np.exp(-.3), 1e-5)

    def test_samples_smooth_the_fogs_horizon(self):
        self.image("in.exr", np.zeros((12, 40, 3)))
        self.array("z.npy", np.zeros((12, 40)))
        normal = unit(np.array([.1, 1, 0]))
        rays = pinhole((12 * 32, 40 * 32))
        self.assertGreater(normal @ EYE, 0)
        expected = (rays @ normal < 0).reshape(12, 32, 40, 32).mean((1, 3))
        fog = "[fog]\nmodel = constant\nplane = .1,1,0,0\ncolor = 1,1,1\n"
        for samples, low, high in (1, .4, 1), (64, 0, .04):
            self.apply("in.exr", "z.npy", "out.exr", "--samples", samples, preset=fog)
            self.assertTrue(low <= abs(self.read("out.exr")[..., 0] - expected).max() <= high)
