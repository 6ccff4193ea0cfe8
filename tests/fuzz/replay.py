"""replay.py NAME PROGRAM: runs a fuzz target on its generated seeds and its past findings."""
import subprocess
import sys
import tempfile
from pathlib import Path

name, program = sys.argv[1:]
here = Path(__file__).resolve().parent
with tempfile.TemporaryDirectory() as seeds:
    subprocess.run([sys.executable, "-B", here / f"seeds_{name}.py", seeds], check=True)
    inputs = sorted([*Path(seeds).iterdir(), *(here / "findings" / name).glob("*")])
    assert inputs, "no seeds were generated"
    subprocess.run([program, *inputs], check=True)
    print(f"{len(inputs)} inputs replayed")
