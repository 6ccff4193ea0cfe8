"""Writes the scenes that brume and three.js both draw. All is unlit, so only the fog can differ."""
import itertools

import numpy as np

from gltf import Gltf

CORNERS = np.array(list(itertools.product((-.5, .5), repeat=3)))
FACES = [0, 1, 3, 0, 3, 2, 4, 6, 7, 4, 7, 5, 0, 4, 5, 0, 5, 1,
         2, 3, 7, 2, 7, 6, 0, 2, 6, 0, 6, 4, 1, 5, 7, 1, 7, 3]


def colonnade():
    """Posts under a beam, to cut a low sun into shafts."""
    scene = Gltf()
    stone = scene.material((.03, .02, .01), unlit=True)
    boxes = [((0, -.25, 0), (80, .5, 80)), ((0, 13, -12), (46, 2, 1)), ((9, 2, 6), (4, 4, 4))]
    boxes += [((x, 6, -12), (4, 12, 1)) for x in range(-21, 22, 7)]
    for center, size in boxes:
        scene.node(mesh=scene.mesh(CORNERS * size + center, FACES, stone))
    return scene


def panes():
    """Two of them, which overlap, before the colonnade and the sky."""
    scene = colonnade()
    for corner, color in ((-14, 0, 2), (1, .1, .1, .6)), ((-4, 1, 16), (.1, .3, 1, .5)):
        glass = scene.material(color, unlit=True, alphaMode="BLEND")
        scene.quad(corner, (14, 0, 0), (0, 16, 0), glass)
    return scene


def hill():
    """A mound on a plain, with a post that is too thin to be land."""
    scene = Gltf()
    earth = scene.material((.03, .02, .01), unlit=True)
    x, z = np.meshgrid(np.linspace(-60, 60, 41), np.linspace(-80, 40, 41))
    y = 14 * np.exp(-((x + 8) ** 2 + (z + 20) ** 2) / 500)
    cells = (np.arange(40)[:, None] * 41 + np.arange(40)).reshape(-1, 1)
    faces = (cells + [0, 41, 1, 1, 41, 42]).ravel().tolist()
    scene.node(mesh=scene.mesh(np.stack([x, y, z], -1).reshape(-1, 3), faces, earth))
    scene.node(mesh=scene.mesh(CORNERS * (2, 24, 2) + (12, 8, 0), FACES, earth))
    return scene


def signs():
    """Two bright ones, on the hill and before it, and a dark pane before the second."""
    scene = hill()
    for corner, color in ((-18, 11, -10), (1, .2, .1)), ((4, 6, 8), (.2, .6, 1)):
        scene.quad(corner, (8, 0, 0), (0, 4, 0), scene.material(color, unlit=True))
    # An unlit one would be among brume's sources of glow, and is not among three.js's.
    matte = scene.extension("KHR_materials_specular", specularFactor=0)
    pane = scene.material((0, 0, 0, .4), extensions=matte, alphaMode="BLEND")
    scene.quad((0, 1, 14), (7, 0, 0), (0, 12, 0), pane)
    return scene


def hall():
    """The colonnade and the eye, within walls and under a roof that has a wide gap."""
    scene = colonnade()
    stone = scene.material((.03, .02, .01), unlit=True)
    boxes = [((x, 10, 5), (1, 20, 61)) for x in (-25, 25)]
    boxes += [((0, 10, z), (51, 20, 1)) for z in (-25, 35)]
    boxes += [((0, 20, 17.5), (51, 1, 35)), ((0, 20, -16), (51, 1, 18))]
    for center, size in boxes:
        scene.node(mesh=scene.mesh(CORNERS * size + center, FACES, stone))
    return scene


hill().write("hill.glb")
hall().write("hall.glb")
colonnade().write("colonnade.glb")
panes().write("panes.glb")
signs().write("signs.glb")
