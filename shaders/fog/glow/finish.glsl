// The two texels that brume_with_halos reads, in an image of twice the finest level's size.
vec4 halo_texel(Glow glow, int layer) {
    vec2 places = glow.places.yz / (glow.places.x + BRUME_TINY);
    // The root spans twice the decades in half floats, and interpolates a peak better.
    vec3 root = sign(glow.light) * min(sqrt(abs(glow.light)), 6e4);
    return layer == 0 ? vec4(root, places.x) : vec4(clamp(places.y / (1.001 - places.y), 1.0, 8.0));
}
