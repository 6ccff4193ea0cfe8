// The sun's shadow on a surface.
#include "render/view.glsl"

layout(set = 0, binding = BINDING_SHADOW_MAP) uniform texture2DArray shadow_map;
// What blended surfaces let through. The depth of the first is in the shadow map's later layers.
layout(set = 0, binding = BINDING_TINT) uniform texture2DArray tint_map;
layout(set = 0, binding = BINDING_SHADOW_SAMPLER) uniform samplerShadow shadow_sampler;
layout(set = 0, binding = BINDING_TINT_SAMPLER) uniform sampler tint_sampler;

// Of the four texels about a place, layer and depth.
float lit_share(vec4 at) {
    return texture(sampler2DArrayShadow(shadow_map, shadow_sampler), at);
}

vec3 to_light_space(vec4 point) {
    return point * mat3x4(view.to_light[0], view.to_light[1], view.to_light[2]);
}

vec3 sun_visibility(vec3 position, vec3 normal) {
    // The last cascade holds the whole scene; those before it are ever finer.
    vec4 cascade = view.cascades[SHADOW_CASCADES - 1];
    float layer = 0.0;
    vec3 point = to_light_space(vec4(position, 1.0));
    if (FEATURE(HAS_CASCADES)) {
        layer = view.sunlight.w;
        for (int i = SHADOW_CASCADES - 2; i >= 0; i--) {
            vec2 offset = abs(point.xy - view.cascades[i].xy) * view.cascades[i].z;
            bool inside = max(offset.x, offset.y) < view.to_sun.w;
            cascade = inside ? view.cascades[i] : cascade;
            layer = inside ? min(float(i), layer) : layer;
        }
    }
    // Off the surface by the filter's reach, so that it does not shadow itself.
    point += to_light_space(vec4((1.5 * normal + 0.5 * view.to_sun.xyz) * cascade.w, 0.0));
    vec2 texel = ((point.xy - cascade.xy) * cascade.z + 0.5) * SHADOW_MAP_SIZE;

    // A quadratic B-spline over 3x3 texels, from four bilinear comparisons.
    vec2 middle = floor(texel) + 0.5, t = fract(texel);
    vec2 before = 0.5 * (1.0 - t) * (1.0 - t), after = 0.5 * t * t;
    vec2 low_weight = 0.5 + 0.5 * (before - after), high_weight = 1.0 - low_weight;
    vec2 low = (middle - before / low_weight) / SHADOW_MAP_SIZE;
    vec2 high = (middle + after / high_weight) / SHADOW_MAP_SIZE;
    vec2 at = vec2(layer, min(point.z, 1.0));
    float lit =
        mix(mix(lit_share(vec4(low, at)), lit_share(vec4(high.x, low.y, at)), high_weight.x),
            mix(lit_share(vec4(low.x, high.y, at)), lit_share(vec4(high, at)), high_weight.x),
            high_weight.y);
    vec3 tint = vec3(1.0);
    if (FEATURE(HAS_SUN_TINT)) {
        vec2 uv = texel / SHADOW_MAP_SIZE;
        // Beside the glass the tint is white already, so only a point before all four is spared.
        float before = lit_share(vec4(uv, layer + SHADOW_CASCADES, at.y));
        tint = before > 0.999
                   ? tint
                   : textureLod(sampler2DArray(tint_map, tint_sampler), vec3(uv, layer), 0.0).rgb;
    }
    return lit * tint;
}
