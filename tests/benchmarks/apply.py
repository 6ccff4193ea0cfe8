"""apply.py BUILD_FOLDER [speed] [refine] [memory] [large]: the figures of docs/apply.md.

speed:  a batch against decoding and encoding the same files, in alternating runs.
refine: completing the holes, and --refine, against a plain run, for one image and for a batch.
memory: the peak of a batch against that of one ten times as long.
large:  the peak for one image of 50 megapixels.
"""
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "cli"))
from harness import write_image
from street import Street

BUILD = Path(sys.argv[1]).resolve()
ROUNDS = 3
PLAIN = ["--holes", "sky"]
# The image's name and type, then the depth map's.
PNG = "a.png", "uint8", "z.png", "uint16"
PNG16 = "a.png", "uint16", "z.png", "uint16"
JPEG = "a.jpg", "uint8", "z.png", "uint16"
HALF = "a.exr", "half", "z.exr", "float"
FLOAT = "a.exr", "float", "z.exr", "float"


def cloud(random, height, width):
    """Noise with a photograph's spectrum, about 0 with a deviation of 1."""
    frequency = np.hypot(np.fft.fftfreq(height)[:, None], np.fft.rfftfreq(width)) + 1 / width
    values = np.fft.irfft2(np.fft.rfft2(random.normal(size=(height, width))) / frequency ** 1.3)
    return ((values - values.mean()) / values.std()).astype(np.float32)


def write_pair(folder, kinds, repeats=(1, 1)):
    """A street's depth, with sky above, in metres times 256. 2048x1024 is Cityscapes' size."""
    random = np.random.default_rng(0)
    light, tint, relief = (cloud(random, 1024, 2048) for _ in range(3))
    pixels = np.dstack([.4 + .12 * light + shift * tint for shift in (.03, 0, -.03)])
    pixels += random.normal(0, .003, pixels.shape)
    ground = 1800 / np.maximum(np.arange(1024, dtype=np.float32)[:, None] - 512, 1e-3)
    z = np.minimum(ground, 90 * np.exp(np.round(relief) + relief / 50))
    z = np.where(z < 250, z * 256, 0) / (65535 if kinds[3] == "uint16" else 1)
    return (write_image(folder / kinds[0], np.tile(pixels, (*repeats, 1)), kinds[1]),
            write_image(folder / kinds[2], np.tile(z, repeats), kinds[3]))


def link_batch(folder, pair, count):
    """Returns the words for apply, and those for transcode."""
    words = []
    for side in "in", "z", "out":
        (folder / side).mkdir(parents=True)
    for i in range(count):
        for side, target in zip(("in", "z"), pair):
            words.append(folder / side / f"{i}{target.suffix}")
            words[-1].symlink_to(target)
        words.append(folder / "out" / f"{i}{pair[0].suffix}")
    return ([BUILD / "brume", "apply", folder / "in", "--depth", folder / "z", "--depth-scale", str(1 / 256), "-o", folder / "out"],
            [BUILD / "tests/benchmark_transcode", *words])


def measure(words):
    """Seconds on the clock, seconds of the processors, and the peak resident size in MB."""
    start = time.perf_counter()
    # A child of this process would start from this process's own peak.
    said = subprocess.run(["/usr/bin/time", "-f", "%U %S %M", *words], check=True, capture_output=True, text=True)
    user, system, peak = map(float, said.stderr.splitlines()[-1].split())
    return time.perf_counter() - start, user + system, peak * 1024 / 1e6


def speed(folder):
    print(f"Images of 2048x1024 on {len(os.sched_getaffinity(0))} cores; medians of {ROUNDS} rounds")
    for index, (kinds, count) in enumerate(((PNG, 24), (PNG16, 8), (HALF, 8), (JPEG, 24))):
        fogged, plain = link_batch(folder / str(index), write_pair(folder, kinds), count)
        rounds = [(measure(fogged + PLAIN), measure(plain)) for _ in range(ROUNDS)]
        clock, processors = ([a[i] / b[i] for a, b in rounds] for i in (0, 1))
        print(f"{count} {kinds[0][2:]} {kinds[1]}: {statistics.median(clock):.2f} times the codecs "
              f"({min(clock):.2f} to {max(clock):.2f}; {statistics.median(processors):.2f} in processor time), "
              f"{statistics.median(a[0] for a, _ in rounds) / count * 1e3:.0f} ms an image", flush=True)


def refine(folder):
    for name, shape, count in ("stereo", (1024, 2048), 6), ("laser", (375, 1242), 24):
        street = Street(shape)
        grain = cloud(np.random.default_rng(0), *shape)[..., None] * ~street.is_sky[..., None]
        noise = np.random.default_rng(0).normal(0, .003, shape + (3,))
        pair = (write_image(folder / "a.png", street.light ** (1 / 2.2) * np.exp(grain / 5) + noise, "uint8"),
                write_image(folder / "z.png", np.minimum(getattr(street, name)() * 256 / 65535, 1), "uint16"))
        for images in 1, count:
            words = link_batch(folder / f"{name}{images}", pair, images)[0] + ["--depth-max", "255"]
            rounds = [[measure(words + more)[1] for more in (PLAIN, [], ["--refine"])] for _ in range(ROUNDS)]
            completed, refined = (statistics.median(times[i] / times[0] for times in rounds) for i in (1, 2))
            print(f"{images} of {shape[1]}x{shape[0]}, {name}: {completed:.1f} times a plain run's processor time, "
                  f"and {refined:.1f} with --refine (the limit is 6)", flush=True)


def memory(folder):
    pair = write_pair(folder, PNG)
    for count in 12, 120:
        print(f"{count} images: {measure(link_batch(folder / str(count), pair, count)[0] + PLAIN)[2]:.0f} MB", flush=True)


def large(folder):
    for index, kinds in enumerate((PNG, PNG16, FLOAT)):
        words = link_batch(folder / str(index), write_pair(folder, kinds, (6, 4)), 1)[0]
        seconds, _, peak = measure(words + ["--holes", "fill"])
        print(f"8192x6144 {kinds[0][2:]} {kinds[1]}: {peak:.0f} MB, {seconds:.1f} s", flush=True)


for part in speed, refine, memory, large:
    if part.__name__ in sys.argv[2:] or len(sys.argv) == 2:
        with tempfile.TemporaryDirectory() as scratch:
            part(Path(scratch))
