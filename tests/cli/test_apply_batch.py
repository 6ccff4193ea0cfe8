"""Folders, sequences, --vary, shards and resuming."""
import json
import os
import shlex
import subprocess

import numpy as np

from apply_support import RULER, ApplyCase
from harness import BRUME, FULL_DISK

SHAPE = 6, 8
VARY = "--vary", "fog.density=0.002..0.05:log", "--vary", "fog.color=0,0,0..0.5,1,1", "--seed", 7


class Batch(ApplyCase):
    def lay_out(self, *pairs):
        """White images. The depth of the first is 10, of the second 20, and so on."""
        for index, (image, depth) in enumerate(pairs, 1):
            if image:
                self.image(image, np.ones(SHAPE + (3,)), "uint16")
            if depth and depth.endswith("npy"):
                self.array(depth, np.full(SHAPE, 10 * index))
            elif depth:
                self.image(depth, np.full(SHAPE, 10 * index / (65535 if depth.endswith("png") else 1)), "uint16" if depth.endswith("png") else "float")

    def numbered(self, count):
        self.lay_out(*((f"in/{i}.png", f"z/{i}.npy") for i in range(count)))

    def files(self, folder, pattern="*"):
        top = self.folder / folder
        return {str(path.relative_to(top)): path.read_bytes() for path in sorted(top.rglob(pattern)) if path.is_file()}

    def assert_paired(self, folder, *names):
        self.assertEqual(sorted(self.files(folder)), sorted(names))
        for index, name in enumerate(names, 1):
            self.assert_distances(f"{folder}/{name}", np.full(SHAPE, 10. * index))

    def rows(self, *manifests):
        return [row for name in manifests for row in json.loads(self.place(name).read_text())["images"]]

    def test_names_of_data_sets(self):
        drive = "2011_09_26_drive_0001_sync"
        pairs = [("train/ulm/ulm_000001_000019_leftImg8bit.png", "train/ulm/ulm_000001_000019_disparity.png"),
                 (f"2011_09_26/{drive}/image_02/data/0000000005.png", f"{drive}/proj_depth/groundtruth/image_02/0000000005.png"),
                 (f"2011_09_26/{drive}/image_03/data/0000000005.png", f"{drive}/proj_depth/groundtruth/image_03/0000000005.png"),
                 (f"{drive}_image_0000000005_image_02.png", f"{drive}_groundtruth_depth_0000000005_image_02.png"),
                 ("Image0001.png", "Depth0001.exr"), ("dog.png", "dog-dpt_beit_large_512.npy"),
                 ("cat.PNG", "cat_raw_depth_meter.npy"), ("a/1.png", "a/1.npy"), ("b/1.png", "b/1.npy")]
        self.lay_out(*((f"in/{image}", f"z/{depth}") for image, depth in pairs),
                     (None, f"z/{drive}/proj_depth/velodyne_raw/image_02/0000000005.png"), (None, "z/a/1.png"),
                     ("in/c/1.png", None), ("in/.hidden.png", "z/.hidden.npy"))
        self.place("in/notes.txt").write_text("not an image")
        self.place("in/a/loop").symlink_to("..")
        self.apply("in", "z", "out", "--format", "exr", "--skip-unpaired", preset=RULER)
        self.assert_paired("out", *(image[:-3] + "exr" for image, _ in pairs))

    def test_images_depth_and_output_in_one_folder(self):
        self.lay_out(("in/a.png", "in/a_depth.png"), ("in/b.png", "in/b.exr"), ("in/c/rgb.png", "in/c/depth.png"))
        self.image("in/d.exr", np.ones(SHAPE + (4,)) * [1, 1, 1, 40], names=list("RGBZ"))
        for _ in range(2):
            self.apply("in", "in", "in/out", "--format", "exr", preset=RULER)
            self.assert_paired("in/out", "a.exr", "b.exr", "c/rgb.exr", "d.exr")

    def test_sequences(self):
        self.lay_out(("%s 0009.png", "z9.npy"), ("%s 0012.png", "z12.npy"), ("%s 12345.png", "z12345.npy"), ("%s 7.png", "z7.npy"))
        self.apply("%s %04d.png", "z%d.npy", "out/%n_%02d.exr", preset=RULER)
        self.assert_paired("out", "%n_09.exr", "%n_12.exr", "%n_12345.exr")
        self.refused("apply", "x%d.png", "--depth", "z%d.npy", "-o", "out", naming="no images")
        self.refused("apply", "%s %04d.png", "--depth", "z%d.npy", "-o", "one.png", naming="one file", code=2)
        self.refused("apply", "out", "--depth", "z%d.npy", "-o", "more", naming="out is not", code=2)

    def test_bad_pairs_are_reported_and_the_rest_go_on(self):
        self.numbered(5)
        self.place("in/0.png").write_bytes(b"")
        self.place("z/2.npy").unlink()
        self.array("z/3.npy", np.ones((5, 5)))
        self.lay_out(("in/5\x1b.png", "z/5\x1b_depth.npy"), (None, "z/5\x1b_disp.npy"))
        said = self.apply("in", "z", "out", *VARY, code=1).stderr
        for words in "in/0.png: the file is empty", "in/2.png: no depth map", "5x5", r"in/5\x1b.png: both", "4 of 6 images failed":
            self.assertEqual(said.count(words), 1, said)
        self.assertEqual(list(self.files("out")), ["1.png", "4.png", "manifest.json"])
        self.assertEqual([row["output"] for row in self.rows("out/manifest.json")], ["out/1.png", "out/4.png"])

    def test_inputs_are_never_written_over(self):
        self.lay_out(("in/a.png", "z/a.png"), ("in/b.png", "z/b.png"), ("in/b.jpg", None))
        before = self.files(".")
        self.place("link").symlink_to("in")
        for output in "in", "link/", "z", "z/../in":
            self.refused("apply", "in", "--depth", "z", "-o", output, naming="never written over", code=2)
        self.refused("apply", "in/a.png", "--depth", "z/a.png", "-o", "link", naming="never written over", code=2)
        self.refused("apply", "in/a.png", "--depth", "z/a.png", "-o", "x.png", "--save-preset", "z/a.png", naming="never written over", code=2)
        self.refused("apply", "in", "--depth", "z", "-o", "out", "--format", "png", naming="both be written", code=2)
        self.assertEqual(self.files("."), before)

    def test_the_manifest_gives_what_each_image_got(self):
        names = ['q"uo\\te', "line\nbreak", "née ☁", os.fsdecode(b"latin\xe9"), *map(str, range(20))]
        self.lay_out(("white.png", "z.npy"))
        for name in names:
            self.place(f"in/{name}.png").symlink_to("../white.png")
        self.apply("in", "z.npy", "out", *VARY, "--vary", "fog.model=uniform|off", "--depth-kind", "range", "--format", "exr", preset=RULER)
        rows = self.rows("out/manifest.json")
        self.assertEqual(sorted(row["image"] for row in rows), sorted(f"in/{name}.png" for name in names))
        for row in rows:
            density, color, model = row["settings"].values()
            through = np.exp(-10 * density * (model == "uniform"))
            self.place(row["output"]).replace(self.place("plain.exr"))
            self.assert_close(self.read("plain.exr"), through + np.multiply(color, 1 - through), 2e-6)
            self.assertTrue(.002 <= density <= .05 and 2 * color[0] == color[1] == color[2] <= 1)
        densities = {row["settings"]["fog.density"] for row in rows}
        self.assertEqual(len(densities), len(names))
        self.assertTrue(.005 < np.median(list(densities)) < .02)
        self.assertEqual({row["settings"]["fog.model"] for row in rows}, {"uniform", "off"})

    def test_draws_depend_on_the_seed_and_the_name_alone(self):
        self.numbered(3)
        self.apply("in", "z", "out", *VARY, preset=RULER)
        self.apply("in/2.png", "z/2.npy", "alone.png", *VARY[2:], *VARY[:2], preset=RULER)
        self.assertEqual(self.place("alone.png").read_bytes(), self.place("out/2.png").read_bytes())
        self.apply("in/2.png", "z/2.npy", "other.png", *VARY[:-1], 8, preset=RULER)
        self.assertNotEqual(*(row["settings"] for row in self.rows("alone.json", "other.json")))

    def test_a_custom_profile_follows_its_varied_density(self):
        self.numbered(6)
        self.place("p.glsl").write_text("float density(float x, float D, float S) { return D; }")
        self.apply("in", "z", "out", *VARY[:2], "--depth-kind", "range", "--format", "exr", "--jobs", 2,
                   preset="[fog]\nmodel = custom\nprofile = p.glsl\nheight = 90\ncolor = 0,0,0\n")
        for index, row in enumerate(self.rows("out/manifest.json"), 1):
            self.assert_close(self.read(row["output"]), np.exp(-10 * index * row["settings"]["fog.density"]), 1e-4)

    def test_wrong_ranges(self):
        self.numbered(1)
        for text, words in (("fog.densty=1..2", "density"), ("fog.density", "key and a range"), ("fog.density=1", "LOW..HIGH"),
                            ("fog.density=-1..2", "fog.density"), ("fog.density=0..1:log", "above 0"), ("fog.density=1..2:exp", ":log"),
                            ("fog.model=linear..uniform", "A|B|C"), ("fog.model=linear|cubic", "cubic")):
            self.refused("apply", "in", "--depth", "z", "-o", "out", "--vary", text, naming=words, code=2)

    def test_shards_under_gnu_parallel_equal_one_run(self):
        self.numbered(7)
        self.apply("in", "z", "whole", *VARY)
        command = shlex.join(map(str, (BRUME, "apply", "in", "--depth", "z", "-o", "out", *VARY)))
        subprocess.run(["parallel", command + " --shard {}/3", ":::", "1", "2", "3"], cwd=self.folder, check=True, capture_output=True)
        self.assertEqual(self.files("out", "*.png"), self.files("whole", "*.png"))
        sharded = self.rows(*(f"out/manifest-{i}-of-3.json" for i in (1, 2, 3)))
        self.assertEqual(sorted((row["image"], row["settings"]) for row in sharded),
                         [(row["image"], row["settings"]) for row in self.rows("whole/manifest.json")])
        self.apply("in", "z", "zero", "--shard", "0/3")
        self.assertEqual(list(self.files("zero")), ["2.png", "5.png"])

    def test_resuming(self):
        self.numbered(4)
        self.apply("in", "z", "out", *VARY)
        whole = self.files("out")
        self.place("out/1.png").unlink()
        self.place("out/3.png").unlink()
        kept = self.place("out/0.png").stat().st_ino
        self.assertIn("another --seed", self.apply("in", "z", "out", *VARY[:-1], 8, "--resume", code=2).stderr)
        for _ in range(2):
            self.apply("in", "z", "out", *VARY, "--resume")
            self.assertEqual(self.files("out"), whole)
        self.assertEqual(self.place("out/0.png").stat().st_ino, kept)

    def test_a_full_disk_leaves_earlier_files_whole(self):
        self.array("z.npy", np.ones((200, 200)))
        for extension in "png", "jpg", "exr":
            self.image(f"in/a.{extension}", self.random.random((200, 200, 3)), "uint8")
            self.place(f"out/a.{extension}").write_text("earlier")
        before = self.files("out")
        said = self.apply("in", "z.npy", "out", code=1, **FULL_DISK).stderr
        self.assertEqual(said.count("cannot write"), 3, said)
        self.assertEqual(self.files("out"), before)
