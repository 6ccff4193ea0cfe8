"""fog.glsl stands alone in each dialect. gpu/fog_accuracy.c checks the HLSL form's numbers."""
import re
import subprocess

from harness import ROOT, Case

USE = """
out vec4 color;
void main() {
    BrumeMedium medium = brume_medium(int(gl_FragCoord.x), 0.02, 0.005);
    float g = brume_optical_depth(medium, vec4(0, 1, 0, 0), vec3(0), gl_FragCoord.xyz);
    color = vec4(brume_opacity(vec3(g), 0.9), 1);
}
"""
TABLE = "uniform sampler2D cells;\n#define BRUME_TABLE(i) texelFetch(cells, ivec2(i % 128, i / 128), 0)\n"


class Languages(Case):
    def compiles(self, heading, *command, use=USE):
        source = self.folder / "test.frag"
        source.write_text(heading + (ROOT / "shaders/brume/fog.glsl").read_text() + use)
        done = subprocess.run([*command, source], capture_output=True, text=True, cwd=self.folder)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)

    def test_glsl_330(self):
        self.compiles("#version 330 core\n", "glslangValidator")
        self.compiles("#version 330 core\n" + TABLE, "glslangValidator")

    def test_glsl_es_300(self):
        self.compiles("#version 300 es\nprecision highp float;\n", "glslangValidator")

    def test_vulkan_glsl(self):
        self.compiles("#version 450\n", "glslc", "-O", "-Werror", use="layout(location = 0)" + USE)

    def test_a_driver_may_not_regroup_the_two_part_sums(self):
        """After optimising, some sum of two differences is still marked, with both differences."""
        use = "layout(location = 0)" + USE.replace("int(gl_FragCoord.x)", "BRUME_CUSTOM")
        self.compiles("#version 450\nlayout(binding = 0) " + TABLE, "glslc", "-O", "-S", "-o", "a.txt", use=use)
        text = (self.folder / "a.txt").read_text()
        marked = set(re.findall(r"OpDecorate (%\w+) NoContraction", text))
        differences = marked & set(re.findall(r"(%\w+) = OpFSub", text))
        sums = re.findall(r"(%\w+) = OpFAdd %float (%\w+) (%\w+)", text)
        self.assertTrue(any(name in marked and {a, b} <= differences for name, a, b in sums))

    def test_the_shaders_features_have_the_headers_bits(self):
        header = (ROOT / "src/include/brume/frame.h").read_text()
        shader = (ROOT / "shaders/brume/internal/features.glsl").read_text()
        bits = dict(re.findall(r"BRUME_FEATURE_(\w+) = (0x\w+)", header))
        del bits["MODELS"]  # which is only for pinning
        bits |= re.findall(r"BRUME_EXTRA_(\w+) = (0x\w+)", (ROOT / "src/fog/packed.h").read_text())
        self.assertEqual(dict(re.findall(r"#define BRUME_(\w+) (0x\w+)", shader)), bits)
