"""brume render when things go wrong: no earlier file is ever lost."""
import signal
import subprocess
import time

from gltf import Gltf
from harness import BRUME, FULL_DISK, Case, read_image, write_image

SMALL = ("wall.glb", "--size", "64x64", "--samples", "1")
NO_DRIVER = {"VK_ICD_FILENAMES": "/absent.json", "VK_DRIVER_FILES": "/absent.json"}


class Faults(Case):
    def setUp(self):
        super().setUp()
        self.scene = Gltf()
        self.scene.quad((-1, -1, 0), (2, 0, 0), (0, 2, 0), self.scene.material())
        self.scene.write(self.folder / "wall.glb")
        (self.folder / "out.png").write_text("earlier")

    def fails_cleanly(self, *words, **options):
        before = {path: path.read_bytes() for path in self.folder.iterdir() if path.is_file()}
        self.refused("render", "-o", "out.png", *words, **options)
        self.assertEqual({path: path.read_bytes() for path in self.folder.iterdir() if path.is_file()}, before)

    def start(self, *words):
        process = subprocess.Popen([BRUME, "render", *SMALL, *words], cwd=self.folder, stderr=subprocess.DEVNULL,
                                   preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        return process

    def test_missing_things_are_named(self):
        self.fails_cleanly("absent.glb", naming="absent.glb")
        self.fails_cleanly(*SMALL, "--set", "sky.image=absent.hdr", naming="absent.hdr")
        self.fails_cleanly(*SMALL, naming="Vulkan", env=NO_DRIVER)
        self.fails_cleanly(*SMALL, "--device", "abacus", naming="abacus", code=2)
        self.fails_cleanly(*SMALL, "--validate", naming="validation", env={"VK_LAYER_PATH": "/absent"})

    def test_outputs_are_checked_before_the_device_is_made(self):
        (self.folder / "folder.png").mkdir()
        for flag, path in (("-o", "absent/out.png"), ("-o", "folder.png"), ("-o", "wall.glb/out.png"),
                           ("--capture", "absent/f.rdc"), ("--save-preset", "absent/p.ini")):
            self.fails_cleanly(*SMALL, flag, path, naming=path, env=NO_DRIVER)

    def test_an_input_is_never_written_over(self):
        write_image(self.folder / "sky.exr", [[[1, 1, 1]] * 2])
        self.fails_cleanly("--save-preset", "wall.glb", naming="not a preset", code=2)
        self.fails_cleanly(*SMALL, "--capture", "./wall.glb", naming="input", code=2)
        self.fails_cleanly(*SMALL, "--set", "sky.image=sky.exr", "-o", "sky.exr", naming="an input", code=2)

    def test_confine_keeps_a_presets_panorama_inside_the_scenes_folder(self):
        (self.folder / "upload").mkdir()
        self.scene.write(self.folder / "upload/wall.glb")
        write_image(self.folder / "sky.exr", [[[1, 1, 1]] * 2])
        (self.folder / "upload/p.ini").write_text("sky.image = ../sky.exr")
        words = ("upload/wall.glb", *SMALL[1:], "--confine", "--preset", "upload/p.ini")
        self.fails_cleanly(*words, naming="--confine")
        self.brume("render", *words, "--set", "sky.image=sky.exr", "-o", "out.png")

    def test_too_many_lamps(self):
        for index in range(1000):
            self.scene.light("point", (index, 1, 1))
        self.scene.write(self.folder / "wall.glb")
        (self.folder / "p.ini").write_text("".join(f"lamp{n + 1}.position = {n} 0 1\n" for n in range(25)))
        self.fails_cleanly(*SMALL, "--preset", "p.ini", naming="has 1025 lamps")

    def test_a_full_disk(self):
        self.fails_cleanly(*SMALL, naming="out.png: cannot write", **FULL_DISK)
        self.fails_cleanly(*SMALL, "-o", "out.exr", naming="out.exr: cannot write", **FULL_DISK)
        self.fails_cleanly(*SMALL, "--save-preset", "p.ini", naming="p.ini: cannot write", **FULL_DISK)

    def test_ctrl_c_and_kill_leave_only_whole_frames(self):
        for ending in (signal.SIGINT, signal.SIGTERM, signal.SIGKILL):
            folder = self.folder / ending.name
            folder.mkdir()
            process = self.start("--frames", "100000", "--orbit", "-o", f"{ending.name}/%d.png")
            while not (folder / "5.png").exists():
                self.assertIsNone(process.poll())
                time.sleep(.02)
            process.send_signal(ending)
            self.assertEqual(process.wait(60), -ending)
            for path in folder.glob("*.png" if ending == signal.SIGKILL else "*"):
                self.assertEqual(read_image(path).shape, (64, 64, 3))

    def test_two_runs_at_once_write_the_same_names(self):
        runs = [self.start("--frames", "20", "-o", "%d.png") for _ in range(2)]
        self.assertEqual([run.wait(300) for run in runs], [0, 0])
        self.assertEqual(len({(self.folder / f"{n}.png").read_bytes() for n in range(20)}), 1)
        self.assertEqual(len(list(self.folder.iterdir())), 22)
