"""What the window reloads, and what it saves."""
import numpy as np

from desktop import PRESET, WindowCase, levels_apart, numbers, read_preset
from harness import read_image

PLAIN = ("--panel", "off", "--validate")
PROFILE = "float density(float x, float D, float S) {{\n    return {};\n}}\n"


class Files(WindowCase):
    def save_by_renaming(self, name, text):
        (self.folder / "next.tmp").write_text(text)
        (self.folder / "next.tmp").replace(self.folder / name)

    def test_a_profile_reloads_and_a_broken_one_leaves_the_last_good_one(self):
        profile, words = self.folder / "mine.glsl", ("--model", "custom", "--profile", "mine.glsl")
        profile.write_text(PROFILE.format("D"))
        window = self.open(*PLAIN, *words)
        window.until_shows(first := self.rendered(*words))

        profile.write_text(PROFILE.format("0.1 * D"))
        window.until_shows(thin := self.rendered(*words))
        self.assertGreater(levels_apart(first, thin), 3)

        for body, complaint in ("D *", "mine.glsl:2"), ("-D", "negative"):
            self.save_by_renaming("mine.glsl", PROFILE.format(body))
            window.until(lambda: complaint in window.said(), complaint)
            np.testing.assert_array_equal(read_image(window.new_file("p", "brume-*.png")), thin)

        self.save_by_renaming("mine.glsl", PROFILE.format("D"))
        window.until_shows(first)
        window.escape()

    def test_a_preset_reloads_in_a_sleeping_window_and_keeps_the_users_camera(self):
        window = self.open(*PLAIN)
        window.drag((50, 70), (125, 70))
        window.until_idle()
        self.save_by_renaming("fog.ini", PRESET + "modle = linear\n")
        window.until(lambda: "fog.ini:15" in window.said(), "the line at fault")
        self.save_by_renaming("fog.ini", PRESET + "model = linear\n")
        window.until_titled("linear")
        np.testing.assert_allclose(numbers(window.saved_settings()["camera"]["eye"]), (-14, 6, 0), atol=1e-9)

        self.save_by_renaming("fog.ini", PRESET.replace("0, 6, 14", "1, 7, 13"))
        window.until_shows(self.rendered())
        window.escape()

    def test_a_saved_preset_gives_the_same_picture_bit_for_bit(self):
        window = self.open(*PLAIN, "--preset", "sunrise", "--size", "200x150", "--samples", 3)
        window.command("windowsize", 231, 141)
        window.until_picture(lambda picture: picture.shape[1] == 231 and picture.std() > .02, "the resize")
        window.drag((50, 70), (67, 81))
        window.press("3", "Up", "Left", "l", "1")
        preset = window.new_file("ctrl+s", "brume-*.ini")
        window.until_shows(self.rendered(preset=preset))
        window.escape()

    def test_a_picked_preset_is_fitted_to_the_view_flown_to(self):
        small = ("--size", "480x400", "--samples", 1, "--set", "sun.shadows=off")
        window = self.open(*small, "--eye", "0,6,14", "--validate")

        def look(preset):
            return {name: dict(preset[name]) for name in preset if name not in ("scene", "image")}

        def pick_valley_mist():
            window.click(100, 56)
            window.click(80, 112)
            return window.saved_settings()

        window.until_picture(lambda picture: picture.std() > .02, "the first picture")
        for _ in range(2):  # the second time, from a view that a built-in preset already has
            window.drag((420, 150), (470, 170))
            flown = window.saved_settings()
            picked = pick_valley_mist()
            self.assertEqual(dict(picked["camera"]), dict(flown["camera"]))
            self.assertNotEqual(picked["sun"]["direction"], flown["sun"].get("direction"))
            camera = [f"--set=camera.{key}={value}" for key, value in flown["camera"].items()]
            self.brume("export", "yard.glb", "--preset", "valley-mist", *small, *camera, "--save-preset", "look.ini",
                       "-o", "look.json")
            self.assertEqual(look(picked), look(read_preset(self.folder / "look.ini")))
        for key, expected in ("ctrl+z", flown), ("ctrl+y", picked):
            window.press(key)
            self.assertEqual(look(window.saved_settings()), look(expected))
        window.press("r")
        self.assertEqual(window.saved_settings()["camera"]["eye"], "0, 6, 14")
        window.escape()

    def test_screenshots_take_free_names(self):
        kept = self.folder / "brume-0002.png"
        kept.write_text("mine")
        (self.folder / "brume-0003.png").symlink_to("absent.png")
        window = self.open("--validate")
        first = window.new_file("p", "brume-*.png")
        window.press("c")
        second = window.new_file("p", "brume-*.png")
        window.escape()
        self.assertEqual((first.name, second.name, kept.read_text()), ("brume-0001.png", "brume-0004.png", "mine"))
        np.testing.assert_array_equal(read_image(first), self.rendered())
        np.testing.assert_array_equal(read_image(second), self.rendered("--compare"))
        self.assertEqual(list(self.folder.glob(".*")), [])
