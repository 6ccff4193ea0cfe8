"""The library alone, built by other projects."""
import re
import shutil

from outside import ROOT, Outside


class FromSource(Outside):
    @classmethod
    def setUpClass(cls):
        """A repository with only what the library may need, and the translator that makes lit.hlsl."""
        super().setUpClass()
        cls.source = cls.folder / "brume"
        for name in ("cmake", "shaders", "src/fog", "src/fog_pass", "src/include", "src/export/translate"):
            shutil.copytree(ROOT / name, cls.source / name, ignore=shutil.ignore_patterns("node_modules"))
        for name in ("CMakeLists.txt", "LICENSE"):
            shutil.copy(ROOT / name, cls.source)
        for words in (["init", "--initial-branch=main"], ["add", "."], ["commit", "-m", "The library"]):
            cls.call("git", "-C", cls.source, "-c", "user.name=test", "-c", "user.email=test@example.invalid",
                     "-c", "commit.gpgsign=false", *words)

    def test_the_example_fetches_it_from_git_as_a_shared_library(self):
        """With unoptimised shaders, which also build far sooner."""
        self.cmake("host", "fetched", f"-DBRUME_GIT_URL={self.source.as_uri()}", "-DBUILD_SHARED_LIBS=ON",
                   "-DBRUME_DEBUG_SHADERS=ON")
        self.check_host("fetched/host")
        [library] = (self.folder / "fetched").rglob("libbrume.so.2")
        for needed in re.findall(r"NEEDED +(\S+)", self.call("objdump", "-p", library).stdout):
            self.assertRegex(needed, r"^(lib(c|m|asan|ubsan|gcc_s)\.so|ld-)")
        declared = {name for header in (ROOT / "src/include/brume").iterdir()
                    for name in re.findall(r"^BRUME_API [^(]*?(brume_\w+)\(", header.read_text(), re.M)}
        exported = self.call("nm", "--dynamic", "--defined-only", library).stdout
        self.assertIn("brume_pass_create", declared)
        self.assertEqual(set(re.findall(r" [TDRB] ([a-z]\w+)", exported)), declared)

    def test_the_mathematics_builds_without_vulkan(self):
        self.cmake(self.source, "plain", "-DBRUME_PROGRAM=OFF", "-DBRUME_VULKAN=OFF")
        self.assertNotIn("vulkan", (self.folder / "plain/CMakeCache.txt").read_text())
        symbols = self.call("nm", self.folder / "plain/src/fog/libbrume.a").stdout
        self.assertIn("brume_pack_frame", symbols)
        self.assertNotIn("brume_pass_create", symbols)
