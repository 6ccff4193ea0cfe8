#version 450
#include "render/scrambled.glsl"
#include "render/view.glsl"

layout(push_constant) uniform Push {
    MeshPush push;
};

layout(location = 0) in vec3 vertex_position;
layout(location = 1) in vec3 vertex_normal;
layout(location = 2) in vec4 vertex_tangent;
layout(location = 3) in vec2 vertex_uv0;
layout(location = 4) in vec2 vertex_uv1;
layout(location = 5) in vec4 vertex_color;
layout(location = 6) in vec4 instance_rows[3];

layout(location = 0) out vec4 normal_and_distance;
layout(location = 1) out vec4 uvs;
layout(location = 2) out vec4 color;
layout(location = 3) out vec4 tangent;
layout(location = 4) flat out uint dither_phase;

// The occluders and the G-buffer must agree on depth to the bit.
invariant gl_Position;

// Cut-outs behind one another must not all have their holes in the same pixels. Four samples in a
// row take the four quarters of the range.
uint phase_of_vertex(uint sample_index) {
    uint seed = scrambled(floatBitsToUint(dot(vertex_position, vec3(1.0, 2.0, 4.0))));
    return scrambled(seed + sample_index / 4u) + (sample_index << 30);
}

void main() {
    mat3x4 to_world = mat3x4(instance_rows[0], instance_rows[1], instance_rows[2]);
    vec4 position = vec4(vec4(vertex_position, 1.0) * to_world, 1.0);
    gl_Position =
        position * mat4(push.to_clip[0], push.to_clip[1], push.to_clip[2], push.to_clip[3]);
    if (FEATURE(IS_POINTS))
        gl_PointSize = push.options.x;
    // In a map of blended surfaces, each copy of a pane needs holes of its own too.
    if (FEATURE(CASTS_DITHERED))
        dither_phase = scrambled(scrambled(uint(gl_InstanceIndex)) + uint(gl_VertexIndex));
    else if (FEATURE(IS_MASKED))
        dither_phase = phase_of_vertex(uint(push.options.y));

    normal_and_distance = vec4(0.0, 0.0, 0.0, dot(position.xyz, view.forward.xyz));
    if (FEATURE(HAS_NORMALS)) {
        // Scaled near 1, so that the products below stay in range for any size of scene.
        mat3 rows = mat3(to_world);
        vec3 largest = max(max(abs(rows[0]), abs(rows[1])), abs(rows[2]));
        rows /= max(max(largest.x, largest.y), max(largest.z, 1e-30));
        mat3 cofactors =
            mat3(cross(rows[1], rows[2]), cross(rows[2], rows[0]), cross(rows[0], rows[1]));
        float mirror = dot(rows[0], cofactors[0]) < 0.0 ? -1.0 : 1.0;
        normal_and_distance.xyz = unit(vertex_normal * cofactors) * mirror;
        if (FEATURE(HAS_TANGENTS))
            tangent = vec4(unit(vertex_tangent.xyz * rows), vertex_tangent.w * mirror);
    }
    if (FEATURE(HAS_TEXTURES))
        uvs = vec4(vertex_uv0, FEATURE(HAS_SECOND_UVS) ? vertex_uv1 : vertex_uv0);
    if (FEATURE(HAS_COLORS))
        color = vertex_color;
}
