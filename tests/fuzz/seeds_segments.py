"""seeds_segments.py FOLDER"""
import sys
from pathlib import Path

texts = ["0 0 0 80 -3 0\n" * 6, 'cx,cy,cz,px,py,pz\r\n"1","2","3",4,5,6\r\n,,,,,\r\n',
         "# note\n(1e15; \u22122; .3)\t(-1e15; 5e-324; 6) // note\n", "0,5 1,5 2,5\n"]
for index, text in enumerate(texts):
    for encoding in ("utf-8", "utf-16"):
        (Path(sys.argv[1]) / f"{index}.{encoding}").write_bytes(text.encode(encoding))
