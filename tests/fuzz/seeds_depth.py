"""seeds_depth.py FOLDER: small .npy and PFM files."""
import sys
from pathlib import Path

import numpy as np

folder = Path(sys.argv[1])
values = np.array([[0, 1, 2], [90, 0, 7]])
for index, kind in enumerate(["<f2", ">f4", "<f8", np.longdouble, "u1", ">i2", "<u4", ">i8"]):
    array = values.astype(kind, order="CF"[index % 2])
    with open(folder / f"{index}.npy", "wb") as file:
        np.lib.format.write_array(file, array[None] if index % 3 else array, (index % 3 + 1, 0))
(folder / "grey.pfm").write_bytes(b"Pf\n3 2\n-1.0\n" + values.astype("<f4").tobytes())
(folder / "rgb.pfm").write_bytes(b"PF\r\n# note\r\n3 2\r\n1\r\n" + values.repeat(3).astype(">f4").tobytes())
