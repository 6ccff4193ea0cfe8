"""What the tests of exported fog share: the renderer's own answer, and OpenGL to run a shader."""
import configparser
import re
import subprocess
from dataclasses import dataclass

import numpy as np

from gltf import Gltf, unit
from harness import Case, read_image

SIZE = (96, 54)
NO_SHADOWS = ("--set", "sun.shadows=off", "--set", "lamps.shadows=off", "--set", "sky.shadows=0")
STAGE = """[camera]
eye = 14, 7, 18
target = -2, 3, -4
fov = 60
[sun]
direction = -0.5, 0.4, -0.7
irradiance = 3, 2.6, 2
"""
LAMPS = """[lamp]
position = 4, 3, 6
intensity = 20
color = 1, 0.5, 0.2
[lamp2]
position = -5, 6, 2
direction = 0.3, -1, 0
cone = 35
intensity = 90
color = 0.3, 0.6, 1
range = 25
"""
# Between them these have every feature that the shader can turn on.
SHAPES = (
    STAGE
    + LAMPS
    + """[scattering]
multiple = on
[fog]
height = 2
density = 0.1
sharpness = 0.05
color = 0
albedo = 0.9, 0.8, 0.7
anisotropy = 0.4
wisp_height = 2
wisp_size = 7
wind = 1, 0.2, -0.5
[volume]
shape = cylinder
center = -3, 6, -2
size = 7, 5, 4
rotation = 10, 40, 25
model = rational
density = 0.4
sharpness = 0.5
albedo = 0.9, 0.5, 0.3
wisp_height = 1
wind = 0, 0.5, 0
[volume2]
center = 8, 1, 8
size = 6, 8, 6
carve = on
"""
)
LAYERS = (
    STAGE
    + LAMPS
    + """[sky]
distance = 300
[fog]
model = custom
profile = strata
height = 6
density = 0.08
albedo = 0.8
extinction = 1, 0.7, 0.4
max_opacity = 0.9
[fog2]
model = height
height = 1
density = 0.02
falloff = 10
color = 0.1, 0.2, 0.4
albedo = 0.5
start = 5
[fog3]
model = linear
height = 0.5
sharpness = 0.3
color = 0.5, 0.1, 0.1
"""
)
# With a black floor and no sun, surfaces have no glow for an export to leave out.
DROPLETS = (
    STAGE.replace("3, 2.6, 2", "0")
    + LAMPS
    + """[sky]
color = 0
[scattering]
glow = on
[fog]
height = 9
density = 0.1
color = 0
albedo = 0.9
droplets = 5
"""
)


@dataclass
class View:
    """A picture's rays, row by row, and the fog that the renderer found along them."""

    eye: np.ndarray
    target: np.ndarray
    fov: float
    rays: np.ndarray  # a unit direction and a reach
    transmittance: np.ndarray
    inscatter: np.ndarray
    time: float


def file_axes(vectors):
    """From brume's axes to those of a Z-up file."""
    return np.concatenate(
        [vectors[..., :1], -vectors[..., 2:3], vectors[..., 1:2], vectors[..., 3:]], -1
    )


def run_glsl(source, view, version="330", prepare=None):
    """Draws a pixel for each ray with the source's brume_preset."""
    import moderngl

    context = moderngl.create_standalone_context(backend="egl", require=330)
    heading = f"#version {version}\nprecision highp float;\nprecision highp int;\n"
    program = context.program(
        vertex_shader=heading
        + "in vec2 corner; void main() { gl_Position = vec4(corner, 0.0, 1.0); }",
        fragment_shader=heading
        + source
        + """
uniform highp sampler2D rays;
uniform vec4 eye_and_time;
layout(location = 0) out vec3 kept;
layout(location = 1) out vec3 added;
void main() {
    vec4 ray = texelFetch(rays, ivec2(gl_FragCoord.xy), 0);
    brume_preset(eye_and_time.xyz, ray.xyz, ray.w, eye_and_time.w, kept, added);
}""",
    )
    context.texture(SIZE, 4, view.rays.astype("f4").tobytes(), dtype="f4").use(0)
    if program.get("eye_and_time", None):
        program["eye_and_time"].value = (*view.eye, view.time)
    outputs = [context.texture(SIZE, 4, dtype="f4") for _ in range(2)]
    if prepare:
        prepare(context, program)
    context.framebuffer(outputs).use()
    corners = context.buffer(np.array([-1, -1, 3, -1, -1, 3], "f4").tobytes())
    context.vertex_array(program, [(corners, "2f", "corner")]).render()
    fog = [
        np.frombuffer(output.read(), "f4").reshape(SIZE[1], SIZE[0], 4)[..., :3]
        for output in outputs
    ]
    context.release()
    return fog


def changed(source, statements):
    """GLSL whose brume_preset runs these statements on the look first."""
    return (
        source
        + f"""
void changed(vec3 eye, vec3 direction, float reach, float time, out vec3 kept, out vec3 added) {{
    BrumeLook look = brume_look();
    {statements}
    brume_look_fog(look, eye, direction, reach, time, kept, added);
}}
#define brume_preset changed
"""
    )


def run_fragment(source, *inputs):
    """Runs a fragment shader with two outputs. Input i is a vec4 at location i, for each pixel."""
    import moderngl

    context = moderngl.create_standalone_context(backend="egl", require=430)
    numbers = range(len(inputs))
    program = context.program(
        vertex_shader="#version 430\nin vec2 place;\n"
        + "".join(f"in vec4 in{i}; layout(location = {i}) out vec4 on{i};\n" for i in numbers)
        + "void main() { gl_Position = vec4(place, 0, 1);"
        + "".join(f"on{i} = in{i};" for i in numbers)
        + "}",
        fragment_shader=source,
    )
    places = (np.dstack(np.mgrid[: SIZE[1], : SIZE[0]][::-1]) + 0.5) / SIZE * 2 - 1
    arrays = dict(place=places) | {
        f"in{i}": np.broadcast_to(inputs[i], (SIZE[1], SIZE[0], 4)) for i in numbers
    }
    buffers = [
        (context.buffer(array.astype("f4").tobytes()), f"{array.shape[-1]}f", name)
        for name, array in arrays.items()
        if program.get(name, None)
    ]
    outputs = [context.texture(SIZE, 4, dtype="f4") for _ in range(2)]
    context.framebuffer(outputs).use()
    context.vertex_array(program, buffers).render(moderngl.POINTS)
    found = [np.frombuffer(out.read(), "f4").reshape(SIZE[1], SIZE[0], 4) for out in outputs]
    context.release()
    return [picture[..., :3] for picture in found]


def uncommented_functions(source):
    return re.findall(r"^(?!//).*\n(?:\w+) (brume_\w+)\(", source, re.M)


class ExportCase(Case):
    def run_hlsl(self, source, body, *inputs):
        """Runs `body`, which sets `kept` and `added` from the float4s a, b and so on.

        glslang compiles the HLSL, and SPIRV-Cross hands what it made to OpenGL.
        """
        given = "".join(f"float4 {'abcd'[i]} : TEXCOORD{i}, " for i in range(len(inputs)))
        (self.folder / "use.hlsl").write_text(
            f"{source}\nvoid main({given}out float3 kept : SV_Target0, "
            f"out float3 added : SV_Target1) {{\n{body}\n}}\n"
        )
        for command in (
            "glslc -x hlsl -fshader-stage=fragment -O0 -Werror -I. use.hlsl -o use.spv",
            "spirv-cross --version 430 use.spv --output use.frag",
        ):
            done = subprocess.run(command.split(), cwd=self.folder, capture_output=True, text=True)
            self.assertEqual(done.returncode, 0, done.stderr)
        return run_fragment((self.folder / "use.frag").read_text(), *inputs)

    def stage(self, preset, floor=0.3):
        """The words for a floor under this preset."""
        scene = Gltf()
        scene.quad((-40, 0, 40), (80, 0, 0), (0, 0, -80), scene.material((floor,) * 3 + (1,)))
        (self.folder / "stage.ini").write_text(preset)
        scene.write(self.folder / "stage.gltf")
        return "stage.gltf", "--preset", "stage.ini"

    def view(self, *words):
        self.brume(
            "render",
            *words,
            *NO_SHADOWS,
            "--size",
            "%dx%d" % SIZE,
            "--samples",
            1,
            "--aovs",
            "-o",
            "view.exr",
            "--save-preset",
            "view.ini",
        )
        saved = configparser.ConfigParser(interpolation=None, inline_comment_prefixes="#")
        saved.read(self.folder / "view.ini")
        eye, target = (
            np.array(saved["camera"][key].split(","), float) for key in ("eye", "target")
        )
        fov, forward = float(saved["camera"]["fov"]), unit(target - eye)
        right = unit(np.cross(forward, (0, 1, 0)))
        y, x = (np.mgrid[: SIZE[1], : SIZE[0]] + 0.5 - np.reshape(SIZE[::-1], (2, 1, 1)) / 2)[
            ..., None
        ]
        rays = forward + (x * right - y * np.cross(right, forward)) * np.tan(
            np.radians(fov / 2)
        ) / (SIZE[1] / 2)
        length = np.linalg.norm(rays, axis=-1, keepdims=True)
        path = self.folder / "view.exr"
        depth = read_image(path, "", "Z")
        reach = np.where(depth < 1e10, depth * length, 1e15)
        return View(
            eye,
            target,
            fov,
            np.dstack([rays / length, reach]),
            read_image(path, "transmittance"),
            read_image(path, "inscatter"),
            float(saved["scene"].get("time", 0)),
        )

    def export(self, language, *words):
        self.brume("export", *words, "--to", language, "-o", f"fog.{language}")
        return (self.folder / f"fog.{language}").read_text()

    def assert_matches(self, label, fog, view, limit=0.06):
        transmittance, inscatter = fog
        light = abs(inscatter - view.inscatter).mean() / view.inscatter.mean()
        hidden = abs(transmittance - view.transmittance).mean()
        print(f"{label}: light {light:.2%}, transmittance {hidden:.4f}", flush=True)
        self.assertLess(light, limit, label)
        self.assertLess(hidden, limit / 3, label)
