"""A shot made by hand in the real window. Places are those in one of 720x400."""
import os
import shutil
from pathlib import Path

import numpy as np
import pyopenvdb as vdb

from desktop import (PRESET, WindowCase, has_color, levels_apart, numbers, on_screen, read_preset,
                     yard)
from harness import read_film

SIZE = (720, 400)
LAMP = (5, 5, 0)
OPEN, SAVE, FILM, EASE, RESTORE = (230, 56), (280, 56), (675, 368), (575, 368), (600, 32)
VOLUMES, LAMPS, VIEW = (87, 83), (187, 83), (233, 83)
SPOT = FIT = 66, 109
DUPLICATE, NAME = (190, 133), (200, 157)
KEY_COLOR = 0xF0, 0xCB, 0x74
PRESETS, VALLEY_MIST = (100, 56), (80, 112)


def on_ruler(seconds, y=332):
    return 342 + 35 * seconds, y


def lamp_of(preset, section="lamp"):
    return numbers(preset[section]["position"])


class WholeShot(WindowCase):
    def open(self, *words, lamp="[lamp]\nposition = {}, {}, {}\nintensity = 30\n".format(*LAMP)):
        (self.folder / "fog.ini").write_text(PRESET + lamp)
        window = super().open("--size", "{}x{}".format(*SIZE), "--samples", 1, *words)
        window.until_picture(lambda picture: picture[100:200, 330:].std() > .02, "a picture")
        return window

    def test_a_lamp_is_dragged_and_undone_and_two_keys_make_the_same_film(self):
        ffmpeg = self.folder / "bin/ffmpeg"
        ffmpeg.parent.mkdir()
        ffmpeg.write_text('#!/bin/sh\n[ "$3" = encoder=libx264 -a -e "no x264" ] &&\n'
                          'set -- -hide_banner -h encoder=gone\n'
                          f'exec {shutil.which("ffmpeg")} "$@"\n')
        ffmpeg.chmod(0o755)
        self.screen.env["PATH"] = f"{ffmpeg.parent}:{os.environ['PATH']}"
        window = self.open("--validate")
        window.drag(on_screen(LAMP, SIZE).round(), (560, 90))
        moved = window.saved_settings()
        np.testing.assert_allclose(on_screen(lamp_of(moved), SIZE), (560, 90), atol=1)
        self.assertEqual(moved["camera"]["eye"], "0, 6, 14")
        window.press("ctrl+z")
        np.testing.assert_array_equal(lamp_of(window.saved_settings()), LAMP)
        window.press("ctrl+y")
        np.testing.assert_array_equal(lamp_of(window.saved_settings()), lamp_of(moved))
        window.press("ctrl+z", "k")

        window.click(*on_ruler(3))
        window.press(*["Up"] * 20, "k")
        window.click(*on_ruler(6))
        window.drag((400, 60), (500, 60))
        window.press("k")
        window.drag((400, 60), (420, 90))  # a look around spoils no key
        saved = window.saved_settings()
        self.assertEqual([name for name in saved if "@" in name],
                         ["camera @ 3", "fog @ 3", "camera @ 6"])
        self.assertEqual((saved["fog"]["height"], saved["camera @ 3"]["eye"]), ("4", "0, 6, 14"))
        self.assertGreater(float(saved["fog @ 3"]["height"]), 5)
        np.testing.assert_allclose(numbers(saved["camera @ 6"]["eye"]),
                                   (-14 / 2 ** .5, 6, 14 / 2 ** .5))

        # From further back, the path shows. It runs straight from the second key to the third.
        window.press("Home")
        window.point(400, 60)
        window.input("click", "--repeat", 8, "--delay", 0, 5)
        eye = (0, 2, 0) + np.array((0, 4, 14)) / .88 ** 8
        window.press("h")
        last = numbers(saved["camera @ 6"]["eye"])
        for point in last, (last + (0, 6, 14)) / 2:
            place = on_screen(point, SIZE, eye)
            window.until_picture(lambda picture: has_color(picture, place, KEY_COLOR), "the path")
        window.press("h", "r")

        window.drag(on_ruler(3, 347), on_ruler(.1, 347))
        window.drag(on_ruler(6, 347), on_ruler(.2, 347))
        window.click(*EASE)
        window.click(600, 289)
        window.click(*VIEW)
        window.click(100, 181)  # shuts Image
        window.click(100, 206)  # opens Film
        window.enter((180, 231), "16384x99999")
        window.enter((180, 231), "320x240")
        window.enter((260, 255), "20")
        preset = window.new_file("ctrl+s", "brume-*.ini")
        self.assertEqual(read_preset(preset)["scene @ 0.2"]["ease"], "in")
        self.assertEqual(window.said().count("film.size"), 1)
        window.click(*FILM)
        window.until((self.folder / "brume-0001.mp4").exists, "the film")
        (self.folder / "no x264").touch()
        window.click(*FILM)
        window.until((self.folder / "brume-0001.webm").exists, "a film without x264")
        window.escape()
        self.brume("render", "yard.glb", "--preset", preset, "-o", "again.mp4")
        film = read_film(self.folder / "brume-0001.mp4", (320, 240))
        np.testing.assert_array_equal(film, read_film(self.folder / "again.mp4", (320, 240)))
        other = read_film(self.folder / "brume-0001.webm", (320, 240))
        self.assertLess(levels_apart(film, other), 3)
        self.assertEqual(len(film), 5)
        first = self.rendered("--size", "320x240", "--samples", 1)
        self.assertLess(levels_apart(film[0], first), 2)
        self.assertGreater(levels_apart(film[0], film[-1]), 5)

    def test_headlights_are_made_from_one_spot_and_change_together(self):
        window = self.open()
        window.click(*LAMPS)
        window.click(*SPOT)
        window.click(480, 280)
        window.enter(NAME, 'fog #1 %s')
        window.click(*DUPLICATE)
        saved = window.saved_settings()
        left, right = lamp_of(saved, "lamp2"), lamp_of(saved, "lamp3")
        text = sorted(self.folder.glob("brume-*.ini"))[-1].read_text()
        self.assertRegex(text, r'(?s)name = "fog #1 %s"\n.*name = "fog #1 %s 2"\n')
        for key in "direction", "cone", "intensity":
            self.assertEqual(saved["lamp2"][key], saved["lamp3"][key])
        self.assertGreater(float(saved["lamp3"]["cone"]), 0)
        self.assertGreater(np.linalg.norm(right - left), .5)
        for across in numbers(saved["lamp2"]["direction"]), (0, 1, 0):
            self.assertAlmostEqual((right - left) @ across, 0)

        window.ctrl_click(*on_screen(left, SIZE).round())
        window.drag(on_screen(right, SIZE).round(), (600, 200))
        window.enter((260, 301), "77")
        saved = window.saved_settings()
        np.testing.assert_allclose(on_screen(lamp_of(saved, "lamp3"), SIZE), (600, 200), atol=1)
        np.testing.assert_allclose(lamp_of(saved, "lamp3") - lamp_of(saved, "lamp2"), right - left,
                                   atol=1e-9)
        self.assertEqual([saved[name]["intensity"] for name in ("lamp", "lamp2", "lamp3")],
                         ["30", "77", "77"])
        np.testing.assert_array_equal(lamp_of(saved), LAMP)
        for key, count in ("ctrl+d", 5), ("Delete", 3), ("ctrl+z", 5):
            window.press(key)
            sections = window.saved_settings().values()
            self.assertEqual(sum("position" in section for section in sections), count)
        window.escape()

    def test_a_volume_fits_a_house_and_clears_it_and_grids_have_handles(self):
        # Two turned houses that are baked in with the ground, and a wall with a node of its own.
        scene, turn = yard(), np.radians(30)
        x, z = np.array((np.cos(turn), 0, -np.sin(turn))), np.array((np.sin(turn), 0, np.cos(turn)))
        for middle in np.array((6, 0, 0)), (6, 0, 0) + 4.2 * x:
            foot = [middle + 2 * a * x + b * z for a, b in ((-1, -1), (-1, 1), (1, 1), (1, -1))]
            for a, b in zip(foot, foot[1:] + foot):
                scene.quad(a, b - a, (0, 2, 0))
            roof = [foot[0] + (0, 2, 0), foot[2] + (0, 2, 0), middle + (0, 3, 0)]
            scene.node(mesh=scene.mesh(roof))
        scene.quad((0, 0, 0), (2, 0, 0), (0, 1, 0), translation=[7, 6, -3], scale=[1, 2, 1])
        scene.write(self.folder / "yard.glb")
        np.save(self.folder / "puff.npy", np.ones((2, 2, 2)))
        grid = vdb.FloatGrid()
        grid.copyFromArray(np.ones((3, 3, 3), "f4"), ijk=(5, 4, -4))
        grid.name = "density"
        vdb.write(str(self.folder / "puff.vdb"), [grid])
        window = self.open(lamp="")

        def assert_fitted(center, size, degrees):
            volume = window.saved_settings()["volume"]
            np.testing.assert_allclose(numbers(volume["center"]), center, atol=1e-5)
            np.testing.assert_allclose(numbers(volume["size"]), size, atol=1e-5)
            self.assertEqual((volume["shape"], volume["rotation"]), ("box", f"0, {degrees}, 0"))

        window.point(*on_screen((8, 7, -3), SIZE).round())
        window.press("f")
        assert_fitted((8, 7, -3), (2.04, 2.04, .2), 0)
        window.click(*FIT)
        window.click(*on_screen((6, 1, 0) + z, SIZE).round())
        assert_fitted((6, 1.5, 0), (4.08, 3.08, 2.08), 30)

        def depth_inside():
            preset = window.new_file("ctrl+s", "brume-*.ini")
            ends = " ".join(map(str, [*((6, 1, 0) - 2 * x), *((6, 1, 0) + 2 * x)]))
            return float(self.brume("probe", "--preset", preset, stdin=ends).stdout.split()[0])

        window.click(125, 205)
        self.assertAlmostEqual(depth_inside(), 0)
        window.enter((260, 253), "1")  # Soft edge, which stands where Density did
        # The fog there is 0.2 (1 - exp(-1.5)), and each end keeps a wedge of it that is 0.96 long.
        self.assertAlmostEqual(depth_inside(), .2 * (1 - np.exp(-1.5)) * .96 ** 2, 3)

        def shows_fog_round(picture, place):
            changed = np.argwhere(picture[60:].max(2) < .9)  # below the notice
            return len(changed) > 500 and np.allclose(
                (changed.min(0) + changed.max(0))[::-1] / 2 + (0, 60), place, atol=15)

        window.press("Delete", "0", "shift+v", "shift+v")  # the transmittance, of no other fog
        for name, center in ("puff.vdb", (6, 5, -3)), ("puff.npy", (0, 2, 0)):
            window.enter(OPEN, name)
            window.press("h", "t")
            place = on_screen(center, SIZE)
            window.until_picture(lambda picture: shows_fog_round(picture, place), "the grid")
            window.press("h", "t")
            window.drag(place.round(), (500, 100))
            moved = numbers(window.saved_settings()["volume"]["center"])
            np.testing.assert_allclose(on_screen(moved, SIZE), (500, 100), atol=1)
            window.press("Delete")
        window.escape()

    def test_a_picked_preset_is_undone_and_unsaved_changes_are_offered_again(self):
        window = self.open()
        window.click(*PRESETS)
        window.click(*VALLEY_MIST)
        self.assertNotIn("lamp", window.saved_settings())
        window.press("ctrl+z", "2")
        window.until_titled("linear")
        window.escape()
        state = Path(self.screen.env["XDG_STATE_HOME"]) / "brume"
        kept, = state.glob("*.ini")
        np.testing.assert_array_equal(lamp_of(read_preset(kept)), LAMP)

        window = self.open()
        self.assertIn("exponential", window.title())
        window.click(*RESTORE)
        window.until_titled("linear")
        window.new_file("ctrl+s", "brume-*.ini")
        window.escape()
        self.assertEqual(list(state.glob("*.ini")), [])

    def test_open_and_save_browse_folders(self):
        (self.folder / "sets").mkdir()
        (self.folder / "sets/a note.txt").touch()
        yard().write(self.folder / "sets/barn.glb")
        window, first_entry = self.open(), (100, 154)
        window.click(*OPEN)
        window.click(*first_entry)
        window.click(*first_entry)
        window.until_titled("barn.glb")
        window.click(*SAVE)
        window.press("Return")
        window.until((self.folder / "sets/brume-0001.ini").exists, "a preset beside the scene")
        window.press("ctrl+z")
        window.until_titled("yard.glb")
        window.escape()
