"""A manifest is true of the images beside it, whatever runs follow, and replaces no other file."""
import fcntl
import json
import os
import shutil
import signal
import subprocess
import time

import numpy as np

from apply_support import ApplyCase
from harness import BRUME, ROOT

RULER = "--depth", "z.npy", "--depth-kind", "range", "--model", "uniform", "--set", "fog.color=0"
VARY = "--vary", "fog.anisotropy=0..0.5"


class Manifests(ApplyCase):
    def setUp(self):
        super().setUp()
        self.array("z.npy", np.full((4, 4), 20))
        self.names = ["a.exr", "sub/a.exr", os.fsdecode(b'b"\xe9 \xf0\x9f\x90\xb1\\udc41.exr')]
        self.image("white.exr", np.ones((4, 4, 3)))
        for name in self.names:
            self.mend(name)

    def mend(self, name):
        shutil.copy(self.place("white.exr"), self.place(f"in/{name}"))

    def fog(self, visibility, *words, image="in", output="out", code=0):
        return self.brume("apply", image, *RULER, "--visibility", visibility, "-o", output, *words,
                          code=code)

    def manifest(self, name="out/manifest.json"):
        return json.loads(self.place(name).read_text())

    def labels(self, name="out/manifest.json"):
        """By output. Each is checked against the visibility that its image shows."""
        found = {}
        for row in self.manifest(name)["images"]:
            if "visibility_at_eye" in row:
                shutil.copy(self.folder / row["output"], self.place("seen.exr"))
                seen = -2.996 * 20 / np.log(self.read("seen.exr").mean())
                self.assertAlmostEqual(row["visibility_at_eye"] / seen, 1, delta=1e-3, msg=row)
                found[row["output"]] = round(seen)
        return found

    def all_at(self, *visibilities, folder="out"):
        return {
            f"{folder}/{name}": seen
            for name, seen in zip(self.names, visibilities * 3) if seen
        }

    def files(self):
        return {path: path.read_bytes() for path in self.place("out").rglob("*") if path.is_file()}

    def test_another_file_of_its_name_stays(self):
        for text in '{"shapes": []}', '{"images": [], "annotations": []}', '{"seed": 1}', "notes":
            for name in "one.json", "out/manifest.json":
                self.place(name).write_text(text)
            self.assertIn("not a manifest",
                          self.fog(50, *VARY, image="in/a.exr", output="one.exr", code=2).stderr)
            self.assertFalse(self.place("one.exr").exists())
            self.assertIn("not a manifest", self.fog(50, *VARY, code=2).stderr)
        self.fog(50)
        self.fog(50, *VARY, "--shard", "1/2")
        self.assertEqual(self.place("out/manifest.json").read_text(), "notes")

    def test_a_failed_rerun_keeps_the_rows_of_what_it_leaves(self):
        self.fog(50, *VARY)
        before = self.files()
        self.fog(500, *VARY, "--device", "none of ours", code=2)
        for name in self.names:
            self.place(f"in/{name}").write_text("damaged")
        self.fog(500, *VARY, "--seed", 1, code=1)
        self.assertEqual(self.files(), before)
        self.mend("a.exr")
        self.fog(500, *VARY, "--seed", 1, code=1)
        self.assertEqual(self.labels(), self.all_at(500, 50, 50))
        self.assertCountEqual(self.manifest()["stale"], [{
            "output": f"out/{name}"
        } for name in self.names[1:]])
        for name in self.names:
            self.mend(name)
        self.fog(500, *VARY, "--seed", 1, "--resume")
        self.assertEqual(self.labels(), self.all_at(500))
        self.assertNotIn("stale", self.manifest())

    def test_a_rerun_keeps_it_up_to_date_without_being_asked(self):
        self.fog(50, *VARY)
        self.assertIn("other settings", self.fog(500, *VARY, "--resume", code=2).stderr)
        self.fog(70, *VARY, image="in/a.exr", output="out/a.exr", code=2)
        self.fog(70, *VARY, "--manifest", "out/manifest.json", image="in/a.exr", output="out/a.exr")
        self.assertEqual(self.labels(), self.all_at(70, 50, 50))
        shutil.copytree(self.place("out"), self.place("copy"))
        self.fog(500, output="copy")
        self.assertEqual(self.labels("copy/manifest.json"), self.all_at(500, folder="copy"))
        self.fog(50, *VARY, image="in/a.exr", output="one.exr")
        self.fog(500, image="in/a.exr", output="one.exr")
        self.assertEqual(self.labels("one.json"), {"one.exr": 500})

    def test_no_run_replaces_what_another_manifest_describes(self):
        for first in ("--shard", "1/2"), ("--manifest", "out/labels.json"), ("--manifest",
                                                                             "manifest.json"):
            shutil.rmtree(self.place("out"), ignore_errors=True)
            self.fog(50, *VARY, *first)
            before = self.files()
            self.assertIn("would replace", self.fog(500, code=2).stderr)
            self.fog(500, *VARY, code=2)
            self.fog(500, image="in/sub/a.exr", output="out/sub/a.exr", code=2)
            self.assertEqual(self.files(), before)

    def test_no_run_leaves_another_seeds_images_beside_it(self):
        self.fog(50, *VARY)
        self.assertIn("another --seed",
                      self.fog(50, *VARY, "--seed", 1, "--shard", "1/2", code=2).stderr)
        self.assertIn("leave it behind",
                      self.fog(50, *VARY, "--seed", 1, "--format", "jpg", code=2).stderr)
        with self.place("out/manifest.json").open() as held:
            fcntl.flock(held, fcntl.LOCK_SH)
            self.assertIn("at work", self.fog(50, *VARY, "--seed", 1, code=2).stderr)

    def test_shards_may_be_split_anew(self):
        self.fog(50, *VARY, "--shard", "1/2")
        self.fog(50, *VARY, "--resume")
        self.assertEqual(self.labels(), self.all_at(50))
        self.fog(50, *VARY, "--shard", "2/3")

    def test_a_batch_that_grows_lists_each_image_once(self):
        for _ in range(2):
            for shard in "1/2", "2/2":
                self.fog(50, *VARY, "--shard", shard, "--resume")
            self.mend("0.exr")
        first, second = (self.labels(f"out/manifest-{i}-of-2.json") for i in (1, 2))
        self.assertCountEqual([*first, *second], ["out/0.exr", *self.all_at(50)])

    def test_batches_of_earlier_releases_can_be_finished(self):
        """Each fixture is what that release wrote, less the second image."""
        self.names = ["a.exr", "b.exr"]
        shutil.rmtree(self.place("in"))
        for name in self.names:
            self.mend(name)
        for release in "release1", "release2":
            shutil.rmtree(self.place("out"), ignore_errors=True)
            shutil.copytree(ROOT / "tests/fixtures/batches" / release, self.place("out"))
            draws = [row["settings"] for row in self.manifest()["images"]]
            kept = self.place("out/a.exr").read_bytes()
            self.fog(50, *VARY, "--resume")
            self.assertEqual(self.labels(), self.all_at(50))
            self.assertEqual([row["settings"] for row in self.manifest()["images"]], draws)
            self.assertEqual(self.place("out/a.exr").read_bytes(), kept)

    def test_a_manifest_with_no_call_gets_no_false_label(self):
        """Release 2's has none. Release 1's, like that of a killed run, has no labels either."""
        for keys, visibility, expected in ((("fitted", "visibility_at_eye"), 50,
                                            (50, )), ((), 500, (500, 50, 50)),
                                           (("fitted", "visibility_at_eye"), 55, (55, None, None))):
            shutil.rmtree(self.place("out"), ignore_errors=True)
            self.fog(50, *VARY)
            rows = [{key: row[key]
                     for key in row if key not in keys} for row in self.manifest()["images"]]
            self.place("out/manifest.json").write_text(
                json.dumps({
                    "seed": 0,
                    "vary": [VARY[1]],
                    "images": rows
                }))
            self.place("out/a.exr").unlink()
            kept = self.place("out/sub/a.exr").stat().st_ino
            said = self.fog(visibility, *VARY, "--resume").stderr
            self.assertEqual(self.labels(), self.all_at(*expected))
            self.assertEqual("no label" in said, None in expected)
            self.assertEqual([row["settings"] for row in self.manifest()["images"]],
                             [row["settings"] for row in rows])
            self.assertEqual(self.place("out/sub/a.exr").stat().st_ino, kept)

    def test_a_jpeg_that_is_there_gets_its_label(self):
        self.image("photo.png", self.random.random((64, 64, 3)), "uint8")
        self.fog(50, image="photo.png", output="photo.jpg")
        self.fog(50, "--resume", "--manifest", "m.json", image="photo.png", output="photo.jpg")
        self.assertAlmostEqual(
            self.manifest("m.json")["images"][0]["visibility_at_eye"], 50, delta=.01)

    def test_a_rerun_that_is_killed(self):
        self.names += [f"n{index:03}.exr" for index in range(150)]
        for name in self.names:
            self.mend(name)
        self.fog(50, *VARY)
        watched = self.place("out/n010.exr")
        old = watched.stat().st_mtime_ns
        words = BRUME, "apply", "in", *RULER, "--visibility", "500", "-o", "out", *VARY
        with subprocess.Popen(words, cwd=self.folder, stdout=subprocess.DEVNULL,
                              stderr=subprocess.DEVNULL) as run:
            while watched.stat().st_mtime_ns == old and run.poll() is None:
                time.sleep(.001)
            run.send_signal(signal.SIGKILL)
        self.assertGreater(len(self.labels()), 80)
        self.fog(500, *VARY, "--resume")
        self.assertEqual(list(self.labels().values()), [500] * len(self.names))
