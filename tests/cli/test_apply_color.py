"""What a file says of its colours, its orientation and its windows is honoured and kept."""
import struct
import zlib

import numpy as np
import OpenImageIO as oiio

from apply_support import COLOR, OFF, RULER, ApplyCase, decode, encode, pinhole
from harness import read_image
from test_apply_files import SHAPE, layer, png, write_parts

FOG = "[fog]\nmodel = uniform\ndensity = 0.01\ncolor = .6,.7,.9\n"
# x and y of white, red, green and blue.
SRGB = .3127, .329, .64, .33, .3, .6, .15, .06
P3 = .3127, .329, .68, .32, .265, .69, .15, .06
ADOBE = .3127, .329, .64, .33, .21, .71, .15, .06
ACES = .32168, .33767, .7347, .2653, 0, 1, .0001, -.077
D50 = np.array([.9642, 1, .8249])
BRADFORD = np.array([[.8951, .2664, -.1614], [-.7502, 1.7135, .0367], [.0389, -.0685, 1.0296]])


def to_xyz(chromaticities):
    """The matrix, with white adapted to D50."""
    x, y = np.reshape(chromaticities, (4, 2)).T
    xyz = np.array([x, y, 1 - x - y])
    white, primaries = xyz[:, 0] / y[0], xyz[:, 1:]
    adapt = np.linalg.inv(BRADFORD) @ np.diag(BRADFORD @ D50 / (BRADFORD @ white)) @ BRADFORD
    return adapt @ (primaries * np.linalg.solve(primaries, white))


def convert(light, source, target):
    return light @ (np.linalg.inv(to_xyz(target)) @ to_xyz(source)).T


def profile(chromaticities, curve, space=b"RGB "):
    """An ICC profile, with `curve` as a table."""
    def xyz(numbers):
        return b"XYZ " + bytes(4) + struct.pack(">3i", *(round(n * 65536) for n in numbers))

    table = b"curv" + struct.pack(">II", 0, 1024) + np.round(
        curve(np.linspace(0, 1, 1024)) * 65535).astype(">u2").tobytes()
    tags = {b"wtpt": xyz(D50)}
    if space == b"GRAY":
        tags[b"kTRC"] = table
    for letter, column in zip((b"r", b"g", b"b"),
                              to_xyz(chromaticities).T if space == b"RGB " else ()):
        tags |= {letter + b"XYZ": xyz(column), letter + b"TRC": table}
    index, body, start = b"", b"", 132 + 12 * len(tags)
    for name, content in tags.items():
        index, body = index + name + struct.pack(">II", start + len(body),
                                                 len(content)), body + content
    header = struct.pack(">I4xI", start + len(body),
                         2 << 24) + b"mntr" + space + b"XYZ " + bytes(12) + b"acsp"
    return header.ljust(68, b"\0") + xyz(D50)[8:] + bytes(48) + struct.pack(
        ">I", len(tags)) + index + body


def iccp(content):
    return b"iCCPname\0\0" + zlib.compress(content)


def fractions(name, *numbers):
    return name + struct.pack(f">{len(numbers)}I", *(round(n * 1e5) for n in numbers))


def chunks_of(content):
    at, found = 8, {}
    while at < len(content):
        size, name = struct.unpack_from(">I4s", content, at)
        found[name], at = content[at + 8:at + 8 + size], at + 12 + size
    return found


def exif(orientation=1, is_adobe=False):
    def directory(*entries):
        return struct.pack("<H", len(entries)) + b"".join(
            struct.pack("<HHII", *e) for e in entries) + bytes(4)

    return (b"II*\0\x08\0\0\0" + directory(
        (0x112, 3, 1, orientation), (0x8769, 4, 1, 38)) + directory((0xa005, 4, 1, 56)) + directory(
            (1, 2, 4, int.from_bytes(b"R03" if is_adobe else b"R98", "little"))))


class Tagged(ApplyCase):
    def setUp(self):
        super().setUp()
        self.codes = self.random.integers(0, 256, SHAPE + (3,))
        self.z = self.random.uniform(1, 60, SHAPE)
        self.through = np.exp(-.01 * self.z)[..., None]
        self.array("z.npy", self.z)

    def png(self, name, *chunks, codes=None):
        codes = self.codes if codes is None else codes
        rows = [row.tobytes() for row in codes.astype("u1")]
        self.place(name).write_bytes(
            png(*SHAPE[::-1], 8, 2 if codes.ndim == 3 else 0, rows, *chunks))

    def jpeg(self, name, marker, content):
        plain = self.image(name, self.codes / 255, "uint8").read_bytes()
        self.place(name).write_bytes(plain[:2] + struct.pack(">BBH", 255, marker,
                                                             len(content) + 2) + content +
                                     plain[2:])

    def webp(self, name, before=None, after=None):
        def chunk(kind, content):
            return kind + struct.pack("<I", len(content)) + content + bytes(len(content) %
                                                                            2) if content else b""

        plain = self.image(name, self.codes / 255, "uint8").read_bytes()
        sides = b"".join((side - 1).to_bytes(3, "little") for side in SHAPE[::-1])
        body = (chunk(b"VP8X",
                      struct.pack("<I", 32 * bool(before) + 8 * bool(after)) + sides) +
                chunk(b"ICCP", before) + plain[12:] + chunk(b"EXIF", after))
        self.place(name).write_bytes(chunk(b"RIFF", b"WEBP" + body))

    def fog(self, image, output, *words, preset=FOG, **options):
        return self.apply(image, "z.npy", output, "--depth-kind", "range", *words, preset=preset,
                          **options)

    def fogged(self, light):
        return light * self.through + COLOR * (1 - self.through)

    def check_light(self, name, space, curve):
        stored = read_image(self.folder / "in" / name, "", "YYY" if name == "grey.png" else "RGB")
        expected = self.fogged(convert(curve(stored), space, SRGB))
        exr, own = name.split(".")[0] + ".exr", ACES if space == ACES else SRGB
        self.assert_close(self.read(f"light/{exr}"), convert(expected, SRGB, own), 1e-3)
        # What was written says what it holds. JPEG's noise averages out.
        self.assert_close(self.read(f"same_light/{exr}"), convert(expected, SRGB, own),
                          .2 if "jpg" in name else .008)
        clipped = expected.clip(0, 1) if space == ACES else expected
        self.assert_close((self.read(f"jpg_light/{exr}") - clipped).mean((0, 1)), 0, .004)

    def test_every_kind_of_tag_gives_the_true_light(self):
        p3 = profile(P3, decode)
        self.png("in/icc.png", iccp(p3))
        self.png("in/points.png", b"cICP\x0c\x0d\0\x01", fractions(b"gAMA", 1))
        self.png("in/linear.png", fractions(b"gAMA", 1))
        self.png("in/primaries.png", fractions(b"gAMA", 1 / 1.8), fractions(b"cHRM", *ADOBE))
        self.png("in/usual.png", fractions(b"gAMA", 1 / 2.2), fractions(b"cHRM", *SRGB))
        self.png("in/srgb.png", b"sRGB\0", fractions(b"gAMA", 1))
        self.png("in/grey.png", iccp(profile(SRGB, np.square, b"GRAY")), codes=self.codes[..., 0])
        self.png("in/misfit.png", iccp(profile(SRGB, np.square, b"GRAY")))
        self.jpeg("in/phone.jpg", 0xe2, b"ICC_PROFILE\0\1\1" + p3)
        self.jpeg("in/camera.jpg", 0xe1, b"Exif\0\0" + exif(is_adobe=True))
        self.webp("in/web.webp", p3)
        self.image("in/aces.exr", self.codes / 255)
        self.tag_exr("in/aces.exr", ACES)
        cases = [("icc.png phone.jpg points.png web.webp", P3, decode),
                 ("usual.png srgb.png misfit.png", SRGB, decode),
                 ("linear.png", SRGB, np.array), ("grey.png", SRGB, np.square),
                 ("primaries.png", ADOBE, lambda v: v ** 1.8),
                 ("camera.jpg", ADOBE, lambda v: v ** 2.2), ("aces.exr", ACES, np.array)]
        self.fog("in", "light", "--format", "exr")
        for output, words in ("same", ()), ("jpg", ("--format", "jpg")):
            self.fog("in", output, *words)
            self.fog(output, f"{output}_light", "--format", "exr", preset=OFF)
        for names, space, curve in cases:
            for name in names.split():
                with self.subTest(name):
                    self.check_light(name, space, curve)
        self.assertIn(p3, self.place("same/phone.jpg").read_bytes())
        kept = chunks_of(self.place("same/web.png").read_bytes())[b"iCCP"]
        self.assertEqual(zlib.decompress(kept.split(b"\0", 1)[1][1:]), p3)
        for name in "points", "linear", "primaries", "usual", "srgb":
            before, after = (chunks_of(self.place(f"{side}/{name}.png").read_bytes())
                             | {b"IDAT": 0} for side in ("in", "same"))
            self.assertEqual(after, before)

    def test_fog_goes_into_a_wide_gamut_without_clipping_it(self):
        self.png("in.png", iccp(profile(P3, decode)))
        expected = encode(
            convert(self.fogged(convert(decode(self.codes / 255), P3, SRGB)), SRGB, P3))
        for words in (), ("--bits", 16), ("--set", "fog.show_plane=on", "--height", -1e6):
            self.fog("in.png", "out.png", *words)
            self.assert_close(self.read("out.png"), expected, .7 / 255)
        self.fog("in.png", "out.png", preset="[fog]\nheight = -1000\n")
        self.assert_close(self.read("out.png"), self.codes / 255, 1e-6)

    def test_an_estimated_colour_is_the_images_own(self):
        self.png("in.png", iccp(profile(P3, decode)), codes=np.full(SHAPE + (3,), (120, 170, 230)))
        self.fog("in.png", "out.png", "--estimate-color",
                 preset="[fog]\nmodel = uniform\ndensity = 1\n")
        self.assert_close(self.read("out.png") * 255, (120, 170, 230), .01)

    def test_what_cannot_be_honoured_is_refused_and_a_flag_overrules_it(self):
        self.png("damaged.png", iccp(profile(P3, decode)[:200]))
        self.png("hdr.png", b"cICP\x09\x10\0\x01")
        for name, words in ("damaged.png", "profile is damaged"), ("hdr.png", "curve 16"):
            self.assertIn(words, self.fog(name, "out.png", code=1).stderr)
            self.fog(name, "out.png", "--transfer", "linear")
            self.assert_close(self.read("out.png"), self.fogged(self.codes / 255), .6 / 255)
            self.assertEqual(set(chunks_of(self.place("out.png").read_bytes())),
                             {b"IHDR", b"gAMA", b"IDAT", b"IEND"})

    def tag_exr(self, name, chromaticities):
        image = oiio.ImageBuf(str(self.place(name)))
        image.read(force=True)
        image.specmod().attribute("chromaticities", "float[8]",
                                  chromaticities[2:] + chromaticities[:2])
        self.assertTrue(image.write(str(self.place(name))))

    def test_an_exrs_parts_add_up_in_its_own_primaries(self):
        self.image("in.exr", self.codes / 9)
        self.tag_exr("in.exr", ACES)
        self.fog("in.exr", "out.exr", "--aovs", "--set", "fog.extinction=1,2,3")
        clear, through, glow = (read_image(self.folder / "out.exr", name)
                                for name in ("clear", "transmittance", "inscatter"))
        self.assert_close(clear, self.read("in.exr"), 0)
        self.assert_close(through, convert(self.through**[1, 2, 3], SRGB, ACES), 1e-4)
        self.assert_close(self.read("out.exr"), clear * through + glow, 1e-5)
        self.fog("in.exr", "out.exr", preset=OFF)
        self.assert_close(self.read("out.exr"), self.read("in.exr"), 0)

    def test_png_and_webp_are_turned_upright(self):
        self.png("in/early.png", b"eXIf" + exif(6))
        self.png("in/late.png")
        tag, plain = b"eXIf" + exif(6), self.place("in/late.png").read_bytes()
        self.place("in/late.png").write_bytes(plain[:-12] + struct.pack(">I",
                                                                        len(tag) - 4) + tag +
                                              struct.pack(">I", zlib.crc32(tag)) + plain[-12:])
        self.webp("in/bare.webp", after=exif(6))
        self.webp("in/prefixed.webp", after=b"Exif\0\0" + exif(6))
        self.webp("upright.webp")
        self.fog("in", "out")
        for name in "early", "late", "bare", "prefixed":
            stored = self.codes / 255 if name in ("early", "late") else self.read("upright.webp")
            self.assert_close(self.read(f"out/{name}.png"),
                              np.rot90(encode(self.fogged(decode(stored))), -1), .7 / 255)

    def test_a_depth_maps_own_orientation(self):
        self.png("in.png", b"eXIf" + exif(3))
        self.png("z.png", b"eXIf" + exif(3), codes=self.z + 1)
        self.apply("in.png", "z.png", "out.exr", "--aovs", preset=OFF)
        self.assert_close(self.read("out.exr", "Z")[..., 0], np.rot90(self.z + 1, 2) // 1, 0)


class Windows(ApplyCase):
    def spec(self, name):
        return oiio.ImageBuf(str(self.place(name))).nativespec()

    def write(self, name, pixels, names, origin, display=(0, 0), **attributes):
        spec = oiio.ImageSpec(*pixels.shape[1::-1], len(names), "float")
        spec.channelnames, (spec.x, spec.y), (spec.full_x, spec.full_y) = names, origin, display
        spec.full_height, spec.full_width = SHAPE
        for key, value in attributes.items():
            spec.attribute(key, value)
        out = oiio.ImageOutput.create("exr")
        self.assertTrue(
            out.open(str(self.place(name)), spec) and out.write_image(pixels.astype("f4"))
            and out.close())

    def test_overscan_is_kept_and_fogged_along_its_own_rays(self):
        z = self.random.uniform(1, 60, (25, 28))
        self.write("in.exr", np.dstack([np.ones(z.shape + (3,)), z]), list("RGBZ"), (7, -7),
                   (10, -5), PixelAspectRatio=2.)
        focal = 9 / np.tan(np.radians(25))
        lens = focal / 2, focal, 3 + 11.5, 2 + 8.5
        shown = np.s_[2:20, 3:27]
        self.array("whole.npy", z)
        self.array("shown.npy", z[shown])
        for depth, expected in ("in.exr", z), ("whole.npy",
                                               z), ("shown.npy",
                                                    np.pad(z[shown], ((2, 5), (3, 1)), "edge")):
            self.apply("in.exr", depth, "out.exr", preset=RULER)
            self.assert_distances("out.exr", expected, intrinsics=lens)
        spec = self.spec("out.exr")
        self.assertEqual((spec.roi, spec.roi_full),
                         (self.spec("in.exr").roi, self.spec("in.exr").roi_full))
        self.assertEqual(spec.getattribute("PixelAspectRatio"), 2)
        self.assert_close(self.read("out.exr", "Z")[..., 0], z, 1e-5)
        self.apply("in.exr", "in.exr", "out.png", preset=RULER)
        self.assert_close(self.read("out.png"), encode(read_image(self.folder / "out.exr")[shown]),
                          1e-4)

    def test_positions_with_overscan_give_the_skys_rays(self):
        rays = pinhole((25, 28), intrinsics=(20, 20, 14.5, 10.5))
        positions = np.where(rays[..., 1:2] < 0, (0, 1.6, 0) + rays * 1.6 / -rays[..., 1:2], 0)
        self.write("in.exr", np.dstack([np.ones(rays.shape), positions]),
                   [*"RGB", "P.X", "P.Y", "P.Z"], (-3, -2))
        self.apply("in.exr", "in.exr", "out.exr", "--depth-kind", "position", "--eye", "0,1.6,0",
                   preset="[fog]\nmodel = constant\nheight = 2.6\ndensity = .1\ncolor = 0,0,0\n")
        sky = rays[:10]
        self.assert_close(
            self.read("out.exr")[:10, :, 0],
            np.exp(-.1 * np.linalg.norm(sky, axis=-1) / sky[..., 1]), 1e-4)

    def test_parts_with_different_windows_share_one(self):
        rgb = self.random.random((25, 28, 3))
        write_parts(self.place("in.exr"),
                    {"rgba": layer("", "RGB", rgb[:9, :8]), "depth": {"Z": rgb[..., 0]}}, (-3, -2))
        self.apply("in.exr", "in.exr", "out.exr", preset=OFF)
        self.assert_close(self.read("out.exr"), np.pad(rgb[:9, :8], ((0, 16), (0, 20), (0, 0))),
                          1e-7)
        self.assert_close(read_image(self.folder / "out.exr", "depth", "Z"), rgb[..., :1], 1e-7)

    def test_who_made_it_and_where_is_not_copied(self):
        private = {
            "File": "/home/ann/secret.blend", "HostComputer": "ann-laptop", "owner": "ann",
            "nuke/node_hash": "ann"
        }
        self.write("in.exr", np.ones(SHAPE + (4,)), list("RGBZ"), (0, 0), **private,
                   **{"cryptomatte/0/name": "objects"})
        self.apply("in.exr", "in.exr", "out.exr", preset=RULER)
        before, after = (self.place(name).read_bytes() for name in ("in.exr", "out.exr"))
        for value in "secret", "laptop", "node_hash":
            self.assertEqual((value.encode() in before, value.encode() in after), (True, False),
                             value)
        self.assertIn(b"objects", after)
