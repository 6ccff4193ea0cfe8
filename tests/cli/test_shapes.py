"""Wisps and volumes in the program: their keys, the grid, surfaces under them and the wind."""
import numpy as np

from shaping import ON_GRID, WISPS, Shapes, floor, volume


class Keys(Shapes):
    def test_a_wrong_volume_is_refused_by_its_key(self):
        place = ("--set", "volume7.center=0,0,0")
        for words, naming in (
            ((*place, "--set", "volume7.size=1,0,1"), "volume7.size"),
            ((*place, "--set", "volume7.size=1,1,-2"), "volume7.size"),
            (place, "volume7.size is not given"),
            (("--set", "volume.size=1,1,1"), "volume.center is not given"),
            (("--set", "volume257.center=0,0,0"), "volume257"),
            (("--set", "volume.model=height"), "volume.model"),
            (("--set", "fog.wisp_size=0"), "fog.wisp_size"),
        ):
            self.refused("probe", *words, naming=naming, code=2)

    def test_rotation_is_about_x_then_y_then_z_and_is_saved(self):
        (self.folder / "fog.ini").write_text(
            volume(256, (0, 0, 0), (2, 4, 8), rotation=(90, 90, 0), visibility=2.996)
        )
        axes = "-9 0 0 9 0 0\n0 -9 0 0 9 0\n0 0 -9 0 0 9\n"
        first = self.brume(
            "probe", "--preset", "fog.ini", "--save-preset", "saved.ini", stdin=axes
        ).stdout
        np.testing.assert_allclose(np.array(first.split(), float)[::3], (4, 8, 2), atol=1e-9)
        self.assertEqual(self.brume("probe", "--preset", "saved.ini", stdin=axes).stdout, first)


class Volumes(Shapes):
    def test_more_than_a_tile_lists_add_up_in_any_order(self):
        rng = np.random.default_rng(1)
        sheets = [
            ((0, rng.uniform(2, 20), 0), (300, 1, 300), tuple(rng.uniform(0, 1, 3)))
            for _ in range(256)
        ]
        lights = []
        for order in (range(256), rng.permutation(256)):
            kept = self.render(
                "".join(
                    volume(n + 1, *sheets[k][:2], color=sheets[k][2], density=0.004)
                    for n, k in enumerate(order)
                )
            )
            lights.append(self.last("inscatter"))
        slant = np.linalg.norm(self.last("position", "XYZ") - (0, 30, 0), axis=-1) / 30
        np.testing.assert_allclose(kept[..., 0], np.exp(-256 * 0.004 * slant), atol=1e-3)
        np.testing.assert_array_equal(*lights)

    def test_the_grid_loses_neither_a_thread_nor_an_edge_nor_a_far_volume(self):
        text = (
            volume(
                1, (0, 10, 0), (0.04, 0.04, 30), rotation=(0, 25, 0), density=40, color=(5, 0, 0)
            )
            + volume(2, (8, 6, 0), (9, 5, 9), rotation=(20, 30, 0))
            + volume(
                3, (-9, 3, 2), (9, 12, 12), shape="cylinder", model="exponential", sharpness=0.2
            )
        )
        kept, light = self.render(text, *ON_GRID), self.last("inscatter")
        wanted = self.render(text, *ON_GRID, "--set", "image.fog_quality=every-pixel")
        self.assertGreater((self.last("inscatter")[..., 0] > 3).sum(), 100)
        self.assertLess(abs(kept - wanted).max(), 0.02)
        self.assertLess(abs(light - self.last("inscatter")).max(), 0.03)
        far = self.render(volume(1, (0, 1e4, 0), (90, 2, 90)), *ON_GRID, "--target", "0,99,0")
        self.assertAlmostEqual(far[180, 320, 0], np.exp(-0.6), 2)
        self.assertEqual(far[0, 0, 0], 1)

    def test_the_grid_may_leave_most_pixels_unmatched(self):
        text = "".join(
            volume(n + 1, (n * 0.7 - 21, 10, 0), (0.1, 0.1, 40), density=9) for n in range(60)
        )
        kept = self.render(text, *ON_GRID)
        wanted = self.render(text, *ON_GRID, "--set", "image.fog_quality=every-pixel")
        self.assertGreater((wanted < 0.9).mean(), 0.1)
        np.testing.assert_allclose(kept, wanted, atol=1e-4)

    def test_it_shades_the_ground_from_where_the_eye_cannot_see_it(self):
        lamp = (
            "--set",
            "sun.irradiance=0",
            "--set",
            "lamp.position=0,90,0",
            "--set",
            "lamp.intensity=9000",
        )
        for words, dimming in (((), 0.5), (lamp, 1)):
            above = [
                self.render(volume(1, (x, 50, 0), (6, 4, 6), dimming=0.5), *words, layer="clear")
                for x in (0, 99)
            ]
            share = above[0] / above[1]
            self.assertAlmostEqual(share[16, 24, 0], np.exp(-1.2 * dimming), 2)
            self.assertEqual(share[0, 0, 0], 1)

    def test_carving_lets_the_sun_down_a_well(self):
        text = "[fog]\nheight = 5\nmodel = constant\ndensity = .2\ncolor = 0\n" + volume(
            1, (0, 0, 0), (9, 20, 9), carve=1
        )
        light = self.render(text, "--set", "camera.ortho_height=30", layer="clear")
        self.assertAlmostEqual(light[0, 0, 0] / light[16, 24, 0], np.exp(-1), 3)
        np.testing.assert_allclose(
            self.last("transmittance")[(0, 16), (0, 24), 0], (np.exp(-1), 1), atol=1e-4
        )

    def test_a_white_volume_vanishes_under_an_even_sky(self):
        text = "[scattering]\nmultiple = on\nground_color = 1\n" + volume(
            1, (0, 9, 0), (9, 9, 9), color=0, albedo=1
        )
        kept = self.render(text, "--set", "sky.color=1")
        self.assertLess(kept.min(), 0.1)
        self.render(text, "--set", "sky.color=1", "--set", "sun.irradiance=0")
        np.testing.assert_allclose(self.last("inscatter"), 1 - kept, atol=0.01)


class Wisps(Shapes):
    def test_the_wind_carries_them_for_a_day(self):
        here = self.render(WISPS, layer="inscatter")
        self.assertGreater(
            abs(self.render(WISPS, "--time", 2, layer="inscatter") - here).mean(),
            0.05 * here.mean(),
        )
        x, z = 2 * 86400, -86400
        there = self.render(
            WISPS,
            "--time",
            86400,
            "--eye",
            f"{x},30,{z}",
            "--target",
            f"{x},0,{z}",
            scene=floor(translation=[x, 0, z]),
            layer="inscatter",
        )
        np.testing.assert_allclose(there, here, atol=1e-3)

    def test_with_next_to_no_height_they_are_the_closed_form(self):
        lights = [
            self.render(
                WISPS,
                "--set",
                f"fog.wisp_height={height}",
                "--set",
                "sun.direction=1,1,0",
                layer="inscatter",
            )
            for height in (0, 1e-5)
        ]
        np.testing.assert_allclose(*lights, rtol=1e-3)

    def test_the_grid_and_a_blended_surface_match_every_pixel(self):
        scene = floor()
        scene.quad(
            (-9, 3, 9), (18, 0, 0), (0, 0, -18), scene.material((1, 1, 1, 0.999), alphaMode="BLEND")
        )
        got, wanted = (
            self.render(
                WISPS, *ON_GRID, "--set", f"image.fog_quality={quality}", scene=scene, layer=""
            )
            for quality in ("medium", "every-pixel")
        )
        for part in (np.s_[:, :200], np.s_[100:260, 240:400]):
            self.assertGreater(wanted[part].std(), 0.05 * wanted[part].mean())
            self.assertLess(abs(got - wanted)[part].mean(), 0.02 * wanted[part].mean())
