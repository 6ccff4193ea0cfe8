// The ray of one of the picture's pixels.

// `position` is as in the pass's position image.
BrumeRay brume_ray(vec4 position, vec2 pixel) {
    BrumeRay ray;
    bool is_sky = position.w == 0.0;
    float sky = brume_frame.sky_distance;
    if (BRUME_ORTHO) {
        float ahead = dot(position.xyz, brume_frame.ortho_direction);
        ray.direction = brume_frame.ortho_direction;
        ray.origin = position.xyz - ahead * ray.direction;
        ray.span = is_sky ? sky : max(ahead, 0.0);
        ray.offset = ray.span * ray.direction;
    } else {
        // Unlit fog needs no unit direction, and then waits for no root or division.
        if (BRUME_HAS(BRUME_SKY_DISTANCE))
            sky *= inversesqrt(max(dot(position.xyz, position.xyz), BRUME_TINY));
        ray.origin = vec3(0.0);
        ray.offset = position.xyz * (is_sky ? sky : 1.0);
        ray.span = length(ray.offset);
        ray.direction = ray.offset * (1.0 / max(ray.span, BRUME_TINY));
    }
    if (BRUME_HAS_EXTRA(BRUME_MIRROR)) {
        float start = brume_below_plane(-brume_depth(brume_frame.mirror, ray.origin),
                                        dot(brume_frame.mirror.xyz, ray.direction))
                          .x;
        ray.origin += (start < ray.span ? start : 0.0) * ray.direction;
        ray.span = max(ray.span - start, 0.0);
        ray.offset = ray.span * ray.direction;
    }
    // A march goes no farther.
    ray.span = BRUME_HAS(BRUME_MARCHED) ? min(ray.span, BRUME_FAR) : ray.span;
    ray.is_sky = is_sky;
    brume_sample_as_the_frame_says(ray, brume_jitter(pixel));
    return ray;
}

// The same, with the lamps and volumes of the pixel's tile.
BrumeRay brume_tiled_ray(vec4 position, vec2 pixel) {
    BrumeRay ray = brume_ray(position, pixel);
    ray.tile = brume_tile_at(ivec2(pixel));
    return ray;
}
