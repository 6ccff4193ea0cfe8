// The fog on a ray from a surface to the sky, without samples. Each medium gives its own closed
// form, dimmed by what the others put before its median: the place of half its opacity.

BrumeLayerRay brume_onward_ray(int i, vec3 position, vec3 direction) {
    vec4 plane = brume_frame.layers[i].plane;
    BrumeLayerRay along;
    along.slope = -dot(plane.xyz, direction);
    along.start =
        BRUME_HAS(BRUME_START) ? max(brume_frame.layers[i].start - length(position), 0.0) : 0.0;
    along.near = brume_end(brume_layer_medium(i),
                           brume_layer_depth(i, position) + along.slope * along.start);
    return along;
}

BrumeWay brume_way_to_sky(vec3 position, vec3 direction) {
    return BrumeWay(position, direction, brume_frame.sky_distance, false, true);
}

// Up to the distance t, if the ray `ends`.
float brume_onward_depth(int i, BrumeLayerRay along, float t, bool ends) {
    BrumeMedium medium = brume_layer_medium(i);
    // An endless ray leaves by the column, which lighting has found already, or it never leaves.
    float g = brume_column(medium, along.near) / max(-along.slope, 1.0 / BRUME_FAR);
    g = along.slope > 0.0 ? BRUME_OPAQUE : min(g, BRUME_OPAQUE);
    if (ends || medium.model == BRUME_CUSTOM)
        g = brume_layer_ray_depth(i, along, brume_layer_ray_end(i, along, t), t);
    return g;
}

vec3 brume_transmittance_to_sky(vec3 position, vec3 direction, BrumeList volumes) {
    BrumeWay way = brume_way_to_sky(position, direction);
    vec3 depth = brume_volumes_depth(volumes, way, -1);
    BRUME_EACH_LAYER(i, depth += brume_seen_depth(
                            i, brume_onward_depth(i, brume_onward_ray(i, position, direction),
                                                  way.reach, BRUME_HAS(BRUME_SKY_DISTANCE))))
    return exp(-max(depth, 0.0));
}

// The optical depth that gives half the opacity of g.
float brume_half_depth(float g) {
    return -log(0.5 + 0.5 * exp(-g));
}

// A component for each layer.
struct BrumeOnward {
    vec4 g, column, slope;
    vec4 entry, median; // distances
    vec4 density;       // the mean between those
};

void brume_follow_layer(int i, BrumeWay way, bool ends, inout BrumeOnward onward) {
    BrumeMedium medium = brume_layer_medium(i);
    BrumeLayerRay along = brume_onward_ray(i, way.position, way.toward);
    float g = brume_onward_depth(i, along, way.reach, ends),
          column = brume_column(medium, along.near);
    float entry = brume_layer_ray_inside(i, along).x;
    float half_g = brume_half_depth(g);
    BrumeEnd near = along.near;
    near.depth = entry > along.start ? 0.0 : near.depth;
    float span = max(brume_inverse_depth(medium, near, column, along.slope, half_g), 1e-18);
    onward.g[i] = g;
    onward.column[i] = column;
    onward.slope[i] = along.slope;
    onward.entry[i] = entry;
    onward.median[i] = entry + span;
    onward.density[i] = half_g / span;
}

// What the layers, but for layer `own`, do to the light that turns at the distance t.
struct BrumeOthers {
    vec3 seen, shade; // optical depths, to the surface and to the sun
    float thickness;
};

void brume_add_other(int i, BrumeOnward onward, float t, inout BrumeOthers others) {
    float g = clamp((t - onward.entry[i]) * onward.density[i], 0.0, onward.g[i]);
    float column = max(onward.column[i] + onward.slope[i] * g, 0.0);
    others.seen += g * brume_layer_extinction(i);
    others.shade += brume_sun_shade(i, column);
    others.thickness += brume_frame.diffuse.weights[i] * column;
}

BrumeOthers brume_others(int own, BrumeOnward onward, float t) {
    BrumeOthers others = BrumeOthers(vec3(0.0), vec3(0.0), 0.0);
    BRUME_EACH_LAYER(i, if (i != own) brume_add_other(i, onward, t, others))
    return others;
}

struct BrumeOnwardSums {
    vec3 light, opacity;
    vec4 hidden; // the volumes' optical depth before each layer's median
};

void brume_add_onward_volume(int index, BrumeWay way, BrumeOnward onward, vec3 sunlight,
                             inout BrumeOnwardSums sums) {
    BrumeShapeData volume = brume_volume(index);
    BrumeMediumData medium = brume_volume_medium(index);
    BrumeCrossing crossing = brume_crossing(volume, way);
    float g = max(volume.extinction, 0.0) * brume_column_of(index, volume, way, crossing);
    BrumeOthers others = brume_others(-1, onward, crossing.start);
    vec3 extinction = max(volume.extinction, 0.0) * medium.tint;
    vec3 light = medium.color, opacity = exp(-others.seen) * (1.0 - exp(-g * medium.tint));
    if (BRUME_HAS(BRUME_SUN)) {
        float cosine = dot(way.toward, brume_frame.sun_direction);
        BrumeWay to_sun = brume_way_to_sun(
            way.position + way.toward * (crossing.start + crossing.span * 0.5 / max(g, 1.0)));
        vec3 shade = extinction * volume.dimming *
                     brume_column_of(index, volume, to_sun, brume_crossing(volume, to_sun));
        vec3 turned = medium.albedo * brume_phase_of(medium.anisotropy, medium.droplets, cosine) *
                      exp(-shade);
        if (BRUME_HAS(BRUME_VOLUME_BOUNCES))
            turned += medium.bounce * brume_bounced_sunlight(medium, extinction, shade, cosine);
        light += sunlight * exp(-others.shade) * turned;
    }
    sums.light += opacity * light;
    sums.opacity += opacity;
    sums.hidden += g * step(crossing.start, onward.median);
}

void brume_add_onward_layer(int i, vec3 direction, BrumeOnward onward, vec3 sunlight,
                            inout BrumeOnwardSums sums) {
    BrumeOthers others = brume_others(i, onward, onward.median[i]);
    float g = onward.g[i], column = onward.column[i], slope = onward.slope[i];
    vec3 extinction = brume_layer_extinction(i), opacity = 1.0 - exp(-brume_seen_depth(i, g));
    vec3 light = brume_frame.layers[i].color * opacity;
    if (BRUME_HAS(BRUME_SUN)) {
        BrumeLayerRay along;
        along.slope = slope;
        light += brume_sunlight(g * extinction, others.shade + brume_sun_shade(i, column),
                                g * extinction * brume_steepness(i, along)) *
                 sunlight * brume_frame.layers[i].albedo *
                 brume_layer_phase(i, dot(direction, brume_frame.sun_direction));
    }
    if (BRUME_HAS(BRUME_MULTIPLE)) {
        float at_median = column + slope * brume_half_depth(g);
        light += opacity * brume_diffuse_albedo(i) * brume_frame.diffuse.unit *
                 brume_source_at(brume_direction_place(direction, BRUME_SOURCE_SIDE),
                                 others.thickness + brume_frame.diffuse.weights[i] * at_median);
    }
    vec3 shown = exp(-others.seen - sums.hidden[i]);
    sums.light += shown * light;
    sums.opacity += shown * opacity;
}

BrumeFog brume_fog_onward(BrumeWay way, bool ends, BrumeList volumes, vec3 sunlight) {
    const vec4 zero = vec4(0.0);
    BrumeOnward onward = BrumeOnward(zero, zero, zero, zero, zero, zero);
    BRUME_EACH_LAYER(i, brume_follow_layer(i, way, ends, onward))
    BrumeOnwardSums sums = BrumeOnwardSums(vec3(0.0), vec3(0.0), zero);
    int k = 0;
    if (BRUME_HAS(BRUME_VOLUMES))
        BRUME_WHILE(k < volumes.count, brume_add_onward_volume(k++, way, onward, sunlight, sums));
    // A cloud that shades the surface is taken to shade the layers over it.
    sunlight *= exp(-max(brume_volumes_depth(volumes, brume_way_to_sun(way.position), -1), 0.0));
    BRUME_EACH_LAYER(i, brume_add_onward_layer(i, way.toward, onward, sunlight, sums))
    vec3 transmittance =
        exp(-max(brume_total_depth(onward.g) + brume_volumes_depth(volumes, way, -1), 0.0));
    // The media share out the true opacity, which a lone layer has already.
    if (BRUME_MODEL_1 + BRUME_MODEL_2 + BRUME_MODEL_3 != BRUME_OFF || BRUME_HAS(BRUME_VOLUMES))
        sums.light *= (1.0 - transmittance) / max(sums.opacity, 1e-6);
    return BrumeFog(transmittance, sums.light);
}
