// Reduces a multisampled depth buffer to each pixel's two surfaces, which the other dispatches fog.
#version 450
#define HOST_TEXTURE texture2DMS
#include "fog/pass.glsl"

BrumeRay ray_to(ivec2 pixel, float depth) {
    return brume_ray(unproject(pixel, depth), vec2(0.0));
}

// Only a jump of several pixels' widths is worth a second surface.
bool is_outline(BrumeRay near, BrumeRay far) {
    float jump = BRUME_ORTHO ? 8.0 * length(push.unproject[0].xyz) : 0.01 * near.span;
    return abs(far.span - near.span) > jump;
}

// Between two surfaces, the fog changes as its closed form does.
float clearness(BrumeRay ray) {
    return dot(brume_unlit(brume_whole_depths(ray)).transmittance, vec3(1.0 / 3.0));
}

uint find_shares(ivec2 pixel, BrumeRay near, BrumeRay far) {
    float far_clearness = clearness(far), gap = clearness(near) - far_clearness;
    uint shares = 0;
    for (int k = 0; k < SAMPLES; k++) {
        BrumeRay ray = ray_to(pixel, texelFetch(position_image, pixel, k).x);
        // Volumes have no closed form, so theirs is taken to change with the distance.
        float share = abs(gap) > 1e-3 ? (clearness(ray) - far_clearness) / gap
                                      : (far.span - ray.span) / (far.span - near.span);
        shares |= uint(round(clamp(share, 0.0, 1.0) * float(WHOLE_SHARE))) << k * SHARE_BITS;
    }
    return shares;
}

void main() {
    ivec2 pixel = push.area.xy + ivec2(gl_GlobalInvocationID.xy);
    if (!is_in_area(pixel))
        return;

    float least = 1.0, most = 0.0;
    for (int k = 0; k < SAMPLES; k++) {
        float depth = texelFetch(position_image, pixel, k).x;
        least = min(least, depth);
        most = max(most, depth);
    }
    vec2 depths = push.far_depth == 0.0 ? vec2(least, most) : vec2(most, least);
    BrumeRay far = ray_to(pixel, depths[FAR_SURFACE]), near = ray_to(pixel, depths[NEAR_SURFACE]);

    uint shares = 0;
    if (is_outline(near, far))
        shares = find_shares(pixel, near, far);
    else
        depths[FAR_SURFACE] = 0.5 * (least + most);
    kept[kept_index(pixel, SHARES_WORD)] = shares;
    for (int surface = FAR_SURFACE; surface <= NEAR_SURFACE; surface++)
        kept[kept_index(pixel, FIRST_DEPTH_WORD + surface)] = floatBitsToUint(depths[surface]);
}
