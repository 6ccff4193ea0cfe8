#version 450
#extension GL_EXT_samplerless_texture_functions : require
// One of the frame's inner images, in colours that a person can read.
#include "tonemap.glsl"

layout(constant_id = 0) const int SHOW = 0;
const int POSITION = 1, NORMAL = 2, BASE_COLOR = 3,
          OPTICAL_DEPTH = 4; // from Show, in render/frame.h

layout(set = 0, binding = 0) uniform texture2D source;
layout(push_constant) uniform Push {
    vec4 to_bounds; // position * w + xyz runs from 0 to 1 across the scene
};

layout(location = 0) out vec4 light;

// Night blue at 0, through red and orange to pale yellow at 8, with a faint line at each whole
// number.
vec3 optical_depth_scale(float depth) {
    float t = sqrt(clamp(depth / 8.0, 0.0, 1.0));
    vec3 color = vec3(smoothstep(0.0, 0.75, t), smoothstep(0.35, 1.05, t),
                      0.15 + 0.3 * sin(6.28 * min(t, 0.7)) + 0.8 * smoothstep(0.75, 1.0, t));
    float line = clamp(abs(fract(depth + 0.5) - 0.5) / clamp(fwidth(depth), 1e-6, 0.1), 0.0, 1.0);
    return max(color, 0.0) * (depth > 0.5 && depth < 8.5 ? 0.7 + 0.3 * line : 1.0);
}

void main() {
    vec4 value = texelFetch(source, ivec2(gl_FragCoord.xy), 0);
    vec3 shown = value.rgb;
    if (SHOW == POSITION)
        shown = clamp(value.xyz * to_bounds.w + to_bounds.xyz, 0.0, 1.0) * value.w;
    else if (SHOW == NORMAL)
        shown = value.xyz == vec3(0.0) ? vec3(0.0) : normalize(value.xyz) * 0.5 + 0.5;
    else if (SHOW == BASE_COLOR)
        shown = value.rgb * value.rgb;
    else if (SHOW == OPTICAL_DEPTH)
        shown = optical_depth_scale(-log(max(value.g, 1e-4)));
    // These three are colours for the screen, so they undo the encoding that follows.
    bool for_screen = SHOW == POSITION || SHOW == NORMAL || SHOW == OPTICAL_DEPTH;
    light = vec4(for_screen ? srgb_decode(shown) : shown, 1.0);
}
