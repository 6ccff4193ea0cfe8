#version 450

// The panel's triangles, given in pixels with sRGB colours.
layout(push_constant) uniform Push {
    vec2 size;
};

layout(location = 0) in vec2 position;
layout(location = 1) in vec2 uv;
layout(location = 2) in vec4 color;

layout(location = 0) out vec2 out_uv;
layout(location = 1) out vec4 out_color;

layout(constant_id = 0) const bool TARGET_ENCODES = false;

vec3 decoded(vec3 srgb) {
    return mix(srgb / 12.92, pow((srgb + 0.055) / 1.055, vec3(2.4)), step(0.04045, srgb));
}

void main() {
    out_uv = uv;
    out_color = vec4(TARGET_ENCODES ? decoded(color.rgb) : color.rgb, color.a);
    gl_Position = vec4(2.0 * position / size - 1.0, 0.0, 1.0);
}
