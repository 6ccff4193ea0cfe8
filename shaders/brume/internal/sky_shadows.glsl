// The sky's shadows, from depth maps in many directions. docs/shadows.md has the method.

// A point in the first ball that holds it, in the sky's axes and in units of the ball's radius.
struct BrumeSkyPoint {
    vec3 place;
    float first_layer; // negative outside every ball
    float texel;       // its width in the world
};

vec3 brume_to_sky(vec3 v) {
    return v *
           mat3(brume_shadows.sky.east.xyz, brume_shadows.sky.up.xyz, brume_shadows.sky.south.xyz);
}

void brume_try_ball(int c, vec3 position, float edge, inout BrumeSkyPoint point) {
    vec4 ball = brume_shadows.sky.balls[c];
    vec3 place = (position - ball.xyz) * ball.w;
    bool is_within = dot(place, place) < edge * edge;
    point.place = is_within ? place : point.place;
    point.first_layer = is_within ? float(c * BRUME_SKY_MAPS) : point.first_layer;
    point.texel = is_within ? 2.0 / ball.w : point.texel;
}

// Balls end at different places for each `jitter` in [0, 1), which blends their seams.
BrumeSkyPoint brume_sky_point(vec3 position, float jitter) {
    BrumeSkyPoint point = BrumeSkyPoint(vec3(0.0), -1.0, 0.0);
    float edge = 0.98 - 0.18 * jitter;
    brume_try_ball(2, position, edge, point);
    brume_try_ball(1, position, edge, point);
    brume_try_ball(0, position, edge, point);
    point.place = brume_to_sky(point.place);
    point.texel /= brume_sky_map_side();
    return point;
}

// The cosine and sine of direction k's elevation.
vec2 brume_sky_elevation(float k) {
    float sine = (k + 0.5) / float(BRUME_SKY_MAPS);
    return vec2(sqrt(1.0 - sine * sine), sine);
}

// A vector across, up and toward the sky in one direction's map.
vec3 brume_in_sky_map(vec3 v, vec2 azimuth, vec2 elevation) {
    vec2 level = vec2(dot(v.xz, azimuth), v.y);
    return vec3(v.z * azimuth.x - v.x * azimuth.y, level.y * elevation.x - level.x * elevation.y,
                dot(level, elevation));
}

float brume_sky_map_is_lit(vec3 place, float layer) {
    float depth = (BRUME_SKY_REACH - place.z) / (BRUME_SKY_REACH + 1.0);
    return depth <= brume_sky_map_depth(vec3(0.5 + 0.5 * place.xy, layer)) ? 1.0 : 0.0;
}

float brume_sky_direction_is_lit(BrumeSkyPoint point, float choice) {
    // Steps of 13 visit all 32, and any few in a row are spread over the sky.
    float k = mod(13.0 * choice, float(BRUME_SKY_MAPS));
    float turn = 6.2831853 * fract(k * (BRUME_GOLDEN_ANGLE / 6.283185307179586)) - 3.14159265;
    vec3 place = brume_in_sky_map(point.place, -vec2(cos(turn), sin(turn)), brume_sky_elevation(k));
    return brume_sky_map_is_lit(place, point.first_layer + k);
}

// The sky's light at distance t of a ray, from two directions for its k-th sample. Its mean over
// 16 samples is the share that reaches the point.
float brume_sky_reaches(BrumeRay ray, float t, float k) {
    float choice = floor(float(BRUME_SKY_MAPS) * ray.shaft_jitter) + 2.0 * k;
    BrumeSkyPoint point = brume_sky_point(ray.origin + t * ray.direction, ray.shaft_jitter);
    float back = max(t - ray.span + min(BRUME_WALL_TEXELS * point.texel, 0.25 * ray.span), 0.0);
    point.place -=
        brume_to_sky(ray.direction) * (2.0 * back / max(point.texel * brume_sky_map_side(), 1e-30));
    float lit =
        brume_sky_direction_is_lit(point, choice) + brume_sky_direction_is_lit(point, choice + 1.0);
    return point.first_layer < 0.0 ? 1.0 : mix(1.0, 0.5 * lit, brume_shadows.sky.east.w);
}

vec2 brume_turned(vec2 v, vec2 turn) {
    return v.x * turn + v.y * vec2(-turn.y, turn.x);
}

// The share of the sky that a surface sees, by the cosine. `jitter` is in [0, 1).
float brume_sky_visibility(vec3 position, vec3 normal, vec3 to_eye, float jitter) {
    BrumeSkyPoint point = brume_sky_point(position, jitter);
    float texel = 2.0 / brume_sky_map_side();
    normal = brume_to_sky(normal);
    // Off the surface by the filter's reach; and toward the eye, which is on this side of any wall.
    vec3 place = point.place + texel * (1.9 * normal + 1.5 * brume_to_sky(to_eye));
    const vec2 turn = vec2(cos(BRUME_GOLDEN_ANGLE), sin(BRUME_GOLDEN_ANGLE));
    // Each direction is read a little aside, and to another side, which filters their sum.
    vec2 azimuth = vec2(1.0, 0.0), aside = fract(jitter * vec2(5.0, 13.0)), sums = vec2(BRUME_TINY);
    // Averaged frames after the first take every other direction.
    float stride = 1.0 + brume_frame.lamp_jitter, first = floor(stride * fract(3.0 * jitter));
    vec2 step = stride > 1.0 ? brume_turned(turn, turn) : turn;
    azimuth = first > 0.0 ? turn : azimuth;
    for (float k = first; k < float(BRUME_SKY_MAPS); k += stride) {
        vec2 elevation = brume_sky_elevation(k);
        // What faces down sees the ground, which is as open as the low directions are.
        float low = elevation.x * elevation.x * (1.0 - elevation.y);
        float weight = max(brume_in_sky_map(normal, azimuth, elevation).z, 0.0) +
                       0.25 * max(-normal.y, 0.0) * low * low;
        vec3 at = brume_in_sky_map(place, azimuth, elevation);
        at.xy += (aside - 0.5) * (1.7 * texel);
        sums += weight * vec2(brume_sky_map_is_lit(at, point.first_layer + k), 1.0);
        azimuth = brume_turned(azimuth, step);
        aside = fract(aside + BRUME_R2);
    }
    return point.first_layer < 0.0 ? 1.0 : mix(1.0, sums.x / sums.y, brume_shadows.sky.east.w);
}
