"""Density grids, as NumPy and OpenVDB write them."""
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

import numpy as np
import pyopenvdb as vdb


def grid_of(values, name="density", first=(0, 0, 0), kind=None):
    grid = vdb.FloatGrid()
    grid.copyFromArray(np.asarray(values, "f4"), ijk=first)
    grid.name = name
    if kind:
        grid.gridClass = kind
    return grid


class Grids(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.path = Path(folder.name) / "grid.npy"  # the content tells the format
        self.values = np.random.default_rng(1).integers(1, 100, (19, 5, 11))

    def write(self, *grids):
        vdb.write(str(self.path), list(grids))

    def dump(self):
        return subprocess.run([os.environ["VOXELS_DUMP"], self.path], capture_output=True)

    def read(self):
        """The values as [x, y, z], and the rows of the transform if it is placed."""
        done = self.dump()
        self.assertEqual(done.returncode, 0, done.stderr)
        head = np.frombuffer(done.stdout[:128])
        values = np.frombuffer(done.stdout[128:], "f4").reshape(head[:3].astype(int), order="F")
        return values, head[4:].reshape(4, 3) if head[3] else None

    def refused(self, words):
        done = self.dump()
        self.assertEqual(done.returncode, 1)
        self.assertRegex(done.stderr.decode(), f"^brume: .*grid.npy: .*{words}.*\n$")

    def test_arrays_of_each_type_and_order(self):
        for kind in "<f2", ">f4", "<f4", "<f8", "u1", ">i2", "<i8", "?":
            for order in "CF":
                array = self.values.astype(kind, order=order)
                np.save(self.path, array[..., None] if kind == "u1" else array)
                values, placed = self.read()
                np.testing.assert_array_equal(values, array)
                self.assertIsNone(placed)

    def test_bad_arrays(self):
        for bad, words in (-.5, r"negative \(-0.5\)"), (np.nan, ".*NaN"), (1e300, "infinite"):
            array = self.values.astype(float)
            array[17, 2, 9] = bad
            np.save(self.path, array)
            self.refused(rf"\[17, 2, 9\] is {words}")
        for array, words in ((self.values[0], r"\(5, 11\).*three axes"),
                             (self.values[:0], "no cells"),
                             (self.values * 1j, "floats or integers"),
                             (np.ones((2049, 1, 1)), "too large")):
            np.save(self.path, array)
            self.refused(words)
        for side, words in (640, "truncated"), (641, "large.*641 x 641"), (1 << 32, "too large"):
            with open(self.path, "wb") as file:
                header = dict(descr="<f4", fortran_order=False, shape=(side,) * 3)
                np.lib.format.write_array_header_1_0(file, header)
            self.refused(words)
        self.path.write_text("smoke")
        self.refused("not a .vdb file or a .npy array")

    def test_the_active_box_fills_the_grid_where_the_transform_puts_it(self):
        grid = grid_of(self.values, first=(-30, 4, 100))
        grid.fill((-8, 8, 104), (7, 23, 119), 2.5)  # tiles
        grid.transform = vdb.createLinearTransform(
            [[0, .2, 0, 0], [-.3, 0, 0, 0], [0, .1, .5, 0], [7, 8, 9, 1]])
        grid.saveFloatAsHalf = True
        self.write(grid_of([[[5]]], "smoke", kind="fog volume"), grid, vdb.Vec3SGrid())
        expected = np.zeros((38, 20, 20), "f4")
        expected[:19, :5, :11], expected[22:, 4:, 4:] = self.values, 2.5
        values, placed = self.read()
        np.testing.assert_array_equal(values, expected)
        for cell in (0, 0, 0), (37, 3, 19):
            in_cube = (np.array(cell) + .5) / expected.shape - .5
            index = tuple(map(float, np.add(cell, (-30, 4, 100))))
            np.testing.assert_allclose([*in_cube, 1] @ placed, grid.transform.indexToWorld(index))

    def test_without_that_name_it_takes_the_only_grid_of_fog(self):
        surface = vdb.createLevelSetSphere(4)
        for name in "", "cloud":
            self.write(surface, grid_of([[[9]]], "temperature"), grid_of(self.values, name))
            np.testing.assert_array_equal(self.read()[0], self.values)
        self.write(grid_of([[[0]]]))
        np.testing.assert_array_equal(self.read()[0], [[[0]]])

    def test_bad_vdb_files(self):
        surface = vdb.createLevelSetSphere(4)
        surface.name = "density"
        self.write(surface, grid_of([[[9]]], "temperature"))
        self.refused(r"no grid of floats named density.*'density' \(a level set\), 'temperature'")
        self.write(grid_of([[[1]]], "a"), grid_of([[[1]]], "b"))
        self.refused("'a'.*'b'")
        self.write(grid_of([[[1, -2]]], first=(-7, 8, 9)))
        self.refused(r"\[-7, 8, 10\] is negative")
        wide = grid_of([[[1]]])
        wide.getAccessor().setValueOn((900, 900, 900), 1)
        self.write(wide)
        self.refused("too large.*901 x 901 x 901")

        self.write(grid_of(self.values))
        whole = self.path.read_bytes()
        for length in 30, 200, len(whole) // 2, len(whole) - 1:
            self.path.write_bytes(whole[:length])
            self.refused("truncated")
        # A name of 4 GB.
        self.path.write_bytes(whole.replace(b"\7\0\0\0density", b"\7\0\0\xf0density"))
        self.refused("damaged")
