"""Release 1's presets open whole, and give the fog that release 1 gave."""
import configparser
import json
import shutil
import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "cli"))
from harness import Case, read_image  # noqa: E402

FROZEN = Path(__file__).resolve().parent / "frozen/presets"
PRESETS = sorted(path.name for path in FROZEN.glob("*.ini"))
SEGMENTS = "0 15 30 -5 0 -10\n-15 0.2 10 15 0.5 -15\n2 -1 3 4 25 -8\n"
# These keys of format1.ini stand for others, and are saved as those.
ALIASES = {("sky", "color"), ("fog4", "visibility")}


def read_keys(path):
    preset = configparser.ConfigParser(inline_comment_prefixes=";#", interpolation=None)
    preset.read(path, encoding="utf-8")
    return {(section, key): value.strip('"')
            for section in preset for key, value in preset[section].items()}


class Presets(Case):
    def setUp(self):
        super().setUp()
        shutil.copytree(FROZEN, self.folder, dirs_exist_ok=True)

    def fog_of(self, preset):
        """Optical depths along the segments, and the mean of each half of two rendered layers."""
        depths = self.brume("probe", "--preset", preset, stdin=SEGMENTS).stdout
        numbers = {"optical_depth": [float(word) for word in depths.split()]}
        if preset != "format1.ini":  # which names files that do not exist
            self.brume("render", "scene.obj", "--preset", preset, "--set", "image.samples=4",
                       "--set", "lamps.shadows=off", "--aovs", "-o", preset + ".exr")
            for layer in ("transmittance", "inscatter"):
                halves = np.split(read_image(self.folder / (preset + ".exr"), layer), 2)
                numbers[layer] = np.mean(halves, (1, 2)).ravel().round(6).tolist()
        return numbers

    def test_every_key_keeps_its_value(self):
        for preset in PRESETS:
            self.brume("probe", "--preset", preset, "--save-preset", "saved.ini")
            saved = read_keys(self.folder / "saved.ini")
            for key, value in read_keys(FROZEN / preset).items():
                if key not in ALIASES and key != ("preset", "format"):
                    self.assertEqual(saved.get(key), value, (preset, key))

    def test_the_fog_is_as_it_was(self):
        recorded = json.loads((FROZEN / "fog.json").read_text())
        self.assertEqual(sorted(recorded), PRESETS)
        for preset, expected in recorded.items():
            with self.subTest(preset):
                got = self.fog_of(preset)
                for name, numbers in expected.items():
                    # Shafts and lamps are sampled, and their samples may move.
                    share = {"optical_depth": 1e-6, "transmittance": 2e-3, "inscatter": .02}[name]
                    np.testing.assert_allclose(got[name], numbers, share, share / 100, err_msg=name)


if __name__ == "__main__":
    case = Presets()
    case.setUp()
    rows = (f'"{preset}": {json.dumps(case.fog_of(preset))}' for preset in PRESETS)
    print("{\n" + ",\n".join(rows) + "\n}")
    case.doCleanups()
