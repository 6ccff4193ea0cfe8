"""Loads scenes without drawing them, through the program that SCENE_DUMP names."""
import json
import os
import resource
import subprocess
from types import SimpleNamespace

import numpy as np

from gltf import Gltf
from harness import ROOT, Case

SCENE_DUMP = os.environ.get("SCENE_DUMP", ROOT / "build/tests/scene_dump")
TRIANGLE = np.array([(0, 0, 0), (1, 0, 0), (0, 1, 0)], float)
TRIANGLES, LINES, POINTS = range(3)
BASE_COLOR, METALLIC_ROUGHNESS, NORMAL, OCCLUSION, EMISSIVE = range(5)
OPAQUE, MASK, BLEND = range(3)


def triangle(**node):
    scene = Gltf()
    scene.node(mesh=scene.mesh(TRIANGLE), **node)
    return scene


def turn(axis, degrees):
    """As a quaternion."""
    half = np.radians(degrees) / 2
    return [*np.multiply(axis, np.sin(half)), np.cos(half)]


def linear(byte):
    encoded = np.asarray(byte) / 255
    return np.where(encoded <= .04045, encoded / 12.92, ((encoded + .055) / 1.055) ** 2.4)


class Scene(SimpleNamespace):
    def basis(self, instance=0):
        placed = self.instances[instance]
        return np.array([placed.x, placed.y, placed.z])

    def attribute(self, name, instance=0):
        """One row for each index."""
        primitive = self.primitives[self.instances[instance].primitive]
        return np.array(getattr(primitive, name))[primitive.indices]

    def corners(self, instance=0):
        """In the world."""
        return self.attribute("positions", instance) @ self.basis(instance) + self.instances[instance].origin

    def material(self, instance=0):
        return self.materials[self.primitives[self.instances[instance].primitive].material]

    def texels(self, slot=BASE_COLOR, instance=0):
        index = self.material(instance).textures[slot].image
        assert index >= 0, "the slot has no image"
        image = self.images[index]
        return np.frombuffer(bytes.fromhex(image.bytes), np.uint8).reshape(image.height, image.width, 4)


def cap():
    """256 MiB and two seconds of processor time. The sanitizers need their address space."""
    resource.setrlimit(resource.RLIMIT_CPU, (20, 20) if "SANITIZED" in os.environ else (2, 2))
    if "SANITIZED" not in os.environ:
        resource.setrlimit(resource.RLIMIT_DATA, (256 << 20, 256 << 20))


class LoadCase(Case):
    def file(self, content, name="scene.glb"):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if isinstance(content, Gltf):
            return content.write(path)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def dump(self, source, *words, code=0, **options):
        path = source if isinstance(source, os.PathLike) else self.file(source)
        done = subprocess.run([SCENE_DUMP, path, *map(str, words)], capture_output=True, text=True,
                              errors="replace", timeout=120, **options)
        self.assertEqual(done.returncode, code, done.stderr)
        return path, done

    def load(self, source, *words, warnings=()):
        """`source` is a path, a Gltf or a file's content. Each of `warnings` is part of a line."""
        _, done = self.dump(source, *words)
        lines = done.stderr.splitlines()
        self.assertEqual(len(lines), len(warnings), done.stderr)
        for line, part in zip(lines, warnings):
            self.assertIn(part, line)
        return Scene(**vars(json.loads(done.stdout, object_hook=lambda fields: SimpleNamespace(**fields))))

    def rejects(self, source, *parts, words=(), code=1):
        """Under the cap, with one line that names the file and holds each of `parts`."""
        path, done = self.dump(source, *words, code=code, preexec_fn=cap)
        self.assertEqual(len(done.stderr.splitlines()), 1, done.stderr)
        self.assertNotIn("out of memory", done.stderr)
        for part in (path.name, *parts):
            self.assertIn(part, done.stderr)

    def near(self, got, expected, tolerance=1e-6):
        np.testing.assert_allclose(np.squeeze(got), np.squeeze(expected), rtol=0, atol=tolerance)
