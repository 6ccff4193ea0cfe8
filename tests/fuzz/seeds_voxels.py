"""seeds_voxels.py FOLDER: small .npy and .vdb grids, and damaged copies of a .vdb."""
import sys
from pathlib import Path

import numpy as np
import pyopenvdb as vdb

folder = Path(sys.argv[1])
values = np.arange(24).reshape(2, 3, 4)
for index, kind in enumerate(["<f2", ">f4", "<f8", "u1", ">i2", "?"]):
    np.save(folder / f"{index}.npy", values.astype(kind, order="CF"[index % 2]))

grid = vdb.FloatGrid()
grid.name = "density"
grid.fill((0, 0, 0), (9, 8, 7), 0.5)
vdb.write(str(folder / "grid.vdb"), [grid])
whole = np.fromfile(folder / "grid.vdb", "u1")
random = np.random.default_rng(1)
for index in range(24):
    damaged = whole.copy()
    damaged[random.integers(8, 1000 if index % 2 else len(whole), 3)] = random.integers(0, 256, 3)
    damaged.tofile(folder / f"{index}.vdb")
