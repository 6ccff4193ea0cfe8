"""Writes small FBX files for tests, as text or binary. A record is (name, properties, children)."""
import base64
import struct
import zlib

import numpy as np

SECOND = 46_186_158_000


class Long(int):
    """Stored in 64 bits, as ids and times are."""


def record(name, *properties, children=()):
    return name, properties, children


def settings(**values):
    def entry(name, value):
        if isinstance(value, tuple):
            return record("P", name, "Vector3D", "", "A", *map(float, value))
        return record("P", name, {Long: "KTime", int: "int", float: "double"}[type(value)], "", "A", value)

    return record("Properties70", children=[entry(name.replace("_", " "), value) for name, value in values.items()])


def as_text(records):
    def text(value):
        if isinstance(value, np.ndarray):
            return f"*{value.size} {{\na: {','.join(map(str, value.ravel()))}\n}}"
        if isinstance(value, bytes):
            return f', "{base64.b64encode(value).decode()}"'
        return '"' + "::".join(reversed(value.split("\0\1"))) + '"' if isinstance(value, str) else str(value)

    return "".join(f"{name}: {', '.join(map(text, properties))}" +
                   (f" {{\n{as_text(children)}}}\n" if children else "\n") for name, properties, children in records)


def as_binary(records, at):
    def binary(value):
        if isinstance(value, np.ndarray):
            data = zlib.compress(value.tobytes())
            kind = {"float64": b"d", "float32": b"f", "int32": b"i", "int64": b"l"}[value.dtype.name]
            return kind + struct.pack("<III", value.size, 1, len(data)) + data
        if isinstance(value, (str, bytes)):
            kind, data = (b"S", value.encode()) if isinstance(value, str) else (b"R", value)
            return kind + struct.pack("<I", len(data)) + data
        kind, code = {Long: (b"L", "<q"), int: (b"I", "<i"), float: (b"D", "<d")}[type(value)]
        return kind + struct.pack(code, value)

    out = b""
    for name, properties, children in records:
        data = b"".join(map(binary, properties))
        start = at + len(out) + 13 + len(name) + len(data)
        inner = as_binary(children, start) if children else b""
        out += struct.pack("<IIIB", start + len(inner), len(properties), len(data), len(name)) + name.encode() + data + inner
    return out + bytes(13)


class Fbx:
    """In metres, with Y up, unless `global_settings` says otherwise."""

    def __init__(self, **global_settings):
        self.settings = {"UnitScaleFactor": 100.} | global_settings
        self.objects, self.links = [], []

    def add(self, kind, subclass, *children, parent=None, slot=None):
        own = Long(len(self.objects) + 100)
        self.objects.append(record(kind, own, f"{kind}{own}\0\1{kind}", subclass,
                                   children=[record("Version", 232), *children]))
        if parent is not None:
            self.link(own, parent, slot)
        return own

    def link(self, child, parent, slot=None):
        self.links.append(record("C", "OP", child, parent, slot) if slot else record("C", "OO", child, Long(parent)))

    def model(self, subclass="Mesh", parent=0, **values):
        return self.add("Model", subclass, settings(**values), parent=parent)

    def triangle(self, model, points):
        def layer(kind, mapping, reference, name, values):
            return record(kind, 0, children=[record("Name", ""), record("MappingInformationType", mapping),
                                             record("ReferenceInformationType", reference), record(name, values)])

        layers = [layer("LayerElementUV", "ByPolygonVertex", "Direct", "UV", np.array([0., 0, 1, 0, 0, 1])),
                  layer("LayerElementMaterial", "AllSame", "IndexToDirect", "Materials", np.int32([0]))]
        uses = [record("LayerElement", children=[record("Type", kind), record("TypedIndex", 0)]) for kind, *_ in layers]
        return self.add("Geometry", "Mesh", record("Vertices", np.array(points, float)),
                        record("PolygonVertexIndex", np.int32([0, 1, ~2])), *layers,
                        record("Layer", 0, children=uses), parent=model)

    def bone(self, geometry, vertex, mesh_origin=(0, 0, 0)):
        """At the origin, and carrying one vertex."""
        bone, place = self.model("LimbNode"), np.eye(4)
        place[3, :3] = mesh_origin
        self.link(bone, self.add(
            "Deformer", "Cluster", record("Indexes", np.int32([vertex])), record("Weights", np.ones(1)),
            record("Transform", place), record("TransformLink", np.eye(4)),
            parent=self.add("Deformer", "Skin", parent=geometry)))
        return bone

    def blend_shape(self, geometry, vertex, offset):
        channel = self.add("Deformer", "BlendShapeChannel",
                           parent=self.add("Deformer", "BlendShape", parent=geometry))
        self.add("Geometry", "Shape", record("Indexes", np.int32([vertex])),
                 record("Vertices", np.array(offset, float)), record("Normals", np.zeros(3)), parent=channel)
        return channel

    def animate(self, target, slot, channel, first, last):
        """From `first` to `last` over two seconds, as a clip of its own."""
        layer = self.add("AnimationLayer", "", parent=self.add("AnimationStack", "", settings(LocalStop=Long(2 * SECOND))))
        node = self.add("AnimationCurveNode", "", settings(), parent=layer)
        self.link(node, target, slot)
        self.add("AnimationCurve", "", record("KeyTime", np.int64([0, 2 * SECOND])),
                 record("KeyValueFloat", np.float32([first, last])), parent=node, slot=channel)

    def records(self):
        return [record("FBXHeaderExtension", children=[record("FBXVersion", 7400)]),
                record("GlobalSettings", children=[settings(**self.settings)]),
                record("Objects", children=self.objects), record("Connections", children=self.links)]

    def text(self):
        return "; FBX 7.4.0 project file\n" + as_text(self.records())

    def binary(self):
        return b"Kaydara FBX Binary  \0\x1a\0" + struct.pack("<I", 7400) + as_binary(self.records(), 27)
