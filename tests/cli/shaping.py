"""A floor seen from above, for the tests of wisps and volumes."""
from gltf import Gltf
from harness import Case, read_image

STAGE = """[camera]
eye = 0, 30, 0
target = 0, 0, 0
up = 0, 0, -1
fov = 60
[image]
size = 48x32
samples = 1
[sky]
color = 0
[sun]
direction = 0, 1, 0
irradiance = 3
shadows = off
"""
WISPS = """[fog]
height = 4
density = 0.4
sharpness = 0.3
color = 0.1
albedo = 0.9
wisp_height = 3
wisp_size = 8
wind = 2, 0, -1
"""
ON_GRID = ("--size", "640x360")


def volume(number, center, size, **keys):
    keys = {
        "center": center,
        "size": size,
        "model": "constant",
        "density": 0.3,
        "albedo": 0.5,
    } | keys
    return f"[volume{number}]\n" + "".join(
        f"{key} = {str(value).strip('()')}\n" for key, value in keys.items()
    )


def floor(**node):
    scene = Gltf()
    scene.quad((-200, 0, 200), (400, 0, 0), (0, 0, -400), **node)
    return scene


class Shapes(Case):
    def render(self, text, *words, scene=None, layer="transmittance"):
        (self.folder / "fog.ini").write_text(STAGE + text)
        self.brume(
            "render",
            (scene or floor()).write(self.folder / "scene.glb"),
            "--preset",
            "fog.ini",
            "--aovs",
            *words,
            "--validate",
            "-o",
            "out.exr",
        )
        return read_image(self.folder / "out.exr", layer)

    def last(self, layer, channels="RGB"):
        return read_image(self.folder / "out.exr", layer, channels)
