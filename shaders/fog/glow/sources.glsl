// Sums the light of each of the glow's finest cells, and finds the fog before it. The numbers are
// those of docs/glow.md. It needs reflected.glsl, BRUME_SOFTWARE, and the first four functions of
// sources.comp.

// The pixels of one cell that show a surface, or those that show the sky.
struct Patch {
    vec4 light;  // w counts them
    vec4 centre; // the pixel and the nearness, each times w, the brightness
};

void sum_pixels(ivec2 cell, out Patch surface, out Patch sky) {
    ivec2 first = cell * brume_halos.cells.z;
    ivec2 last = min(first + brume_halos.cells.z, picture_size()) - 1, pixel = first;
    surface = Patch(vec4(0.0), vec4(0.0));
    sky = surface;
    BRUME_WHILE(pixel.y <= last.y, {
        vec3 color = color_at(pixel);
        // One value that is no number must not spoil the whole picture.
        color = mix(vec3(0.0), clamp(color, 0.0, 1e15), greaterThan(color, vec3(0.0)));
        float distance = distance_at(pixel);
        float nearness = inversesqrt(sqrt(max(distance, 1e-15)));
        vec4 centre = (brume_max3(color) + 1e-12) * vec4(vec2(pixel) + 0.5, nearness, 1.0);
        float is_sky = float(distance < 0.0);
        sky = Patch(sky.light + is_sky * vec4(color, 1.0), sky.centre + is_sky * centre);
        surface = Patch(surface.light + (1.0 - is_sky) * vec4(color, 1.0),
                        surface.centre + (1.0 - is_sky) * centre);
        pixel = pixel.x < last.x ? pixel + ivec2(1, 0) : ivec2(first.x, pixel.y + 1);
    });
}

// The fog before a source. Each is a sum over the media, of their optical depth times:
struct Fog {
    vec3 depth, albedo, color;
    float away;             // their mean distance from the source
    float anisotropy, peak; // these two by the albedo too
    float level;            // 1 for a level layer
};

void add_medium(inout Fog fog, vec3 depth, float away, vec3 albedo, vec3 color, vec2 phase) {
    fog.depth += depth;
    fog.albedo += depth * albedo;
    fog.color += depth * color;
    fog.away += brume_max3(depth) * away;
    fog.anisotropy += dot(depth, albedo) * phase.x;
    fog.peak += dot(depth, albedo) * phase.y;
}

float shifted_depth(int i, vec3 position) {
    float depth = brume_layer_depth(i, position);
    if (BRUME_IS_WISPY(i)) {
        BrumeWispData wisps = brume_frame.layers[i].wisps;
        depth += brume_layer_shift(wisps, depth,
                                   brume_wisp_noise(wisps, vec4(BRUME_OCTAVE_WEIGHTS), position));
    }
    return depth;
}

// level_fog for a layer with wisps or land, from a few knots that crowd toward both ends.
vec2 uneven_fog(int i, BrumeRay ray) {
    BrumeMedium medium = brume_layer_medium(i);
    BrumeLayerRay along = brume_layer_ray(i, ray);
    BrumeWispData wisps = brume_frame.layers[i].wisps;
    float top = 2.0 * wisps.highest + (BRUME_FOLLOWS(i) ? brume_lift_range(i).y : 0.0);
    vec2 inside =
        min(along.start + brume_below_plane(along.near.depth + top, along.slope), ray.span);
    float count = BRUME_FOLLOWS(i) ? 10.0 : 5.0, from = inside.x, k = 0.0;
    BrumeEnd near = BrumeEnd(0.0, 0.0, 0.0, vec2(0.0));
    vec2 sums = vec2(0.0);
    BRUME_WHILE(k <= count, {
        float to = mix(inside.x, inside.y, smoothstep(0.0, count, k++));
        BrumeEnd far = brume_end(medium, shifted_depth(i, ray.origin + to * ray.direction));
        sums += min(brume_optical_depth(medium, near, far, to - from), 1e6) *
                vec2(1.0, ray.span - 0.5 * (from + to));
        near = far;
        from = to;
    });
    return vec2(sums.x, sums.y / max(sums.x, BRUME_TINY));
}

void add_layer(int i, BrumeRay ray, inout Fog fog) {
    BrumeLayerData layer = brume_frame.layers[i];
    vec2 own;
    if (BRUME_IS_UNEVEN(i))
        own = uneven_fog(i, ray);
    else
        own = level_fog(i, ray);
    // A layer that the ray misses still says what the fog beside it is like.
    vec3 depth = brume_seen_depth(i, own.x) + 1e-6 * brume_layer_extinction(i);
    add_medium(fog, depth, own.y, layer.albedo, layer.color, vec2(layer.anisotropy, layer.peak));
    fog.level += BRUME_IS_UNEVEN(i) ? 0.0 : brume_max3(depth);
}

void add_volume(int index, BrumeRay ray, inout BrumeVolumeShade shade, inout Fog fog) {
    BrumeWay way = BrumeWay(ray.origin, ray.direction, ray.span, false, true);
    BrumeCrossing crossing = brume_crossing(brume_volume(index), way);
    BrumeMediumData medium = brume_volume_medium(index);
    shade.depth = vec3(0.0);
    brume_shade_by_volume(index, way, false, shade);
    if (brume_carves(brume_volume(index))) {
        float left = max(1.0 + brume_min3(shade.depth) / (brume_max3(fog.depth) + 1e-9), 1e-6);
        fog = Fog(fog.depth * left, fog.albedo * left, fog.color * left, fog.away * left,
                  fog.anisotropy * left, fog.peak * left, fog.level);
    } else {
        add_medium(fog, min(shade.depth, 1e6), ray.span - crossing.start - 0.5 * crossing.span,
                   medium.albedo, medium.color, vec2(medium.anisotropy, medium.peak));
    }
}

Fog fog_along(BrumeRay ray) {
    Fog fog = Fog(vec3(1e-12), vec3(0.0), vec3(0.0), 0.0, 0.0, 0.0, 0.0);
    BRUME_EACH_LAYER(i, add_layer(i, ray, fog))
    BrumeVolumeShade shade = BRUME_UNSHADED;
    int k = 0;
    if (BRUME_HAS(BRUME_VOLUMES))
        BRUME_WHILE(k < brume_frame.volume_count, add_volume(k++, ray, shade, fog));
    return fog;
}

// As every bounce knows it, along a unit vector.
vec3 known_sky(vec3 direction) {
    const int rows = BRUME_SKY_ROWS;
    float turn = atan(direction.x, abs(direction.z) < 1e-12 ? 1e-12 : -direction.z) / 3.14159265;
    float down = acos(clamp(direction.y, -1.0, 1.0)) / 3.14159265;
    vec2 place = vec2(turn + 3.0, down) * float(rows) - 0.5;
    vec3 sum = vec3(0.0);
    for (int k = 0; k < 4; k++) {
        ivec2 corner = ivec2(k & 1, k >> 1), at = ivec2(floor(place)) + corner;
        vec2 weights = abs(vec2(1 - corner) - fract(place));
        sum += weights.x * weights.y * sky_at(ivec2(at.x % (2 * rows), clamp(at.y, 0, rows - 1)));
    }
    return sum;
}

// (7) The light that would arrive at the ray's end from beyond it, over level ground. The solution
// for every bounce has spread that much already.
vec3 known_light(BrumeRay ray, bool is_sky) {
    vec3 end = ray.origin + ray.offset, up = brume_frame.diffuse.up;
    float descent = -dot(up, ray.direction), height = dot(up, end) - brume_halos.ground;
    vec3 light = descent > 0.0 ? brume_halos.ground_light : known_sky(ray.direction);
    float reach = descent > 0.0 ? clamp(height / descent, 0.0, BRUME_FAR) : BRUME_FAR;
    if (BRUME_HAS(BRUME_MULTIPLE) && !is_sky) {
        BrumeFog fog = brume_fog_onward(BrumeWay(end, ray.direction, reach, false, false), true,
                                        BrumeList(0, -1), brume_frame.sun_irradiance);
        light = light * fog.transmittance + fog.inscatter;
    }
    return light;
}

Source source_of(Patch part, bool is_sky) {
    Source source;
    source.pixel = part.centre.xy / part.centre.w;
    source.nearness =
        is_sky ? pow(max(brume_frame.sky_distance, 1e-15), -0.25) : part.centre.z / part.centre.w;
    float distance = distance_of(source.nearness), width = pixel_width(source.pixel);
    BrumeRay ray = ray_to(point_at(source.pixel), distance);
    Fog fog = fog_along(ray);
    float depth = brume_max3(fog.depth), scattered = brume_sum3(fog.albedo) + BRUME_TINY;
    vec3 albedo = min(fog.albedo / fog.depth, 1.0), color = fog.color / fog.depth;
    source.depth = min(depth, DEEPEST);
    source.lever = clamp(fog.away / (depth * distance), 1e-3, 0.99);
    source.anisotropy = max(fog.anisotropy / scattered, 0.0);
    source.turns = min(brume_max3(albedo * fog.depth), DEEPEST);
    source.excess = source.depth - min(fog.level, DEEPEST);
    source.peak = fog.peak / scattered;

    // The fog's own colour stands for the light around it, and so is known too.
    vec3 known = color;
    // lavapipe would rebuild the shader in each frame for a branch on a uniform alone.
    if (brume_halos.known * (BRUME_SOFTWARE ? part.light.w : 1.0) > 0.0)
        known = brume_halos.known * albedo * known_light(ray, is_sky);
    vec3 light = albedo * part.light.rgb - known * part.light.w;
    // (6)
    light *= fog.depth / depth * exp((albedo - 1.0) * fog.depth) * brume_decay(albedo * fog.depth);
    light *= 1.0 - smoothstep(0.0, DEEPEST, depth);
    // It fades toward the picture's edge, so that nothing jumps as it leaves.
    vec2 size = vec2(picture_size());
    vec2 fade = smoothstep(0.0, 0.04 * min(size.x, size.y), min(source.pixel, size - source.pixel));
    width /= BRUME_ORTHO ? distance : 1.0;
    source.light = light * (fade.x * fade.y * width * width);
    return source;
}

Merger sum_cell(ivec2 cell) {
    Patch surface, sky;
    sum_pixels(cell, surface, sky);
    Merger sum = NO_SOURCES;
    int kind = surface.light.w > 0.0 ? 0 : 1;
    BRUME_WHILE(kind < (sky.light.w > 0.0 ? 2 : 1), {
        Patch part = surface;
        if (kind == 1)
            part = sky;
        merge(sum, source_of(part, kind == 1));
        kind++;
    });
    return sum;
}
