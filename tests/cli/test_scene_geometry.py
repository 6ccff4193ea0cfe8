"""glTF's accessors, primitives and nodes, against vertices known beforehand."""
import numpy as np

from gltf import Gltf
from loading import LINES, POINTS, TRIANGLE, TRIANGLES, LoadCase, triangle, turn
from packing import hills, packed


class Accessors(LoadCase):
    def test_every_component_type(self):
        for kind, low, high in ("i1", -128, 127), ("u1", 0, 255), ("i2", -32768, 32767), ("u2", 0, 65535):
            values = np.array([(low, 0, high), (high, 1, 0), (5, low, 7)])
            for normalized in False, True:
                with self.subTest(kind=kind, normalized=normalized):
                    scene = Gltf()
                    scene.extension("KHR_mesh_quantization")
                    scene.node(mesh=scene.mesh(scene.accessor(values, kind, normalized=normalized)))
                    self.near(self.load(scene).corners(), np.maximum(values / high, -1) if normalized else values)

    def test_every_index_type(self):
        for kind in "u1", "u2", "u4":
            scene = Gltf()
            scene.node(mesh=scene.mesh(TRIANGLE, scene.accessor([2, 0, 1], kind)))
            self.near(self.load(scene).corners(), TRIANGLE[[2, 0, 1]])

    def test_interleaved(self):
        scene, normals = Gltf(), np.eye(3)
        view = scene.view(np.hstack([normals, TRIANGLE]).astype("<f4").tobytes(), byteStride=24)
        normal, position = (scene.add("accessors", bufferView=view, byteOffset=offset, count=3,
                                      componentType=5126, type="VEC3") for offset in (0, 12))
        scene.node(mesh=scene.mesh(position, NORMAL=normal))
        loaded = self.load(scene)
        self.near(loaded.corners(), TRIANGLE)
        self.near(loaded.attribute("normals"), normals)

    def test_sparse_with_and_without_a_view(self):
        scene = triangle()
        scene.doc["accessors"][0]["sparse"] = {
            "count": 1, "indices": {"bufferView": scene.view(bytes([9, 2])), "byteOffset": 1, "componentType": 5121},
            "values": {"bufferView": scene.view(np.array([7, 8, 9], "<f4").tobytes())}}
        self.near(self.load(scene).corners(), [(0, 0, 0), (1, 0, 0), (7, 8, 9)])
        del scene.doc["accessors"][0]["bufferView"]
        self.near(self.load(scene).corners(), [(0, 0, 0), (0, 0, 0), (7, 8, 9)])

    def test_colors_of_three_and_four_components(self):
        for values, kind, expected in (([(1, .5, 0)] * 3, "f4", (1, .5, 0, 1)),
                                       ([(255, 51, 0, 102)] * 3, "u1", (1, .2, 0, .4))):
            scene = Gltf()
            scene.node(mesh=scene.mesh(TRIANGLE, COLOR_0=scene.accessor(values, kind, normalized=kind == "u1")))
            self.near(self.load(scene).attribute("colors"), [expected] * 3)

    def test_a_primitive_keeps_only_its_part_of_a_shared_accessor(self):
        scene, points = Gltf(), np.arange(300.).reshape(100, 3)
        scene.node(mesh=scene.mesh(points, [70, 3, 41, 3, 70, 99], COLOR_0=points / 300))
        loaded = self.load(scene)
        self.assertEqual(len(loaded.primitives[0].positions), 4)
        self.near(loaded.corners(), points[[70, 3, 41, 3, 70, 99]])
        self.near(loaded.attribute("colors")[:, :3], loaded.corners() / 300)


class Primitives(LoadCase):
    def test_every_mode(self):
        for mode, topology, indices in (
                (0, POINTS, [0, 1, 2, 3, 4]), (1, LINES, [0, 1, 2, 3]),
                (2, LINES, [0, 1, 1, 2, 2, 3, 3, 4, 4, 0]), (3, LINES, [0, 1, 1, 2, 2, 3, 3, 4]),
                (4, TRIANGLES, [0, 1, 2]), (5, TRIANGLES, [0, 1, 2, 1, 3, 2, 2, 3, 4]),
                (6, TRIANGLES, [0, 1, 2, 0, 2, 3, 0, 3, 4])):
            with self.subTest(mode=mode):
                scene = Gltf()
                scene.node(mesh=scene.mesh([(i, i % 2, 0) for i in range(5)], mode=mode))
                loaded = self.load(scene)
                self.assertEqual(loaded.primitives[0].topology, topology)
                self.near(loaded.corners()[:, 0], indices)

    def test_missing_attributes_stay_missing(self):
        primitive = self.load(triangle()).primitives[0]
        self.assertEqual([primitive.normals, primitive.tangents, primitive.uv0, primitive.colors], [None] * 4)

    def test_tangents_keep_their_sign(self):
        scene = Gltf()
        material = scene.material(normalTexture=scene.texture([[(128, 128, 255)]]))
        scene.node(mesh=scene.quad_mesh((0, 0, 0), (1, 0, 0), (0, 1, 0), material, TANGENT=[(2, 0, 0, -1)] * 4))
        self.near(self.load(scene).attribute("tangents"), [(1, 0, 0, -1)] * 6)

    def test_values_that_are_not_finite_are_mended(self):
        scene = Gltf()
        scene.node(mesh=scene.mesh([*TRIANGLE + 1, (np.nan, 0, 0)], [0, 3, 1, 0, 1, 2],
                                   NORMAL=[(0, 0, 3), (0, 0, 0), (np.inf, 0, 0), (0, 0, 1)]))
        for accessor in scene.doc["accessors"]:
            del accessor["min"], accessor["max"]
        loaded = self.load(scene)
        self.near(loaded.corners(), TRIANGLE + 1)
        self.near(loaded.attribute("normals"), [(0, 0, 1)] * 3)
        self.near(loaded.low, (1, 1, 1))

    def test_a_primitive_with_nothing_to_draw_is_dropped(self):
        scene = Gltf()
        scene.node(mesh=scene.mesh(TRIANGLE[:2]))
        scene.node(mesh=scene.add("meshes", primitives=[{"attributes": {}}]))
        self.load(scene, warnings=["nothing to draw"])
        scene.node(mesh=scene.mesh(TRIANGLE), translation=(0, 0, 5))
        loaded = self.load(scene)
        self.assertEqual((len(loaded.primitives), len(loaded.instances)), (1, 1))
        self.near(loaded.corners(), TRIANGLE + (0, 0, 5))

    def test_compressed_like_plain(self):
        def rows(scene):
            texture = scene.material().textures[0]
            uvs = np.c_[scene.attribute("uv0"), np.ones(150)] @ np.vstack([texture.u_row, texture.v_row]).T
            values = np.hstack([scene.corners(), scene.attribute("normals"), uvs])
            centres = values.reshape(-1, 3, 8).mean(1)
            return centres[np.lexsort(np.round(centres[:, :2].T * 15))]

        plain = rows(self.load(hills()))
        for extension, *command in (("KHR_draco_mesh_compression", "draco_transcoder"),
                                    ("KHR_mesh_quantization", "gltfpack"),
                                    ("EXT_meshopt_compression", "gltfpack", "-c"),
                                    ("EXT_meshopt_compression", "gltfpack", "-cc")):
            with self.subTest(command=command):
                scene = packed(hills(), self.folder, *command)
                self.assertIn(extension, scene.doc["extensionsRequired"])
                self.near(rows(self.load(scene)), plain, .015)


class Nodes(LoadCase):
    def test_a_tree_of_transforms(self):
        scene = triangle(scale=(2, 3, 1), rotation=turn((0, 0, 1), 90), translation=(1, 0, 0))
        scene.node(children=[0], matrix=[-1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 7, 1])
        loaded = self.load(scene)
        self.near(loaded.corners(), [(-1, 0, 7), (-1, 2, 7), (2, 0, 7)])
        self.near(np.linalg.det(loaded.basis()), -6)
        self.near([loaded.low, loaded.high], [(-1, 0, 7), (2, 2, 7)])

    def test_far_from_the_origin(self):
        scene = triangle(translation=(.001, 0, 0))
        scene.node(children=[0], translation=(4_000_000_000, 4e6 + .002, 0))
        self.near(self.load(scene).corners() - (4e9, 4e6, 0), TRIANGLE + (.001, .002, 0))

    def test_a_deep_chain(self):
        scene = triangle()
        for child in range(30_000):
            scene.node(children=[child], translation=(1, 0, 0))
        self.near(self.load(scene).corners(), TRIANGLE + (30_000, 0, 0))

    def test_a_repeated_mesh_is_one_primitive(self):
        scene = triangle()
        for i in range(1, 4):
            scene.node(mesh=0, translation=(i, 0, 0))
        loaded = self.load(scene)
        self.assertEqual(len(loaded.primitives), 1)
        self.near([instance.origin[0] for instance in loaded.instances], [0, 1, 2, 3])

    def test_gpu_instancing(self):
        scene = triangle(translation=(0, 0, 10))
        scene.doc["nodes"][0]["extensions"] = scene.extension("EXT_mesh_gpu_instancing", attributes={
            "TRANSLATION": scene.accessor([(1, 0, 0), (0, 5, 0)]), "SCALE": scene.accessor([(1, 1, 1), (2, 2, 2)]),
            "ROTATION": scene.accessor([(0, 0, 0, 32767), (0, 0, 32767, 0)], "i2", normalized=True)})
        loaded = self.load(scene)
        self.assertEqual((len(loaded.primitives), len(loaded.instances)), (1, 2))
        self.near(loaded.corners(0), TRIANGLE + (1, 0, 10))
        self.near(loaded.corners(1), -2 * TRIANGLE + (0, 5, 10))

    def test_several_scenes(self):
        scene = triangle()
        scene.node(mesh=0, translation=(5, 0, 0))
        scene.doc |= {"scene": 1, "scenes": [{"name": "Day", "nodes": [0]}, {"nodes": [1]}]}
        for words, x in ((), 5), (("--scene", "0"), 0), (("--scene", "day"), 0):
            self.near([instance.origin[0] for instance in self.load(scene, *words).instances], [x])
        self.rejects(scene, "night", "'Day'", words=("--scene", "night"), code=2)
        scene.doc |= {"scene": None, "scenes": []}
        self.assertEqual(len(self.load(scene).instances), 2)

    def test_z_up(self):
        self.near(self.load(triangle(translation=(0, 0, 3)), "--z-up").corners(), [(0, 3, 0), (1, 3, 0), (0, 3, -1)])

    def test_cameras(self):
        scene = triangle()
        scene.camera((1, 2, 3), (5, 2, 3), fov=30)
        scene.node(children=[scene.camera((0, 0, 1), (0, 0, 0), ortho_height=6)], scale=(2, 2, 2))
        first, second = self.load(scene).cameras
        self.near([first.eye, first.forward, first.up], [(1, 2, 3), (1, 0, 0), (0, 1, 0)])
        self.near([first.fov, first.ortho_height, second.ortho_height], [30, 0, 6])
        self.near([second.eye, second.forward], [(0, 0, 2), (0, 0, -1)])

    def test_lights(self):
        scene = triangle()
        scene.light("directional", direction=(0, -1, 0), color=(1, .5, 0), intensity=4)
        scene.light("point", (1, 2, 3), range=9)
        scene.light("spot", direction=(1, 0, 0), spot={"innerConeAngle": .2, "outerConeAngle": .5})
        sun, point, spot = self.load(scene).lights
        self.assertEqual([sun.kind, point.kind, spot.kind, point.range, spot.range], [0, 1, 2, 9, 0])
        self.near([sun.direction, sun.intensity, point.position, point.intensity, spot.direction],
                  [(0, -1, 0), (4, 2, 0), (1, 2, 3), (1, 1, 1), (1, 0, 0)])
        self.near(spot.cone, (.2, .5))
