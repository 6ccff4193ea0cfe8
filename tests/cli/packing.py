"""Compresses test scenes with Draco's and meshopt's own tools."""
import json
import struct
import subprocess

import numpy as np

from gltf import Gltf


def hills(side=6):
    """A bumpy sheet, with normals, UVs and a texture."""
    x, y = (grid.ravel() for grid in np.meshgrid(*[np.linspace(0, 1, side)] * 2))
    normals = np.stack([np.sin(x), np.zeros_like(x), np.cos(x)], 1)
    cells = [row * side + column for row in range(side - 1) for column in range(side - 1)]
    indices = np.add.outer(cells, [0, 1, side + 1, 0, side + 1, side]).ravel()
    scene = Gltf()
    material = scene.material(texture=scene.texture([[(255, 0, 0)]]))
    scene.node(mesh=scene.mesh(np.stack([x, y, .2 * np.sin(5 * x + y)], 1), indices, material,
                               NORMAL=normals, TEXCOORD_0=np.stack([x, y], 1)))
    return scene


def read_glb(path):
    data, scene = path.read_bytes(), Gltf()
    size, = struct.unpack_from("<I", data, 12)
    scene.doc, scene.blob = json.loads(data[20:20 + size]), bytearray(data[28 + size:])
    return scene


def packed(scene, folder, tool, *flags):
    """`tool` is "gltfpack" or "draco_transcoder"."""
    subprocess.run([tool, "-i", scene.write(folder / "plain.glb"), "-o", folder / "packed.glb", *flags],
                   check=True, capture_output=True)
    result = read_glb(folder / "packed.glb")
    for name in "plain.glb", "packed.glb":
        (folder / name).unlink()
    return result
