// A view ray, and the part of it on which each layer counts.

struct BrumeFog {
    vec3 transmittance;
    vec3 inscatter;
};

// The light that a ray gathers. Only the two shares have noise.
struct BrumeLight {
    vec3 steady;     // that casts no shadows, of the layers' colours, lamps and diffuse light
    vec3 unshadowed; // the rest, with the sun's, as if nothing were in its way
    vec3 lit_share;  // of that
    vec3 sky;        // what the sky's shadows dim, as if nothing were in its way
    float sky_share; // of that
    // How near the ray passes to a lamp that it sees: an angle, or if orthographic a distance.
    float lamp_miss;
    int chief_lamp; // whose shadows show the most; -1 if the sun's do
};

BrumeLight brume_light_of(vec3 steady, vec3 sun, vec3 lit_share) {
    return BrumeLight(steady, sun, lit_share, vec3(0.0), 1.0, BRUME_FAR, -1);
}

void brume_add_shadowed(inout BrumeLight light, vec3 unshadowed, vec3 lit_share) {
    light.unshadowed += unshadowed;
    light.lit_share =
        mix(light.lit_share, lit_share, unshadowed / max(light.unshadowed, BRUME_TINY));
}

// Before any lamp is added, all the steady light is the sky's, or counts as that.
void brume_shade_steady(inout BrumeLight light, float sky_share) {
    light.sky = light.steady;
    light.sky_share = sky_share;
    light.steady = vec3(0.0);
}

vec3 brume_inscatter(BrumeLight light) {
    vec3 sum = light.steady + light.unshadowed * light.lit_share;
    return BRUME_HAS(BRUME_SKY_SHADOWS) ? sum + light.sky * light.sky_share : sum;
}

struct BrumeRay {
    vec3 origin, direction;
    vec3 offset; // from the origin to the far end
    float span;
    bool is_sky;
    // How it is sampled.
    float shaft_jitter, lamp_jitter; // in [0, 1); they differ between averaged frames
    int shaft_samples, lamp_pairs;
    int tile; // whose lamps and volumes it looks at
};

#define BRUME_R2 vec2(0.7548776662, 0.5698402910)

// Each 2x2 block takes four evenly spaced values, and Roberts's R2 sequence spreads the blocks'.
float brume_jitter(vec2 pixel) {
    vec2 block = floor(0.5 * pixel), odd = floor(pixel) - 2.0 * block;
    float shift = 0.25 * fract(dot(block, BRUME_R2));
    return fract(0.5 * odd.x + 0.75 * odd.y + shift);
}

// `jitter` is in [0, 1).
void brume_sample_as_the_frame_says(inout BrumeRay ray, float jitter) {
    ray.shaft_jitter = ray.lamp_jitter = fract(jitter + brume_frame.jitter);
    ray.lamp_pairs = brume_frame.lamp_pairs;
    ray.shaft_samples = brume_frame.shaft_samples;
    ray.tile = BRUME_NO_TILE;
}

// A ray as one layer sees it, from the distance `start` onward.
struct BrumeLayerRay {
    float slope; // depth gained per unit length
    float start; // the distance along the ray to `near`
    BrumeEnd near;
};

// Then every ray has the same near end, which the CPU has worked out.
#define BRUME_FROM_EYE (BRUME_AT_EYE && !BRUME_HAS(BRUME_START))

BrumeLayerRay brume_layer_ray(int i, BrumeRay ray) {
    BrumeMedium medium = brume_layer_medium(i);
    vec4 plane = brume_frame.layers[i].plane;
    BrumeLayerRay along;
    along.slope = -dot(plane.xyz, ray.direction);
    along.start = BRUME_HAS(BRUME_START) ? min(brume_frame.layers[i].start, ray.span) : 0.0;
    if (BRUME_FROM_EYE)
        along.near = brume_end(medium, -plane.w, brume_frame.layers[i].eye_fill);
    else
        along.near = brume_end(medium, brume_depth(plane, ray.origin) + along.slope * along.start);
    return along;
}

// The column at the near end.
float brume_layer_ray_column(int i, BrumeLayerRay along) {
    return BRUME_FROM_EYE ? brume_frame.layers[i].eye_column
                          : brume_column(brume_layer_medium(i), along.near);
}

// How much of it lies before distance `t` along the ray.
float brume_layer_ray_span(BrumeLayerRay along, float t) {
    return BRUME_HAS(BRUME_START) ? max(t - along.start, 0.0) : t;
}

BrumeEnd brume_layer_ray_end(int i, BrumeLayerRay along, float t) {
    return brume_end(brume_layer_medium(i),
                     along.near.depth + along.slope * brume_layer_ray_span(along, t));
}

// From its start to `t`, where `end` lies; before extinction and max_opacity.
float brume_layer_ray_depth(int i, BrumeLayerRay along, BrumeEnd end, float t) {
    return brume_optical_depth(brume_layer_medium(i), along.near, end,
                               brume_layer_ray_span(along, t));
}

// The distances between which a ray that starts at this depth is below the plane.
vec2 brume_below_plane(float depth, float slope) {
    float crossing = min(abs(depth) / max(abs(slope), 1e-18), BRUME_FAR);
    float leaves = slope < 0.0 ? crossing : BRUME_FAR, enters = slope > 0.0 ? crossing : BRUME_FAR;
    return vec2(depth > 0.0 ? 0.0 : enters, depth > 0.0 ? leaves : BRUME_FAR);
}

// The distances along the ray between which it is in the layer's fog.
vec2 brume_layer_ray_inside(int i, BrumeLayerRay along) {
    vec2 below = brume_below_plane(along.near.depth, along.slope);
    return along.start + (brume_is_bounded(brume_layer_medium(i)) ? below : vec2(0.0, BRUME_FAR));
}

// The distances between which a ray lies in a range of depths.
vec2 brume_between_depths(float depth, float slope, float top, float bottom) {
    vec2 below = brume_below_plane(depth - top, slope);
    vec2 above = brume_below_plane(bottom - depth, -slope);
    return vec2(max(below.x, above.x), min(below.y, above.y));
}

// The same for nearly all of a table's fog, which may be a sheet that samples would miss.
vec2 brume_in_table(int i, float depth, float slope) {
    return brume_between_depths(depth, slope, brume_frame.layers[i].top,
                                brume_frame.layers[i].bottom);
}

// A layer's optical depth of `g` as the view sees it: per channel, and capped by max_opacity.
vec3 brume_seen_depth(int i, float g) {
    vec3 depth = g * brume_layer_extinction(i);
    return BRUME_HAS(BRUME_MAX_OPACITY) ? brume_capped(depth, brume_frame.layers[i].max_opacity)
                                        : depth;
}

// The optical depth that a layer puts between the sun and a point with this column.
vec3 brume_sun_shade(int i, float column) {
    return column * brume_frame.layers[i].sun_dimming * brume_layer_extinction(i);
}

float brume_sun_cosine(BrumeRay ray) {
    return dot(ray.direction, brume_frame.sun_direction);
}
