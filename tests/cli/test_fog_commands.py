"""brume bench and brume check. No time is judged here, only what is printed."""
import json

from harness import Case

KERNELS = ("copy march64 constant linear rational exponential uniform height blit custom sun shafts "
           "multiple wisps volumes64 layers4 shadowed_lamps8 lamps64 street1000 glow terrain grid").split()


class Bench(Case):
    def setUp(self):
        super().setUp()
        (self.folder / "roof.obj").write_text("v 0 0 0\nv 0 1 9\nv 9 1 0\nf 1 2 3\n")

    def bench(self, *words):
        return self.brume("bench", "roof.obj", "--size", "64x36", "--model", "off", "--validate", *words).stdout

    def test_json_has_every_pass_and_kernel(self):
        result = json.loads(self.bench("--json", "--rounds", "1"))
        self.assertEqual(result["size"], [64, 36])
        self.assertTrue(result["device"] and result["driver"])
        self.assertCountEqual(result["kernels_ms"], KERNELS)
        self.assertLessEqual({"g-buffer", "lighting", "fog"}, set(result["passes_ms"]))
        self.assertTrue(all(time > 0 for time in result["kernels_ms"].values()))
        self.assertAlmostEqual(result["frame_ms"] / sum(result["passes_ms"].values()), 1, 4)

    def test_table_gives_the_chosen_kernels_as_ratios_to_copy(self):
        text = self.bench("--kernels", "Linear", "--rounds", "3")
        rows = {line.split()[0]: line.split() for line in text.splitlines() if line}
        self.assertEqual([name for name in KERNELS if name in rows], ["copy", "linear"])
        self.assertEqual(rows["copy"][3], "1.00")
        self.assertLessEqual({"Device:", "Driver:", "frame"}, set(rows))

    def test_wrong_calls(self):
        self.refused("bench", "--kernels", "sun,shaft", naming="did you mean 'shafts'", code=2)
        self.refused("bench", "--rounds", "0", naming="--rounds", code=2)


class Check(Case):
    def test_each_error_is_printed_within_its_bound(self):
        rows = [line for line in self.brume("check", "--validate").stdout.splitlines() if " ok " in line]
        self.assertEqual([row[:14].strip() for row in rows],
                         ["optical depth", "transmittance", "sun", "layers", "every bounce", "shafts", "lamps",
                          "together", "volumes", "a lit volume", "lit volumes", "wisps", "lit wisps", "land",
                          "lit land", "voxels", "lit voxels", "droplets", "glow", "lamps' glow", "grid",
                          "thin things"])
        for row in rows:
            worst, bound = map(float, row[14:].split()[:2])
            self.assertTrue(0 < worst <= bound, row)
