"""The wrappers for Unity, Unreal and Godot 4, none of which can be run here.

Each runs over a stand-in for the built-ins that it uses, written from its engine's manual. The
stand-in draws a black picture and a white one, with the engine's own axes, units and depth.
"""
import re

import numpy as np

from exporting import SHAPES, SIZE, STAGE, ExportCase, run_fragment
from gltf import unit

NEAR, FAR = 0.5, 500
# Lopsided in every way, so that a wrong axis shows.
LOOK = (
    STAGE
    + """[fog]
plane = 0.1, 1, -0.2, -3
density = 0.1
albedo = 0.8
anisotropy = 0.6
[lamp]
position = 4, 3, 6
intensity = 20
"""
)
UNITY_AXES, UNREAL_AXES = np.diag([-1, 1, 1]), np.eye(3)[[0, 2, 1]]

UNITY = """
static float2 stand_in; // the depth, and the colour
static const float4x4 UNITY_MATRIX_I_VP = float4x4(%(unproject)s);
static const float4 unity_OrthoParams = 0, _Time = 0;
static const float4 _MainLightPosition = float4(%(sun)s, 0), _MainLightColor = float4(%(light)s, 1);
#define PI 3.14159265
#define UNITY_SETUP_STEREO_EYE_INDEX_POST_VERTEX(input)
#define SAMPLE_TEXTURE2D_X_LOD(texture, sampler, uv, lod) stand_in.yyyy
struct Varyings { float4 positionCS; float2 texcoord; };
float SampleSceneDepth(float2 uv) { return stand_in.x; }
float3 GetCameraPositionWS() { return float3(%(eye)s); }
float3 ComputeWorldSpacePosition(float2 uv, float depth, float4x4 unproject) {
    float4 place = mul(unproject, float4(2 * uv - 1, depth, 1));
    return place.xyz / place.w;
}
float4 TransformWorldToShadowCoord(float3 position) { return float4(position, 1); }
float MainLightRealtimeShadow(float4 place) { return 1; }
float GetMainLightShadowFade(float3 position) { return 0; }
"""
DIRECT3D = "#define UNITY_REVERSED_Z 1\n#define UNITY_NEAR_CLIP_VALUE 1.0\n"
DIRECT3D += "#define UNITY_RAW_FAR_CLIP_VALUE 0.0\n"
OPENGL = "#define UNITY_NEAR_CLIP_VALUE -1.0\n#define UNITY_RAW_FAR_CLIP_VALUE 1.0\n"

GODOT = """#version 430
layout(location = 0) in vec4 given;
layout(location = 0) out vec3 kept;
layout(location = 1) out vec3 added;
const mat4 INV_PROJECTION_MATRIX = mat4(%(unproject)s), INV_VIEW_MATRIX = mat4(%(camera)s);
const float TIME = 0.0;
vec4 POSITION, brume_screen, brume_depths;
vec3 VERTEX, ALBEDO;
#define SCREEN_UV given.xy
#define FRAGCOORD gl_FragCoord
#define textureLod(texture, uv, lod) texture
%(shader)s
void main() {
    brume_depths = given.zzzz;
    for (int white = 0; white < 2; white++) {
        brume_screen = vec4(white);
        fragment();
        kept = ALBEDO - added;
        added = white == 0 ? ALBEDO : added;
    }
}
"""
COMPATIBILITY = "#define RENDERER_COMPATIBILITY 0\n#define CURRENT_RENDERER 0\n"


def numbers(array):
    return ", ".join(repr(float(number)) for number in np.ravel(array))


def camera_of(view):
    """From the camera's axes, in which it looks along -Z, to brume's."""
    back = unit(view.eye - view.target)
    right = unit(np.cross((0, 1, 0), back))
    return np.vstack([np.array([right, np.cross(back, right), back, view.eye]).T, [0, 0, 0, 1]])


def depth_buffer(view, at_near, at_far):
    """A projection with these depths in clip space, and each pixel's place and stored depth."""
    scale = 1 / np.tan(np.radians(view.fov / 2))
    slope = (at_near - at_far) / (1 / NEAR - 1 / FAR)
    projection = np.diag([scale * SIZE[1] / SIZE[0], scale, slope / FAR - at_far, 0])
    projection[2, 3], projection[3, 2] = slope, -1
    own = view.rays[..., :3] @ camera_of(view)[:3, :3]
    ahead = np.minimum(-own[..., 2] * view.rays[..., 3], FAR)
    depth = at_far + slope * (1 / ahead - 1 / FAR)
    stored = (depth + 1) / 2 if min(at_near, at_far) < 0 else depth
    places = (own[..., :2] / -own[..., 2:] * np.diag(projection)[:2] + 1) / 2
    return projection, np.dstack([places, stored, stored])


class Wrappers(ExportCase):
    def run_unity(self, source, view, is_reversed, follows):
        projection, pixels = depth_buffer(view, *((1, 0) if is_reversed else (-1, 1)))
        world = np.diag([*np.diag(UNITY_AXES), 1]) @ camera_of(view)
        values = dict(re.findall(r"(_\w+) \(\".*\", \w+\) = \(?([-\d., ]+)", source))
        if follows:
            values |= dict(_follows_main_light="1", _sun_direction="0, 1, 0, 0")
        program, count = re.subn(
            r"^(float3?) (_\w+);",
            lambda found: "static %s %s = %s(%s);"
            % (*found.groups(), found[1], values[found[2]].rsplit(",", 1)[0]),
            re.search(r"HLSLPROGRAM(.*)ENDHLSL", source, re.S)[1],
            flags=re.M,
        )
        self.assertEqual(count, len(values))
        stand_in = UNITY % dict(
            unproject=numbers(world @ np.linalg.inv(projection)),
            eye=numbers(UNITY_AXES @ view.eye),
            sun=numbers(UNITY_AXES @ unit((-0.5, 0.4, -0.7))),
            light=numbers(np.array([3, 2.6, 2]) / np.pi),
        )
        return self.run_hlsl(
            (DIRECT3D if is_reversed else OPENGL)
            + stand_in
            + re.sub(r"#(include|pragma) .*", "", program),
            """Varyings pixel = {a * 100, a.xy};
            stand_in = float2(a.z, 0);
            added = brume_fragment(pixel).rgb;
            stand_in.y = 1;
            kept = brume_fragment(pixel).rgb - added;""",
            pixels,
        )

    def run_unreal(self, source, view):
        """With the Custom node's code from the file's own recipe."""
        (self.folder / "Brume.ush").write_text(source.replace("#pragma once", ""))
        code = "\n".join(re.findall(r"^//        (.*)", source, re.M))
        places = view.eye + view.rays[..., :3] * np.minimum(view.rays[..., 3:], 1e17)
        return self.run_hlsl(
            '#include "Brume.ush"\nfloat3 Custom(float4 Color, float3 Eye, float3 Position, '
            f"float Time, float Density) {{\n{code}\n}}",
            "added = Custom(0, b.xyz, a.xyz, 0, 0.1);"
            "kept = Custom(1, b.xyz, a.xyz, 0, 0.1) - added;",
            np.dstack([100 * places @ UNREAL_AXES, places[..., 0]]),
            [*(100 * view.eye @ UNREAL_AXES), 0],
        )

    def run_godot4(self, source, view, at_near, at_far, defines=""):
        source = re.sub(r"(?m)//.*|^(shader_type|render_mode|uniform sampler2D) .*", "", source)
        # Its language has no overloads and no global variables, and it keeps 14 decimals.
        functions = re.findall(r"^\w+ (\w+)\(", source, re.M)
        self.assertEqual(len(functions), len(set(functions)))
        self.assertEqual(re.findall(r"^(?!const|uniform|struct)\w.*;$", source, re.M), [])
        source = re.sub(r"\b[\d.]+e-\d+", lambda found: "%.14f" % float(found[0]), source)
        self.assertNotIn("%.14f" % 0, source)
        projection, pixels = depth_buffer(view, at_near, at_far)
        parts = dict(
            unproject=numbers(np.linalg.inv(projection).T),
            camera=numbers(camera_of(view).T),
            shader=defines + source,
        )
        return run_fragment(GODOT % parts, pixels)

    def test_each_engines_axes_units_and_depth(self):
        view = self.view(*(words := self.stage(LOOK)))
        unity, godot = self.export("unity", *words), self.export("godot4", *words)
        shafts = self.export("unity", *words, "--shafts")
        for label, fog in (
            ("Unity, Direct3D", self.run_unity(unity, view, True, False)),
            ("Unity, OpenGL, the main light", self.run_unity(shafts, view, False, True)),
            ("Unreal", self.run_unreal(self.export("unreal", *words, "--shafts"), view)),
            ("Godot 4.3", self.run_godot4(godot, view, 1, 0)),
            ("Godot 4.2", self.run_godot4(godot, view, 0, 1)),
            ("Godot's Compatibility", self.run_godot4(godot, view, 1, -1, COMPATIBILITY)),
        ):
            with self.subTest(label):
                self.assert_matches(label, fog, view, 0.01)

    def test_godot_4_with_every_feature(self):
        view = self.view(*(words := self.stage(SHAPES)))
        fog = self.run_godot4(self.export("godot4", *words, "--shafts"), view, 1, 0)
        self.assert_matches("shapes, Godot 4", fog, view)
