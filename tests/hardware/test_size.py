"""What the library adds to a host."""
import os
import unittest
from pathlib import Path


class Size(unittest.TestCase):
    def test_a_stripped_host_is_small(self):
        host = Path(os.environ["BRUME_BUILD"], "tests/least_host")
        self.assertLessEqual(host.stat().st_size, 1.5e6)
