"""Devices and screens that we do not have, as tests/mocks imitates them."""
import subprocess

import numpy as np

from desktop import WindowCase, yard
from harness import BRUME, ROOT, read_image, write_image

MOCKED = BRUME.parent / "tests/brume_mocked"
RUN = ROOT / "tests/mocks/run"


class OtherDevices(WindowCase):
    def on(self, behaviour, *words, **options):
        return self.brume(BRUME.parent, behaviour, MOCKED, *words, program=RUN, **options)

    def open_mocked(self, behaviour, *words, **options):
        launcher = RUN, BRUME.parent, behaviour
        return self.open("--panel", "off", *words, program=MOCKED, launcher=launcher, **options)

    def play(self, behaviour, frames):
        """The width of each frame, from when the window starts to play."""
        yard(moves=True).write(self.folder / "moving.glb")
        window = self.open_mocked(behaviour, scene="moving.glb")
        window.until_idle()
        before = len(window.said().split())
        window.press("space")
        window.until(lambda: len(window.said().split()) > before + frames, f"{frames} frames")
        return window.said().split()[before:before + frames]

    def test_the_portability_subset_gets_the_features_that_it_offers(self):
        words = "render", "yard.glb", "--preset", "fog.ini", "--size", "8x8", "-o", "a.png"
        said = self.on("portable", *words).stderr
        self.assertIn("comparison 1, swizzle 1, fans 0", said)
        self.assertIn("comparison samplers", self.on("no_compare", *words, code=1).stderr)

    def test_a_command_asks_a_device_only_for_what_it_uses(self):
        self.assertIn("discrete", self.on("least", "devices").stdout)
        refusal = self.on("least", "render", "yard.glb", "-o", "a.png", code=1).stderr
        self.assertIn("all the images", refusal)
        write_image(self.folder / "photo.png", np.full((8, 8, 3), .5), "uint8")
        np.save(self.folder / "depth.npy", np.full((8, 8), 20, np.float32))
        words = "apply", "photo.png", "--depth", "depth.npy", "--visibility", 50, "--validate"
        self.on("least", *words, "-o", "least.png")
        self.brume(*words, "-o", "own.png")
        np.testing.assert_allclose(read_image(self.folder / "least.png"),
                                   read_image(self.folder / "own.png"), atol=1.1 / 255)

    def test_a_still_is_the_picture_that_a_gpus_window_settles_on(self):
        words = "--size", "640x360", "--samples", 16, "--validate"
        window = self.open_mocked("apple", *words)
        self.on("apple", "render", "yard.glb", "--preset", "fog.ini", *words, "-o", "still.png")
        window.until_shows(read_image(self.folder / "still.png"))
        window.escape()

    def test_a_loader_is_found_under_a_package_managers_prefix(self):
        folder = subprocess.check_output(["pkg-config", "--variable=libdir", "vulkan"], text=True)
        (self.folder / "lib").symlink_to(folder.strip())
        nowhere = {"HOMEBREW_PREFIX": "", "VULKAN_SDK": ""}
        self.assertIn("no Vulkan loader", self.on("hidden", "devices", code=1, env=nowhere).stderr)
        for name in nowhere:
            found = self.on("hidden", "devices", env=nowhere | {name: str(self.folder)})
            self.assertEqual(found.stdout, self.on("plain", "devices").stdout)

    def test_a_size_is_in_pixels_on_a_dense_screen(self):
        window = self.open_mocked("dense")
        window.until_shows(self.rendered())
        self.assertEqual(window.saved_settings()["image"]["size"], "200x150")
        window.command("windowsize", 400, 300)
        window.until_shows(self.rendered("--size", "400x300"))

    def test_a_slow_queue_that_never_blocks_settles_on_one_size(self):
        widths = self.play("slow", 40)
        # A quarter of the pixels take 50 ms, and the next size up would take 112.
        self.assertEqual(set(widths[8:]), {"100"})

    def test_a_slow_queue_without_timestamps_is_timed_by_the_clock(self):
        widths = self.play("slow_untimed", 24)
        # A busy machine can only add to the time.
        self.assertLessEqual(max(map(int, widths[8:])), 100)
