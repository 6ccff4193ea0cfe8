"""Keys in time in every command, and films through ffmpeg."""
import os
import signal
import subprocess

import numpy as np

from desktop import PRESET, levels_apart, wait_for, yard
from harness import BRUME, Case, read_film, read_image, write_image

KEYED = PRESET + "color = 0.8, 0.2, 0.1\n[fog @ 1]\nheight = 8\ncolor = 0.1, 0.3, 0.9\n"
SHOT = ("render", "yard.glb", "--preset", "keyed.ini", "--samples", 1, "--size", "65x47",
        "--fps", 4)


class Films(Case):
    def setUp(self):
        super().setUp()
        yard().write(self.folder / "yard.glb")
        (self.folder / "keyed.ini").write_text(KEYED + "[scene]\ntime = 1\n")

    def with_ffmpeg(self, script):
        """An environment whose ffmpeg answers for its encoders, and otherwise runs this."""
        mock = self.folder / "bin/ffmpeg"
        mock.parent.mkdir(exist_ok=True)
        mock.write_text('#!/bin/sh\n[ "$1" = -hide_banner ] && exit 0\n'
                        f'for last; do :; done\n{script}\n')
        mock.chmod(0o755)
        return {"PATH": f"{mock.parent}:{os.environ['PATH']}"}

    def test_a_film_is_the_whole_shot_with_the_frames_of_a_sequence(self):
        said = self.brume(*SHOT, "--frames", 2, "-o", "late%d.png").stderr
        self.assertIn("--time 0", said)
        self.brume(*SHOT, "--time", 0, "--frames", 5, "-o", "f%d.png")
        frames = [read_image(self.folder / f"f{i}.png") for i in range(5)]
        for name in "-a b;$(touch x)%d.mp4", "pipe:1.WEBM":
            self.brume(*SHOT, f"--output={name}")
            film = read_film(self.folder / name, (66, 48))
            self.assertEqual(len(film), 5)
            for got, expected in zip(film, frames):
                self.assertLess(levels_apart(got[:47, :65], expected), 4.5)
                np.testing.assert_allclose(got[:47, :65].mean((0, 1)), expected.mean((0, 1)),
                                           atol=2 / 255)
        self.assertGreater(levels_apart(frames[0], frames[1]), 9)
        self.assertEqual([*self.folder.glob(".*"), *self.folder.glob("x")], [])

    def test_a_preset_gives_a_film_its_size_and_rate_and_flags_win(self):
        (self.folder / "keyed.ini").write_text(KEYED + "[film]\nsize = 32x20\nfps = 2\n")
        self.brume(*SHOT[:6], "-o", "own.mp4")
        self.assertEqual(len(read_film(self.folder / "own.mp4", (32, 20))), 3)
        self.brume(*SHOT, "-o", "told.mp4")
        self.assertEqual(len(read_film(self.folder / "told.mp4", (66, 48))), 5)
        self.brume(*SHOT[:6], "-o", "still.png")
        self.assertEqual(read_image(self.folder / "still.png").shape[:2], (150, 200))
        env = self.with_ffmpeg("")
        (self.folder / "bin/ffmpeg").write_text(
            '#!/bin/sh\n[ "$3" != encoder=libx264 ] || echo is not recognized\n')
        self.refused(*SHOT, "-o", "x.mp4", naming="libx264; end the name in .webm", env=env)

    def test_dark_fog_keeps_its_gradient_and_its_tags(self):
        (self.folder / "dark.ini").write_text(
            "[camera]\neye = 0, 2, 30\ntarget = 0, 16, 50\n[image]\nsize = 240x132\nsamples = 1\n"
            "tonemap = none\n[sky]\ncolor = 0\n"
            "[fog]\nmodel = constant\nheight = 9\ndensity = 0.1\ncolor = 0.01, 0.012, 0.02\n")
        dark = "render", "yard.glb", "--preset", "dark.ini"
        self.brume(*dark, "-o", "true.exr")
        light = read_image(self.folder / "true.exr")
        true = np.where(light < .0031308, 12.92 * light, 1.055 * light ** (1 / 2.4) - .055)
        for name, pixel_format in ("a.mp4", "yuv420p"), ("a.webm", "yuv420p10le"):
            self.brume(*dark, "--frames", 4, "-o", name)
            off = 255 * (read_film(self.folder / name, (240, 132))[2] - true)
            self.assertLess(abs(off.reshape(22, 6, 40, 6, 3).mean((1, 3))).mean(), .33, name)
            entries = "stream=pix_fmt,color_range,color_space,color_transfer,color_primaries"
            tags = subprocess.check_output(["ffprobe", "-v", "error", "-show_entries", entries,
                                            "-of", "csv=p=0", self.folder / name], text=True)
            self.assertEqual(tags.strip(), f"{pixel_format},tv,bt709,iec61966-2-1,bt709")

    def test_a_target_that_passes_through_the_eye_is_refused_before_any_frame(self):
        (self.folder / "keyed.ini").write_text(
            "[camera]\neye = 0, 2, 0\ntarget = 0, 2, -5\n[camera @ 1]\ntarget = 0, 2, 5\n")
        self.refused(*SHOT, "--frames", 5, "-o", "f%d.png", naming="at 0.5 s: camera.eye", code=2)
        self.assertEqual(list(self.folder.glob("*.png")), [])

    def test_a_failure_leaves_the_earlier_film(self):
        film = self.folder / "film.mp4"
        film.write_text("earlier")
        self.refused(*SHOT, "-o", film, naming="package ffmpeg", env={"PATH": str(self.folder)})
        for script in ('echo half >"${last#file:}"; echo No space left >&2; exit 1',
                       'cat >"${last#file:}"; echo Error writing trailer: No space left >&2'):
            self.refused(*SHOT, "--size", "200x150", "-o", film, naming="No space left",
                         env=self.with_ffmpeg(script))
        self.refused(*SHOT, "--time", 2, "-o", film, naming="--frames", code=2)
        self.refused(*SHOT, "--aovs", "-o", film, naming="--aovs", code=2)
        self.refused(*SHOT, "-o", "film.avi", naming=".mp4 or .webm", code=2)

        env = self.with_ffmpeg('touch started; cat >/dev/null; echo late >"${last#file:}"')
        with subprocess.Popen([BRUME, *map(str, SHOT), "--frames", "1000000", "-o", film],
                              cwd=self.folder, env=os.environ | env, stderr=subprocess.PIPE,
                              text=True) as run:
            self.assertRegex(run.stderr.readline() + run.stderr.readline(), "frame 1 of 1000000")
            wait_for((self.folder / "started").exists, "ffmpeg")
            run.terminate()
        self.assertEqual(run.returncode, -signal.SIGTERM)
        self.assertEqual((film.read_text(), list(self.folder.glob(".*"))), ("earlier", []))

    def test_probe_and_apply_follow_the_keys_and_a_flag_replaces_them(self):
        (self.folder / "rise.ini").write_text(
            "[camera]\neye = 0, 0, 0\ntarget = 0, 0, -1\northo_height = 1\n"
            "[fog]\nmodel = uniform\ncolor = 0\ndensity = 0.1\n[fog @ 4]\ndensity = 0.5\n")
        for words, depth in ((), 1), (("--time", 1), 2), (("--time", 1, "--density", .7), 7):
            said = self.brume("probe", "--preset", "rise.ini", *words, stdin="0 0 0 10 0 0").stdout
            self.assertAlmostEqual(float(said.split()[0]), depth)
        write_image(self.folder / "white.exr", np.ones((4, 4, 3)))
        write_image(self.folder / "z.exr", np.full((4, 4), 10), names=["Z"])
        self.brume("apply", "white.exr", "--depth", "z.exr", "--preset", "rise.ini", "--time", 1,
                   "-o", "out.exr")
        np.testing.assert_allclose(read_image(self.folder / "out.exr"), np.exp(-2), rtol=1e-3)

    def test_a_profile_is_sampled_anew_as_its_density_moves(self):
        custom = ("--model", "custom", "--profile", "strata")
        (self.folder / "keyed.ini").write_text(PRESET + "[fog @ 0.25]\ndensity = 0.9\n")
        self.brume(*SHOT, *custom, "--frames", 2, "-o", "f%d.png")
        self.brume(*SHOT, *custom, "--density", .9, "-o", "still.png")
        np.testing.assert_array_equal(read_image(self.folder / "f1.png"),
                                      read_image(self.folder / "still.png"))
