"""A layer that follows the land, in the program."""
import numpy as np

from gltf import Gltf
from harness import write_image
from shaping import Shapes

MIST = """[camera]
eye = 0, 30, 70
target = 0, 0, 0
up = 0, 1, 0
fov = 40
[fog]
model = linear
sharpness = 0.03
height = 3
follow = 1
"""


def height_at(x, z):
    return 7 * np.sin(x / 22 + 1) * np.cos(z / 27)


def hills(scale=1, offset=(0, 0, 0), cells=96):
    x, z = np.meshgrid(*[np.linspace(-100, 100, cells + 1)] * 2)
    first = (np.arange(cells)[:, None] * (cells + 1) + np.arange(cells)).reshape(-1, 1)
    corners = first + (0, cells + 1, cells + 2, 0, cells + 2, 1)
    scene = Gltf()
    points = np.stack([x, height_at(x, z), z], -1).reshape(-1, 3)
    scene.node(mesh=scene.mesh(scale * points, corners.ravel()), translation=offset)
    return scene


def kept_between(start, ends):
    points = start + (ends - start) * ((np.arange(500) + 0.5) / 500)[:, None, None]
    depth = np.maximum(3 + height_at(points[..., 0], points[..., 2]) - points[..., 1], 0)
    return np.exp(-0.03 * depth.mean(0) * np.linalg.norm(ends - start, axis=-1))


def listed(numbers):
    return ",".join(map(str, numbers))


class Land(Shapes):
    def probe(self, *segments):
        lines = "".join(listed(ends) + "\n" for ends in segments)
        said = self.brume("probe", "scene.glb", "--preset", "fog.ini", stdin=lines).stdout
        return np.array(said.replace(",", " ").split(), float)[::3]

    def test_the_picture_and_probe_agree_with_a_march(self):
        for size, step in ("48x32", 1), ("640x360", 97):
            kept = self.render(MIST + "follow_smoothing = 0\n", "--size", size, scene=hills())
            seen = np.flatnonzero(self.last("", "Z") < 1e3)[::step]
            ends = self.last("position", "XYZ").reshape(-1, 3)[seen]
            wanted = kept_between(np.array([0, 30, 70]), ends)
            off = abs(kept.reshape(-1, 3)[seen, 0] - wanted)
            self.assertLess(off.mean(), 0.005)
            self.assertLess(off.max(), 0.05)
        probed = self.probe(*((0, 30, 70, *end) for end in ends[::50]))
        np.testing.assert_allclose(np.exp(-probed), wanted[::50], atol=0.01)

    def test_it_holds_at_any_size_and_far_from_the_origin(self):
        wanted = self.render(MIST, scene=hills())
        for scale, offset in (0.005, (0, 0, 0)), (500, (0, 0, 0)), (1, (3e6, 0, -2e6)):
            eye = listed(np.add(offset, np.multiply((0, 30, 70), scale)))
            words = "--eye", eye, "--target", listed(offset), "--set", f"fog.height={3 * scale}"
            words += "--set", f"fog.sharpness={0.03 / scale**2}"
            got = self.render(MIST, *words, scene=hills(scale, offset))
            self.assertLess(abs(got - wanted).max(), 0.02, scale)

    def test_a_house_does_not_lift_it_and_the_edge_is_no_cliff(self):
        scene = hills()
        scene.quad((-3, 15, 3), (6, 0, 0), (0, 0, -6))
        scene.quad((-3, 0, 3), (6, 0, 0), (0, 15, 0))
        self.render(MIST, scene=scene)
        ground, edge = height_at(0, 0), height_at(100, 0)
        column = 0.03 * 3**2 / 2
        depths = self.probe((0, 99, 0, 0, ground, 0), (150, 99, 0, 150, edge, 0))
        np.testing.assert_allclose(depths, column, rtol=0.3)
        self.render(MIST + "follow_smoothing = 0\n", scene=scene)
        self.assertAlmostEqual(self.probe((0, 99, 0, 0, 15, 0))[0], column, 3)

    def test_apply_refuses_it_but_levels_a_built_in_preset(self):
        write_image(self.folder / "in.exr", np.ones((4, 4, 3)))
        write_image(self.folder / "depth.exr", np.full((4, 4), 9))
        words = "apply", "in.exr", "--depth", "depth.exr", "-o", "out.exr"
        self.refused(*words, "--set", "fog.follow=1", naming="fog.follow", code=2)
        self.brume(*words, "--preset", "hill-mist", "--save-preset", "used.ini")
        self.assertNotRegex((self.folder / "used.ini").read_text(), r"\nfollow = (?!0\n)")
