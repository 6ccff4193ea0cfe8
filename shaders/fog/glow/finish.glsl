// The two texels that brume_with_halos reads, in an image of twice the finest level's size.
vec4 halo_texel(ivec2 texel) {
    Glow glow = coarser_glow(texel, 0);
    // The root spans twice the decades in half floats, and interpolates a peak better.
    vec3 root = sign(glow.light) * min(sqrt(abs(glow.light)), 6e4);
    return vec4(root, glow.places.y / (glow.places.x + BRUME_TINY));
}

float power_at(ivec2 cell) {
    vec3 places = read_cell(clamp(cell, ivec2(0), level_size(0) - 1), 0, PLACE_LAYER).rgb;
    float share = places.z / (places.x + BRUME_TINY);
    return clamp(share / (1.001 - share), 1.0, 8.0);
}

vec4 powers_texel(ivec2 texel) {
    ivec2 last = (texel + 1) >> 1;
    return vec4(power_at(last - 1), power_at(last - ivec2(0, 1)), power_at(last - ivec2(1, 0)),
                power_at(last));
}
