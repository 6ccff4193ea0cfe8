"""Surfaces' glow, bulbs and droplets in the program. `brume check` holds halos against photons."""
import numpy as np

from gltf import Gltf
from harness import read_image, write_image
from shaping import Shapes

NIGHT = """[camera]
eye = 0, 0, 0
target = 0, 0, -1
up = 0, 1, 0
fov = 53.1301
[image]
size = 192x108
[sun]
irradiance = 0
[lamps]
shadows = off
[scattering]
glow = on
[fog]
model = constant
height = 500
density = 0.05
color = 0
albedo = 1
anisotropy = 0.85
"""
LAMP = "[lamp]\nposition = 0, 0, -30\nintensity = 100\n"


def sign(x=0, width=2, light=1, scene=None, **material):
    """It faces the eye from 30 away, where a pixel is 30 / 108 wide."""
    scene = scene or Gltf()
    strength = scene.extension("KHR_materials_emissive_strength", emissiveStrength=light)
    shines = scene.material((0, 0, 0), emissiveFactor=(1, 1, 1), extensions=strength, **material)
    scene.quad((x - width / 2, -width / 2, -30), (width, 0, 0), (0, width, 0), shines)
    return scene


class Glow(Shapes):
    def halo(self, scene, *words, text=""):
        return self.render(NIGHT + text, *words, scene=scene, layer="inscatter")[..., 0]

    def test_faint_fog_scatters_a_sign_once(self):
        got = self.halo(sign(), "--set", "fog.density=0.002")[54]
        shown = (self.last("clear")[..., 0] > 0.5).sum() * (30 / 108) ** 2
        t = (np.arange(3000) + 0.5) / 100
        # It takes angles as small, and so is less right far from the sign.
        for column, limit in (104, 0.05), (112, 0.13), (130, 0.2):
            across = (column - 95.5) / 108
            way = np.stack([-across * t, 30 - t])
            r = np.hypot(*way)
            cosine = (across * way[0] + way[1]) / r / np.hypot(across, 1)
            phase = (1 - 0.85**2) / (4 * np.pi * (1 + 0.85**2 - 1.7 * cosine) ** 1.5)
            light = shown * way[1] / r**3 * phase * np.exp(-0.002 * (t + r))
            self.assertAlmostEqual(got[column] / (0.002 * light.sum() / 100), 1, delta=limit)

    def test_it_stays_off_a_post_and_out_of_clear_air(self):
        scene = sign()
        scene.quad((0.1, -9, -1), (0.1, 0, 0), (0, 18, 0), scene.material((0, 0, 0), unlit=True))
        row = self.halo(scene)[54]
        self.assertLess(row[112], 0.06 * row[191 - 112])
        picture = self.halo(sign(), "--set", "fog.height=-0.1")
        self.assertGreater(picture[60, 96], 1e-3)
        self.assertEqual(picture[:53].max(), 0)

    def test_a_point_of_great_light_has_no_rings_or_blocks(self):
        picture = self.halo(sign(x=0.7, width=0.3, light=1e4))
        for line in picture[54, 101:180], picture[57:100, 98], np.diagonal(picture, 44)[57:100]:
            steps = np.diff(np.log(line))
            self.assertLess(steps.max(), 0)
            self.assertLess(abs(np.diff(steps))[4:].max(), 0.04)

    def test_a_sign_leaves_the_view_with_no_jump(self):
        # The picture's edge is at 26.67.
        sums = [self.halo(sign(x=25 + 0.28 * k, width=0.56)).sum() for k in range(8)]
        self.assertLess(abs(np.diff(sums)).max(), 0.35 * sums[0])
        self.assertEqual(sums[-1], 0)

    def test_it_is_the_same_at_any_size_and_for_blended_fire(self):
        wanted = self.halo(sign(width=5))
        large = self.halo(sign(width=5), "--size", "768x432").reshape(108, 4, 192, 4).mean((1, 3))
        self.assertLess(abs(large - wanted).mean(), 0.03 * wanted.mean())
        blended = self.halo(sign(width=5, alphaMode="BLEND"))
        self.assertLess(abs(blended - wanted)[:, 110:].mean(), 0.1 * wanted[:, 110:].mean())

    def test_a_bulb_shows_only_with_the_glow(self):
        words = sign(x=99), "--set", "lamp.radius=2"
        self.halo(*words, text=LAMP)
        self.assertAlmostEqual(self.last("clear")[54, 96, 0], 100 / (np.pi * 4), delta=0.01)
        self.assertAlmostEqual(self.last("", "Z")[54, 96, 0], 28, delta=0.02)
        self.halo(*words, "--set", "scattering.glow=off", text=LAMP)
        self.assertEqual(self.last("clear").max(), 0)

    def test_a_soft_volumes_rim_has_no_wild_pixel(self):
        text = LAMP + "[volume]\ncenter = 1, 1, -24\nsize = 20, 12, 20\ncolor = 0\nalbedo = 0.9\n"
        words = "--set", "fog.height=-20", "--set", "volume.density=0.06", "--size", "288x150"
        picture = self.halo(sign(), *words, "--set", "lamp.position=-10,2,-26", text=text)
        self.assertTrue(0.01 < picture.max() < 1e3, picture.max())

    def test_compare_sets_it_beside_none(self):
        whole = self.halo(sign())
        split = self.halo(sign(), "--compare", "glow")
        np.testing.assert_allclose(split[:, :94], whole[:, :94], rtol=1e-3)
        self.assertEqual(split[:, 98:].max(), 0)

    def test_a_clipped_light_of_a_photograph_is_brighter_than_white(self):
        (self.folder / "night.ini").write_text(NIGHT)
        write_image(self.folder / "depth.exr", np.full((108, 192), 30))
        halos = []
        for code in 0.9, 1:
            photo = np.zeros((108, 192, 3))
            photo[50:58, 92:100] = code
            write_image(self.folder / "photo.png", photo, "uint8")
            words = "photo.png", "--depth", "depth.exr", "--preset", "night.ini", "-o", "out.exr"
            self.brume("apply", *words)
            halos.append(read_image(self.folder / "out.exr")[54, 110, 0])
        self.assertGreater(halos[0], 1e-3)
        self.assertGreater(halos[1], 8 * halos[0])


class Droplets(Shapes):
    def test_a_size_out_of_range_is_refused_by_its_key(self):
        for key in "fog2.droplets=1", "volume3.droplets=61", "fog.droplets=-4":
            self.refused("probe", "--set", key, naming=key.split("=")[0], code=2)

    def test_a_lamp_has_the_phase_that_the_sun_has(self):
        text = NIGHT + "droplets = 10\ndimming = 0\n[scattering]\nglow = off\n"
        # Rays that end in no fog but their own give the albedo times the phase.
        angles, phases = [], []
        for fov, sun in (8, "0,0,-1"), (178, "0,0,-1"), (178, "0,0,1"):
            words = "--set", "sun.irradiance=1", "--set", f"sun.direction={sun}", "--fov", fov
            words += "--size", "1x4001"
            light = self.render(text, *words, scene=sign(1e5), layer="inscatter")
            seen = np.arctan((np.arange(2001) / 2000.5) * np.tan(np.radians(fov / 2)))
            angles.append(seen if sun == "0,0,-1" else np.pi - seen)
            phases.append(light[2000:, 0, 1])
        order = np.argsort(angles := np.concatenate(angles))
        got = self.render(text + LAMP, scene=sign(1e5), layer="inscatter")[54, :, 1]
        t = (np.arange(20000) + 0.5) / 100
        for column in 98, 104, 130, 190:
            angle = np.arctan(np.hypot(column - 95.5, 0.5) / 108)
            miss, along = 30 * np.sin(angle), 30 * np.cos(angle) - t
            r = np.hypot(miss, along)
            phase = np.interp(np.arctan2(miss, along), angles[order], np.concatenate(phases)[order])
            wanted = (0.05 * phase * 100 / r**2 * np.exp(-0.05 * (t + r))).sum() / 100
            self.assertAlmostEqual(got[column] / wanted, 1, delta=0.08)
