"""Small files that claim huge sizes. Each is refused under the cap of `rejects`."""
import struct

import numpy as np

from fbx import Fbx, record
from gltf import Gltf
from loading import TRIANGLE, LoadCase, triangle
from packing import hills, packed
from test_scene_formats import binary_stl, ply

HUGE = 400_000_000


def zeros(scene, count, kind="VEC3", **more):
    return scene.add("accessors", count=count, type=kind, componentType=5126, **more)


def instanced(count):
    scene = triangle()
    scene.doc["nodes"][0]["extensions"] = scene.extension("EXT_mesh_gpu_instancing", attributes={"SCALE": zeros(scene, count)})
    return scene


class GltfLimits(LoadCase):
    def test_the_size_of_a_file(self):
        with open(self.folder / "hollow.glb", "wb") as file:
            file.truncate(5 << 30)
        self.rejects(self.folder / "hollow.glb", "limit")

    def test_nesting_and_counts(self):
        start = '{"asset": {"version": "2.0"}, '
        self.rejects(start + '"extras": ' + "[" * 1_000_000, "nested", "limit")
        self.rejects(start + '"nodes": [' + "{}," * 2_000_000 + "{}]}", "JSON unpacks past the limit")
        self.rejects(start + '"materials": [' + "{}," * 200_000 + "{}]}", "limit is 200000 materials")
        targets = '"meshes": [{"primitives": [{"attributes": {}, "targets": [' + "{}," * 200_000 + "{}]}]}]}"
        self.rejects(start + targets, "200000 morph targets")

    def test_accessors_without_data(self):
        for count in HUGE, 2_000_000_000, 1e30:
            scene = Gltf()
            scene.node(mesh=scene.mesh(zeros(scene, count)))
            self.rejects(scene, "limit")

    def test_sparse_data(self):
        scene = Gltf()
        view = scene.view(bytes(12))
        sparse = {"count": 1, "indices": {"bufferView": view, "componentType": 5125}, "values": {"bufferView": view}}
        scene.node(mesh=scene.mesh(zeros(scene, HUGE, sparse=sparse), [0, 1, 2]))
        self.rejects(scene, "meshes[0]", "limit")

    def test_animation_keys(self):
        scene = triangle()
        scene.animation((0, "scale", [0], [(1, 1, 1)]))
        scene.doc["animations"][0]["samplers"] = [{"input": zeros(scene, HUGE, "SCALAR"), "output": zeros(scene, HUGE)}]
        self.rejects(scene, "animations[0]", "limit")

    def test_instancing(self):
        self.rejects(instanced(HUGE), "nodes[0]", "instances", "limit")
        self.rejects(instanced(5_000_000), "nodes[0]", "limit")

    def test_nodes_times_primitives(self):
        scene = triangle()
        scene.doc["meshes"][0]["primitives"] *= 5000
        scene.doc["nodes"] *= 5000
        self.rejects(scene, "limit")

    def test_a_morphed_copy_for_each_node(self):
        scene = Gltf()
        points = zeros(scene, 300_000)
        mesh = scene.mesh(points, targets=[{"POSITION": points}])
        scene.doc["nodes"] = [{"mesh": mesh, "weights": [1]}] * 1000
        self.rejects(scene, "meshes[0]", "limit")

    def test_a_node_graph_that_doubles(self):
        scene = triangle()
        for _ in range(60):
            below = len(scene.doc["nodes"]) - 1
            scene.node(children=[scene.node(children=[below]) for _ in range(2)])
        self.rejects(scene, "two parents")

    def test_many_buffers_in_one_file_share_it(self):
        scene = triangle()
        self.file(scene.blob + bytes(4 << 20), "a.bin")
        scene.doc["buffers"] = [{"uri": "a.bin", "byteLength": 4 << 20}] * 1000
        scene.doc["bufferViews"] += [{"buffer": i, "byteLength": 4} for i in range(1000)]
        scene.doc["meshes"][0]["primitives"][0]["mode"] = 9
        self.rejects(scene, "mode")

    def test_meshopt(self):
        scene = packed(hills(), self.folder, "gltfpack", "-c")
        claim = next(view["extensions"] for view in scene.doc["bufferViews"] if "extensions" in view)["EXT_meshopt_compression"]
        for change, words in ({"count": HUGE}, "limit"), ({"byteStride": 4000}, "byteStride"), ({"byteLength": 9}, "damaged"):
            before = dict(claim)
            claim |= change
            self.rejects(scene, "bufferViews[", words)
            claim |= before

    def test_draco(self):
        scene = packed(hills(), self.folder, "draco_transcoder")
        faces_at = scene.blob.index(b"DRACO") + 13
        self.assertEqual(scene.blob[faces_at], 50)
        scene.blob[faces_at:faces_at + 4] = b"\xff\xff\xff\x20"
        self.rejects(scene, "meshes[0]", "limit")
        scene.blob[faces_at:faces_at + 4] = b"\x32\xff\xff\xff"
        self.rejects(scene, "meshes[0].primitives[0]", "Draco")


class OtherLimits(LoadCase):
    def test_ply_and_stl_headers(self):
        for encoding in "ascii", "binary_little_endian":
            self.rejects(ply(encoding, vertex_count=HUGE), "promises 400000000")
        self.rejects(binary_stl(HUGE), "promises 400000000")

    def test_a_polygon_with_too_many_corners(self):
        self.rejects("v 0 0 0\nv 1 0 0\nf" + " 1 2" * 5001 + "\n", "corners", "limit")

    def test_fbx_arrays(self):
        fbx = Fbx()
        fbx.triangle(fbx.model(), TRIANGLE)
        self.rejects(fbx.text().replace("*9 ", f"*{HUGE} "), "limit")
        self.rejects(fbx.binary().replace(b"d" + struct.pack("<I", 9), b"d" + struct.pack("<I", HUGE)), "limit")

    def test_fbx_nesting(self):
        self.rejects("; FBX\nFBXHeaderExtension: {\n" + "A: {\n" * 100_000, "nested", "limit")
        fbx, inner = Fbx(), record("A", np.zeros(1))
        for _ in range(300):
            inner = record("A", children=[inner])
        fbx.objects.append(inner)
        self.rejects(fbx.binary(), "nested", "limit")

    def test_fbx_node_graphs(self):
        cycle, doubling = Fbx(), Fbx()
        top = cycle.model()
        cycle.link(top, cycle.model(parent=top))
        top = doubling.model()
        for _ in range(60):
            left, right = doubling.model(parent=top), doubling.model(parent=top)
            top = doubling.model(parent=left)
            doubling.link(top, right)
        for fbx, words in (cycle, "cycle"), (doubling, "limit"):
            self.rejects(fbx.text(), words)
            self.rejects(fbx.binary(), words)
