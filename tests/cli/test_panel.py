"""The panel, worked with the mouse and the keyboard. Places are those in a window of 480x400."""
import json
import random

import numpy as np

from desktop import WindowCase, levels_apart, numbers, on_screen, read_preset

SIZE = ("--size", "480x400")
DENSITY_SLIDER, DENSITY_FIELD = (150, 328), (260, 328)
PRESETS, EXPORT, OPEN, SAVE = (100, 56), (175, 56), (222, 56), (272, 56)
UNDO = 168, 32
TABS = {name: (x, 83) for name, x in dict(fog=38, volumes=87, light=140, lamps=187, view=233, times=278).items()}
FREE = np.s_[100:390, 330:]  # what neither the sidebar nor a notice covers


def sidebar_width(picture):
    dark = np.flatnonzero(picture[:60, :, :].max(2).min(0) < .2)
    return dark[-1] - dark[0] + 1 if len(dark) else 0


class Panel(WindowCase):
    def open(self, *words):
        window = super().open(*SIZE, "--samples", 1, "--validate", *words)
        window.until_picture(lambda picture: picture[FREE].std() > .02, "a picture")
        return window

    def test_a_slider_changes_the_picture_and_not_the_camera(self):
        window = self.open()
        window.press("t")
        before = window.picture()
        window.drag(DENSITY_SLIDER, (118, 300))
        preset = window.new_file("ctrl+s", "brume-*.ini")
        self.assertLess(float(read_preset(preset)["fog"]["density"]), .01)
        self.assertEqual(read_preset(preset)["camera"]["eye"], "0, 6, 14")
        after = self.rendered(preset=preset)
        self.assertGreater(levels_apart(before[FREE], after[FREE]), 3)
        window.until_picture(lambda picture: np.array_equal(picture[FREE], after[FREE]), "thin fog")
        window.until_idle()
        window.press("h")
        window.until_shows(after)
        window.escape()

    def test_typing_sets_a_value_and_triggers_no_key(self):
        window = self.open()

        def typed(text, key):
            window.click(*DENSITY_FIELD)
            window.type(text)
            window.press(key)
            fog = window.saved_settings()["fog"]
            self.assertEqual(fog["model"], "exponential")
            return fog["density"]

        self.assertEqual(typed("1.25e-2", "Return"), "0.0125")
        self.assertEqual(typed("3", "Escape"), "0.0125")
        self.assertEqual(window.said(), "")
        for text in "-1", "hop":
            self.assertEqual(typed(text, "Return"), "0.0125")
        self.assertEqual(window.said().count("fog.density"), 2)
        self.assertEqual(list(self.folder.glob("*.png")), [])
        window.escape()

    def test_files_are_saved_and_opened_by_name_and_a_mistake_is_shown(self):
        window = self.open()
        scene = (self.folder / "yard.glb").read_bytes()

        window.press("2")
        window.enter(SAVE, "my 100%s.ini")
        window.press("3")
        window.until_titled("rational")
        window.enter(OPEN, "my 100%s.ini")
        window.until_titled("linear")

        window.enter(SAVE, "yard.glb")
        red = np.array((0xFF, 0x9C, 0x8A)) / 255
        window.until_picture(lambda picture: (np.abs(picture[:45] - red).max(2) < .1).any(), "a red heading")
        self.assertIn("yard.glb: is not a preset", window.said())
        self.assertEqual((self.folder / "yard.glb").read_bytes(), scene)
        window.press("Escape")  # shuts the popup only
        window.press("1")
        window.until_titled("constant")
        window.escape()

    def test_the_split_line_is_dragged_and_a_built_in_preset_is_picked(self):
        window = self.open("--compare", "--set", "compare.split=0.75")
        window.drag((360, 200), (420, 220))
        saved = window.saved_settings()
        self.assertEqual((saved["compare"]["split"], saved["camera"]["eye"]), ("0.875", "0, 6, 14"))
        window.click(*PRESETS)
        window.click(80, 112)
        self.brume("render", "yard.glb", *SIZE, "--eye", "0,6,14", "--target", "0,2,0", "--preset", "valley-mist",
                   "--save-preset", "look.ini")
        self.assertEqual(dict(window.saved_settings()["fog"]), dict(read_preset(self.folder / "look.ini")["fog"]))
        window.escape()

    def test_the_fog_in_use_is_exported(self):
        window = self.open()
        window.press("2")
        window.click(*EXPORT)
        window.click(80, 195)
        window.until((self.folder / "brume-0001.json").exists, "the export")
        self.assertEqual(json.loads((self.folder / "brume-0001.json").read_text())["layers"][0]["model"], "linear")
        window.escape()

    def test_lamps_layers_and_volumes_are_added(self):
        window = self.open()
        window.click(180, 109)
        window.click(60, 157)
        window.click(*TABS["lamps"])
        window.click(275, 109)
        saved = window.saved_settings()
        self.assertEqual((saved["fog"]["model"], saved["fog2"]["model"]), ("exponential", "rational"))
        np.testing.assert_allclose(numbers(saved["lamp"]["position"]), (0, 3, 3.5))
        window.click(262, 133)
        self.assertNotIn("lamp", window.saved_settings())

        window.click(*TABS["volumes"])
        window.click(160, 109)
        window.click(400, 2)  # the sky, so it goes on waiting
        window.click(400, 350)
        saved = window.saved_settings()
        (x, y, z), size = numbers(saved["volume"]["center"]), numbers(saved["volume"]["size"])
        np.testing.assert_allclose(on_screen((x, y - size[1] / 4, z), (480, 400)), (400, 350), atol=4)
        self.assertAlmostEqual(y, size[1] / 4, 3)
        self.assertNotIn("volume2", saved)
        window.escape()

    def test_the_tabs_stay_as_a_page_scrolls_and_handles_outlast_the_panel(self):
        window, lamp = self.open("--set", "lamp.position=5,5,0"), on_screen((5, 5, 0), (480, 400))
        window.click(*TABS["lamps"])
        window.point(60, 205)
        window.input("click", "--repeat", 20, "--delay", 0, 5)
        for _ in "off", "on":
            window.click(125, 330)  # the last switch, which was far out of sight
        window.click(*UNDO)
        window.click(*TABS["fog"])
        window.click(250, 133)
        window.until_titled("linear")
        window.press("h")
        window.drag(lamp.round(), (100, 200))
        saved = window.saved_settings()
        np.testing.assert_allclose(on_screen(numbers(saved["lamp"]["position"]), (480, 400)), (100, 200), atol=1)
        self.assertEqual(saved["lamps"]["shadows"], "off")
        window.escape()

    def test_random_clicks_leave_settings_that_render(self):
        window, chance = self.open(), random.Random(4)
        first = window.new_file("ctrl+s", "brume-*.ini").read_text()
        for tab in TABS.values():
            window.click(*tab)
            words = []
            for _ in range(40):
                words += ["mousemove", "--window", window.id, chance.randrange(20, 300),
                          chance.randrange(100, 385), "click", "--delay", 0, chance.choice((1, 1, 1, 5))]
            window.input(*words)
            for _ in range(2):  # out of any field or popup
                window.click(470, 200)
            window.point(30, 200)
            window.input("click", "--repeat", 20, "--delay", 0, 4)
        preset = window.new_file("ctrl+s", "brume-*.ini")
        window.escape()
        self.assertGreater(len(set(preset.read_text().splitlines()) - set(first.splitlines())), 10)
        self.rendered("--size", "32x32", "--samples", 1, preset=preset)

    def test_it_doubles_on_a_dense_screen(self):
        self.screen.run("xprop", "-root", "-f", "RESOURCE_MANAGER", "8s", "-set", "RESOURCE_MANAGER", "Xft.dpi: 192")
        window = self.open("--size", "700x400", "--set", "sky.color=0.6")
        window.until_picture(lambda picture: sidebar_width(picture) == 608, "a sidebar of twice the width")
        window.click(2 * 250, 2 * 133)
        window.until_titled("linear")
        window.escape()
