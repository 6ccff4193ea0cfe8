"""OBJ, FBX, PLY and STL."""
import os
import struct

import numpy as np

from fbx import Fbx, record, settings
from gltf import png
from loading import (BLEND, LINES, MASK, METALLIC_ROUGHNESS, NORMAL, POINTS, TRIANGLE, TRIANGLES, LoadCase, linear)

OBJ = "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 0 1\nvn 0 0 1\nusemtl paint\nf 1/1/1 2/2/1 3/3/1\n"


def ply(encoding, faces=((0, 1, 2),), vertex_count=3):
    header = (f"ply\nformat {encoding} 1.0\nelement vertex {vertex_count}\n" +
              "".join(f"property float {axis}\n" for axis in "xyz") +
              "".join(f"property uchar {channel}\n" for channel in ("red", "green", "blue")) +
              (f"element face {len(faces)}\nproperty list uchar int vertex_indices\n" if faces else "") + "end_header\n")
    rows = [("3f3B", *point, 255, 128, 0) for point in TRIANGLE] + [(f"B{len(face)}i", len(face), *face) for face in faces]
    if encoding == "ascii":
        return (header + "".join(" ".join(map(str, row)) + "\n" for _, *row in rows)).encode()
    return header.encode() + b"".join(struct.pack("<>"["big" in encoding] + code, *row) for code, *row in rows)


def binary_stl(count=1):
    return b"solid, as some exporters begin".ljust(80) + struct.pack("<I12fH", count, 0, 0, 0, *TRIANGLE.ravel(), 0)


class SavedAnotherWay(LoadCase):
    def test_text_in_utf16(self):
        self.file(png([[(1, 2, 3)]]), "\u00e9\U0001f332.png")
        stl = "solid a\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 0\nendloop\nendfacet\nendsolid a\n"
        for mark, encoding in ("\ufeff", "utf-16-le"), ("\ufeff", "utf-16-be"):
            self.file((mark + "newmtl paint\nmap_Kd \u00e9\U0001f332.png\n").encode(encoding), "a.mtl")
            for text in stl, ply("ascii").decode(), "mtllib a.mtl\n" + OBJ:
                loaded = self.load((mark + text).encode(encoding))
                self.near(loaded.corners(), TRIANGLE)
            self.near(loaded.texels(), (1, 2, 3, 255))
        self.rejects(OBJ.encode("utf-16")[:-1], "UTF-16 text is cut short")
        for text in OBJ, '{"asset": {}}':
            self.rejects(text.encode("utf-16-le"), "byte-order mark")
        self.file("newmtl paint\n".encode("utf-16-le"), "a.mtl")
        self.rejects("mtllib a.mtl\n" + OBJ, "a.mtl", "byte-order mark")

    def test_binary_that_starts_like_utf16(self):
        self.near(self.load(self.file(b"a\0" + binary_stl()[2:] + b"more", "a.stl")).corners(), TRIANGLE)

    def test_a_file_that_ends_early_gives_what_it_holds(self):
        for encoding in "ascii", "binary_little_endian", "binary_big_endian":
            cloud = ply(encoding, faces=(), vertex_count=6)
            for data in cloud, cloud + b"1 2":
                self.near(self.load(data, warnings=["3 of its 6 of 'vertex'"]).corners(), TRIANGLE)
            mesh = ply(encoding, faces=((0, 1, 2), (2, 1, 0)))[:-3]
            self.near(self.load(mesh, warnings=["1 of its 2 of 'face'"]).corners(), TRIANGLE)
            self.rejects(ply(encoding, faces=(), vertex_count=7), "promises 7")
            self.rejects(ply(encoding, vertex_count=4), "promises 4")
        self.near(self.load(self.file(binary_stl(2), "a.stl"), warnings=["1 of its 2 triangles"]).corners(), TRIANGLE)


class Obj(LoadCase):
    def painted(self, mtl, *words, **options):
        self.file("newmtl paint\n" + mtl + "\n", "my paints.mtl")
        return self.load(self.file("mtllib my paints.mtl\n" + OBJ, "a.obj"), *words, **options)

    def test_vertices(self):
        loaded = self.painted("")
        self.near(loaded.corners(), TRIANGLE)
        self.near(loaded.attribute("normals"), [(0, 0, 1)] * 3)
        self.near(loaded.attribute("uv0"), [(0, 1), (1, 1), (0, 0)])
        self.near(self.painted("", "--z-up").corners()[2], (0, 0, -1))

    def test_spellings(self):
        for name, text in ("A.OBJ", OBJ), ("a.glb", OBJ), ("a", OBJ), ("b.obj", "\ufeff" + OBJ.replace("\n", "\r\n")):
            self.near(self.load(self.file(text, name)).corners(), TRIANGLE)

    def test_numbers_as_people_and_programs_write_them(self):
        rest = "\nv 1 0 0\nv 0 1 0\nv 9 9 9\nvt .25\nvn .6 0 .8\n  f 1/1/1 2/1/1 3/1/1 # last\n"
        for vertex in ("v .5 -2 3", "v +.5 -2. .3e1", "v 0.5 \u22122 3", " \tv 0.5\u00a0-2 3", "v 0.5 -2 3 # 4 of them",
                       "v 0.5 \\\r\n-2 3", "v 0,5 -2 3"):
            with self.subTest(vertex):
                loaded = self.load("# made by hand\n" + vertex + rest)
                self.near(loaded.corners(), [(.5, -2, 3), (1, 0, 0), (0, 1, 0)])
        self.near(loaded.attribute("uv0"), [(.25, 1)] * 3)
        self.near(loaded.attribute("normals"), [(.6, 0, .8)] * 3)
        self.near(self.load("v 0 0 0 1 0 1 .5\np 1\n").attribute("colors"), (1, 0, 1, 1))
        self.near(self.painted("Kd .5").material().base_color, (.5, .5, .5, 1))
        self.rejects("#\r\nv 1 2" + rest, "line 2", "2 numbers")
        self.rejects("v 1 O 3" + rest, "line 1", "'O'")

    def test_polygons_lines_and_points(self):
        loaded = self.load("v 0 0 0\nv 2 0 0\nv 2 2 0\nv 1 0.5 0\nv 0 2 0\nf 1 2 3 4 5\nl 1 3\np 2\n")
        self.assertEqual([(p.topology, len(p.indices), len(p.positions)) for p in loaded.primitives],
                         [(TRIANGLES, 9, 5), (LINES, 2, 2), (POINTS, 1, 1)])
        a, b, c = loaded.corners().reshape(3, 3, 3).transpose(1, 0, 2)
        self.near(abs(np.cross(b - a, c - a)).sum() / 2, 2.5)

    def test_a_material_lasts_from_one_object_to_the_next(self):
        self.file("newmtl paint\nKd 1 0 0\n", "a.mtl")
        loaded = self.load("mtllib a.mtl\no first\n" + OBJ + "o second\nf 3 2 1\n")
        self.near([loaded.material(i).base_color for i in range(2)], [(1, 0, 0, 1)] * 2)
        self.near(loaded.corners(1), TRIANGLE[::-1])

    def test_vertex_colors(self):
        loaded = self.load("v 0 0 0 1 .2 0\nv 1 0 0 1 .2 0\nv 0 1 0 1 .2 0\nf 1 2 3\n".replace(" .", " 0."))
        self.near(loaded.attribute("colors") * loaded.material().base_color, [(1, linear(51), 0, 1)] * 3)

    def test_factors(self):
        material = self.painted("Kd 0.8 0.4 0.2\nKe 2 1 0\nNs 250\nd 0.5").material()
        self.near([*material.base_color[0], *material.emissive[0], material.roughness, material.metallic],
                  [.8, .4, .2, .5, 2, 1, 0, .5, 0])
        self.assertEqual(material.alpha_mode, BLEND)
        material = self.painted("Ns 250\nPr 0.2\nPm 0.9").material()
        self.near([material.roughness, material.metallic], [.2, .9])

    def test_maps(self):
        for name, texels in {"maps/red one": [(200, 0, 0)], "cut": [(0, 0, 0), (255, 255, 255)], "grey": [(60, 60, 60)],
                             "pale": [(180, 180, 180)], "normals": [(128, 128, 255)]}.items():
            self.file(png([texels]), name + ".png")
        loaded = self.painted("Kd 0 0 0\nmap_Kd maps\\red one.png\nmap_d cut.png\nmap_Pr grey.png\nmap_Pm pale.png\n"
                              "map_Bump -bm 1 normals.png")
        self.near(loaded.texels() * loaded.material().base_color[0], [(200, 0, 0, 0), (200, 0, 0, 255)])
        self.near(loaded.texels(METALLIC_ROUGHNESS)[0, 0, 1:3], (60, 180))
        self.near(loaded.texels(NORMAL), (128, 128, 255, 255))
        self.assertEqual((loaded.material().alpha_mode, len(loaded.images)), (MASK, 3))
        self.assertEqual(self.painted("map_Bump grey.png").images, [])
        self.assertEqual(self.painted("map_d grey.png").material().alpha_mode, BLEND)

    def test_missing_files_are_warnings(self):
        self.near(self.painted("Kd 1 0 0\nmap_Kd gone.png", warnings=["gone.png"]).material().base_color, (1, 0, 0, 1))
        os.mkfifo(self.folder / "pipe.mtl")
        for name in "gone.mtl", "pipe.mtl":
            self.near(self.load(f"mtllib {name}\n" + OBJ, warnings=[name]).corners(), TRIANGLE)

    def test_confine(self):
        self.file("newmtl paint\nKd 1 0 0\n", "private.mtl")
        path = self.file("mtllib ../private.mtl\n" + OBJ, "upload/a.obj")
        self.near(self.load(path).material().base_color, (1, 0, 0, 1))
        self.assertGreater(self.load(path, "--confine", warnings=["--confine"]).material().base_color[0][1], 0)

    def test_a_bad_index(self):
        self.rejects(OBJ + "f 1 2 9\n", "index")


class PlyAndStl(LoadCase):
    def test_ply(self):
        for encoding in "ascii", "binary_little_endian", "binary_big_endian":
            for faces, topology in ([(0, 1, 2)], TRIANGLES), ([], POINTS):
                loaded = self.load(ply(encoding, faces))
                self.assertEqual(loaded.primitives[0].topology, topology)
                self.near(loaded.corners(), TRIANGLE)
                self.near(loaded.attribute("colors") * loaded.material().base_color, [(1, linear(128), 0, 1)] * 3)

    def test_binary_data_that_starts_like_the_end_of_a_line(self):
        header, body = ply("binary_little_endian").split(b"end_header\n")
        for start in b"\n\n", b"\n\r", b"\n\f", b"\r\n\n":
            self.near(self.load(header + b"end_header" + start + body[1:]).corners(), TRIANGLE)

    def test_damaged_ply(self):
        for encoding in "ascii", "binary_little_endian":
            self.rejects(ply(encoding)[:-3], "'face'")
            self.rejects(ply(encoding, [(0, 1, 7)]), "index 7")
            self.rejects(ply(encoding).replace(b"float y", b"real y"), "line 5")
            self.rejects(ply(encoding).split(b"end_header")[0], "end_header")

    def test_stl(self):
        text = ("solid a\nfacet normal 0 0 0\nouter loop\n" + "".join(f"vertex {x} {y} {z}\n" for x, y, z in TRIANGLE) +
                "endloop\nendfacet\nendsolid a\n")
        for content in text, text.upper(), binary_stl(), binary_stl() + b"\r\n":
            loaded = self.load(content)
            self.near(loaded.corners(), TRIANGLE)
            self.assertIsNone(loaded.primitives[0].normals)


class FbxFiles(LoadCase):
    def both(self, fbx, *words):
        return [self.load(content, *words) for content in (fbx.text(), fbx.binary())]

    def test_axes_and_units(self):
        fbx = Fbx(UpAxis=2, UpAxisSign=1, FrontAxis=1, FrontAxisSign=-1, CoordAxis=0, CoordAxisSign=1, UnitScaleFactor=10.)
        fbx.triangle(fbx.model(Lcl_Translation=(0, 0, 30)), 10 * TRIANGLE)
        for loaded in self.both(fbx) + self.both(fbx, "--z-up"):
            self.near(loaded.corners(), [(0, 3, 0), (1, 3, 0), (0, 3, -1)])

    def test_a_shared_mesh_with_an_embedded_texture(self):
        fbx = Fbx()
        first, second = fbx.model(), fbx.model(Lcl_Translation=(5, 0, 0))
        fbx.link(fbx.triangle(first, TRIANGLE), second)
        material = fbx.add("Material", "", settings(), parent=first)
        fbx.link(material, second)
        name = record("RelativeFilename", "C:\\art\\wood.png")
        texture = fbx.add("Texture", "", name, settings(), parent=material, slot="DiffuseColor")
        fbx.add("Video", "Clip", name, settings(), record("Content", png([[(1, 2, 3)]])), parent=texture)
        for loaded in self.both(fbx):
            self.assertEqual((len(loaded.primitives), len(loaded.instances)), (1, 2))
            self.near(loaded.texels(), (1, 2, 3, 255))

    def test_cameras_and_lights(self):
        fbx = Fbx()
        fbx.triangle(fbx.model(), TRIANGLE)
        fbx.add("NodeAttribute", "Camera", settings(FieldOfView=90., AspectWidth=2., AspectHeight=1.),
                parent=fbx.model("Camera", Lcl_Translation=(0, 0, 4), Lcl_Rotation=(0, 90, 0)))
        fbx.add("NodeAttribute", "Light", settings(LightType=2, Color=(1, .5, 0), Intensity=300., InnerAngle=30., OuterAngle=60.),
                parent=fbx.model("Light", Lcl_Translation=(0, 7, 0)))
        for loaded in self.both(fbx):
            camera, light = loaded.cameras[0], loaded.lights[0]
            self.near([camera.eye, camera.forward, light.position, light.direction, light.intensity],
                      [(0, 0, 4), (0, 0, -1), (0, 7, 0), (0, -1, 0), (3, 1.5, 0)])
            self.near([np.tan(np.radians(camera.fov / 2)), *light.cone], [.5, np.pi / 12, np.pi / 6])

    def test_an_animated_skin(self):
        fbx = Fbx()
        bone = fbx.bone(fbx.triangle(fbx.model(Lcl_Translation=(5, 0, 0)), TRIANGLE), 1, (5, 0, 0))
        fbx.animate(bone, "Lcl Translation", "d|Z", 0, 6)
        for loaded in self.both(fbx, "--time", 1):
            self.near(loaded.corners(), [(5, 0, 0), (6, 0, 3), (5, 1, 0)])

    def test_an_animated_blend_shape(self):
        fbx = Fbx()
        channel = fbx.blend_shape(fbx.triangle(fbx.model(), TRIANGLE), 2, (0, 0, 4))
        fbx.animate(channel, "DeformPercent", "d|DeformPercent", 0, 100)
        for loaded in self.both(fbx, "--time", .5):
            self.near(loaded.corners(), [(0, 0, 0), (1, 0, 0), (0, 1, 1)])

    def test_cut_short(self):
        fbx = Fbx()
        fbx.triangle(fbx.model(), TRIANGLE)
        for content in fbx.binary()[:24], fbx.binary()[:-60], fbx.text()[:200]:
            self.rejects(content)
