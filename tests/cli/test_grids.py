"""Volumes that are filled from a file, in the program. test_voxels.py has the readers."""
import numpy as np
import pyopenvdb as vdb

from harness import read_image
from shaping import Shapes, volume

FROM_ABOVE = ("--set", "camera.ortho_height=8", "--size", "8x8")


def write_vdb(path, values, first=(0, 0, 0), matrix=np.eye(4)):
    grid = vdb.FloatGrid()
    grid.copyFromArray(np.asarray(values, "f4"), ijk=first)
    grid.name = "density"
    grid.transform = vdb.createLinearTransform(np.asarray(matrix, float).tolist())
    vdb.write(str(path), [grid])


class Grids(Shapes):
    def probe(self, text, segments, *words):
        (self.folder / "fog.ini").write_text(text)
        lines = "".join(" ".join(map(str, np.ravel(ends))) + "\n" for ends in segments)
        said = self.brume("probe", "--preset", "fog.ini", *words, stdin=lines).stdout
        return np.array(said.split(), float)[::3]

    def test_two_arrays_hide_and_shade_the_ground_by_their_columns(self):
        rng = np.random.default_rng(1)
        left, right = rng.uniform(0, 1, (4, 5, 8)), rng.uniform(0, 1e6, (4, 3, 8))
        np.save(self.folder / "left.npy", left)
        np.save(self.folder / "right.npy", right)
        text = volume(1, (-2, 9, 0), (4, 5, 8), grid="left.npy")
        text += volume(2, (2, 9, 0), (4, 3, 8), grid="right.npy", density=3e-7)
        kept = self.render(text, *FROM_ABOVE, "--save-preset", "saved.ini")[..., 0]
        wanted = np.exp(-0.3 * np.concatenate([left.sum(1), right.sum(1) / 1e6]).T)
        np.testing.assert_allclose(kept, wanted, atol=0.02)
        lit = self.last("clear")[..., 0]
        np.testing.assert_allclose(lit / wanted, (lit / wanted).mean(), rtol=0.1)
        self.brume("render", "scene.glb", "--preset", "saved.ini", "--aovs", "-o", "again.exr")
        np.testing.assert_array_equal(read_image(self.folder / "again.exr"), self.last(""))

    def test_a_grid_shades_the_ground_however_soft_its_edge(self):
        np.save(self.folder / "ramp.npy", np.linspace(0, 2, 16)[:, None, None] * np.ones((2, 2)))
        for edge in dict(model="linear"), dict(model="exponential", density=1e5):
            text = volume(1, (0, 9, 0), (16, 4, 16), grid="ramp.npy", sharpness=0.4, **edge)
            # The depth in the box integrates to 4 down each pixel's column.
            wanted = np.exp(-0.4 * 4 * np.linspace(0, 2, 16)[4:12]) * np.ones((8, 1))
            np.testing.assert_allclose(self.render(text, *FROM_ABOVE)[..., 0], wanted, atol=0.02)
            lit = self.last("clear")[..., 0] / wanted
            np.testing.assert_allclose(lit, lit.mean(), rtol=0.05)

    def test_a_vdb_lies_where_its_own_transform_puts_it(self):
        rng = np.random.default_rng(2)
        values = rng.uniform(0.1, 1, (3, 4, 5))
        turns = [np.linalg.qr(rng.normal(size=(3, 3)))[0] for _ in range(3)]
        for axes in *turns, -turns[0], np.eye(3)[::-1], np.eye(3)[[2, 0, 1]]:
            matrix = np.eye(4)
            matrix[:3, :3], matrix[3, :3] = axes * [[0.5], [1], [2]], (7, -3, 2)
            write_vdb(self.folder / "smoke.vdb", values, (10, 0, -2), matrix)
            rows = [[(-9, y, z - 2, 1), (29, y, z - 2, 1)] for y, z in ((0, 0), (3, 1), (1, 4))]
            got = self.probe("[volume]\ngrid = smoke.vdb\n", (rows @ matrix)[..., :3])
            np.testing.assert_allclose(got, 0.5 * values.sum(0)[(0, 3, 1), (0, 1, 4)], rtol=2e-3)

    def test_a_sequence_plays_and_each_frame_keeps_its_place(self):
        for number, height in (7, 2), (8, 3), (10, 6):
            write_vdb(self.folder / f"smoke_{number:03}.vdb", np.full((2, height, 2), number))
        text, ways = "[volume]\ngrid = smoke_###.vdb\ngrid_fps = 2\n", [(0, -9, 0, 0, 9, 0)]
        ways.append((0, -9, 0, 0, 1.5, 0))
        for time, number, height in (0, 7, 2), (0.5, 8, 3), (1.2, 8, 3), (99, 10, 6):
            got = self.probe(text, ways, "--time", time)
            np.testing.assert_allclose(got, (number * height, number * 2), rtol=1e-3)

    def test_what_cannot_be_drawn_is_refused_by_its_key(self):
        np.save(self.folder / "puff.npy", np.ones((2, 2, 2)))
        np.save(self.folder / "hole.npy", -np.ones((2, 2, 2)))
        for name, code, cause in (
            ("puff.npy", 2, "volume2.center"),
            ("hole.npy", 1, "negative"),
            ("none_#.vdb", 1, "none_#.vdb"),
        ):
            said = self.brume("probe", "--set", f"volume2.grid={name}", code=code).stderr
            self.assertIn("volume2.grid", said)
            self.assertIn(cause, said)
