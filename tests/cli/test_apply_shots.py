"""Data sets, cameras, the ground, the fog's colour and parts, and true manifests."""
import base64
import json
import re
import subprocess

import numpy as np
import OpenImageIO as oiio

from apply_support import COLOR, ApplyCase, decode, density, march, pinhole
from harness import BRUME, read_image
from street import SKY, Street

SHAPE = 8, 16
FOG = "[fog]\nheight = 3\ndensity = 0.04\nsharpness = 0.02\ncolor = .6,.7,.9\n"


class Shots(ApplyCase):
    def setUp(self):
        super().setUp()
        self.z = self.random.integers(2, 50, SHAPE).astype(float)
        self.array("z.npy", self.z)

    def black(self, *names, kind="uint8"):
        for name in names:
            self.image(name, np.zeros(SHAPE + (3,)), kind)

    def stored(self, name, values):
        self.image(name, values / 65535, "uint16")

    def write(self, name, contents):
        self.place(name).write_text(contents if isinstance(contents, str) else json.dumps(contents))

    def assert_seen_from(self, name, eye, z=None, clear=0, **camera):
        offsets = pinhole(SHAPE, **camera) * (self.z if z is None else z)[..., None]
        expected = march(clear, eye, offsets, lambda y: density("exponential", 3 - y, .04, .02))
        self.assert_close(self.read(name), expected, 1e-4)

    def data_set(self, name, image, *words, **options):
        self.write("fog.ini", FOG)
        return self.brume("apply", image, "--dataset", name, "--holes", "fill", "--preset",
                          "fog.ini", "-o", "out", "--format", "exr", *words, **options)

    def test_cityscapes(self):
        rigs = {"a/a_000001_000019": (.2, 2200, .04, 1.2), "b/b_000000_000002": (.3, 1000, -.1, 2)}
        stored = np.round(110000 / self.z)
        for name, (baseline, focal, pitch, height) in rigs.items():
            self.black(f"set/leftImg8bit/val/{name}_leftImg8bit.png")
            self.stored(f"set/disparity/val/{name}_disparity.png", stored)
            self.write(f"set/camera/val/{name}_camera.json", {
                "intrinsic": dict(fx=focal, fy=focal, u0=1023.5, v0=639.5),
                "extrinsic": dict(baseline=baseline, pitch=pitch, roll=0, yaw=.3, x=2, y=0,
                                  z=height)})
        self.data_set("cityscapes", "set")
        for name, (baseline, focal, pitch, height) in rigs.items():
            view = dict(eye=(0, height, 0), z=baseline * focal / ((stored - 1) / 256),
                        intrinsics=(focal / 128, focal / 128, 7.5, 4.5),
                        forward=(0, -np.tan(pitch), -1))
            self.assert_seen_from(f"out/val/{name}_leftImg8bit.exr", **view)
        deep = f"set/leftImg16bit/val/{name}_leftImg16bit.png"
        self.image(deep, np.full(SHAPE + (3,), .2), "uint16")
        self.data_set("cityscapes", deep)
        self.assert_seen_from(f"out/{name[2:]}_leftImg16bit.exr", clear=.2, **view)
        self.place(f"set/camera/val/{name}_camera.json").unlink()
        self.assertIn("no camera", self.data_set("cityscapes", deep, code=1).stderr)

    def test_kitti(self):
        drive = "2011_09_26_drive_0001_sync"
        self.write("raw/2011_09_26/calib_cam_to_cam.txt",
                   "P_rect_02: 20 0 7 4 0 19 3 0 0 0 1 0\nP_rect_03: 9 0 8 4 0 9 2 0 0 0 1 0\n")
        self.black(*(f"raw/2011_09_26/{drive}/image_0{i}/data/0000000005.png" for i in range(4)))
        for i in 2, 3:
            self.stored(f"depth/train/{drive}/proj_depth/groundtruth/image_0{i}/0000000005.png",
                        self.z * 256)
        self.data_set("kitti", f"raw/2011_09_26/{drive}", "--depth", "depth")
        for i, lens in (2, (20, 19, 7, 3)), (3, (9, 9, 8, 2)):
            self.assert_seen_from(f"out/image_0{i}/data/0000000005.exr", (0, 1.65, 0),
                                  intrinsics=lens)
        name = drive + "_{}_0000000007_image_03"
        self.black(f"val/image/{name.format('image')}.png")
        self.stored(f"val/groundtruth_depth/{name.format('groundtruth_depth')}.png", self.z * 256)
        self.write(f"val/intrinsics/{name.format('image')}.txt", "12 0 6 0 13 5 0 0 1")
        self.data_set("kitti", "val")
        self.assert_seen_from(f"out/{name.format('image')}.exr", (0, 1.65, 0),
                              intrinsics=(12, 13, 6, 5))

    def test_nyu(self):
        self.image("apart/rgb/rgb_00050.jpg", np.zeros((12, 16, 3)), "uint8")
        self.image("mixed/hall/rgb_00050.jpg", np.zeros((12, 16, 3)), "uint8")
        z = np.resize(self.z, (12, 16))
        for folder in "apart/depth", "mixed/hall":
            self.stored(f"{folder}/sync_depth_00050.png", z * 1000)
        rays = pinhole(z.shape, intrinsics=[n / 40 for n in (518.858, 519.470, 306.082, 234.236)])
        for folder, name in ("apart", "rgb_00050"), ("mixed", "hall/rgb_00050"):
            self.data_set("nyu", folder, "--model", "uniform")
            through = np.exp(-.04 * z * np.linalg.norm(rays, axis=-1))[..., None]
            self.assert_close(self.read(f"out/{name}.exr"), COLOR * (1 - through), 1e-4)

    def test_kitti_without_calibration_goes_by_the_images_size(self):
        shape, lens = (370, 1226), (707.0912, 707.0912, 601.8873, 183.1104)
        self.image("set/rgb/0000000005.png", np.zeros(shape + (3,)), "uint8")
        self.stored("set/depth/0000000005.png", np.full(shape, 20 * 256))
        self.assertNotIn("warning", self.data_set("kitti", "set", "--model", "uniform").stderr)
        through = np.exp(-.04 * 20 * np.linalg.norm(pinhole(shape, intrinsics=lens), axis=-1))
        self.assert_close(self.read("out/0000000005.exr"), COLOR * (1 - through[..., None]), 1e-4)
        self.image("set/rgb/0000000005.png", np.zeros((30, 50, 3)), "uint8")
        self.stored("set/depth/0000000005.png", np.full((30, 50), 20 * 256))
        self.assertIn("--intrinsics", self.data_set("kitti", "set", code=1).stderr)
        self.data_set("kitti", "set", "--intrinsics", "70,70,9,9")

    def test_a_data_sets_units_are_not_given_to_other_kinds_of_map(self):
        self.black("set/rgb/0000000005.png")
        self.image("bytes.png", self.z / 255, "uint8")
        for name in "kitti", "nyu":
            for depth, kind in ("z.npy", "floats"), ("bytes.png", "8-bit"):
                said = self.data_set(name, "set", "--depth", depth, code=1).stderr
                self.assertRegex(said, f"{depth}: holds {kind}.*--depth-scale")
        for name in "kitti", "nyu", "cityscapes":
            self.data_set(name, "set/rgb", "--depth", "z.npy", "--depth-kind", "z",
                          "--depth-scale", 1, "--fov", 50, "--aovs")
            self.assert_close(self.read("out/0000000005.exr", "Z")[..., 0], self.z, 1e-5)

    def test_cameras_from_json(self):
        self.black("in/1.exr", "in/2.exr", kind="float")
        views = [dict(eye=[0, 1, 0], target=[0, 0, -4]), dict(eye=[0, 5, 0], target=[0, 3, -4])]
        pitched = [[[1, 0, 0, 0], [0, s, -c, 0], [0, c, s, height], [0, 0, 0, 1]]
                   for height, pitch in ((1, np.arctan(.25)), (5, np.arctan(.5)))
                   for s, c in [(np.sin(pitch), np.cos(pitch))]]
        self.write("order.json", {"fov": 40, "frames": views})
        self.write("numbers.json", [views[i] | dict(frame=i + 1, fov=40) for i in (1, 0)])
        for i in 0, 1:
            self.write(f"each/camera_{i + 1}.json", views[i] | dict(fov=40))
        self.write("nerf.json", {"camera_angle_x": 2 * np.arctan(2 * np.tan(np.radians(20))),
                                 "frames": [dict(file_path="./test/1", fov=9)] + [
                                     dict(file_path=f"./in/{i + 1}", transform_matrix=pitched[i])
                                     for i in (1, 0)]})
        for words in ["order.json"], ["numbers.json"], ["each"], ["nerf.json", "--up", "z"]:
            self.apply("in", "z.npy", "out", "--cameras", *words, preset=FOG)
            self.assert_seen_from("out/1.exr", (0, 1, 0), fov=40, forward=(0, -1, -4))
            self.assert_seen_from("out/2.exr", (0, 5, 0), fov=40, forward=(0, -2, -4))
        for contents, words in (("{", "damaged"), ({}, "no camera"), ({"eye": [1]}, "3 numbers"),
                                (views[:1], "1 frames for 2"), ({"fov": 200}, "field of view"),
                                ([{"frame": 1, "fov": 9}], "no frame for in/2.exr")):
            self.write("bad.json", contents)
            self.assertIn(words, self.apply("in", "z.npy", "out", "--cameras", "bad.json",
                                            code=1).stderr)

    def test_cameras_from_gltf(self):
        data = np.float32([0, 1, 0, 1, 0, 0, 5, 0])
        self.write("shot.gltf", {
            "asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}], "nodes": [{"camera": 0}],
            "cameras": [{"type": "perspective", "perspective": {"yfov": 1, "znear": 1}}],
            "animations": [{"samplers": [{"input": 0, "output": 1}], "channels": [
                {"sampler": 0, "target": {"node": 0, "path": "translation"}}]}],
            "accessors": [dict(bufferView=0, componentType=5126, count=2, type="SCALAR"),
                          dict(bufferView=0, componentType=5126, count=2, type="VEC3",
                               byteOffset=8)],
            "bufferViews": [{"buffer": 0, "byteLength": 32}],
            "buffers": [{"byteLength": 32, "uri": "data:application/octet-stream;base64,"
                         + base64.b64encode(data).decode()}]})
        self.black("f6.exr", "f30.exr", kind="float")
        done = self.apply("f%d.exr", "z.npy", "out", "--cameras", "shot.gltf", "--fps", 24,
                          preset=FOG)
        self.assertNotIn("warning", done.stderr)
        for frame, height in (6, 2), (30, 5):
            self.assert_seen_from(f"out/f{frame}.exr", (0, height, 0), fov=np.degrees(1))

    def test_up_z_turns_the_flags_and_not_a_preset(self):
        self.black("in.exr", kind="float")
        self.apply("in.exr", "z.npy", "a.exr", "--up", "z", "--eye", "1,2,4", "--target", "1,6,3",
                   "--plane", "0,0,1,-3", "--save-preset", "saved.ini", preset=FOG)
        self.apply("in.exr", "z.npy", "b.exr", "--preset", "saved.ini")
        for name in "a.exr", "b.exr":
            self.assert_seen_from(name, (1, 4, -2), forward=(0, -1, -4))

    def test_ground_fog_lies_on_each_images_ground(self):
        streets = [Street(eye=(0, height, 0), forward=(0, slope, -1))
                   for height, slope in ((1.2, -.05), (4, -.4))]
        for index, street in enumerate(streets):
            self.image(f"in/{index}.exr", street.light)
            self.array(f"z/{index}.npy", street.z)
        self.apply("in", "z", "out", "--preset", "ground-fog", "--set", "fog2.model=off",
                   "--set", "fog.wisp_height=0", "--aovs")
        for index, street in enumerate(streets):
            through = read_image(self.folder / f"out/{index}.exr", "transmittance")[..., 1]
            heights = street.positions()[..., 1][~street.is_sky]
            self.assertLess(through[~street.is_sky][heights < 1e-6].max(), .97)
            self.assertEqual(through[~street.is_sky][heights > .8].min(), 1)

    def test_show_plane_draws_where_the_plane_is_in_front(self):
        street = Street()
        self.image("in.exr", street.light)
        self.array("z.npy", street.z)
        self.apply("in.exr", "z.npy", "out.exr", "--height", 1, "--model", "off", "--set",
                   "fog.show_plane=on")
        change = abs(self.read("out.exr") - street.light).max(-1)
        heights = np.where(street.is_sky, np.inf, street.positions()[..., 1])
        self.assertGreater(change[heights < .7].min(), .04)
        self.assertGreater(change[heights < .1].std(), .03)
        self.assertLess(change[heights > 1.5].max(), 1e-6)

    def test_the_fogs_colour_is_each_images_sky(self):
        street = Street()
        self.array("z.npy", street.z)
        street.light[70:, 20:60] = street.light[10, 10] = 3  # a white car, and a lamp
        tints = np.array([[1, 1, 1], [.5, .3, .1]])
        for index, tint in enumerate(tints):
            self.image(f"in/{index}.exr", street.light * tint)
        self.apply("in", "z.npy", "out", "--estimate-color", "--model", "uniform", "--manifest",
                   "m.json")
        for index, row in enumerate(json.loads(self.place("m.json").read_text())["images"]):
            np.testing.assert_allclose(row["fitted"]["fog.color"], SKY * tints[index], rtol=.08)
            self.assert_close(self.read(row["output"])[0, 80], row["fitted"]["fog.color"], 1e-5)

    def test_transmittance_beside_a_png_and_linear_integers(self):
        self.image("in.png", np.full(SHAPE + (3,), .2), "uint16")
        through = np.exp(-.04 * self.z)[..., None]
        for transfer, to_light in ("srgb", decode), ("linear", np.array):
            self.apply("in.png", "z.npy", "out.png", "--aovs", "--model", "uniform", "--transfer",
                       transfer, "--depth-kind", "range", preset=FOG)
            self.assert_close(self.read("out_transmittance.png"), through, 2e-5)
            self.assert_close(to_light(self.read("out.png")),
                              to_light(.2) * through + COLOR * (1 - through), 5e-5)
        self.place("in.png").rename(self.place("a_transmittance.png"))
        self.refused("apply", "a_transmittance.png", "--depth", "z.npy", "-o", "a.jpg", "--aovs",
                     naming="never written over", code=2)

    def test_an_exrs_other_layers_are_kept(self):
        names = [*(f"View.Combined.{c}" for c in "RGB"), "View.Normal.X", "View.id"]
        spec = oiio.ImageSpec(16, 300, 5, "float")
        spec.channelnames, spec.channelformats = names, ("float",) * 3 + ("half", "uint")
        spec.x, spec.y, spec.full_width, spec.full_height = -2, 1, 16, 300
        spec.attribute("cryptomatte/0/name", "objects")
        pixels = self.random.random((300, 16, 5), np.float32)
        out = oiio.ImageOutput.create("in.exr")
        self.assertTrue(out.open(str(self.place("in.exr")), spec) and out.write_image(pixels))
        out.close()
        self.array("z.npy", np.full((300, 16), 9))
        self.apply("in.exr", "z.npy", "out.exr", preset=FOG)
        files = [oiio.ImageInput.open(str(self.place(name))) for name in ("in.exr", "out.exr")]
        self.assertEqual(files[1].spec().get_string_attribute("cryptomatte/0/name"), "objects")
        for name, kind in zip(names[3:], ("half", "uint")):
            places = [file.spec().channelindex(name) for file in files]
            before, after = (file.read_image(0, 0, place, place + 1, kind)
                             for file, place in zip(files, places))
            self.assertEqual(str(files[1].spec().channelformat(places[1])), kind)
            np.testing.assert_array_equal(after, before)
        np.testing.assert_array_equal(read_image(self.folder / "out.exr", "View.Combined"),
                                      self.read("out.exr"))

    def test_nothing_is_ignored_in_silence(self):
        self.black("in.png")
        said = self.apply("in.png", "z.npy", "out.exr", "--size", "9x9", "--compare", "--set",
                          "image.exposure=1", "--set", "scene.camera=1", "--fov", 9, "--intrinsics",
                          "9,9,4,4", "--bits", 8, "--seed", 1, "--layer", "a", "--no-sky",
                          "--holes", "fill").stderr
        self.assertEqual(set(re.findall(r"ignores (\S+):", said)), {
            "image.size", "compare.enabled", "image.exposure", "scene.camera", "camera.fov",
            "--bits", "--seed", "--layer", "--no-sky"})
        self.apply("in.png", "z.npy", "out.exr", "--save-preset", "a.ini")
        self.assertEqual(self.apply("in.png", "z.npy", "out.exr", "--preset", "a.ini").stderr, "")

    def test_labels_are_true(self):
        self.array("z.npy", np.full((9, 9), 40))
        for index in range(12):
            self.image(f"in/{index}.exr", np.ones((9, 9, 3)))
        vary = "--vary", "fog.visibility=50..500:log", "--vary", \
            "fog.model=linear|rational|exponential|height", "--set", "fog.color=0"
        for words in (), ("--sharpness", .0001), ("--height", 2, "--sharpness", .01):
            self.apply("in", "z.npy", "out", *vary, *words)
            for row in json.loads(self.place("out/manifest.json").read_text())["images"]:
                seen = -2.996 * 40 / np.log(self.read(row["output"])[4, 4, 1])
                self.assertAlmostEqual(seen / row["visibility_at_eye"], 1, delta=1e-3)
                self.assertEqual("fog.sharpness" in row["fitted"], not words)
                if "fog.height" in row["fitted"]:
                    self.assertAlmostEqual(seen / row["settings"]["fog.visibility"], 1, delta=.003)

    def test_of_two_shards_with_different_seeds_one_is_refused(self):
        self.black("in/a.png", "in/b.png")
        runs = [subprocess.Popen([BRUME, "apply", "in", "--depth", "z.npy", "-o", "out", "--vary",
                                  "fog.density=0.01..0.1", "--seed", i, "--shard", i + "/2"],
                                 cwd=self.folder, stdout=subprocess.DEVNULL,
                                 stderr=subprocess.DEVNULL) for i in "12"]
        self.assertEqual(sorted(run.wait() for run in runs), [0, 2])
        self.assertEqual(len(list(self.place("out/a").parent.iterdir())), 2)
