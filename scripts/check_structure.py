#!/usr/bin/env python3
"""check_structure.py BUILD  checks that src/ depends one way, as docs/architecture.md says.

A module is x.c with x.h. Neither the includes between modules nor the calls, which are read from
the object files in BUILD, may form a circle or go against the order of the folders.
"""
import json
import re
import subprocess
import sys
from collections import defaultdict
from pathlib import Path
from typing import Iterator

SOURCE = Path(__file__).resolve().parent.parent / "src"

# From the bottom up. A folder may use those before it, less what is ruled out below.
ORDER = ["base", "os", "text", "image", "scene", "gpu", "include", "fog", "fog_pass", "render",
         "settings", "apply", "shot", "export", "workbench", "panel", "commands", "bindings"]
LIBRARY = {"include", "fog", "fog_pass"}
WITHOUT_VULKAN = {"base", "os", "text", "image", "scene", "fog"}
# The header that defines an opaque type is part of the module that declares it.
PRIVATE_HEADERS = {"render/state": "render/renderer", "panel/state": "panel/panel"}
VULKAN_HEADER = re.compile(r"vulkan/|volk|brume/vulkan\.h")
INCLUDE = re.compile(r'^\s*#\s*include\s*["<]([^">]+)[">]', re.MULTILINE)

# For each module, the modules that it uses, and how.
Graph = dict[str, dict[str, str]]


def module_of(path: Path) -> str:
    name = path.relative_to(SOURCE).with_suffix("").as_posix()
    return PRIVATE_HEADERS.get(name, name)


def folder_of(module: str) -> str:
    return module.split("/")[0]


def includes() -> Iterator[tuple[Path, str]]:
    for path in sorted(SOURCE.rglob("*")):
        if path.suffix in (".c", ".h", ".cpp", ".hpp"):
            for name in INCLUDE.findall(path.read_text(encoding="utf-8")):
                yield path, name


def include_graph() -> Graph:
    graph: Graph = defaultdict(dict)
    for path, name in includes():
        for root in (SOURCE, SOURCE / "include", path.parent):
            header = (root / name).resolve()
            if header.is_file() and SOURCE in header.parents:
                graph[module_of(path)][module_of(header)] = f"includes {name}"
                break
    return graph


def call_graph(build: Path) -> Graph:
    objects = {}
    for entry in json.loads((build / "compile_commands.json").read_text(encoding="utf-8")):
        path = Path(entry["file"]).resolve()
        output = re.search(r' -o (?:"([^"]+)"|(\S+))', entry["command"])
        if SOURCE in path.parents and output:
            objects[str(Path(entry["directory"], output[1] or output[2]))] = module_of(path)
    listing = subprocess.run(["nm", "--portability", "--print-file-name", "--extern-only",
                              *objects], check=True, stdout=subprocess.PIPE, text=True).stdout
    homes, uses = {}, []
    for line in listing.splitlines():
        file, rest = line.rsplit(": ", 1)
        symbol, kind = rest.split()[:2]
        if kind == "U":
            uses.append((objects[file], symbol))
        elif kind in "TDRB":
            homes[symbol] = objects[file]
    graph: Graph = defaultdict(dict)
    for module, symbol in uses:
        if symbol in homes:
            graph[module][homes[symbol]] = f"uses {symbol}"
    return graph


def may_use(user: str, used: str, by_include: bool) -> bool:
    if user not in ORDER or used not in ORDER or ORDER.index(used) > ORDER.index(user):
        return False
    if user in LIBRARY:
        return used in LIBRARY
    if user == "gpu":
        return used not in ("image", "scene")
    # Only those that measure, check or write out the library's work may look inside it.
    insiders = ("commands", "export", "bindings")
    return not (by_include and used in ("fog", "fog_pass") and user not in insiders)


def wrong_ways(graph: Graph, by_include: bool) -> Iterator[str]:
    for module, edges in graph.items():
        for other, how in edges.items():
            user, used = folder_of(module), folder_of(other)
            if not may_use(user, used, by_include):
                yield f"src/{module} {how}, but src/{user} may not depend on src/{used}"


def stray_vulkan() -> Iterator[str]:
    for path, name in includes():
        module = module_of(path)
        if folder_of(module) in WITHOUT_VULKAN or module == "include/brume/fog":
            if VULKAN_HEADER.match(name):
                yield f"src/{module} includes {name}, but must build without Vulkan"


def circles(graph: Graph) -> Iterator[str]:
    """One circle for each edge that leads back into the path of a depth-first search."""
    done: set[str] = set()

    def visit(path: list[str]) -> Iterator[str]:
        for other in sorted(graph.get(path[-1], {})):
            if other in path[:-1]:
                ring = path[path.index(other):] + [other]
                steps = (f"{a} {graph[a][b]}" for a, b in zip(ring, ring[1:]))
                yield "a circle: " + "; ".join(steps)
            elif other != path[-1] and other not in done:
                yield from visit(path + [other])
        done.add(path[-1])

    for module in sorted(graph):
        if module not in done:
            yield from visit([module])


def main() -> int:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    included, called = include_graph(), call_graph(Path(sys.argv[1]))
    faults = [*wrong_ways(included, True), *wrong_ways(called, False), *stray_vulkan(),
              *circles(included), *circles(called)]
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
