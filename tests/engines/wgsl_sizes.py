"""Bounds on the bytes of variables in an exported WGSL file."""
import re


def variable_bytes(source):
    """Those of the private variables, and of each function's with the tables that it reads.

    Every scalar and vector counts as 16 bytes. A local that may be a struct counts as the largest
    one that is not private.
    """
    source = re.sub(r"//.*", "", source)
    structs = {}

    def size_of(kind):
        array = re.fullmatch(r"array<(.+), (\d+)>", kind)
        if array:
            return size_of(array[1]) * int(array[2])
        return structs.get(kind, 64 if kind.startswith("mat") else 16)

    kind = r"(array<[^>]*>|\w+)"
    for name, fields in re.findall(r"struct (\w+) \{(.*?)\}", source, re.S):
        structs[name] = sum(map(size_of, re.findall(rf": {kind}", fields)))
    private = re.findall(rf"var<private> \w+: {kind}", source)
    largest = max(size for name, size in structs.items() if name not in private)
    tables = re.findall(r"const (\w+) = (array<[^>]*>)", source)
    sizes = {"private": sum(map(size_of, private))}
    for name, body in re.findall(r"^fn (\w+)(.*?)^\}", source, re.S | re.M):
        sizes[name] = sum(size_of(array) for table, array in tables if f"{table}[" in body)
        for said, made in re.findall(rf"\bvar \w+(?:: {kind}| = (array<[^>]*>|[\w-]*))", body):
            is_known = said or made in structs or re.match(r"vec|mat|array<|[-\d]", made)
            sizes[name] += size_of(said or made) if is_known else largest
    return sizes
