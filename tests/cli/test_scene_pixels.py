"""What a scene file says reaches the picture. Each pixel is one unit square of the plane z = 0."""
import numpy as np

from gltf import CLAMP, MIRROR, Gltf, png
from harness import Case, read_image
from loading import linear

RED, GREEN, BLUE, WHITE, BLACK = (1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 1), (0, 0, 0)
X, Y = np.eye(3)[:2]
PRESET = """
[camera]
eye = 4, 4, 10
target = 4, 4, 0
ortho_height = 8
[image]
size = 8x8
samples = 1
[sky]
color = 0, 0, 0
[sun]
irradiance = 0, 0, 0
[fog]
model = off
"""


class Pixels(Case):
    def render(self, path, *words):
        """Indexed by y, then x."""
        (self.folder / "grid.ini").write_text(PRESET)
        self.brume("render", path, "--preset", "grid.ini", "--validate", "-o", "out.exr", *words)
        return read_image(self.folder / "out.exr")[::-1]

    def near(self, got, expected):
        np.testing.assert_allclose(got, expected, atol=.01)

    def test_textures(self):
        scene, strip = Gltf(), [[(255, 0, 0), (0, 255, 0)]]

        def row(y, use, **attributes):
            attributes.setdefault("TEXCOORD_0", [(0, 0), (4, 0), (4, 0), (0, 0)])
            scene.node(mesh=scene.quad_mesh(y * Y, 8 * X, Y, scene.material(texture=use, unlit=True), **attributes))

        plain = scene.texture(strip)
        row(0, plain)
        row(1, scene.texture(strip, wrapS=CLAMP))
        row(2, scene.texture(strip, wrapS=MIRROR))
        row(3, {"index": plain, "extensions": scene.extension("KHR_texture_transform", offset=(.5, 0), scale=(.5, 1))})
        row(4, {"index": plain, "texCoord": 1}, TEXCOORD_1=[(.75, 0)] * 4)
        row(5, scene.texture([[(128, 128, 128)]]), COLOR_0=[(1, .5, 0)] * 4)
        scene.quad(6 * Y, 8 * X, 2 * Y, scene.material(texture=scene.texture([[(0, 0, 255)], [(255, 255, 255)]]), unlit=True))
        self.near(self.render(scene.write(self.folder / "a.glb")), [
            [RED, GREEN] * 4, [RED] + [GREEN] * 7, [RED, GREEN, GREEN, RED] * 2, [GREEN, GREEN, RED, RED] * 2,
            [GREEN] * 8, [linear(128) * np.array((1, .5, 0))] * 8, [WHITE] * 8, [BLUE] * 8])

    def test_geometry_and_animation(self):
        scene = Gltf()
        white = scene.material(unlit=True)
        square = scene.quad_mesh(0 * X, X, Y, white)
        scene.node(mesh=square, translation=3 * X, scale=(-1, 1, 1))
        scene.node(mesh=square, extensions=scene.extension(
            "EXT_mesh_gpu_instancing", attributes={"TRANSLATION": scene.accessor([Y, Y + 4 * X])}))
        scene.node(mesh=scene.mesh([(0, 2.5, 0), (8, 2.5, 0)], material=white, mode=1))
        slider, joint = scene.node(mesh=square), scene.node()
        morphed = scene.node(mesh=scene.quad_mesh(4 * Y, X, Y, white, targets=[{"POSITION": [0 * X, 4 * X, 4 * X, 0 * X]}]))
        scene.node(skin=scene.add("skins", joints=[joint]), mesh=scene.quad_mesh(
            5 * Y, X, Y, white, JOINTS_0=scene.accessor(np.zeros((4, 4)), "u1"), WEIGHTS_0=[(1, 0, 0, 0)] * 4))
        scene.animation((slider, "translation", [0, 2], [3 * Y, 3 * Y + 6 * X]), (morphed, "weights", [0, 2], [0, 1]),
                        (joint, "translation", [0, 2], [0 * X, 14 * X]))
        scene.quad(6 * Y, X, Y, scene.material(BLACK, emissiveFactor=(.25, .25, .25), extensions=scene.extension(
            "KHR_materials_emissive_strength", emissiveStrength=4)))
        lit = ["..#.....", "#...#...", "########", "...#....", "###.....", ".......#", "#.......", "........"]
        self.near(self.render(scene.write(self.folder / "a.gltf"), "--time", 1)[..., 0],
                  [[cell == "#" for cell in row] for row in lit])

    def test_hidden_triangles_that_are_seen_edge_on(self):
        """Each lies on a line through a pixel's centre, which it may cover once its corners are snapped."""
        random = np.random.default_rng(1)
        centres = np.stack(np.meshgrid(range(8), range(8)), -1).reshape(64, 1, 2) + .5
        along = np.array([[-1], [1], [0]]) + random.integers(-30, 30, (64, 3, 1)) / 64
        corners = np.dstack([centres + along * random.integers(-16, 17, (64, 1, 2)) / 16,
                             -random.integers(1, 4, (64, 3, 1))]).reshape(-1, 3)
        # Among many smaller triangles, they are drawn as occluders too.
        for mode, smaller in ("OPAQUE", 0), ("OPAQUE", 1000), ("MASK", 0), ("BLEND", 0):
            with self.subTest(mode=mode, smaller=smaller):
                scene = Gltf()
                scene.quad(0 * X, 8 * X, 8 * Y, scene.material(GREEN, unlit=True))
                scene.node(mesh=scene.mesh([*corners, *[corners[0]] * 3 * smaller],
                                           material=scene.material(RED, alphaMode=mode, doubleSided=True)))
                off = abs(self.render(scene.write(self.folder / "a.glb")) - np.array(GREEN[:3])).max(-1)
                self.assertLess(off.max(), 1.01)
                # Mesa 26 gives one of them a finite depth, which lies before the quad.
                self.assertLessEqual((off > .01).sum(), 1)

    def test_a_point_cloud(self):
        (self.folder / "cloud.ply").write_text(
            "ply\nformat ascii 1.0\nelement vertex 2\nproperty float x\nproperty float y\nproperty float z\n"
            "property uchar red\nproperty uchar green\nproperty uchar blue\nend_header\n"
            "1.5 1.5 0 255 0 0\n6.5 5.5 0 0 0 255\n")
        picture = self.render("cloud.ply")
        self.near([picture[1, 1], picture[5, 6], picture[5, 1]], [RED, BLUE, BLACK])

    def test_a_textured_obj_that_is_z_up(self):
        (self.folder / "glow.png").write_bytes(png([[(0, 0, 255)], [(255, 0, 0)]]))
        (self.folder / "a.mtl").write_text("newmtl glow\nmap_Ke glow.png\n")
        (self.folder / "a.obj").write_text("mtllib a.mtl\nusemtl glow\nv 0 0 0\nv 8 0 0\nv 8 0 2\nv 0 0 2\n"
                                           "vt 0 0\nvt 0 1\nf 1/1 2/1 3/2 4/2\n")
        self.near(self.render("a.obj", "--up", "z")[:3, 4], [RED, BLUE, BLACK])
