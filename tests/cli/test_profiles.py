"""Custom profiles, through probe."""
import os

import numpy as np

from harness import Case

HEAD = "float density(float x, float D, float S) {\n"
CUSTOM = ("probe", "--model", "custom", "--density", "2", "--sharpness", "0.5", "--validate")
DOWN = "0 1 0 0 -10 0\n"


class Profiles(Case):
    def depths(self, profile, segments=DOWN, *words):
        printed = self.brume(*CUSTOM, "--profile", profile, *words, stdin=segments).stdout
        return np.array([float(line.split()[0]) for line in printed.splitlines()])

    def save(self, text, encoding="utf-8"):
        (self.folder / "my fog.glsl").write_bytes(text.encode(encoding))
        return "my fog.glsl"

    def rejects(self, text, pattern):
        message = self.brume(*CUSTOM, "--profile", self.save(text), code=1, timeout=60).stderr
        self.assertRegex(message, "^brume: my fog.glsl" + pattern)
        self.assertEqual(message.count("\n"), 1)

    def test_the_integral_of_a_parabola_however_it_is_saved(self):
        text = "// caf\u00e9\n" + HEAD + "    return D + S * x * x - 1.0;\n}"
        fancy = "#version 330 core\n" + text.replace("\n", "\r\n").replace("- 1", "\u2212\u00a01")
        for source, encoding in ((text, "latin-1"), (text, "utf-8-sig"), (fancy, "utf-16")):
            got = self.depths(self.save(source, encoding), DOWN + "0 -4 0 7 -4 0\n")
            np.testing.assert_allclose(got, [10 + 500 / 3, 7 * 9], rtol=1e-4)

    def test_a_sheet_a_thousandth_of_the_range_thick(self):
        sheet = self.save(HEAD + "return abs(x - 5.0) < 0.05 ? D : 0.0; }")
        for words in ([], ["--gpu"]):
            np.testing.assert_allclose(self.depths(sheet, DOWN, *words), 0.2, rtol=0.01)

    def test_shipped_profiles_by_name_and_by_default(self):
        # With D/S = 4: the sheet's column is 16/15 D 4, and the others are read off level rays.
        np.testing.assert_allclose(self.depths("Sheet"), 128 / 15, rtol=1e-4)
        self.assertAlmostEqual(float(self.brume(*CUSTOM, stdin=DOWN).stdout.split()[0]), 128 / 15, 3)
        level = "0 -1.5 0 1 -1.5 0\n0 -6 0 1 -6 0\n0 -8 0 1 -8 0\n"
        np.testing.assert_allclose(self.depths("inversion", level), [2, 0.4, 0.4], rtol=1e-3)
        np.testing.assert_allclose(self.depths("strata", level)[1:], [2, 0.08], rtol=1e-3)
        self.assertEqual(self.depths("strata", DOWN, "--density", "0"), 0)

    def test_a_table_of_measurements(self):
        table = f"const float T[64] = float[]({', '.join(map(str, range(64)))});\n"
        lookup = self.save(table + HEAD + "int i = min(int(x), 62); return mix(T[i], T[i + 1], fract(x)); }")
        np.testing.assert_allclose(self.depths(lookup), 50, rtol=1e-5)
        self.rejects(table + HEAD + "float a[64];" + "a = T; a[int(x)] = D; x = a[int(S)];" * 9 + "return x; }",
                     ": .*operations")

    def test_loops_that_end_keep_their_meaning(self):
        source = "#define TIMES(n) for (int i = 0; i < (n); i++)\n" + HEAD + """
            float sum = 0.0; int n = 0;
            TIMES(3) for (int j = 0, k[2] = int[](1, 2); j < k[1] || false; j++) sum += 1.0;
            for (;;) if (++n == 4) break;
            while (n < 7) n++;  // for (;;) in a comment
            do n++; while (n < 0);
            return sum + float(n); }"""
        np.testing.assert_allclose(self.depths(self.save(source)), 140, rtol=1e-5)

    def test_the_compilers_message_has_the_users_file_and_line(self):
        self.rejects("/* two\n lines */\n" + HEAD + "for (;;) {}\n\n return fgo;\n}\n", ":6: .*'fgo'")
        self.rejects("\n#error stop\n", ":2: .*stop")
        self.rejects(HEAD + "return D;\n", ":2: the file ends too early")
        self.rejects("float densty(float x) { return x; }", ": must define float density")
        self.rejects("\n\nlayout(binding = 3) uniform sampler2D noise;", ":3: 'layout' cannot be used")

    def test_wrong_values_are_refused_with_their_depth(self):
        self.rejects(HEAD + "return 30.0 - x; }", r": .*depth.* 30\.00")
        self.rejects(HEAD + "return sqrt(40.0 - x); }", r": .*depth.* 40\.00")
        self.rejects(HEAD + "return x > 50.0 ? exp(x * 9.0) : D; }", r": .*depth.* 50\.00")

    def test_endless_loops_end_in_a_message(self):
        for loop in ("while (D > 0.0) x += 1.0;", "for (;;) for (;;) {}", "do { continue; } while (true);",
                     "FOREVER(x > 99.0) {}"):
            self.rejects("#define FOREVER wh##ile\n" + HEAD + loop + " return x; }", ": a loop does not end")

    def test_sources_that_explode_end_in_a_message(self):
        macros = "#define M0 x\n" + "".join(f"#define M{i + 1} M{i} + M{i}\n" for i in range(40))
        calls = "float f0(float x) { return sin(x); }\n" + "".join(
            f"float f{i + 1}(float x) {{ return f{i}(f{i}(x)); }}\n" for i in range(40))
        self.rejects(macros + HEAD + "return M40; }", ": .*limit")
        self.rejects(calls + HEAD + "return f40(x); }", ": .*limit")
        self.rejects(HEAD + "return " + "sin(" * 300 + "x" + ")" * 300 + "; }", ": .*operations")
        self.rejects(HEAD + "for (int i = 0; i < 9000; i++) x = cos(x); return x; }", ": its loops take too long")
        self.rejects(HEAD + "float a[9999999]; a[int(x)] = D; return a[int(S)]; }", ": .*limit")

    def test_only_regular_files_are_read_and_confine_holds(self):
        os.mkfifo(self.folder / "pipe")
        self.refused(*CUSTOM, "--profile", "pipe", naming="regular", timeout=60)
        (self.folder / "upload").mkdir()
        (self.folder / "upload/link.glsl").symlink_to("../" + self.save(HEAD + "return D; }"))
        (self.folder / "upload/p.ini").write_text("scene.confine = off\nfog.profile = link.glsl\n")
        self.brume(*CUSTOM, "--preset", "upload/p.ini")
        self.refused(*CUSTOM, "--preset", "upload/p.ini", "--confine", naming="--confine")
