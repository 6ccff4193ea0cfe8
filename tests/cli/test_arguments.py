"""The command line: help, mistakes and exit codes."""
import re

from harness import ROOT, Case

SEGMENT = "0 -1 0 10 -1 0\n"
NO_DRIVER = {"VK_ICD_FILENAMES": "/absent.json", "VK_DRIVER_FILES": "/absent.json"}


class Arguments(Case):
    def test_help_lists_commands_flags_and_presets(self):
        text = self.brume("--help", env=NO_DRIVER).stdout
        for word in ("render", "probe", "devices", "--save-preset", "--visibility", "valley-mist", "ground-fog",
                     "haze", "cloud-ceiling", "sunrise", "night-street", "underwater", "sea-of-cloud"):
            self.assertIn(word, text)
        self.assertLessEqual(max(map(len, text.splitlines())), 100)
        self.assertIn("--aovs", self.brume("render", "-h").stdout)
        self.assertIn("max_opacity", self.brume("--help", "settings").stdout)
        self.assertRegex(self.brume("--version").stdout, r"^brume \d+\.\d+\.\d+\n$")

    def test_the_manual_names_every_flag(self):
        manual = (ROOT / "docs/commands.md").read_text()
        for command in ("render", "probe"):
            for flag in set(re.findall(r"--[a-z-]+", self.brume(command, "--help").stdout)):
                self.assertIn(flag, manual)

    def test_wrong_calls_exit_with_2_and_one_line(self):
        for words, naming in [
                (["rendr"], "did you mean 'render'"), (["render", "--densty", "1"], "did you mean '--density'"),
                (["render", "--aov"], "did you mean '--aovs'"), (["probe", "--aovs"], "brume render"),
                (["render", "--exposure", "1"], "--set image.exposure="), (["render", "-o"], "-o needs a value"),
                (["render", "--density", "--validate"], "--density needs a value"),
                (["render", "--validate=1"], "takes no value"), (["render"], "-o FILE"),
                (["render", "a.glb", "b.glb"], "b.glb"), (["render", "-o", "a.gif"], "a.gif"),
                (["render", "-o", "a.png", "--aovs"], ".exr"), (["render", "-o", "a.png", "--orbit"], "--frames"),
                (["render", "-o", "a.png", "--frames", "2"], "%04d"),
                (["render", "-o", "%d.png", "--frames", "1.5"], "whole"),
                (["render", "-o", "a.png", "--samples", "4097"], "4096"),
                (["render", "-o", "a.png", "--compare", "hieght"], "did you mean 'height'"),
                (["probe", "--set", "fog.density"], "KEY=VALUE"), (["probe", "--preset", "hase"], "'haze'"),
                (["probe", "--model", "\x1b[2J%s%n"], "\\x1b[2J%s%n")]:
            with self.subTest(words=words):
                message = self.brume(*words, code=2, env=NO_DRIVER).stderr
                self.assertIn(naming, message)
                self.assertEqual(message.count("\n"), 1)
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_flags_override_the_preset_wherever_they_stand(self):
        (self.folder / "p.ini").write_text("[fog]\nmodel = constant\ndensity = 9\nheight = -5\n")
        for words in (["probe", "--density", "0.5", "--height", "-0.5", "--preset", "p.ini"],
                      ["--preset=p.ini", "probe", "--visibility=1", "--set", "fog.density = 0.5", "--plane", "-0,2,0,1"]):
            self.assertEqual(self.brume(*words, stdin=SEGMENT).stdout, "5 5 5\n")

    def test_devices(self):
        self.assertRegex(self.brume("devices").stdout, r"\d: .*\(default\)\n.*Vulkan 1\.")
        self.refused("devices", naming="Vulkan", env=NO_DRIVER)
