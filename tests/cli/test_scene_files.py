"""Files as people save them, the files that a scene names, and damaged glTF."""
import os
import struct

from gltf import Gltf, data_uri, png
from loading import TRIANGLE, LoadCase, triangle
from test_scene_animation import arm

LFS = "version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 1\n"


class Spellings(LoadCase):
    def test_the_content_decides(self):
        scene = triangle()
        text, glb = scene.json(data_uri(scene.blob)), scene.glb()
        escaped = "data:," + "".join(f"%{byte:02x}" for byte in scene.blob)
        for name, content in (("A.GLB", glb), ("a.gltf", glb), ("a.glb", text), ("a.obj", text), ("a", glb),
                              ("bom.gltf", "\ufeff\r\n" + text), ("zeros.gltf", text + "\0\0"),
                              ("tail.glb", glb + b"tail"), ("escaped.gltf", scene.json(escaped)),
                              ("pair.gltf", text.replace('"mesh"', r'"name": "\ud83d\udc31 \\udc \udce9", "mesh"')),
                              ("wide.gltf", text.encode("utf-16")),
                              ("real.gltf", text.replace('"count": 3', '"count": 3.0')),
                              ("null.gltf", text.replace('"mesh"', '"skin": null, "camera": -1, "mesh"'))):
            with self.subTest(name):
                self.near(self.load(self.file(content, name)).corners(), TRIANGLE)

    def test_what_is_no_scene_is_named(self):
        for content, words in (("", "empty"), (LFS, "Git LFS"), ("<!DOCTYPE html><html>", "web page"),
                               (b"PK\x03\x04rest", "ZIP"), ("hello", "not a glTF"), ('{"a": 1}', "not glTF"),
                               ('{"asset": {"version": "1.0"}, "meshes": {}}', "only version 2")):
            self.rejects(content, words)

    def test_an_unknown_extension_warns_once_or_fails_if_required(self):
        scene = triangle()
        scene.doc["extensionsUsed"] = ["EXT_b", "KHR_materials_unlit", "EXT_a\x1b[2J", "EXT_b"]
        self.load(scene, warnings=["EXT_a\\x1b[2J", "EXT_b"])
        scene.doc["extensionsRequired"] = ["KHR_materials_unlit", "EXT_b"]
        self.rejects(scene, "requires", "EXT_b")

    def test_long_names_are_cut_between_characters(self):
        scene = triangle()
        scene.doc["scenes"] = [{"name": "other"}, {"name": 'a"\\' + "❤" * 100, "nodes": [0]}]
        self.assertEqual(len(self.load(scene, "--scene", scene.doc["scenes"][1]["name"]).instances), 1)

    def test_progress_rises_to_one(self):
        progress = self.load(triangle()).progress
        self.assertGreater(len(progress), 2)
        self.assertEqual((progress, progress[-1]), (sorted(progress), 1))


class NamedFiles(LoadCase):
    def naming(self, uri):
        return self.file(triangle().json(uri), "up load/scene.gltf")

    def test_paths(self):
        for name, uri in (("a b.bin", "a b.bin"), ("c d.bin", "c%20d.bin"), ("e%20f.bin", "e%20f.bin"),
                          ("g+h 100%.bin", "g+h 100%.bin"), ("sub/i.bin", ".\\sub\\i.bin"), ("❤.bin", "❤.bin"),
                          ("é.bin", "%C3%A9.bin"), ("Sub2/J.BIN", "sub2/j.bin"), ("k.bin", "../up load/k.bin"),
                          ("l.bin", "C:\\Users\\me\\l.bin"), ("Textures/m.bin", "/home/me/m.bin")):
            with self.subTest(uri):
                path = self.naming(uri)
                self.file(triangle().blob, "up load/" + name)
                self.near(self.load(path).corners(), TRIANGLE)

    def test_only_local_regular_files(self):
        path = self.naming("pipe")
        os.mkfifo(path.parent / "pipe")
        self.rejects(path, "buffers[0]", "not a regular file")
        self.rejects(self.naming("."), "not a regular file")
        for uri in "https://scene.invalid/a.bin", "\\\\scene.invalid\\a.bin", "%2f%2fscene.invalid/a.bin":
            self.rejects(self.naming(uri), "network address")

    def test_a_bad_buffer_is_named(self):
        self.rejects(self.naming("gone.bin"), "gone.bin")
        for content, words in (LFS, "Git LFS"), ("short", "has 5 bytes"):
            self.file(content, "up load/a.bin")
            self.rejects(self.naming("a.bin"), "a.bin", words)

    def test_buffers_outside_the_folder(self):
        outside = self.file(triangle().blob, "outside.bin")
        self.file(triangle().blob, "up load/in/side.bin")
        (self.folder / "up load/link.bin").symlink_to(outside)
        (self.folder / "up load/door").symlink_to(self.folder)
        self.near(self.load(self.naming("in/side.bin"), "--confine").corners(), TRIANGLE)
        for uri in "../outside.bin", "%2e%2e\\outside.bin", str(outside), "link.bin", "LINK.bin", "door/outside.bin":
            self.rejects(self.naming(uri), "lies outside", "--outside-buffers")
            self.load(self.naming(uri), "--outside-buffers")
            self.rejects(self.naming(uri), "--confine", words=["--confine", "--outside-buffers"])
        self.file(triangle().blob, "up load/.keys/own")
        self.rejects(self.naming(".keys/own"), "hidden", "--outside-buffers")

    def test_confine_holds_for_textures(self):
        self.file(png([[(1, 2, 3)]]), "private.png")
        scene = Gltf()
        scene.quad((0, 0, 0), (1, 0, 0), (0, 1, 0), scene.material(texture=scene.texture(uri="../private.png")))
        path = self.file(scene, "up load/scene.glb")
        self.assertEqual(len(self.load(path).images), 1)
        self.assertEqual(self.load(path, "--confine", warnings=["--confine"]).images, [])


class Damage(LoadCase):
    def test_the_object_at_fault_is_named(self):
        for place, value, *words in (
                ("nodes/2/mesh", 7, "nodes[2].mesh", "7"), ("nodes/2/mesh", "a", "nodes[2].mesh", "whole number"),
                ("nodes/2/skin", 2 ** 32, "nodes[2].skin"), ("nodes/0/children", [1], "own ancestor"),
                ("nodes/2/children", [0], "nodes[0]", "two parents"), ("nodes/0/scale", [1, 1], "nodes[0].scale"),
                ("nodes/0/translation", [1e300] * 3, "nodes[0]", "limit"), ("nodes/0/camera", 0, "nodes[0].camera"),
                ("scene", 1, "scene: is 1"), ("skins/0/joints", [0, 1, 2], "skins[0]", "accessors[0]"),
                ("skins/0/joints", [0], "meshes[0].primitives[0]", "joint 1"), ("skins/0/joints", [], "skins[0]"),
                ("meshes/0/primitives/0/mode", 9, "meshes[0].primitives[0]", "mode"),
                ("meshes/0/primitives/0/material", 0, "meshes[0].primitives[0].material"),
                ("meshes/0/primitives/0/indices", 5, "accessors[5]", "integers"),
                ("meshes/0/primitives/0/attributes/NORMAL", 5, "NORMAL", "accessors[5]"),
                ("accessors/3/count", 2, "NORMAL", "accessors[3]"), ("accessors/2/count", 4, "accessors[2]", "bufferViews[2]"),
                ("accessors/2/byteOffset", 4, "accessors[2]"), ("accessors/2/count", None, "accessors[2]", "count"),
                ("accessors/2/componentType", 5130, "accessors[2]"), ("accessors/2/type", "VEC9", "accessor", "VEC9"),
                ("accessors/6/count", 1, "animations[0].channels[0]", "accessors[6]"),
                ("bufferViews/2/byteLength", 9999, "bufferViews[2]", "buffers[0]"),
                ("bufferViews/2/byteStride", 4, "accessors[2]", "byteStride"),
                ("animations/0/channels/0/sampler", 1, "animations[0].channels[0]"),
                ("buffers", [{"byteLength": 9999}], "buffers[0]", "9999")):
            with self.subTest(place=place, value=value):
                scene = arm()
                *steps, key = place.split("/")
                at = scene.doc
                for step in steps:
                    at = at[int(step) if step.isdigit() else step]
                at[key] = value
                self.rejects(scene, *words)

    def test_values_out_of_range(self):
        scene = Gltf()
        scene.node(mesh=scene.mesh(TRIANGLE, [0, 1, 3]))
        self.rejects(scene, "meshes[0].primitives[0]", "index 3")
        scene = triangle()
        scene.doc["accessors"][0]["sparse"] = {"count": 1, "values": {"bufferView": 0},
                                               "indices": {"bufferView": scene.view(b"\3"), "componentType": 5121}}
        self.rejects(scene, "accessors[0]", "sparse index 3")
        scene = triangle()
        scene.animation((0, "scale", [1, 0], [(1, 1, 1)] * 2))
        self.rejects(scene, "animations[0]", "backward")

    def test_broken_containers(self):
        glb, text = triangle().glb(), triangle().json("a.bin")
        self.rejects(text[:60], "JSON", "line 1")
        self.rejects(text.encode().replace(b'"mesh"', b'"name": "T\xfcr", "mesh"'), "not UTF-8", "line 1")
        self.rejects(glb[:10], "cut short")
        self.rejects(glb[:-4], "cut short")
        self.rejects(glb[:4] + struct.pack("<I", 1) + glb[8:], "version 1")
        self.rejects(glb[:12] + struct.pack("<I", 2 ** 32 - 1) + glb[16:], "past the end")
