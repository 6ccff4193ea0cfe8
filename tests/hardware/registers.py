"""What AMD's shader compiler makes of the fog pass for an RX 6800, as a table. It needs no GPU.

    python3 tests/hardware/registers.py BUILD [LOOK...]

With looks named, it lists each of their dispatches instead.
"""
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

LOOKS = {path.stem: path for path in sorted((Path(__file__).parent / "looks").glob("*.ini"))}
RADV = sorted(Path("/usr/share/vulkan/icd.d").glob("radeon_icd*.json"))


class Dispatch(NamedTuple):
    name: str
    registers: int
    scratch: int  # in bytes
    waves: int  # of 32 threads, that one SIMD can hold
    instructions: int

    @property
    def is_for_every_pixel(self) -> bool:
        return self.name.startswith("Fog (")


def dispatches(build: Path, look: Path, *more: str) -> list[Dispatch]:
    drivers = os.pathsep.join(map(str, RADV))
    amd = {"VK_ICD_FILENAMES": drivers, "VK_DRIVER_FILES": drivers,
           "RADV_FORCE_FAMILY": "navi21", "RADV_DEBUG": "nocache"}
    with tempfile.TemporaryDirectory() as folder:
        scene, exported = Path(folder, "floor.obj"), Path(folder, "look.json")
        scene.write_text("v -50 0 50\nv 50 0 50\nv 0 0 -50\nf 1 2 3\n")
        subprocess.run([build / "brume", "export", scene, "--preset", look, "-o", exported],
                       check=True)
        printed = subprocess.check_output([build / "tests/registers", exported, *more],
                                          text=True, env=os.environ | amd)
    found = []
    for name, *fields in (line.split("\t") for line in printed.splitlines()):
        values = dict(field.split("=") for field in fields)
        keys = "VGPRs", "Scratch size", "Subgroups per SIMD", "Instructions"
        found.append(Dispatch(name, *(int(values[key]) for key in keys)))
    return found


def print_row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def print_head(*cells: str) -> None:
    print_row(*cells)
    print("|---" * len(cells) + "|")


def print_summary(build: Path) -> None:
    print_head("look", "every pixel: registers", "instructions", "any dispatch: registers",
               "instructions", "waves", "scratch")
    for name, look in LOOKS.items():
        each = dispatches(build, look)
        pixel = [dispatch for dispatch in each if dispatch.is_for_every_pixel]
        print_row(f"`{name}`", max(d.registers for d in pixel), max(d.instructions for d in pixel),
                  max(d.registers for d in each), max(d.instructions for d in each),
                  min(d.waves for d in each), max(d.scratch for d in each))


def main() -> None:
    if len(sys.argv) < 2 or not set(sys.argv[2:]) <= set(LOOKS):
        sys.exit(f"{__doc__}The looks are {', '.join(LOOKS)}.")
    build = Path(sys.argv[1]).resolve()
    if len(sys.argv) == 2:
        return print_summary(build)
    print_head("look", *Dispatch._fields)
    for name in sys.argv[2:]:
        for dispatch in dispatches(build, LOOKS[name]):
            print_row(f"`{name}`", *dispatch)


if __name__ == "__main__":
    main()
