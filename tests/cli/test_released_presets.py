"""Presets as each release saved them open whole, and give the fog that it gave.

Each release's built-in presets were saved for scene.obj. Run as a program, with a release's name
and its program in BRUME, this prints that release's fog.json.
"""
import configparser
import json
import shutil
import sys

import numpy as np

from harness import ROOT, Case, read_image

FIXTURES = ROOT / "tests/fixtures"
SEGMENTS = "0 15 30 -5 0 -10\n-15 0.2 10 15 0.5 -15\n2 -1 3 4 25 -8\n"
# Shafts and lamps are sampled, and their samples may move.
SHARES = {"optical_depth": 1e-6, "transmittance": 2e-3, "inscatter": .02}
# These keys of format1.ini stand for others, and are saved as those.
ALIASES = {("sky", "color"), ("fog4", "visibility")}


def read_keys(path):
    preset = configparser.ConfigParser(inline_comment_prefixes=";#", interpolation=None)
    preset.read(path, encoding="utf-8")
    return {(section, key): value.strip('"')
            for section in preset for key, value in preset[section].items()}


def presets_of(release):
    return {path.name: path for path in sorted((FIXTURES / release).glob("*.ini"))}


class Presets(Case):
    def fog_of(self, preset):
        """Optical depths along the segments, and the mean of each half of two rendered layers."""
        depths = self.brume("probe", "--preset", preset, stdin=SEGMENTS).stdout
        numbers = {"optical_depth": [float(word) for word in depths.split()]}
        # The changelog lists these as changes to the light.
        changed = "lamps.shadows" if preset.parent.name == "release1" else "sky.follows_sun"
        self.brume("render", FIXTURES / "scene.obj", "--preset", preset, "--samples", 4,
                   "--set", changed + "=off", "--aovs", "-o", preset.stem + ".exr")
        for layer in ("transmittance", "inscatter"):
            halves = np.split(read_image(self.folder / (preset.stem + ".exr"), layer), 2)
            numbers[layer] = np.mean(halves, (1, 2)).ravel().round(6).tolist()
        return numbers

    def test_every_key_keeps_its_value(self):
        for preset in [FIXTURES / "format1.ini", *FIXTURES.glob("release*/*.ini")]:
            self.brume("probe", "--preset", shutil.copy(preset, self.folder), "--save-preset",
                       "saved.ini")
            saved = read_keys(self.folder / "saved.ini")
            for key, value in read_keys(preset).items():
                if key not in ALIASES and key != ("preset", "format"):
                    self.assertEqual(saved.get(key), value, (preset, key))

    def test_the_fog_is_as_it_was(self):
        for release in "release1", "release2":
            recorded = json.loads((FIXTURES / release / "fog.json").read_text())
            self.assertEqual(sorted(recorded), list(presets_of(release)))
            for name, preset in presets_of(release).items():
                with self.subTest(release=release, preset=name):
                    got = self.fog_of(preset)
                    for part, numbers in recorded[name].items():
                        share = SHARES[part]
                        np.testing.assert_allclose(got[part], numbers, share, share / 100,
                                                   err_msg=part)


if __name__ == "__main__":
    case = Presets()
    case.setUp()
    rows = (f'"{name}": {json.dumps(case.fog_of(preset))}'
            for name, preset in presets_of(sys.argv[1]).items())
    print("{\n" + ",\n".join(rows) + "\n}")
    case.doCleanups()
