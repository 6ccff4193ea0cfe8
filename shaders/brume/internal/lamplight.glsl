// The light of lamps that one stretch of a ray scatters. The numbers are those of docs/lighting.md.

// The fog of a stretch. Each sample finds its density exactly, but among wisps takes it as linear.
struct BrumeMedia {
    vec2 inside;      // the distances between which to sample
    vec3 seen;        // the optical depth before the stretch
    float anisotropy; // of all its fog, for placing the samples
    BrumeLayerRay layers[4];
    vec4 shares;         // of each layer's density, after its start and any carving
    vec4 g_before;       // each layer's optical depth before the stretch
    float left;          // of the fog, by carving
    BrumeMixture shapes; // the volumes, and the layers that are uneven
    BrumeScatterers scatterers;
};

// Of the lamps so far.
struct BrumeLamplight {
    vec3 all, lit; // without shadows, and with them
    float least_miss;
    float most; // that one lamp has added,
    int lamp;   // and which that was
};

#define BRUME_NO_LAMPLIGHT BrumeLamplight(vec3(0.0), vec3(0.0), BRUME_FAR, 0.0, -1)

BrumeMedia brume_lone_media(BrumeRay ray) {
    BrumeMedia media;
    BrumeLayerRay along = media.layers[0] = brume_layer_ray(0, ray);
    media.inside = BRUME_MODEL_0 == BRUME_CUSTOM
                       ? along.start + brume_in_table(0, along.near.depth, along.slope)
                       : brume_layer_ray_inside(0, along);
    media.inside.y = min(media.inside.y, ray.span);
    media.seen = vec3(0.0);
    media.anisotropy = brume_frame.layers[0].anisotropy;
    media.shares = vec4(1.0);
    media.g_before = vec4(0.0);
    media.scatterers = BrumeScatterers(brume_frame.layers[0].albedo, brume_frame.layers[0].peak,
                                       brume_frame.layers[0].peak_width);
    return media;
}

// In a lone layer, samples stop where the ray's own optical depth passes that of the lamp's direct
// path to the eye by this much. Any light from there on is dimmed to under 1% of the direct path's.
#define BRUME_LAMP_CUTOFF_DEPTH 5.0

// That distance. A table's search costs too much, and a cap lets more light through.
float brume_lamp_cutoff(BrumeLayerRay along, BrumeEnd at_lamp, BrumeLampRay passing) {
    BrumeMedium medium = brume_layer_medium(0);
    float direct = brume_optical_depth(medium, along.near, at_lamp,
                                       length(vec2(passing.nearest, passing.miss)));
    float g = direct + BRUME_LAMP_CUTOFF_DEPTH / (brume_min3(brume_layer_extinction(0)) + 1e-9);
    float cutoff = BRUME_FAR;
    if (medium.model != BRUME_CUSTOM && !BRUME_HAS(BRUME_MAX_OPACITY))
        cutoff = brume_layer_ray_inside(0, along).x +
                 brume_inverse_depth(medium, along.near, brume_layer_ray_column(0, along),
                                     along.slope, g);
    return cutoff;
}

// A lone layer has all the samples. A stretch of a march has its share of the angle that the lamp
// lights, and an even number unless that is one.
float brume_lamp_sample_count(BrumeRay ray, BrumeLampRay passing, vec2 part, BrumeLampArc arc) {
    float count = float(2 * ray.lamp_pairs);
    if (BRUME_HAS(BRUME_MARCHED)) {
        vec2 whole = clamp(passing.lit, -passing.nearest, ray.span - passing.nearest);
        vec4 angles = vec4(part.x, part.y, whole.x, whole.y);
        angles /= abs(angles) + passing.miss;
        count *=
            max((angles.y - angles.x) / max(angles.w - angles.z, 1e-6), 0.5 * brume_arc_size(arc));
        count = count < 0.5 ? 1.0 : 2.0 * ceil(0.5 * count);
    }
    return count;
}

// The optical depth that volumes add on the way to a lamp: its own casters, and those that hold
// the stretch.
vec3 brume_volumes_toward(int lamp_index, vec3 position, BrumeSubset holders) {
    BrumeLampData lamp = brume_lamp(lamp_index);
    float r = length(lamp.position - position) + 1e-18;
    BrumeWay way = BrumeWay(position, (lamp.position - position) / r, r, false, false);
    BrumeVolumeShade shade = BRUME_UNSHADED;
    int bytes = int(lamp.casters);
    int k = bytes < 0                             ? 0
            : (bytes >> 16) == (bytes >> 8 & 255) ? -1
            : (bytes >> 8 & 255) == (bytes & 255) ? -2
                                                  : -3;
    BRUME_WHILE(k < brume_subset_count(holders), {
        int index = k < 0 ? bytes >> 8 * (k + 3) & 255 : brume_subset_volume(holders, max(k, 0));
        int unlike = bytes ^ index * 0x10101;
        if (k++ < 0 || bytes < 0 || min(min(unlike & 0xFF, unlike & 0xFF00), unlike >> 16) > 0)
            brume_shade_by_volume(index, way, false, shade);
    });
    return brume_channels(shade.depth);
}

// One place on the ray, and what lies on the light's way through it.
struct BrumeLampSample {
    float t, r, cosine;
    vec3 depth, scattering;
    float density; // in the densest channel
    // Droplets' phase is too sharp to sample, so it is integrated over the sample's stratum: these
    // are that one's places in a table, and what turns the integral into a mean.
    vec2 places;
    float per_integral;
};

// A medium's phase, for one sample.
vec3 brume_sample_phase(float anisotropy, float droplets, BrumeLampSample at) {
    vec3 phase = brume_phase_of(anisotropy, droplets, at.cosine);
    if (BRUME_HAS_EXTRA(BRUME_DROPLETS) && droplets > 0.0)
        phase = mix(phase, vec3(brume_phase_between(droplets, at.places) * at.per_integral),
                    smoothstep(0.5, 2.0, at.places.y - at.places.x));
    return phase;
}

// The samples' spacing holds the phase of the stretch's mean anisotropy, and this is the rest.
vec3 brume_phase_over(float anisotropy, float droplets, float mean, BrumeLampSample at) {
    vec3 rest = vec3(1.0);
    if (BRUME_HAS(BRUME_VOLUMES) || BRUME_MODEL_1 != BRUME_OFF || BRUME_HAS_EXTRA(BRUME_DROPLETS))
        rest = brume_sample_phase(anisotropy, droplets, at) / brume_phase(mean, at.cosine);
    return rest;
}

void brume_layer_at_sample(int i, BrumeLayerRay along, vec2 share_and_g, float anisotropy,
                           BrumeEnd at_lamp, inout BrumeLampSample at) {
    BrumeMedium medium = brume_layer_medium(i);
    float span = max(at.t - along.start, 0.0), before = share_and_g.y;
    BrumeEnd end = brume_end(medium, along.near.depth + along.slope * span);
    float g = share_and_g.x * brume_optical_depth(medium, along.near, end, span);
    vec3 extinction = brume_layer_extinction(i), seen = g * extinction;
    if (BRUME_HAS(BRUME_MAX_OPACITY)) {
        vec3 whole = brume_seen_depth(i, before + g);
        seen = whole - brume_seen_depth(i, before);
        extinction *= exp(whole - (before + g) * extinction / brume_frame.layers[i].max_opacity);
    }
    float density = BRUME_HAS(BRUME_MARCHED) ? brume_density(medium, end) : end.density;
    at.depth += brume_depth_between(i, end, at_lamp, at.r);
    if (!BRUME_IS_UNEVEN(i)) {
        at.depth += seen;
        at.density += density * brume_max3(extinction);
        at.scattering += extinction * brume_frame.layers[i].albedo *
                         (share_and_g.x * density *
                          brume_phase_over(brume_frame.layers[i].anisotropy,
                                           brume_frame.layers[i].droplets, anisotropy, at));
    }
}

// The share of an arc, from y on by `width`, that the lamp sees. Shadows are sharper than the light
// is, and cheaper to sample, so each sample of the light has `count` of these.
float brume_arc_lit_share(BrumeLampArc arc, BrumeLampShadowRay shadow, float y, float width,
                          float count, float jitter) {
    float stride = width / count, strength = brume_shadow_strength(shadow), dark = 0.0, k = jitter;
    BRUME_WHILE(k < (strength > 0.0 ? count : 0.0),
                dark +=
                1.0 - brume_is_lit_by_lamp(shadow, brume_arc_sample(arc, y + k++ * stride).x));
    return 1.0 - dark * (strength / count);
}

// A lamp, and the part of a stretch that it lights, measured from the ray's nearest point.
struct BrumeLitPart {
    BrumeLampData lamp;
    BrumeLampRay passing;
    vec2 part;
    BrumeLampArc arc;
    BrumeEnd at_lamp[4];
};

// What the volumes that hold a point scatter there, but for those with wisps or voxels.
vec3 brume_volumes_scattering(vec3 position, BrumeSubset holders, BrumeLampSample at) {
    vec3 scattering = vec3(0.0);
    int k = 0;
    BRUME_WHILE(k < brume_subset_count(holders), {
        int index = brume_subset_volume(holders, k++);
        BrumeShapeData volume = brume_volume(index);
        float density = brume_is_wispy(volume) || brume_has_voxels(index)
                            ? 0.0
                            : max(volume.extinction, 0.0) * brume_density_at(volume, position);
        BrumeMediumData medium = brume_volume_medium(index);
        scattering += medium.tint * medium.albedo *
                      (density * brume_sample_phase(medium.anisotropy, medium.droplets, at));
    });
    return scattering;
}

void brume_shapes_at_sample(BrumeMedia media, inout BrumeLampSample at) {
    BrumeMixture shapes = media.shapes;
    float span = media.inside.y - media.inside.x, u = (at.t - media.inside.x) / span;
    at.depth += shapes.depth * u * (1.0 + shapes.bend * (u - 1.0));
    at.density += brume_max3(shapes.depth) / span;
    if (BRUME_HAS(BRUME_WISPS | BRUME_VOLUME_WISPS) || BRUME_HAS_EXTRA(BRUME_VOXELS))
        at.scattering += shapes.wispy * (abs(1.0 + shapes.bend * (2.0 * u - 1.0)) / span *
                                         brume_phase_over(shapes.anisotropy, shapes.droplets,
                                                          media.anisotropy, at));
}

// The share of a sample's light that gets through this optical depth.
vec3 brume_lamplight_kept(BrumeMedia media, BrumeLampRay passing, BrumeLampSample at, vec3 depth) {
    vec3 kept = exp(-depth);
    if (BRUME_HAS_EXTRA(BRUME_LAMP_BOUNCES)) {
        // The angle at which the ray passes the lamp, as it would be in even fog of this density.
        float aside = length(vec2(passing.miss, min(passing.nearest, 0.0)));
        float angle = aside / max(brume_max3(depth) / max(at.density, 1e-18), at.r);
        kept = brume_bounced_lamplight(media.scatterers, media.anisotropy, depth, angle);
    }
    return kept;
}

// (8) The light of the sample at y on the arc, times `scale`. `stratum` is the range of y that it
// stands for.
vec3 brume_lamp_sample(BrumeRay ray, BrumeMedia media, int index, BrumeLitPart lit, float y,
                       vec2 stratum, vec3 scale) {
    vec2 drawn = brume_arc_sample(lit.arc, y), on_axis = lit.passing.on_axis;
    float s = clamp(drawn.x, lit.part.x, lit.part.y), r = length(vec2(s, lit.passing.miss));
    BrumeLampSample at = BrumeLampSample(lit.passing.nearest + s, r, -s / r, media.seen, vec3(0.0),
                                         0.0, vec2(0.0), 0.0);
    if (BRUME_HAS_EXTRA(BRUME_DROPLETS)) {
        at.places = vec2(brume_arc_place(lit.arc, stratum.x), brume_arc_place(lit.arc, stratum.y));
        at.per_integral = (8.0 * 3.14159265) * (1.0 + media.anisotropy) *
                          brume_phase(media.anisotropy, at.cosine) /
                          (brume_arc_size(lit.arc) * (stratum.y - stratum.x) * drawn.y + 1e-18);
    }
    scale *= drawn.y * brume_lamp_window(lit.lamp, r, (on_axis.x + on_axis.y * s) / r);
    BRUME_EACH_LAYER(i, brume_layer_at_sample(i, media.layers[i],
                                              vec2(media.shares[i], media.g_before[i]),
                                              media.anisotropy, lit.at_lamp[i], at))
    if (BRUME_HAS(BRUME_SHAPES))
        brume_shapes_at_sample(media, at);
    if (!BRUME_HAS(BRUME_VOLUMES))
        return scale * at.scattering * brume_lamplight_kept(media, lit.passing, at, at.depth);
    vec3 position = ray.origin + at.t * ray.direction;
    scale *= at.scattering + brume_volumes_scattering(position, media.shapes.which, at) *
                                 (media.left / brume_phase(media.anisotropy, at.cosine));
    vec3 depth = at.depth + brume_volumes_toward(index, position, media.shapes.which);
    return scale * brume_lamplight_kept(media, lit.passing, at, max(depth, media.seen));
}

// Adds a lamp's samples in the stretch, from the k-th on. Among volumes it takes only one, since
// their shade needs the registers that hold the arc. Returns the next, or 0 after the last.
float brume_sample_part(BrumeRay ray, BrumeMedia media, int index, BrumeLitPart lit, float k,
                        float shadow_samples, inout BrumeLamplight sums) {
    BRUME_EACH_LAYER(i, lit.at_lamp[i] = brume_layer_end(i, lit.lamp.position))
    if (!BRUME_HAS(BRUME_MARCHED)) {
        float cutoff = brume_lamp_cutoff(media.layers[0], lit.at_lamp[0], lit.passing);
        lit.part.y = clamp(cutoff - lit.passing.nearest, lit.part.x, lit.part.y);
    }
    lit.arc = brume_lamp_arc(lit.part.x, lit.part.y, lit.passing.miss, media.anisotropy);
    float count = brume_lamp_sample_count(ray, lit.passing, lit.part, lit.arc), width = 2.0 / count;
    float last = BRUME_HAS(BRUME_VOLUMES) ? k + 1.0 : count, next = last < count ? last : 0.0;
    vec3 scale = lit.lamp.intensity * ((0.25 / 3.14159265) * brume_arc_size(lit.arc) /
                                       (count * lit.passing.miss * (1.0 + media.anisotropy)));
    // The two Gauss points of each pair's stratum; when frames are averaged, any two opposite
    // points.
    float place =
        mix(count > 1.0 ? 1.0 - 1.0 / sqrt(3.0) : 0.5, ray.lamp_jitter, brume_frame.lamp_jitter);
    place = fract(0.5 * k) > 0.0 ? 1.0 - place : place;
    BrumeLampShadowRay shadow;
    if (BRUME_HAS(BRUME_LAMP_SHADOWS))
        shadow = brume_lamp_shadow_ray(index, lit.lamp, ray);
    float shadow_jitter = fract(ray.shaft_jitter + 0.6180339887 * float(index));

    vec3 all = vec3(0.0), unshaded = vec3(0.0);
    do {
        if (BRUME_HAS(BRUME_VOLUMES) || k < last) {
            float first = k++ * width - 1.0, share = 1.0;
            if (BRUME_HAS(BRUME_LAMP_SHADOWS))
                share = brume_arc_lit_share(lit.arc, shadow, first, width, shadow_samples,
                                            shadow_jitter);
            vec3 light = brume_lamp_sample(ray, media, index, lit, first + place * width,
                                           vec2(first, first + width), scale);
            all += light;
            unshaded += light * share;
            place = 1.0 - place;
        }
    } while (!BRUME_HAS(BRUME_VOLUMES) && k < last);
    sums.all += all;
    sums.lit += unshaded;
    sums.lamp = brume_max3(all) > sums.most ? index : sums.lamp;
    sums.most = max(sums.most, brume_max3(all));
    return next;
}

void brume_sample_lamps(BrumeRay ray, BrumeMedia media, inout BrumeLamplight sums) {
    BrumeList lamps = brume_tile_lamps(ray.tile, BRUME_TILE_RAYS);
    // Many lamps take fewer each, since their errors average out.
    float shadow_samples = ceil(float(ray.shaft_samples) / float(2 * ray.lamp_pairs) *
                                clamp(2.6 / float(lamps.count), 0.3, 1.0));
    int k = 0;
    float next = 0.0;
    BRUME_WHILE(k < lamps.count, {
        int index = brume_listed(lamps, k);
        BrumeLitPart lit;
        lit.lamp = brume_lamp(index);
        BrumeLampRay passing = lit.passing = brume_lamp_ray(lit.lamp, ray);
        float miss = passing.miss / (BRUME_ORTHO ? 1.0 : max(passing.nearest, 1e-18));
        bool is_seen = all(bvec2(passing.nearest > 0.0, passing.nearest < ray.span + passing.miss));
        sums.least_miss = min(sums.least_miss, is_seen ? miss : BRUME_FAR);
        vec2 part = media.inside - passing.nearest;
        lit.part = vec2(max(part.x, passing.lit.x), min(part.y, passing.lit.y));
        if (lit.part.x < lit.part.y)
            next = brume_sample_part(ray, media, index, lit, next, shadow_samples, sums);
        k += next == 0.0 ? 1 : 0;
    });
}

void brume_add_lamplight(inout BrumeLight light, BrumeLamplight sums) {
    vec3 all = min(sums.all, brume_frame.brightest);
    light.lamp_miss = sums.least_miss;
    if (BRUME_HAS(BRUME_LAMP_SHADOWS)) {
        bool is_first = !BRUME_HAS(BRUME_SHAFTS) || brume_max3(all) > brume_max3(light.unshadowed);
        light.chief_lamp = is_first ? sums.lamp : -1;
        brume_add_shadowed(light, all,
                           (min(sums.lit, 1e30) + BRUME_TINY) / (min(sums.all, 1e30) + BRUME_TINY));
    } else {
        light.steady += all;
    }
}
