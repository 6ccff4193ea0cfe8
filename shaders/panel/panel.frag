#version 450

// The glyphs' coverage, with a solid texel for plain shapes.
layout(binding = 0) uniform sampler2D atlas;

layout(location = 0) in vec2 uv;
layout(location = 1) in vec4 color;

layout(location = 0) out vec4 result;

void main() {
    result = vec4(color.rgb, color.a * textureLod(atlas, uv, 0.0).r);
}
