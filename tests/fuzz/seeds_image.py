"""seeds_image.py FOLDER: a small file of each format."""
import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "cli"))
from harness import write_image

folder = Path(sys.argv[1])
pixels = np.random.default_rng(0).random((2, 3, 4)).repeat(3, axis=1)
write_image(folder / "packed.hdr", pixels[..., :3])
write_image(folder / "flat.hdr", pixels[:, :4, :3])
write_image(folder / "turned.jpg", pixels[..., :3], "uint8", Orientation=6)
write_image(folder / "lossy.webp", pixels, "uint8")
write_image(folder / "layers.exr", pixels, names=["a.R", "a.G", "a.B", "a.Depth.Z"])
for channels in 1, 3, 4:
    write_image(folder / f"{channels}.png", pixels[..., :channels], "uint16")
    write_image(folder / f"{channels}.exr", pixels[..., :channels], "half")
    write_image(folder / f"{channels}.bmp", pixels[..., :channels], "uint8")
    for compression in "rle", "none":
        write_image(folder / f"{compression}{channels}.tga", pixels[..., :channels], "uint8",
                    compression=compression)
