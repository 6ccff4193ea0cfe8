"""On an RX 6800, 64 registers leave a SIMD 16 waves, 128 leave 8, and 256 leave 4."""
import os
import unittest
from pathlib import Path

from registers import LOOKS, RADV, dispatches


@unittest.skipUnless(RADV or "CI" in os.environ, "needs Mesa's RADV")
class Registers(unittest.TestCase):
    def test_every_look_leaves_room_for_many_waves(self):
        for name, look in LOOKS.items():
            each = dispatches(Path(os.environ["BRUME_BUILD"]), look)
            self.assertTrue(any(dispatch.is_for_every_pixel for dispatch in each), name)
            for dispatch in each:
                with self.subTest(look=name, dispatch=dispatch.name):
                    limit = 64 if dispatch.is_for_every_pixel else 128
                    self.assertLessEqual(dispatch.registers, limit)
                    self.assertEqual(dispatch.scratch, 0)

    def test_the_skys_shadows_fit_too(self):
        """In the two largest looks. Volumes among lamps are at the limit without them."""
        for name, most in (("layers", 128), ("volumes", 144)):
            for dispatch in dispatches(Path(os.environ["BRUME_BUILD"]), LOOKS[name], "sky"):
                with self.subTest(look=name, dispatch=dispatch.name):
                    limit = 64 if dispatch.is_for_every_pixel else most
                    self.assertLessEqual(dispatch.registers, limit)
                    self.assertEqual(dispatch.scratch, 0)
