#!/usr/bin/python3
"""Draws the pictures of the valley and the density curves in docs/images with the built program.

    docs/make_images.py [NAME...]

With no NAME it draws them all. BRUME names the program, if it is not build/brume. Needs OpenImageIO,
cwebp and webpmux for "valley", and for "bounces" the target benchmark_trace.
"""
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import OpenImageIO as oiio

DOCS = Path(__file__).resolve().parent
BRUME = os.environ.get("BRUME", DOCS.parent / "build/brume")
MOST_BYTES, MOST_TUTORIAL_BYTES, MOST_LOOP_BYTES = 250_000, 100_000, 2_000_000
MODELS = ("constant", "linear", "rational", "exponential", "uniform", "height", "custom")

# A closer view of the village, in deeper fog than the default's.
MODEL_VIEW = ("--size", "480x270", "--eye", "-110,125,430", "--target", "-50,72,0", "--fov", "30",
              "--height", "76", "--sharpness", "0.0003", "--set", "fog.falloff=16", "--set", "fog.range=100",
              "--set", "fog.wisp_height=0")
GALLERY = ("--size", "800x450", "--preset")
PICTURES = {
    "sunrise": (*GALLERY, "sunrise"),
    "night-street": (*GALLERY, "night-street", "--set", "scene.camera=1"),
    "underwater": (*GALLERY, "underwater", "--set", "scene.camera=2"),
    "sea-of-cloud": (*GALLERY, "sea-of-cloud"),
    "hill-mist": (*GALLERY, "hill-mist"),
    "fog-bow": (*GALLERY, "fog-bow"),
    "tutorial-models": ("--size", "640x360", "--model", "constant", "--compare", "exponential"),
    **{f"model-{model}": (*MODEL_VIEW, "--model", model, "--density", 0.001 if model == "uniform" else 0.006)
       for model in MODELS},
}
# Dimmer lamps and sky let the windows' own halos show.
DARK_STREET = ("scene.camera=1", "fog2.density=0.09", "fog2.sharpness=0.02", "lamps.scale=0.04", "sky.intensity=0.15",
               "sun.irradiance=0", "image.exposure=2.3")
# Only what the path tracer has too.
TRACED = ("fog.dimming=1", "fog2.dimming=1", "sky.clouds=0", "sky.sun_glow=0", "lamps.scale=0")


def rendered(*words):
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([BRUME, "render", *map(str, words), "--samples", "24", "-o", f"{folder}/out.png"], check=True)
        return oiio.ImageBuf(f"{folder}/out.png").get_pixels(oiio.UINT8)


def draw_glow():
    view = ("--size", "640x400", "--preset", "night-street", *(word for key in DARK_STREET for word in ("--set", key)))
    without, glowing = (rendered(*view, "--set", f"scattering.glow={on}") for on in ("off", "on"))
    write_jpeg(oiio.ImageBuf(np.hstack([without, np.full_like(without[:, :4], 255), glowing])), "glow")


def draw_tutorial_light():
    """The tutorial's preset, as each of its blocks is added."""
    blocks = re.findall(r"```ini\n(.*?)```", (DOCS / "tutorial.md").read_text(), re.S)
    with tempfile.TemporaryDirectory() as folder:
        preset, panels = Path(folder, "look.ini"), []
        for count in range(1, len(blocks) + 1):
            preset.write_text("".join(blocks[:count]))
            panels.append(rendered("--size", "340x240", "--preset", preset))
            panels[-1][:, [0, -1]] = 255
    write_jpeg(oiio.ImageBuf(np.hstack(panels)), "tutorial-light")


def draw_loop(frames=60, overlap=20, milliseconds=90, speed=2.5):
    """The wind never comes back to where it was, so the end fades into the start."""
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([BRUME, "render", "--size", "960x540", "--samples", "8", "--set", "image.dither=off",
                        "--frames", str(frames + overlap), "--fps", str(1000 / milliseconds / speed),
                        "-o", f"{folder}/%d.png"], check=True)
        film = np.array([oiio.ImageBuf(f"{folder}/{i}.png").get_pixels(oiio.UINT8)[..., :3]
                         for i in range(frames + overlap)])
        share = np.linspace(0, 1, overlap + 2)[1:-1, None, None, None]
        film[:overlap] = np.round(share * film[:overlap] + (1 - share) * film[frames:])
        write_loop(film[:frames], milliseconds, folder)


def write_loop(film, milliseconds, folder):
    """Later frames hold the whole band that moves. WebP's own differences leave blocks in mist."""
    top = int(np.flatnonzero(np.ptp(film, axis=0).max((1, 2)) > 12)[0]) // 16 * 16
    path = DOCS / "images/valley.webp"
    for quality in range(90, 0, -4):
        parts = []
        for i, frame in enumerate(film):
            row = top if i else 0
            oiio.ImageBuf(frame[row:]).write(f"{folder}/part.png")
            subprocess.run(["cwebp", "-quiet", "-q", str(quality), "-sns", "80", f"{folder}/part.png",
                            "-o", f"{folder}/{i}.webp"], check=True)
            parts += ["-frame", f"{folder}/{i}.webp", f"+{milliseconds}+0+{row}"]
        subprocess.run(["webpmux", *parts, "-loop", "0", "-o", path], check=True)
        if path.stat().st_size <= MOST_LOOP_BYTES:
            return


def draw_bounces(width=340, height=240, paths=96):
    """Once, every bounce and the path tracer. `apply` gives all three the same tone map."""
    with tempfile.TemporaryDirectory() as folder:
        def run(*words):
            subprocess.run(list(map(str, words)), cwd=folder, check=True)

        run(BRUME, "render", "--preset", "valley-mist", "--size", f"{width}x{height}", "--save-preset", "view.ini",
            *(word for key in TRACED for word in ("--set", key)), "-o", "every.exr")
        run(BRUME, "render", "--preset", "view.ini", "--set", "scattering.multiple=off", "-o", "once.exr")
        run(Path(BRUME).parent / "tests/benchmark_trace", "view.ini", paths, "traced.exr")
        panels = [oiio.ImageBuf(f"{folder}/{name}.exr").get_pixels()[..., :3] for name in ("once", "every", "traced")]
        print(f"once and every bounce have {panels[0].mean() / panels[2].mean():.0%} and "
              f"{panels[1].mean() / panels[2].mean():.0%} of the path tracer's light")
        oiio.ImageBuf(np.hstack(panels)).write(f"{folder}/all.exr")
        np.save(f"{folder}/depth.npy", np.ones((height, 3 * width), "f4"))
        run(BRUME, "apply", "all.exr", "--depth", "depth.npy", "--model", "off", "--set", "image.tonemap=soft",
            "-o", "all.png")
        pixels = oiio.ImageBuf(f"{folder}/all.png").get_pixels(oiio.UINT8)
    pixels[:, [width - 1, width, 2 * width - 1, 2 * width]] = 255
    write_jpeg(oiio.ImageBuf(pixels), "bounces")


def write_jpeg(picture, name):
    path = DOCS / "images" / f"{name}.jpg"
    picture.specmod().attribute("jpeg:subsampling", "4:4:4")
    for quality in range(92, 0, -2):
        picture.specmod().attribute("Compression", f"jpeg:{quality}")
        if not picture.write(str(path)):
            sys.exit(picture.geterror())
        if path.stat().st_size < (MOST_TUTORIAL_BYTES if name.startswith("tutorial") else MOST_BYTES):
            return


def densities(model, depths):
    """With D = S = 1. A level segment of length 1 has the density for its optical depth."""
    done = subprocess.run([BRUME, "probe", "--model", model, "--density", "1", "--sharpness", "1",
                           "--set", "fog.falloff=0.7", "--set", "fog.range=5"], check=True, text=True,
                          stdout=subprocess.PIPE, input="".join(f"0 {-x} 0 1 {-x} 0\n" for x in depths))
    return [float(line.split()[0]) for line in done.stdout.splitlines()]


def curve_panel(index, model):
    """Depth runs down and density to the right, as the fog lies in the pictures."""
    left, plane, across, down = 50 + 120 * index, 110, 64, 40
    depths = [i / 50 + 1e-6 for i in range(-100, 200)]
    points = " ".join(f"{left + across * density:.1f},{plane + down * x:.1f}"
                      for x, density in zip(depths, densities(model, depths)) if density <= 1.6)
    top, bottom = plane - 2 * down, plane + 4 * down
    fill = f"{left},{top} {points} {points.split()[-1].split(',')[0]},{bottom} {left},{bottom}"
    return (f'<text x="{left}" y="20" font-weight="bold">{model}</text>'
            f'<polygon points="{fill}" fill="#d5e3f2"/>'
            f'<path d="M{left} {top}V{bottom}" stroke="#888"/>'
            f'<path d="M{left + across} {top}V{bottom}" stroke="#888" stroke-dasharray="2 4"/>'
            f'<polyline points="{points}" fill="none" stroke="#1d5a9c" stroke-width="2"/>'
            f'<text x="{left}" y="288" text-anchor="middle">0</text>'
            f'<text x="{left + across}" y="288" text-anchor="middle">D</text>')


def draw_curves():
    marks = [f'<text x="42" y="{114 + 40 * x}" text-anchor="end">{label}</text>'
             for x, label in ((0, "plane"), (1, "D/S"), (2, "2 D/S"), (3, "3 D/S"))]
    (DOCS / "images/densities.svg").write_text("\n".join([
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 870 300" font-family="sans-serif" font-size="13">',
        '<rect width="870" height="300" fill="#fff"/>', *marks,
        *(curve_panel(index, model) for index, model in enumerate(MODELS)),
        '<path d="M46 110H860" stroke="#c2571a" stroke-dasharray="6 4"/>', "</svg>\n"]))


if __name__ == "__main__":
    known = ["valley", *PICTURES, "densities", "bounces", "glow", "tutorial-light"]
    for wanted in sys.argv[1:] or known:
        if wanted not in known:
            sys.exit(f"{wanted}: is not one of {', '.join(known)}")
        if wanted == "valley":
            draw_loop()
        elif wanted == "densities":
            draw_curves()
        elif wanted == "bounces":
            draw_bounces()
        elif wanted == "glow":
            draw_glow()
        elif wanted == "tutorial-light":
            draw_tutorial_light()
        else:
            write_jpeg(oiio.ImageBuf(rendered(*PICTURES[wanted])), wanted)
