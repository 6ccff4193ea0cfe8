"""seeds_preset.py FOLDER"""
import sys
from pathlib import Path

fixtures = Path(__file__).resolve().parents[1] / "fixtures"
whole, keyed = (fixtures / "format1.ini").read_text(), (fixtures / "keys.ini").read_text()
later = "\n".join(path.read_text() for path in sorted(fixtures.glob("format1_*.ini")))
typed = '[ Fog 2 ] ; x\nplane: (0; 1; 0; \u22122) # y\nprofile = e"a\\x0a"\nsky.image = \u201cb\\c.hdr\u201d\n'
seeds = [whole.encode(), keyed.encode(), typed.encode("utf-8-sig"), typed.encode("utf-16"), typed.encode("utf-16-be"),
         *(part.encode() for part in "\n".join((whole, later, keyed)).split("\n\n"))]
for index, seed in enumerate(seeds):
    (Path(sys.argv[1]) / f"{index}.ini").write_bytes(seed)
