#version 450
// Lights a jittered point in each cell of the frustum, and blends that with the last frame. The
// lights are dimmed by the same closed form as in brume, so that only the sampling differs.
#include "froxels.glsl"

layout(local_size_x = 4, local_size_y = 4, local_size_z = 4) in;

float phase(float cosine) {
    const float g = ANISOTROPY;
    return (1.0 - g * g) / (12.566371 * pow(1.0 + g * g - 2.0 * g * cosine, 1.5));
}

void main() {
    ivec3 cell = ivec3(gl_GlobalInvocationID);
    if (any(greaterThanEqual(cell, cells)))
        return;
    vec3 place = (vec3(cell) + jitter) / vec3(cells);
    vec3 point = ray_through(place.xy) * slice_depth(place.z), view = normalize(point);
    float depth = max(FOG_TOP - EYE_HEIGHT - point.y, 0.0);
    float density = DENSITY * (1.0 - exp(-SHARPNESS / DENSITY * depth));
    float column = DENSITY * (depth - density / SHARPNESS);

    vec3 mapped = (to_shadow * vec4(point, 1.0)).xyz;
    float light = sun_irradiance * phase(dot(view, to_sun)) * exp(-column / to_sun.y) *
                  textureGrad(shadow_map, vec4(mapped.xy, 0.0, mapped.z), vec2(0.0), vec2(0.0));
    for (int i = 0; i < lamp_count; i++) {
        vec3 to_lamp = vec3(LAMP_X(i), LAMP_Y - EYE_HEIGHT, LAMP_Z(i)) - point;
        float squared = dot(to_lamp, to_lamp) + LAMP_RADIUS * LAMP_RADIUS, r = sqrt(squared);
        light += LAMP_INTENSITY / squared * phase(dot(view, to_lamp) / r) * exp(-density * r);
    }

    vec4 now = vec4(vec3(ALBEDO * density * light), density);
    if (history_weight > 0.0)
        now = mix(now, textureLod(history, (vec3(cell) + 0.5) / vec3(cells), 0.0), history_weight);
    imageStore(lit_target, cell, now);
}
