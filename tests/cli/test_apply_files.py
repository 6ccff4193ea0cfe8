"""Images and depth maps as other programs write them. Each test sends a folder through at once."""
import os
import resource
import struct
import subprocess
import zlib

import numpy as np
import OpenImageIO as oiio

from apply_support import OFF, RULER, ApplyCase, decode
from harness import BRUME

SHAPE = 18, 24
# The pass runs, but no ray meets this fog.
DISTANT = "[fog]\nheight = -1000\n"


def png(width, height, bits, colour_type, rows, *chunks):
    header = struct.pack(">IIBBBBB", width, height, bits, colour_type, 0, 0, 0)
    parts = (b"IHDR" + header, *chunks, b"IDAT" + zlib.compress(b"".join(b"\0" + row for row in rows)), b"IEND")
    return b"\x89PNG\r\n\x1a\n" + b"".join(struct.pack(">I", len(part) - 4) + part + struct.pack(">I", zlib.crc32(part)) for part in parts)


def write_parts(path, parts, origin=(0, 0), tile=0):
    """An EXR of SHAPE on display. `parts` maps each one's name to {channel: values}."""
    specs = []
    for name, channels in parts.items():
        height, width = next(iter(channels.values())).shape
        spec = oiio.ImageSpec(width, height, len(channels), "float")
        spec.channelnames = list(channels)
        spec.x, spec.y = origin
        spec.full_height, spec.full_width = SHAPE
        spec.tile_width = spec.tile_height = tile
        spec.attribute("oiio:subimagename", name)
        specs.append(spec)
    out = oiio.ImageOutput.create(str(path))
    assert out.open(str(path), tuple(specs)), out.geterror()
    for index, channels in enumerate(parts.values()):
        assert index == 0 or out.open(str(path), specs[index], "AppendSubimage")
        assert out.write_image(np.dstack(list(channels.values())).astype(np.float32))
    out.close()


def layer(name, letters, pixels):
    return {f"{name}.{letter}".lstrip("."): pixels[..., i] for i, letter in enumerate(letters)}


class Images(ApplyCase):
    def setUp(self):
        super().setUp()
        self.pixels = self.random.integers(1, 256, SHAPE + (4,)) / 255
        self.array("z.npy", np.ones(SHAPE))

    def test_lossless_images_come_back_the_same(self):
        for channels in 3, 4:
            for kind, extension in ("uint8", "png"), ("uint16", "png"), ("half", "exr"), ("float", "exr"):
                self.image(f"in/{kind}{channels}.{extension}", self.random.random(SHAPE + (channels,)), kind)
        for compression in "none", "rle", "zips", "piz", "pxr24", "b44", "b44a", "dwaa", "dwab":
            self.image(f"in/{compression}.exr", self.pixels[..., :3] * 900, "half", compression=compression)
        for preset in DISTANT, OFF:
            if preset == OFF:
                self.image("in/odd.exr", np.resize([-2, np.nan, np.inf, 1e-42, 0], SHAPE + (4,)))
            self.apply("in", "z.npy", "out", preset=preset)
            for path in self.place("in").iterdir():
                with self.subTest(path.name, preset=preset):
                    before, after = (oiio.ImageBuf(str(self.folder / side / path.name)).nativespec() for side in ("in", "out"))
                    self.assertEqual((after.format, after.nchannels), (before.format, before.nchannels))
                    letters = "RGBA"[:before.nchannels]
                    divided = preset == DISTANT and path.name == "float4.exr"
                    self.assert_close(self.read(f"out/{path.name}", letters), self.read(path, letters), 1e-7 * divided)

    def test_kinds_of_image(self):
        rgb, grey = self.pixels[..., :3], self.pixels[..., :1]
        expected = {}
        for name in "bmp.bmp", "tga.tga", "webp.webp", "UPPER.PNG", "hdr.hdr":
            expected[name] = self.read(self.image(f"in/{name}", rgb, "uint8"))
        self.image("in/jpeg.jpg", rgb, "uint8", **{"jpeg:progressive": 1}).rename(self.place("in/liar.png"))
        expected["liar.png"] = self.read("in/liar.png")
        for name, kind in ("grey.png", "uint8"), ("grey16.png", "uint16"), ("luma.exr", "float"):
            self.image(f"in/{name}", grey, kind)
            expected[name] = grey
        subprocess.run(["convert", "in/UPPER.PNG", "-interlace", "PNG", "in/laced.png"], cwd=self.folder, check=True)
        expected["laced.png"] = rgb
        self.apply("in", "z.npy", "out", "--format", "exr", preset=OFF)
        for name, pixels in expected.items():
            with self.subTest(name):
                light = pixels if name.endswith(("hdr", "exr")) else decode(pixels)
                self.assert_close(self.read(f"out/{name.split('.')[0]}.exr"), light, 1e-6)

    def test_palette_with_transparency(self):
        rows = [b"\x1b" * (SHAPE[1] // 4)] * SHAPE[0]
        self.place("in.png").write_bytes(png(*SHAPE[::-1], 2, 3, rows, b"PLTE" + bytes(range(12)), b"tRNS\x00\x80"))
        self.apply("in.png", "z.npy", "out.png", preset=OFF)
        self.assert_close(self.read("out.png", "RGBA")[5, :4] * 255, [[0, 1, 2, 0], [3, 4, 5, 128], [6, 7, 8, 255], [9, 10, 11, 255]], 1e-4)

    def test_jpegs_are_turned_upright(self):
        turns = [lambda a: a, np.fliplr, lambda a: np.rot90(a, 2), np.flipud, lambda a: a.swapaxes(0, 1),
                 lambda a: np.rot90(a, -1), lambda a: np.rot90(a, 2).swapaxes(0, 1), np.rot90]
        for tag, turn in enumerate(turns, 1):
            self.image(f"in/{tag}.jpg", self.pixels[..., :3], "uint8", Orientation=tag)
            self.array(f"z/{tag}.npy", turn(np.ones(SHAPE)))
        self.apply("in", "z", "out", "--format", "png", preset=OFF)
        for tag, turn in enumerate(turns, 1):
            self.assert_close(self.read(f"out/{tag}.png"), turn(self.read(f"in/{tag}.jpg")), 0)

    def test_jpeg_output(self):
        ramp = np.indices(SHAPE).sum(0)[..., None] * [.02, .01, .005]
        self.image("in.png", ramp, "uint16")
        self.apply("in.png", "z.npy", "out.JPG", preset=OFF)
        self.assertEqual(self.place("out.JPG").read_bytes()[:2], b"\xff\xd8")
        self.assert_close(self.read("out.JPG"), ramp, 4 / 255)

    def test_layers_parts_and_windows_of_an_exr(self):
        rgb, other = self.pixels[..., :3], self.pixels[..., 1:]
        write_parts(self.place("in/layers.exr"), {"a": layer("View.AO", "RGB", other) | layer("View.Combined", "RGB", rgb)})
        write_parts(self.place("in/parts.exr"), {"diffuse": layer("", "RGB", other), "rgba": layer("", "RGB", rgb)}, tile=16)
        write_parts(self.place("in/overscan.exr"), {"a": layer("", "RGB", np.pad(rgb, ((2, 5), (3, 1), (0, 0))))}, (-3, -2))
        write_parts(self.place("in/border.exr"), {"a": layer("", "RGB", rgb[4:9, 7:])}, (7, 4))
        self.apply("in", "z.npy", "out", preset=OFF)
        for name in "layers", "parts":
            self.assert_close(self.read(f"out/{name}.exr"), rgb, 1e-7)
        for name in "overscan", "border":
            self.assert_close(self.read(f"out/{name}.exr"), self.read(f"in/{name}.exr"), 0)
        self.apply("in", "z.npy", "out", "--format", "png", preset=OFF)
        self.assert_close(decode(self.read("out/overscan.png")), rgb, 1e-4)
        self.assert_close(decode(self.read("out/border.png")), np.pad(rgb[4:9, 7:], ((4, 9), (7, 0), (0, 0))), 1e-4)
        self.apply("in/layers.exr", "z.npy", "ao.exr", "--layer", "View.AO", preset=OFF)
        self.assert_close(self.read("ao.exr"), other, 1e-7)
        self.assertIn("View.AO.R", self.apply("in/layers.exr", "z.npy", "ao.exr", "--layer", "Vie", code=1).stderr)

    def test_bad_images_are_named(self):
        bad = {"lfs.png": (b"version https://git-lfs.github.com/spec/v1\n", "Git LFS"), "empty.png": (b"", "empty"),
               "page.jpg": (b"<!DOCTYPE html><html>", "web page"), "text.png": (b"some words, and no image", "not a PNG")}
        for extension in "png", "jpg", "exr", "webp", "hdr", "bmp", "tga":
            whole = self.image(f"whole.{extension}", self.pixels[..., :3], "uint8").read_bytes()
            bad[f"cut_{extension}.{extension}"] = whole[:len(whole) // 2], "truncated"
        for name, (content, _) in bad.items():
            self.place(f"in/{name}").write_bytes(content)
        lines = self.apply("in", "z.npy", "out", code=1).stderr.splitlines()
        for name, (_, words) in bad.items():
            self.assertEqual([words in line for line in lines if name in line], [True], lines)
        self.assertEqual(list(self.place("out").iterdir()), [])

    def test_huge_claims_take_no_memory(self):
        def patched(extension, old, new):
            content = self.image(f"whole.{extension}", self.pixels[..., :3], "uint8").read_bytes()
            self.assertIn(old, content)
            return content.replace(old, new)
        side = 16000
        claims = {"png.png": png(side, side, 16, 6, [b"\0"]), "wide.png": png(2 ** 30, 1, 8, 0, [b"\0"]),
                  "jpg.jpg": patched("jpg", struct.pack(">HH", *SHAPE), struct.pack(">HH", side, side)),
                  "bmp.bmp": patched("bmp", struct.pack("<II", *SHAPE[::-1]), struct.pack("<II", side, side)),
                  "tga.tga": patched("tga", struct.pack("<HH", *SHAPE[::-1]), struct.pack("<HH", side, side)),
                  "exr.exr": patched("exr", struct.pack("<4i", 0, 0, 23, 17), struct.pack("<4i", 0, 0, side, side)),
                  "note.exr": patched("exr", b"string\0\x13\0\0\0", b"string\0\0\0\0\x70"),
                  "hdr.hdr": patched("hdr", b"-Y 18 +X 24", b"-Y 16000 +X 16000")}
        for name, content in claims.items():
            self.place(f"in/{name}").write_bytes(content)
        self.image("in/pfm.png", self.pixels, "uint8")
        self.image("in/npy.png", self.pixels, "uint8")
        for name in claims:
            self.array(f"z/{name[:-4]}.npy", np.ones(SHAPE))
        self.place("z/pfm.pfm").write_bytes(b"Pf\n16000 16000\n-1\n" + bytes(64))
        self.place("z/npy.npy").write_bytes(self.place("z.npy").read_bytes().replace(b"(18, 24), }      ", b"(16000, 16000), }"))
        # The address sanitizer cannot start under a limit, and has an option in its place.
        sanitized = b"__asan_init" in BRUME.read_bytes()
        limit = {"ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "") + ":max_allocation_size_mb=700"}
        lines = self.brume("apply", "in", "--depth", "z", "-o", "out", code=1, timeout=60, env=limit,
                           preexec_fn=lambda: sanitized or resource.setrlimit(resource.RLIMIT_DATA, (700 << 20,) * 2)).stderr.splitlines()
        self.assertEqual(sum("truncated" in line or "limit" in line for line in lines), len(claims) + 2, lines)


class Depths(ApplyCase):
    def setUp(self):
        super().setUp()
        self.z = self.random.integers(1, 120, SHAPE).astype(float)
        self.image("white.exr", np.ones(SHAPE + (3,)))

    def check_folder(self, expected, *words):
        names = [path.stem for path in self.place("z").iterdir()]
        for name in names:
            self.place(f"in/{name}.exr").symlink_to("../white.exr")
        self.apply("in", "z", "out", *words, preset=RULER)
        for name in names:
            self.assert_distances(f"out/{name}.exr", expected)

    def test_numpy_arrays(self):
        for kind in "f2", "f4", "f8", "g", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8":
            for ends, byte_order in ("le", "<"), ("be", ">"):
                for order in "CF":
                    self.array(f"z/{kind}{ends}{order}.npy", self.z.astype(byte_order + kind, order=order))
        self.array("z/batched.npy", self.z[None, None])
        self.array("z/channel.npy", np.asfortranarray(self.z[..., None]))
        with open(self.place("z/version3.npy"), "wb") as file:
            np.lib.format.write_array(file, self.z, (3, 0))
        self.check_folder(self.z)

    def test_negative_values_with_a_negative_scale(self):
        for kind in "i1", ">i2", "<i8", "f2":
            self.array(f"z/{kind[-2:]}.npy", (-self.z).astype(kind))
        self.check_folder(self.z * 2, "--depth-scale", -2)

    def test_pfm_png_and_exr(self):
        upward = self.z[::-1]
        self.place("z/little.pfm").write_bytes(b"Pf\n24 18\n-1.0\n" + upward.astype("<f4").tobytes())
        self.place("z/big.pfm").write_bytes(b"PF\r\n24\r\n18\r\n1\r\n" + upward.repeat(3).astype(">f4").tobytes())
        thrice = np.dstack([self.z] * 3)
        self.image("z/eight.png", self.z / 255, "uint8")
        self.image("z/sixteen.png", self.z / 65535, "uint16")
        self.image("z/three.png", thrice / 65535, "uint16")
        self.image("z/lone.exr", self.z, "half", names=["anything"])
        self.image("z/grey.exr", thrice)
        noise = self.random.random(SHAPE + (3,))
        others = layer("View.Combined", "RGB", noise) | layer("View.Normal", "XYZ", noise)
        write_parts(self.place("z/plain.exr"), {"a": others | {"Z": self.z}})
        write_parts(self.place("z/blender.exr"), {"a": others | {"View.Depth.Z": self.z, "View.Mist.Z": self.z / 200, "View.Denoising Depth.Z": self.z + 1}})
        write_parts(self.place("z/node.exr"), {"a": others | {"Depth.V": self.z}})
        write_parts(self.place("z/parts.exr"), {"rgba": layer("", "RGB", noise), "depth": {"Z": self.z}})
        self.check_folder(self.z)

    def test_a_flag_picks_among_layers(self):
        write_parts(self.place("z.exr"), {"a": {"Near.Depth.Z": self.z, "Far.Depth.Z": 2 * self.z}})
        said = self.apply("white.exr", "z.exr", "out.exr", code=1).stderr
        self.assertRegex(said, "--depth-channel .*Far.Depth.Z, Near.Depth.Z")
        for name, scale in ("Far", 2), ("Near.Depth.Z", 1):
            self.apply("white.exr", "z.exr", "out.exr", "--depth-channel", name, preset=RULER)
            self.assert_distances("out.exr", scale * self.z)

    def test_cityscapes_disparity(self):
        stored = self.random.integers(2000, 30000, SHAPE)
        stored[0, :3] = 0, 1, 300
        self.image("z/a.png", stored / 65535, "uint16")
        z = 256 * 470 / np.maximum(stored - 1, 1e-9)
        self.check_folder(np.where(z < 400, z, np.inf), "--depth-kind", "disparity", "--depth-offset", -1, "--depth-scale", 256 * 470, "--depth-max", 400, "--holes", "sky")

    def test_holes_are_filled_and_the_sky_is_not(self):
        z = np.repeat([np.inf, 10, 30], 8) * np.ones(SHAPE)
        sparse = np.where(np.isinf(z), 65504, z)
        sparse[:, 9:15] = sparse[3:9, 18:] = 0
        self.image("z/a.exr", sparse, "half")
        self.check_folder(z, "--holes", "fill")

    def test_a_smaller_depth_map_leaves_no_halo(self):
        near = np.indices(SHAPE)[1] < 10
        self.image("in.exr", np.dstack([np.ones(SHAPE), near, near]))
        self.array("z.npy", np.where(near, 2., 90)[1::3, 1::3])
        self.apply("in.exr", "z.npy", "out.exr", preset=RULER)
        self.assert_distances("out.exr", np.where(near, 2., 90))

    def test_bad_depth_maps_are_named(self):
        noise = self.random.random(SHAPE + (3,))
        self.image("z/painted.png", noise, "uint8")
        self.image("z/picture.exr", noise)
        self.array("z/cube.npy", noise)
        self.array("z/complex.npy", self.z.astype(complex))
        self.array("z/pickled.npy", self.z.astype(object))
        with open(self.place("z/archive.npy"), "wb") as file:
            np.savez(file, self.z)
        self.place("z/header.pfm").write_bytes(b"Pf\n24 x\n")
        bad = {"painted": "in colour", "picture": "--depth-channel", "cube": "(18, 24, 3)", "complex": "<c16",
               "pickled": "|O", "archive": ".npz", "header": "PFM's header"}
        for name in bad:
            self.place(f"in/{name}.exr").symlink_to("../white.exr")
        lines = self.apply("in", "z", "out", code=1).stderr.splitlines()
        for name, words in bad.items():
            self.assertEqual([words in line for line in lines if f"z/{name}." in line], [True], lines)
