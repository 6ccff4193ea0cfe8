"""No command writes over a file that it read, and a file that is replaced keeps its mode."""
import json
import os

import numpy as np

from apply_support import ApplyCase
from gltf import Gltf, png

SMALL = "--size", "8x8", "--samples", 1, "--model", "off"
SPARED = dict(naming="never written over", code=2)


class SafeOutputs(ApplyCase):
    def setUp(self):
        super().setUp()
        for name in "f_2.png", "shine.png", "unused.png", "sky.png":
            self.place(name).write_bytes(png([[(9, 99, 199)] * 2]))
        self.place("house.ini").write_text("newmtl a\nmap_Kd f_2.png\nmap_Ks shine.png\n")
        self.place("house.obj").write_text(
            "mtllib house.ini\nusemtl a\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n")
        scene = Gltf()
        scene.quad((0, 0, 0), (1, 0, 0), (0, 1, 0))
        scene.camera((0, 0, 3), (0, 0, 0))
        scene.texture(uri="unused.png")
        self.place("data.json").write_bytes(scene.blob)
        self.place("a.gltf").write_text(scene.json("data.json"))
        self.array("z.npy", np.ones((1, 2)))

    def files(self):
        return {path.name: path.read_bytes() for path in self.folder.iterdir()}

    def test_inputs_are_spared_under_any_name(self):
        os.link(self.place("f_2.png"), self.place("twin.png"))
        self.place("link.png").symlink_to("f_2.png")
        self.place("eye.json").write_text('{"fov": 40}')
        before = self.files()
        for words in (("house.obj", "-o", "f_2.png"), ("house.obj", "-o", "twin.png"),
                      ("house.obj", "-o", "./link.png"), ("house.obj", "-o", "shine.png"),
                      ("house.obj", "--frames", 4, "-o", "f_%d.png"),
                      ("house.obj", "--save-preset", "house.ini"), ("a.gltf", "-o", "unused.png"),
                      ("a.gltf", "--set", "sky.image=sky.png", "-o", "sky.png")):
            with self.subTest(words):
                self.refused("render", *SMALL, *words, **SPARED)
        self.refused("export", "a.gltf", "-o", "data.json", **SPARED)
        apply = "apply", "shine.png", "--depth", "z.npy"
        self.refused(*apply, "--cameras", "a.gltf", "-o", "unused.png", **SPARED)
        self.refused(*apply, "--set", "sky.image=sky.png", "-o", "sky.png", **SPARED)
        self.refused(*apply, "-o", "new.png", "--save-preset", "house.obj", naming="not a preset",
                     code=2)
        self.refused(*apply, "--cameras", "eye.json", "--vary", "fog.height=1..2", "-o", "eye.png",
                     naming="eye.json", code=2)
        self.refused("render", "a.gltf", "-o", "new.png", "--save-preset", "new.png", naming="both",
                     code=2)
        self.assertEqual(self.files(), before)

    def test_a_preset_may_be_saved_over_itself(self):
        self.place("look.ini").write_text("[fog]\nheight = 3\n")
        self.brume("probe", "--preset", "look.ini", "--density", 0.25, "--save-preset", "look.ini")
        self.apply("sky.png", "z.npy", "out.png", "--preset", "look.ini", "--save-preset",
                   "look.ini")
        self.assertLessEqual({"height = 3", "density = 0.25"},
                             set(self.place("look.ini").read_text().splitlines()))

    def test_a_replaced_file_keeps_its_mode(self):
        def run():
            self.apply("sky.png", "z.npy", "out.png", "--vary", "fog.height=1..2", "--save-preset",
                       "out.ini")
            self.brume("render", "a.gltf", *SMALL, "--frames", 1, "-o", "out.mp4")
        run()
        self.assertEqual(self.place("out.png").stat().st_mode, self.place("sky.png").stat().st_mode)
        modes = {"out.png": 0o600, "out.json": 0o664, "out.ini": 0o640, "out.mp4": 0o444}
        for name, mode in modes.items():
            self.place(name).chmod(mode)
        run()
        self.assertEqual({name: self.place(name).stat().st_mode & 0o777 for name in modes}, modes)

    def test_only_the_flag_lets_a_buffer_lie_outside(self):
        doc = json.loads(self.place("a.gltf").read_text())
        doc["buffers"][0]["uri"] = "../data.json"
        self.place("gift/a.gltf").write_text(json.dumps(doc))
        for words in (("render", "gift/a.gltf", *SMALL, "-o", "out.png"),
                      ("apply", "sky.png", "--depth", "z.npy", "--cameras", "gift/a.gltf", "-o",
                       "out.png")):
            self.assertRegex(
                self.brume(*words, code=1).stderr, "data.json: lies outside.*--outside-buffers")
            self.brume(*words, "--outside-buffers")
