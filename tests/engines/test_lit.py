"""lit.glsl as a host uses it: exported JSON or C, packed by the library, in textures."""
import re
import subprocess
from dataclasses import replace
from pathlib import Path

import numpy as np

from exporting import LAYERS, SHAPES, STAGE, ExportCase, file_axes, run_glsl
from harness import BRUME, ROOT, write_image

HERE = Path(__file__).resolve().parent
# The manual's own way to read the packed frame.
READING = re.search(
    r"```glsl\n(uniform[^`]*BRUME_DATA[^`]*)```", (ROOT / "docs/export.md").read_text()
)[1]
USE = """
void brume_preset(vec3 eye, vec3 direction, float reach, float time,
                  out vec3 kept, out vec3 added) {
    BrumeFog fog = brume_lit_fog(vec3(0.0), direction, reach, brume_jitter(gl_FragCoord.xy));
    kept = fog.transmittance;
    added = fog.inscatter;
}
"""
SHADOWS = """#define BRUME_SUN_VISIBILITY(p) step(0.0, (p).x)
#define BRUME_SUN_SHADOWED(origin, direction) vec2(0.0, 50.0)
#define BRUME_LAMP_VISIBILITY(lamp, p) step(float(lamp), (p).y)
#define BRUME_SKY_VISIBILITY(p) step(0.0, (p).z)
"""


class Lit(ExportCase):
    def pack(self, language, *words):
        text = self.export(language, *words)
        linked = ["-DFROM_C", "fog.c"] if language == "c" else []
        subprocess.run(
            [
                "cc",
                "-std=c99",
                "-Wall",
                "-Wpedantic",
                "-Wmissing-prototypes",
                "-Werror",
                f"-I{ROOT}/src/include",
                HERE / "pack.c",
                *linked,
                BRUME.parent / "src/fog/libbrume.a",
                "-lm",
                "-o",
                "pack",
            ],
            cwd=self.folder,
            check=True,
        )
        subprocess.run(["./pack"], input=text.encode(), cwd=self.folder, check=True)

    def text(self, name):
        return (self.folder / name).read_text()

    def upload(self, context, program):
        def rows(name):
            data = (self.folder / name).read_bytes()
            return context.texture((128, 128), 4, data.ljust(16 * 128 * 128, b"\0"), dtype="f4")

        source = (self.folder / "source").read_bytes()
        cube = context.texture3d((48, 48, 48), 4, source or None, dtype="f2")
        cube.repeat_x = cube.repeat_y = cube.repeat_z = False
        for unit, (name, texture) in enumerate(
            dict(fog_data=rows("data"), fog_tables=rows("table"), fog_source=cube).items(), 1
        ):
            texture.use(unit)
            if program.get(name, None):
                program[name].value = unit

    def draw(self, view, version, shadows=""):
        return run_glsl(
            self.text("defines") + READING + shadows + self.text("lit") + USE,
            view,
            version,
            self.upload,
        )

    def test_json_and_c_give_the_renderers_fog(self):
        for preset, language, version in (
            (SHAPES, "json", "300 es"),
            (LAYERS, "c", "330"),
            (LAYERS, "json", "330"),
        ):
            view = self.view(*(words := self.stage(preset)), "--time", 5)
            self.pack(language, *words, "--time", 5)
            self.assert_matches(
                f"{language} in GLSL {version}", self.draw(view, version), view, 0.005
            )

    def test_z_up_turns_planes_volumes_lamps_and_the_sky(self):
        sky = np.full((16, 32, 3), 0.1)
        sky[2:7, 4:12] = 9, 3, 1
        write_image(self.folder / "sky.exr", sky)
        still = re.sub(r"wisp_height.*\n", "", SHAPES) + "[sky]\nimage = sky.exr\nrotation = 70\n"
        # A Z-up floor would stand on its edge, which changes nothing of the fog but its ground.
        words = (
            *self.stage(still),
            "--set",
            "scattering.ground=0",
            "--set",
            "scattering.ground_color=0.3",
        )
        view = self.view(*words)
        self.pack("c", *words, "--up", "z")
        self.assert_matches(
            "Z up", self.draw(replace(view, rays=file_axes(view.rays)), "330"), view, 0.01
        )

    def test_the_hosts_function_casts_shafts(self):
        """In thin, even fog the light is in proportion to the lit part of each ray."""
        view = self.view(
            *(
                words := self.stage(
                    STAGE
                    + """[sky]
distance = 30
[fog]
model = constant
height = 50
density = 1e-4
color = 0
albedo = 1
"""
                )
            )
        )
        self.pack("json", *words)
        added = self.draw(view, "300 es", "#define BRUME_SUN_VISIBILITY(p) step(-8.0, (p).z)\n")[1]
        reach = np.where(view.rays[..., 3] < 1e15, view.rays[..., 3], 30)
        lit = np.minimum(8 / -view.rays[..., 2] / reach, 1)
        self.assertLess(lit.mean(), 0.7)
        self.assertLess(abs(added[..., 1] / view.inscatter[..., 1] - lit).mean(), 0.03)

    def test_it_compiles_in_each_dialect_with_every_shadow(self):
        data = "#define BRUME_DATA(i) data[i]\n#define BRUME_TABLE(i) data[i]\n"
        data += "#define BRUME_SOURCE(p) (p)\n"
        glsl = (
            "\nlayout(location = 0) out vec4 color;\nvoid main() { vec3 d = gl_FragCoord.xyz;\n"
            "color.rgb = brume_lit_fog(d, d, d.x, 0.5).inscatter * brume_lit_sun(d); }\n"
        )
        hlsl = (
            "\nfloat3 main(float3 d : TEXCOORD0) : SV_Target {\n"
            "return brume_lit_fog(d, d, d.x, 0.5).inscatter * brume_lit_sun(d); }\n"
        )
        block = "uniform Fog { vec4 data[1024]; };\n"
        for preset in (SHAPES, LAYERS):
            self.pack("json", *self.stage(preset))
            given, flat = self.text("defines") + data + SHADOWS, self.text("lit")
            for source, *command in (
                (
                    "#version 300 es\nprecision highp float;\nprecision highp int;\n"
                    + block
                    + given
                    + flat
                    + glsl,
                    "glslangValidator",
                ),
                ("#version 330 core\n" + block + given + flat + glsl, "glslangValidator"),
                (
                    "#version 450\nlayout(binding = 0) "
                    + block
                    + given
                    + "#include <brume/lit.glsl>"
                    + glsl,
                    "glslc",
                    "-Werror",
                    f"-I{ROOT}/shaders",
                ),
                (
                    "cbuffer Fog : register(b0) { float4 data[1024]; };\n"
                    + given.replace("vec2", "float2")
                    + "#include <brume/lit.hlsl>"
                    + hlsl,
                    "glslc",
                    "-x",
                    "hlsl",
                    "-fshader-stage=fragment",
                    f"-I{BRUME.parent}/generated/hlsl",
                ),
            ):
                (self.folder / "use.frag").write_text(source)
                done = subprocess.run(
                    [*command, "use.frag"], cwd=self.folder, capture_output=True, text=True
                )
                self.assertEqual(done.returncode, 0, source[:20] + done.stdout + done.stderr)
