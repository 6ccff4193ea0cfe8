#version 450
#extension GL_EXT_samplerless_texture_functions : require
#include "render/shading.glsl"

layout(set = 0, binding = BINDING_POSITION) uniform texture2D position_image;
layout(set = 0, binding = BINDING_NORMAL) uniform texture2D normal_image;
layout(set = 0, binding = BINDING_BASE_COLOR) uniform texture2D base_color_image;
layout(set = 0, binding = BINDING_EMISSION) uniform texture2D emission_image;

layout(location = 0) out vec4 light;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec4 normal = texelFetch(normal_image, pixel, 0), base = texelFetch(base_color_image, pixel, 0);
    vec3 emission = FEATURE(HAS_EMISSION) ? texelFetch(emission_image, pixel, 0).rgb : vec3(0.0);
    Surface surface = Surface(texelFetch(position_image, pixel, 0).xyz, unit(normal.xyz),
                              base.rgb * base.rgb, emission, 1.0, base.a, max(normal.w, 0.0),
                              clamp(length(normal.xyz) - 1.0, 0.0, 1.0));
    vec3 shaded = emission + shade(surface, reflector_of(surface, 0.0), true);
    light = vec4(storable(normal.w < 0.0 ? normal.rgb * view.down.w : shaded), 1.0);
}
