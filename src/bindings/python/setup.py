"""Builds the module with the project's own CMake files, so it needs the whole checkout."""
import os
import re
import shlex
import shutil
import subprocess
import tempfile
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parents[3]
# The package reads no image but a sky's. OpenEXR's threads would not survive a fork.
LEFT_OUT = "DEFLATE JPEG OPENEXR RENDERDOC STB WEBP".split()


class BuildWithCMake(build_ext):
    def build_extension(self, ext: Extension) -> None:
        if not shutil.which("cmake"):
            raise SystemExit("brume needs CMake and the packages that docs/building.md lists")
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", str(os.cpu_count() or 1))
        with tempfile.TemporaryDirectory() as build:
            subprocess.run(["cmake", "-S", ROOT, "-B", build, "-DBRUME_PYTHON=ON",
                            "-DBRUME_PROGRAM=OFF", "-DBRUME_INSTALL=OFF",
                            *(f"-DBRUME_WITH_{name}=OFF" for name in LEFT_OUT),
                            *shlex.split(os.environ.get("CMAKE_ARGS", ""))], check=True)
            subprocess.run(["cmake", "--build", build, "--config", "Release", "--parallel", jobs,
                            "--target", "brume_python"], check=True)
            target = Path(self.get_ext_fullpath(ext.name))
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(Path(build, "brume_python.module"), target)


def version() -> str:
    header = (ROOT / "src/include/brume/fog.h").read_text(encoding="utf-8")
    return ".".join(re.findall(r"^#define BRUME_VERSION_[A-Z]+ (\d+)$", header, re.MULTILINE))


setup(version=version(), ext_modules=[Extension("brume._module", [])],
      cmdclass={"build_ext": BuildWithCMake})
