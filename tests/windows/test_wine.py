"""The zip for Windows, under Wine and on Linux's driver, against the Linux program."""
import os
import shutil
import subprocess
import tempfile
import zipfile
from pathlib import Path

import numpy as np

from desktop import PRESET, Screen, Window, yard
from harness import ROOT, Case, read_image, write_image
from outside import true_picture

WORK = ROOT / "build-windows"
WINE, SERVER = "/usr/lib/wine/wine64", "/usr/lib/wine/wineserver64"
SCENE, LOOK = "cour pavée.glb", "brume légère.ini"
LINEAR_BUTTON = 255, 132


class Wine(Case):
    @classmethod
    def setUpClass(cls):
        top = tempfile.TemporaryDirectory()
        cls.addClassCleanup(top.cleanup)
        # No one legacy code page holds all of these letters.
        cls.home = Path(top.name) / "Été à Łódź 霧"
        with zipfile.ZipFile(WORK / "brume-windows.zip") as archive:
            archive.extractall(cls.home)
        cls.installed = cls.home / "brume-windows"
        cls.program = cls.installed / "bin/brume.exe"
        cls.screen = Screen()
        cls.addClassCleanup(cls.screen.close)
        cls.screen.env |= {"WINEPREFIX": f"{top.name}/wine", "WINEDEBUG": "-all",
                           "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe=",
                           "LC_ALL": "C.UTF-8"}
        os.mkdir(cls.screen.env["WINEPREFIX"])
        quiet = dict(env=cls.screen.env, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        subprocess.run([SERVER, "--persistent"], check=True, **quiet)
        cls.addClassCleanup(subprocess.run, [SERVER, "--wait"], **quiet)
        cls.addClassCleanup(subprocess.run, [SERVER, "--kill"], **quiet)
        subprocess.run([WINE, "wineboot"], check=True, **quiet)

    def setUp(self):
        self.folder = self.home / self._testMethodName
        self.folder.mkdir()
        yard().write(self.folder / SCENE)
        # As Notepad once saved text.
        (self.folder / LOOK).write_text(PRESET, encoding="utf-16", newline="\r\n")

    def wine(self, *words, program=None, **options):
        return self.brume(program or self.program, *words, program=WINE, env=self.screen.env,
                          **options)

    def same_picture(self, name, *words):
        """Windows gets its output's whole path, with a drive and backslashes."""
        self.brume(*words, "-o", f"linux {name}")
        self.wine(*words, "-o", "Z:" + str(self.folder / name).replace("/", "\\"))
        expected = read_image(self.folder / f"linux {name}")
        self.assertGreater(expected.std(), .02)
        np.testing.assert_array_equal(read_image(self.folder / name), expected)

    def test_it_needs_only_the_libraries_of_windows(self):
        headers = subprocess.check_output(["x86_64-w64-mingw32-objdump", "-p", self.program])
        needed = {line.split()[-1].lower() for line in headers.decode().splitlines()
                  if "DLL Name" in line}
        self.assertIn("kernel32.dll", needed)
        system = "advapi32", "gdi32", "imm32", "kernel32", "msvcrt", "shell32", "user32"
        self.assertLessEqual(needed, {f"{name}.dll" for name in system})

    def test_render(self):
        for name in "vue é.png", "vue é.jpg", "vue é.exr":
            self.same_picture(name, "render", SCENE, "--preset", LOOK)
        self.same_picture("vue é.png", "render", SCENE, "--preset", LOOK, "--model", "linear")

    def test_errors_name_the_file_and_an_input_is_never_replaced(self):
        done = self.wine("render", "absent é.glb", "-o", "a.png", code=1)
        self.assertIn("absent é.glb", done.stderr)
        before = (self.folder / LOOK).read_bytes()
        done = self.wine("export", "--preset", LOOK, "--to", "json", "-o", LOOK.upper(), code=2)
        self.assertIn("input", done.stderr)
        self.assertEqual((self.folder / LOOK).read_bytes(), before)

    def test_probe(self):
        words = "probe", "--preset", LOOK
        segments = "0 6 14 0 2 0\r\n1 -3 2 40 9 -5\r\n"
        expected = np.array(self.brume(*words, stdin=segments).stdout.split(), float)
        self.assertGreater(expected.max(), 0)
        for flags, tolerance in ((), 1e-12), (("--gpu",), 1e-4):
            got = self.wine(*words, *flags, stdin=segments).stdout.split()
            np.testing.assert_allclose(np.array(got, float), expected, tolerance)

    def test_apply(self):
        random = np.random.default_rng(1)
        write_image(self.folder / "profondeur é.exr", random.uniform(2, 40, (24, 32)), names=["Z"])
        for kind in "jpg", "webp":
            write_image(self.folder / f"été.{kind}", random.random((24, 32, 3)), "uint8")
            self.same_picture(f"{kind} é.png", "apply", f"été.{kind}", "--depth",
                              "profondeur é.exr", "--preset", LOOK)

    def test_apply_to_a_folder(self):
        random = np.random.default_rng(1)
        for name in "vues é", "loin é":
            (self.folder / name).mkdir()
        for name in "à", "霧":
            write_image(self.folder / f"vues é/{name}.png", random.random((24, 32, 3)), "uint8")
            np.save(self.folder / f"loin é/{name}.npy", random.uniform(2, 40, (24, 32)))
        self.brume("apply", "vues é", "--depth", "loin é", "--preset", LOOK, "-o", "linux")
        self.wine("apply", "vues é\\", "--depth", ".\\loin é", "--preset", LOOK, "-o", "é\\è\\")
        for name in "à.png", "霧.png":
            np.testing.assert_array_equal(read_image(self.folder / "é/è" / name),
                                          read_image(self.folder / "linux" / name))

    def test_export(self):
        for target in "json", "glsl", "hlsl", "wgsl", "c":
            words = "export", "--preset", LOOK, "--to", target
            self.brume(*words, "-o", "linux")
            self.wine(*words, "-o", "é")
            self.assertEqual((self.folder / "é").read_bytes(), (self.folder / "linux").read_bytes())

    def test_the_example_host_builds_against_it(self):
        build = WORK / "host"
        shutil.rmtree(build, ignore_errors=True)
        prefix = {"BRUME_WINDOWS_PREFIX": str(WORK / "prefix")}
        self.brume("-S", self.installed / "share/doc/brume/examples/host", "-B", build,
                   "-G", "Ninja", "--toolchain", ROOT / "cmake/MinGW.cmake",
                   f"-Dbrume_DIR={self.installed}/lib/cmake/brume", program="cmake", env=prefix)
        self.brume("--build", build, "--target", "host", program="cmake")
        self.wine("picture.ppm", program=shutil.copy(build / "host.exe", self.folder))
        expected, inner = true_picture()
        got = 255 * read_image(self.folder / "picture.ppm")
        self.assertLess(abs(got - expected)[inner].max(), 1)

    def open(self, *words):
        window = Window(self.screen, self.folder, SCENE, "--preset", LOOK, *words,
                        launcher=[WINE], program=self.program)
        self.addCleanup(window.close)
        return window

    def test_keys_1_to_4_show_what_linux_renders(self):
        window = self.open("--panel", "off")
        for key, model in enumerate(["constant", "linear", "rational", "exponential"], 1):
            self.brume("render", SCENE, "--preset", LOOK, "--model", model, "-o", "linux.png")
            window.press(key)
            window.until_titled(model)
            window.until_shows(read_image(self.folder / "linux.png"))
        self.assertEqual(window.saved_settings()["fog"]["model"], "exponential")
        window.escape()
        self.assertEqual(window.said(), "")

    def test_the_panel_takes_a_click(self):
        window = self.open("--size", "640x480", "--samples", 1)
        window.until_titled("exponential")
        window.until(lambda: window.click(*LINEAR_BUTTON) or "linear" in window.title(), "a click")
        window.escape()
