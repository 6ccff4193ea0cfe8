#version 450
#extension GL_EXT_samplerless_texture_functions : require
// A grid on a fog layer's plane, and the line where the plane meets the scene.
#include "render/view.glsl"

layout(set = 0, binding = BINDING_POSITION) uniform texture2D position_image;
layout(push_constant) uniform Push {
    PlanePush push;
};

layout(location = 0) out vec4 light;

// Lines about a pixel wide, which fade before they crowd.
float grid(vec2 cells) {
    vec2 per_pixel = max(fwidth(cells), 1e-9);
    vec2 lines = clamp(1.0 - abs(fract(cells + 0.5) - 0.5) / per_pixel, 0.0, 1.0);
    return max(lines.x, lines.y) * (1.0 - smoothstep(0.05, 0.3, max(per_pixel.x, per_pixel.y)));
}

void main() {
    vec3 start = position_on_ray(gl_FragCoord.xy, 0.0);
    vec3 along =
        FEATURE(IS_ORTHOGRAPHIC) ? view.forward.xyz : position_on_ray(gl_FragCoord.xy, 1.0);
    float rate = dot(push.plane.xyz, along);
    float reach = -dot(push.plane, vec4(start, 1.0)) / (abs(rate) < 1e-9 ? 1e-9 : rate);
    vec2 cells = vec4(start + along * reach, 1.0) * mat2x4(push.axes[0], push.axes[1]);
    float sheet = 0.08 + 0.6 * max(0.6 * grid(cells), grid(cells / 8.0));

    vec4 surface = texelFetch(position_image, ivec2(gl_FragCoord.xy), 0);
    bool seen = reach > 0.0 && (surface.w == 0.0 || reach < dot(surface.xyz, view.forward.xyz));
    // At an outline the height jumps by far more than a pixel's width, and is no shore.
    float height = dot(push.plane, surface);
    float pixel = distance(
        surface.xyz, position_on_ray(gl_FragCoord.xy + 1.0, dot(surface.xyz, view.forward.xyz)));
    float shore =
        surface.w * clamp(1.5 - abs(height) / max(min(fwidth(height), pixel), 1e-30), 0.0, 1.0);
    light = vec4(push.color.rgb, max(seen ? sheet : 0.0, shore));
}
