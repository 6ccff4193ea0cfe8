"""brume.RandomFog, alone and in torchvision's pipelines."""
import unittest

import brume
import numpy as np
import torch
from PIL import Image
from torchvision import transforms

from apply_support import decode

BLACK, DEPTH = np.zeros((6, 8, 3), np.uint8), np.full((6, 8), 30.)


class Samples(torch.utils.data.Dataset):
    fog = brume.RandomFog(.7, 1, visibility=(50, 500), model=["uniform"],
                          color=((0, 0, 0), (1, .5, 0)))

    def __len__(self):
        return 8

    def __getitem__(self, index):
        return self.fog({"image": BLACK, "depth": DEPTH})


class Transform(unittest.TestCase):
    def assert_shows(self, image, visibility, color=1):
        light = decode(np.asarray(image) / 255)
        expected = np.broadcast_to(np.multiply(color, 1 - .05 ** (30 / visibility)), light.shape)
        np.testing.assert_allclose(light, expected, atol=.006)

    def test_it_says_what_it_drew(self):
        fog = brume.RandomFog(.3, 4, visibility=(5, 500), color=(.5, 1), log=["visibility"])
        results = [fog(BLACK, DEPTH, "label") for _ in range(200)]
        for image, depth, label, drawn in results:
            self.assertTrue(depth is DEPTH and label == "label")
            if drawn["applied"]:
                self.assert_shows(image, drawn["visibility"], drawn["color"])
            else:
                self.assertTrue(image is BLACK and np.isnan(drawn["visibility"]))
        draws = [drawn["visibility"] for *_, drawn in results if drawn["applied"]]
        self.assertTrue(40 < len(draws) < 80 and 5 <= min(draws) and max(draws) <= 500)
        self.assertTrue(25 < np.median(draws) < 100)

    def test_a_seed_repeats_the_draws(self):
        first, again, other = (
            brume.RandomFog(1, seed, wisp_seed=(0, 10 ** 6), wisp_height=1, color=(.7, .7, .8),
                            settings={"fog.height": (2, 9)})(BLACK, DEPTH)[2] for seed in (1, 1, 2))
        self.assertEqual(first, again)
        self.assertNotEqual(first, other)
        self.assertEqual({key: type(value) for key, value in first.items()},
                         {"applied": bool, "wisp_seed": int, "fog.height": float})

    def test_pipelines(self):
        fog = brume.RandomFog(1, visibility=(50, 500), color=1)
        palette = Image.new("P", (8, 6), 1)
        palette.putpalette([255, 0, 0, 0, 0, 0])
        image, _, drawn = transforms.Compose([lambda image: (image, DEPTH), fog])(palette)
        self.assertIsInstance(image, Image.Image)
        self.assert_shows(image, drawn["visibility"])

    def test_what_albumentations_asks_of_a_step(self):
        fog = brume.RandomFog(0, visibility=(50, 500), color=1)
        fog.add_targets({"depth": "mask"})
        self.assertTrue({"image", "depth"} <= fog.available_keys and not fog.always_apply)
        sample = fog(image=BLACK, depth=DEPTH, labels=[3], force_apply=True)
        self.assertEqual(list(sample), ["image", "depth", "labels", "fog"])
        self.assert_shows(sample["image"], sample["fog"]["visibility"])

    def test_a_samples_own_mask_counts(self):
        fog, sky = brume.RandomFog(1, visibility=500, color=1), np.ones((6, 8))
        self.assertEqual(fog(BLACK, DEPTH, sky_mask=sky)[0].min(), 255)
        self.assertEqual(fog({"image": BLACK, "depth": DEPTH, "sky_mask": sky})["image"].min(), 255)
        with self.assertRaisesRegex(TypeError, "^visibility"):
            fog(BLACK, DEPTH, visibility=3)

    def test_each_image_of_a_batch_gets_its_own_draw(self):
        fog = brume.RandomFog(1, 0, visibility=(50, 500), color=1, transfer="srgb")
        images, _, drawn = fog(torch.zeros(3, 3, 6, 8), torch.full((3, 1, 6, 8), 30))
        self.assertEqual(len(set(drawn["visibility"])), 3)
        for image, visibility in zip(images, drawn["visibility"]):
            self.assert_shows(image * 255, visibility)

    def test_workers_and_epochs_draw_apart_and_repeat_with_torchs_seed(self):
        def epoch():
            loader = torch.utils.data.DataLoader(Samples(), batch_size=4, num_workers=2)
            return torch.cat([batch["fog"]["visibility"] for batch in loader])
        torch.manual_seed(0)
        draws = torch.cat([epoch(), epoch()])
        applied = draws[~draws.isnan()].tolist()
        self.assertTrue(6 < len(applied) == len(set(applied)))
        torch.manual_seed(0)
        np.testing.assert_array_equal(epoch(), draws[:8])

    def test_errors_name_the_argument(self):
        for argument, value in (("p", 2), ("visibilty", 1), ("visibility", (9, 1)),
                                ("height", (1, 2, 3)), ("log", ["height"])):
            with self.assertRaisesRegex(ValueError, f"^{argument}"):
                brume.RandomFog(**{argument: value})
        for inputs in BLACK, {"image": BLACK}:
            with self.assertRaisesRegex(TypeError, "^depth"):
                brume.RandomFog()(inputs)
