"""The installed package, against the command and against closed forms."""
import importlib.metadata
import os
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import brume
import numpy as np

from apply_support import ApplyCase, decode, encode, pinhole
from harness import ROOT, read_image
from street import Street


class Package(ApplyCase):
    def setUp(self):
        super().setUp()
        self.street = Street()
        self.z = self.street.z
        self.bytes = np.round(encode(self.street.light) * 255).astype(np.uint8)

    def test_it_is_installed_outside_the_checkout_with_its_types(self):
        self.assertNotIn(ROOT, Path(brume.__file__).parents)
        self.assertTrue(Path(brume.__file__).with_name("py.typed").exists())
        self.assertEqual(brume.__version__, importlib.metadata.version("brume"))

    def test_uniform_fog_in_closed_form(self):
        light = self.street.light
        fogged, through = brume.apply(light, self.z, brume.Camera(fov=70), model="uniform",
                                      density=.02, color=(.5, .6, .7), extinction=[1, 2, 3],
                                      transfer="linear")
        reach = self.z * np.linalg.norm(pinhole(self.z.shape, 70), axis=-1)
        expected = np.exp(-.02 * reach[..., None] * [1, 2, 3])
        self.assert_close(through, expected, 1e-5)
        self.assert_close(fogged, light * expected + (1 - expected) * [.5, .6, .7], 1e-5)
        self.assertEqual((fogged.dtype, through.dtype), (np.float64, np.float32))

    def assert_equals_command(self, pixels, depth, flags, *arguments, **keywords):
        top = np.iinfo(pixels.dtype).max if pixels.dtype.kind == "u" else 1
        name, kind = ("a.png", pixels.dtype.name) if top > 1 else ("a.exr", "float")
        self.image("in/" + name, pixels / top, kind)
        self.array("z.npy", depth)
        self.apply("in/" + name, "z.npy", name, *flags.split())
        fogged, through = brume.apply(pixels, depth, *arguments, **keywords)
        written = self.read(name, "RGBA"[:fogged.shape[2]])
        np.testing.assert_array_equal(fogged, np.round(written * top) if top > 1 else written)
        self.assertGreater(abs(fogged / top - pixels / top).max(), .05)
        return through

    def test_its_pixels_equal_the_commands(self):
        street, floats = self.street, self.street.light.astype(np.float32)
        self.assert_equals_command(self.bytes, self.z, "")
        self.assert_equals_command(
            self.bytes, street.laser(),
            "--refine --soft-edges --preset ground-fog --estimate-color",
            None, "ground-fog", refine=True, soft_edges=True, estimate_color=True)
        self.assert_equals_command(
            self.bytes, self.z, "--height 2 --time 2 --set fog.wisp_height=1 --set fog.wind=1,0,0 "
            "--set volume.center=0,3,-9 --set volume.size=4,4,4", height=2, time=2, wisp_height=1,
            wind=(1, 0, 0), settings={"volume.center": (0, 3, -9), "volume.size": (4, 4, 4)})
        alpha = self.random.integers(0, 65536, self.z.shape + (1,))
        self.assert_equals_command(
            np.dstack([self.bytes * 257., alpha]).astype(np.uint16), 90 / self.z[::2, ::2],
            "--transfer linear --depth-kind disparity --depth-scale 90 --intrinsics 99,98,70,40 "
            "--visibility 33.3 --set image.exposure=0.5",
            brume.Camera(intrinsics=[[99, 0, 70], [0, 98, 40], [0, 0, 1]]), transfer="linear",
            depth_kind="disparity", depth_scale=90, visibility=33.3,
            settings={"image.exposure": .5})
        self.array("sky.npy", street.is_sky)
        self.place("p.ini").write_text("[fog]\nmodel = custom\nprofile = strata\nheight = 9\n")
        through = self.assert_equals_command(
            floats, street.laser(), "--preset p.ini --sky-mask sky.npy --samples 4 --aovs --up z "
            "--eye 1,2,3", brume.Camera(eye=(1, 2, 3)), self.folder / "p.ini",
            sky_mask=street.is_sky, samples=4, up="z", transfer="linear")
        np.testing.assert_array_equal(through, read_image(self.folder / "a.exr", "transmittance"))
        self.assert_equals_command(
            floats, street.positions(), "--depth-kind position --eye 0,1.6,0",
            brume.Camera(eye=(0, 1.6, 0)), depth_kind="position", transfer="linear")

    def test_it_has_the_glow_but_no_land_or_grids(self):
        self.assert_equals_command(
            self.bytes, self.z, "--visibility 40 --height 9 --set fog.albedo=1 "
            "--set fog.droplets=6 --set scattering.glow=on", visibility=40, height=9, albedo=1,
            droplets=6, settings={"scattering.glow": True})
        for key, value in ("fog.follow", 1), ("volume.grid", "smoke.npy"):
            with self.assertRaisesRegex(ValueError, key):
                brume.apply(self.bytes, self.z, settings={key: value})

    def test_layouts_and_transfer(self):
        before = self.bytes.copy()
        fogged, through = brume.apply(self.bytes, self.z)
        np.testing.assert_array_equal(self.bytes, before)
        first = brume.apply(self.bytes.transpose(2, 0, 1), np.asfortranarray(self.z)[None, None])
        np.testing.assert_array_equal(first[0], fogged.transpose(2, 0, 1))
        np.testing.assert_array_equal(first[1], through.transpose(2, 0, 1))
        grey = brume.apply(self.bytes[..., 1], self.z)[0]
        np.testing.assert_array_equal(grey[..., 1], fogged[..., 1])
        encoded = brume.apply(self.bytes / 255, self.z, transfer="srgb")[0]
        light = brume.apply(decode(self.bytes / 255), self.z, transfer="linear")[0]
        self.assert_close(encoded, encode(light), 1e-5)
        self.assert_close(encoded * 255, fogged, .7)
        with self.assertRaisesRegex(ValueError, '^image: .*transfer="srgb".*transfer="linear"'):
            brume.apply(self.bytes / 255, self.z)
        for wrong in self.bytes * 1., (self.bytes / 255 - .45) / .22:
            with self.assertRaisesRegex(ValueError, "^image: runs from"):
                brume.apply(wrong, self.z, transfer="srgb")
        bgr = np.ascontiguousarray(self.bytes[..., ::-1])
        np.testing.assert_array_equal(brume.apply(bgr[..., ::-1], self.z)[0], fogged)

    def test_a_crop_gets_the_whole_images_fog(self):
        crop = np.s_[50:85, 10:70]
        for whole, part in (None, None), (brume.Camera(intrinsics=(96, 96, 80, 45)),
                                          brume.Camera(intrinsics=(96, 96, 70, -5))):
            fogged, through = brume.apply(self.bytes, self.z, whole, visibility=60)
            cropped = brume.apply(self.bytes[crop], self.z[crop], part, visibility=60)
            self.assert_close(cropped[1], through[crop], 1e-5)
            self.assert_close(cropped[0], fogged[crop], 1)
        through = brume.apply(self.bytes, self.z, visibility=60)[1]
        self.assert_close(through, .05 ** (self.z[..., None] / 60), 1e-4)

    def test_an_integer_maps_65535_is_a_hole(self):
        depth = np.full(self.z.shape, 2000, np.uint16)
        depth[40:50, 60:90] = 65535
        through = brume.apply(self.bytes, depth, depth_scale=.001, visibility=2)[1]
        self.assert_close(through, .05, 1e-3)

    def test_a_batch_equals_its_images_one_by_one(self):
        images = np.stack([self.bytes, self.bytes[::-1], 255 - self.bytes])
        depths = np.stack([self.z, self.z[::-1], self.z / 2])
        cameras = [brume.Camera(fov=fov) for fov in (30, 50, 70)]
        shared = dict(color=(.2, .5, .9), sky_mask=self.street.is_sky)
        got = brume.apply(images, depths, cameras, visibility=[20, 50, 90], **shared,
                          settings={"fog.extinction": np.eye(3) + 1})
        for i, visibility in enumerate((20, 50, 90)):
            alone = brume.apply(images[i], depths[i], cameras[i], visibility=visibility, **shared,
                                extinction=np.eye(3)[i] + 1)
            for batch, one in zip(got, alone):
                np.testing.assert_array_equal(batch[i], one)
        for argument, value in ("depth", depths[:2]), ("visibility", [1, 2]), ("colour", 1):
            with self.assertRaisesRegex(ValueError, f"^{argument}"):
                brume.apply(**{"image": images, "depth": depths, argument: value})

    def test_errors_name_the_argument(self):
        wrong = [("image", "photo.png"), ("image", np.zeros((8, 8, 5), np.uint8)),
                 ("image", self.bytes.astype(int)), ("image", np.zeros((0, 8, 3), np.uint8)),
                 ("depth", None), ("depth", np.ones((9, 9))), ("depth", self.bytes),
                 ("camera", (0, 1, 0)), ("camera", brume.Camera(fov=200)),
                 ("camera", brume.Camera(eye=(1, 2))), ("camera", brume.Camera(intrinsics=[1])),
                 ("camera", brume.Camera(intrinsics=(.5, .5, .5, .5))),
                 ("preset", "hase"), ("preset", "absent.ini"), ("preset", 3),
                 ("depth_kind", "far"), ("depth_scale", 0), ("depth_offset", np.nan),
                 ("depth_max", -1), ("depth_zero", 0), ("holes", "x"), ("transfer", "log"),
                 ("sky_mask", np.ones((9, 9))), ("bad_mask", "x"), ("samples", 0), ("up", "x"),
                 ("settings", {"sun.colour": 1}), ("settings", [1]), ("visibility", -1),
                 ("visibilty", 1), ("model", "cubic\0"), ("color", object())]
        for argument, value in wrong:
            with self.subTest(argument), self.assertRaisesRegex((TypeError, ValueError),
                                                                rf"^{argument}\b"):
                brume.apply(**{"image": self.bytes, "depth": self.z, argument: value})
        with self.assertWarnsRegex(UserWarning, "ignores sky"):
            brume.apply(self.bytes, self.z, settings={"sky.clouds": .5})

    def test_threads_agree(self):
        def call(visibility):
            return brume.apply(self.bytes, self.z, visibility=visibility)[0]
        with ThreadPoolExecutor(20) as pool:
            together = list(pool.map(call, range(20, 60)))
        brume.close()
        np.testing.assert_array_equal(together, [call(each) for each in range(20, 60)])

    def test_it_releases_the_interpreters_lock(self):
        """With no forced switches, this thread runs only when the other lets go of the lock."""
        self.addCleanup(sys.setswitchinterval, sys.getswitchinterval())
        street, seen = Street((360, 640)), set()
        brume.apply(self.bytes, self.z)
        worker = threading.Thread(target=brume.apply, args=(street.light, street.z),
                                  kwargs={"refine": True, "transfer": "linear"})
        sys.setswitchinterval(1000)
        worker.start()
        while frame := sys._current_frames().get(worker.ident):
            seen.add((Path(frame.f_code.co_filename).name, frame.f_code.co_name))
            time.sleep(.001)
        self.assertIn(("_library.py", "apply"), seen)

    def test_it_starts_no_process_and_writes_no_file(self):
        code = ("import brume, numpy, resource\n"
                "before = resource.getrusage(resource.RUSAGE_CHILDREN)\n"
                "brume.apply(numpy.ones((8, 8, 3), 'u1'), numpy.ones((8, 8)), model='custom')\n"
                "assert resource.getrusage(resource.RUSAGE_CHILDREN) == before\n")
        # Mesa's own cache of shaders is the driver's to keep.
        environment = os.environ | {name: self.folder
                                    for name in ("HOME", "TMPDIR", "XDG_CACHE_HOME")}
        environment["MESA_SHADER_CACHE_DISABLE"] = "true"
        subprocess.run([sys.executable, "-B", "-c", code], cwd=self.folder, env=environment,
                       check=True)
        self.assertEqual(list(self.folder.iterdir()), [])
