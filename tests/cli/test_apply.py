"""The fog that `brume apply` adds, against numerical integration."""
import base64
import json
import re

import numpy as np

from apply_support import COLOR, OFF, RULER, ApplyCase, decode, density, encode, march, pinhole, unit

EYE = np.array([0, 1.6, 0])
FOG = "[fog]\nheight = 3\ndensity = 0.04\nsharpness = 0.02\nfalloff = 2\ncolor = .6,.7,.9\n"


def exponential(heights):
    return density("exponential", 3 - heights, .04, .02)


class Fog(ApplyCase):
    def setUp(self):
        super().setUp()
        self.clear = self.random.random((10, 16, 3))
        self.z = self.random.uniform(1, 60, (10, 16))
        self.offsets = pinhole(self.z.shape) * self.z[..., None]
        self.image("in.exr", self.clear)
        self.array("z.npy", self.z)

    def fogged(self, *words, preset=FOG, image="in.exr", output="out.exr", channels="RGB"):
        self.apply(image, "z.npy", output, *words, preset=preset)
        return self.read(output, channels)

    def test_each_model(self):
        for model in "constant", "linear", "rational", "exponential", "uniform", "height":
            with self.subTest(model):
                expected = march(self.clear, EYE, self.offsets, lambda y: density(model, 3 - y, .04, .02, 2))
                self.assert_close(self.fogged("--model", model), expected, 1e-3 if model == "constant" else 2e-5)

    def test_heavy_work_goes_in_short_tiles_that_join(self):
        """At 256 samples a tile has 15 rows of 512 pixels, and at 8 the image is one tile."""
        self.image("in.exr", self.random.random((80, 100, 3)))
        self.array("z.npy", self.random.uniform(1, 9, (80, 100)))
        lamps = "".join(f"[lamp{k + 1 if k else ''}]\nposition = {k / 9}, 5, -4\n" for k in range(100))
        one, short = (self.fogged("--set", f"lamps.samples={samples}", preset=FOG + "albedo = 1\n" + lamps)
                      for samples in (8, 256))
        self.assert_close(short, one, 1e-3)

    def test_custom_profile_and_a_second_layer(self):
        self.place("p.glsl").write_text("float density(float x, float D, float S) { return D * x / (1.0 + x); }")
        preset = FOG + "model = custom\nprofile = p.glsl\n[fog2]\nmodel = linear\nheight = 0\nsharpness = .01\ncolor = .6,.7,.9\n"

        def both(y):
            return .04 * (1 - 1 / (1 + np.maximum(3 - y, 0))) + .01 * np.maximum(-y, 0)
        self.assert_close(self.fogged(preset=preset), march(self.clear, EYE, self.offsets, both), 1e-3)

    def test_sun(self):
        sun = unit(np.array([.3, .5, -1]))
        cosine = (unit(self.offsets) @ sun)[..., None, None]
        phase = (1 - .25) / (4 * np.pi * (1.25 - cosine) ** 1.5)

        def source(heights):
            x = np.maximum(3 - heights, 0)
            return COLOR + .8 * phase * 4 * np.exp(-.04 * (x + 2 * np.expm1(-x / 2)) / sun[1])
        preset = FOG + "albedo = .8,.8,.8\nanisotropy = .5\n[sun]\ndirection = .3,.5,-1\nirradiance = 4,4,4\n"
        self.assert_close(self.fogged(preset=preset), march(self.clear, EYE, self.offsets, exponential, source), 1e-4)

    def test_calibrated_camera_with_ranges(self):
        rays = unit(pinhole(self.z.shape, intrinsics=(20, 14, 3.5, 7), forward=(3, -1, -4)))
        got = self.fogged("--intrinsics", "20,14,3.5,7", "--depth-kind", "range", "--eye", "1,5,0", "--target", "4,4,-4")
        self.assert_close(got, march(self.clear, (1, 5, 0), rays * self.z[..., None], exponential), 2e-5)

    def test_orthographic_camera(self):
        forward = unit(np.array([0, -1., -2]))
        starts = EYE + (pinhole(self.z.shape, 90, forward=forward) - forward) * 4
        got = self.fogged("--set", "camera.ortho_height=8", "--target", "0,0.6,-2")
        self.assert_close(got, march(self.clear, starts, forward * self.z[..., None], exponential), 2e-5)

    def test_every_spelling_of_the_sky(self):
        self.array("z.npy", self.random.choice([0, np.inf, 1e10, np.nan, 3e38, 1e300], self.z.shape))
        climb = unit(pinhole(self.z.shape))[..., 1:2]
        through = np.where(climb > 0, np.exp(-.04 * 1.4 / abs(climb)), 0)
        self.assert_close(self.fogged("--model", "constant"), self.clear * through + COLOR * (1 - through), 1e-5)

    def test_srgb_and_straight_alpha(self):
        for kind, top in ("uint8", 255), ("uint16", 65535):
            stored = self.random.integers(0, top + 1, (10, 16, 4)) / top
            self.image("in.png", stored, kind)
            got = self.fogged(image="in.png", output="out.png", channels="RGBA")
            expected = encode(march(decode(stored[..., :3]), EYE, self.offsets, exponential))
            self.assert_close(got[..., :3], expected, .65 / top)
            self.assert_close(got[..., 3], stored[..., 3], 1e-7)

    def test_exr_alpha_is_premultiplied(self):
        alpha = self.random.choice([0, .25, 1], (10, 16, 1))
        light = self.clear * alpha
        light[0] = self.clear[0]  # glows, where alpha is 0
        self.image("in.exr", np.dstack([light, alpha]))
        fog_alone = march(0, EYE, self.offsets, exponential)
        got = self.fogged(channels="RGBA")
        expected = march(light, EYE, self.offsets, exponential) - (1 - alpha) * fog_alone
        self.assert_close(got, np.dstack([expected, alpha]), 2e-5)
        self.assertFalse(got[1:][alpha[1:, :, 0] == 0].any())
        straight = self.fogged(output="out.png", channels="RGBA")[1:]
        self.assert_close(decode(straight[..., :3]) * straight[..., 3:], expected[1:], 1e-4)

    def test_grading_only_when_set(self):
        self.image("in.exr", np.full((10, 16, 3), .2))
        eight = dict(preset=OFF, output="out.png")
        plain = self.fogged("--bits", 8, **eight)
        self.assert_close(plain, np.round(encode(.2) * 255) / 255, 1e-6)
        self.assert_close(self.fogged("--set", "image.exposure=1", **eight), encode(.4), 2e-5)
        dithered = self.fogged("--bits", 8, "--set", "image.dither=on", **eight)
        self.assertGreater(dithered.std(), 0)
        self.assert_close(dithered.mean(), encode(.2), .15 / 255)
        self.image("in.exr", np.full((10, 16, 3), 1.5))
        self.assertTrue(.8 < self.fogged("--set", "image.tonemap=neutral", **eight).max() < 1)
        self.assert_close(self.fogged("--set", "image.tonemap=neutral", preset=OFF), 1.5, 0)

    def test_image_of_several_tiles(self):
        z = self.random.uniform(1, 200, (263, 1021))
        self.image("in.exr", np.ones(z.shape + (3,)))
        self.array("z.npy", z)
        self.fogged(preset=RULER)
        self.assert_distances("out.exr", z)

    def test_fog_is_sized_to_the_median_and_printed(self):
        self.image("in.exr", np.zeros((10, 16, 3)))
        for scale in 1e-3, 1, 1e4:
            said = self.apply("in.exr", "z.npy", "out.exr", "--depth-scale", scale, "--set", "fog.color=1,1,1").stdout
            median = float(re.search(r"median depth is (\S+)\. ", said)[1])
            self.assertAlmostEqual(median / scale, np.median(self.z), delta=1)
            self.assertTrue(.3 < np.median(self.read("out.exr")) < .6)
        printed = re.findall(r"fog\.(\w+=[^ '\n]+)", said)
        again = self.fogged("--depth-scale", scale, preset="[fog]\ncolor=1,1,1\n" + "\n".join(printed), output="again.exr")
        self.assert_close(again, self.read("out.exr"), 0)

    def test_a_crop_gets_the_same_fog_at_the_same_visibility(self):
        self.z[5:] /= 9
        self.array("z.npy", self.z)
        whole = self.fogged("--visibility", 40, "--intrinsics", "9,9,8,8", preset=None)
        self.image("in.exr", self.clear[:5])
        self.array("z.npy", self.z[:5])
        self.assert_close(self.fogged("--visibility", 40, "--intrinsics", "9,9,8,8", preset=None), whole[:5], 1e-6)

    def test_saved_preset_gives_the_same_image(self):
        self.apply("in.exr", "z.npy", "first.png", "--save-preset", "saved.ini")
        self.apply("in.exr", "z.npy", "second.png", "--preset", "saved.ini")
        self.assert_close(self.read("second.png"), self.read("first.png"), 0)

    def test_matches_render(self):
        corners = np.float32([[-50, 0, 5], [50, 0, 5], [0, 0, -90], [-4, 0, -9], [3, 0, -14], [0, 6, -12]])
        self.place("scene.gltf").write_text(json.dumps({
            "asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}],
            "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
            "accessors": [{"bufferView": 0, "componentType": 5126, "count": 6, "type": "VEC3",
                           "min": [-50, 0, -90], "max": [50, 6, 5]}],
            "bufferViews": [{"buffer": 0, "byteLength": 72}],
            "buffers": [{"byteLength": 72, "uri": "data:application/octet-stream;base64," + base64.b64encode(corners).decode()}]}))
        # Fog that dims the light on surfaces, and shadows in it, need the scene.
        preset = (FOG + "dimming = 0\nalbedo = .5,.5,.5\n[camera]\neye = 1,2,4\ntarget = 0,1,-10\n"
                  "[image]\nsize = 64x36\nsamples = 1\n[sun]\ndirection = 1,2,-1\nshadows = off\n")
        self.place("case.ini").write_text(preset)
        render = "render", "scene.gltf", "--preset", "case.ini", "--validate"
        self.brume(*render, "--model", "off", "--aovs", "-o", "clear.exr")
        self.brume(*render, "-o", "fogged.exr")
        self.apply("clear.exr", "clear.exr", "out.exr", preset=preset)
        self.assertGreater(abs(self.read("fogged.exr") - self.read("clear.exr")).max(), .1)
        self.assert_close(self.read("out.exr"), self.read("fogged.exr"), 2e-5)

    def test_wrong_calls(self):
        call = "apply", "in.exr", "--depth", "z.npy", "-o", "out.png"
        self.refused(*call[:2], *call[4:], naming="--depth", code=2)
        self.refused(*call[:4], naming="-o", code=2)
        self.refused(*call[:5], "out.gif", naming="out.gif", code=2)
        self.refused(*call[:5], "./in.exr", naming="never written over", code=2)
        for flag, value in (("--depth-kind", "disparty"), ("--depth-scale", 0), ("--depth-max", -1), ("--holes", "x"),
                            ("--intrinsics", "1,2,3"), ("--intrinsics", "0.5,0.9,0.5,0.5"), ("--bits", 12),
                            ("--format", "png"), ("--shard", "3/2"), ("--shard", "1"), ("--shard", "1/2x"), ("--manifest", "m.csv")):
            self.refused(*call, flag, value, naming=flag, code=2)
        self.refused(*call, "--intrinsics", "9,9,0,0", "--set", "camera.ortho_height=1", naming="ortho_height", code=2)
        self.refused(*call[:5], "absent/out.png", naming="absent/out.png")
        self.array("z.npy", np.zeros((10, 16)))
        self.assertIn("every depth is sky", self.brume(*call[:5], "sky.png").stderr)
        self.array("z.npy", np.ones((10, 10)))
        self.refused(*call, naming="10x10 and the image is 16x10")
        self.assertFalse((self.folder / "out.png").exists())
