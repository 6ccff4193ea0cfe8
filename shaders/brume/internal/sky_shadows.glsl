// The sky's shadows, from depth maps in many directions. docs/shadows.md has the method.

vec3 brume_to_sky(vec3 v) {
    return v *
           mat3(brume_shadows.sky.east.xyz, brume_shadows.sky.up.xyz, brume_shadows.sky.south.xyz);
}

int brume_sky_ball_count() {
    return int(brume_shadows.sky.up.w);
}

// How much ball c counts at a point. `left` is what the balls so far leave to coarser ones: x
// before this ball's peers, and y after it. Begin with 1 and 1.
float brume_sky_ball_weight(int c, vec3 position, inout vec2 left) {
    BrumeSkyBall ball = brume_uploaded_shadows.sky.balls[c];
    float holds = ball.weight *
                  (1.0 - smoothstep(0.8, 0.98, distance(position, ball.core) * ball.core_scale));
    left = vec2(mix(left.y, left.x, ball.is_peer), left.y * (1.0 - holds));
    return holds * left.x;
}

// The cosine and sine of an angle of direction k, which counts the ball's phase.
vec2 brume_sky_azimuth(float k) {
    float turns = fract(k * (BRUME_SKY_WINDINGS / float(BRUME_SKY_MAPS))) - 0.5;
    return -vec2(cos(6.2831853 * turns), sin(6.2831853 * turns));
}

vec2 brume_sky_elevation(float k) {
    float sine = k / float(BRUME_SKY_MAPS);
    return vec2(sqrt(1.0 - sine * sine), sine);
}

vec2 brume_turned(vec2 v, vec2 turn) {
    return v.x * turn + v.y * vec2(-turn.y, turn.x);
}

// A vector across, up and toward the sky in one direction's map.
vec3 brume_in_sky_map(vec3 v, vec2 azimuth, vec2 elevation) {
    vec2 level = vec2(dot(v.xz, azimuth), v.y);
    return vec3(v.z * azimuth.x - v.x * azimuth.y, level.y * elevation.x - level.x * elevation.y,
                dot(level, elevation));
}

// What one direction's map says of a place in it, given in texels from the ball's centre:
//   x: the share that is open, over four texels
//   y: the same, but 0 unless nearly all are
//   z: the share that something hides from a texel or two away
// Each is tested no lower than where its ray meets a plane through the place, with this slope.
vec3 brume_read_sky_map(vec3 place, vec2 slope, float layer, float side) {
    vec2 at = place.xy + 0.5 * side + 0.5, corner = floor(at), within = at - corner;
    vec4 depths = brume_sky_map_depths(vec3(corner / side, layer));
    vec4 above =
        (0.5 * side * BRUME_SKY_REACH - place.z) - depths * (0.5 * side * (BRUME_SKY_REACH + 1.0));
    vec4 plane = slope.x * vec4(0.0, 1.0, 1.0, 0.0) + slope.y * vec4(1.0, 1.0, 0.0, 0.0) -
                 dot(slope, within);
    vec4 hidden = vec4(greaterThan(above, clamp(plane, 0.0, 6.0))) *
                  vec4(1.0 - within.x, within.xx, 1.0 - within.x) *
                  vec4(within.yy, 1.0 - within.yy);
    float all_hidden = dot(hidden, vec4(1.0));
    return vec3(1.0 - all_hidden, max(1.0 - 16.0 * all_hidden, 0.0),
                dot(hidden, clamp(2.0 - 0.4 * above, 0.0, 1.0)));
}

// The share of the sky's light, from the mean of that over directions. Beside a wall, some texels
// lie on its other side. They would light the corners of a closed room, and all of one that is a
// few texels wide, so there only what is wholly open counts.
float brume_sky_share(vec3 mean, float uncovered) {
    float open = mix(mean.x, mean.y, min(12.0 * mean.z, 1.0));
    return clamp(1.0 - brume_shadows.sky.east.w * (1.0 - uncovered) * (1.0 - open), 0.0, 1.0);
}

// The ball that `choice`, in [0, 1), picks by the weights at a point, and what is left of `choice`
// to pick with. `uncovered` is 1 outside every ball.
int brume_pick_sky_ball(vec3 position, inout float choice, out float uncovered) {
    vec2 left = vec2(1.0);
    float sum = 0.0;
    for (int c = 0; c < brume_sky_ball_count(); c++)
        sum += brume_sky_ball_weight(c, position, left);
    uncovered = left.y;
    float wanted = choice * sum;
    int picked = 0;
    left = vec2(1.0);
    for (int c = 0; c < brume_sky_ball_count(); c++) {
        float weight = brume_sky_ball_weight(c, position, left);
        bool is_reached = wanted >= 0.0 && weight > 0.0;
        picked = is_reached ? c : picked;
        choice = is_reached ? min(wanted / weight, 0.999) : choice;
        wanted -= weight;
    }
    return picked;
}

// The sky's light at distance t of a ray, from a few directions of one ball for its k-th sample.
// Its mean over the samples is the share that reaches the point.
float brume_sky_reaches(BrumeRay ray, float t, float k) {
    float choice = fract(ray.shaft_jitter + k * (7.0 / 16.0)), uncovered,
          side = brume_sky_map_side();
    int c = brume_pick_sky_ball(ray.origin + t * ray.direction, choice, uncovered);
    BrumeSkyBall ball = brume_uploaded_shadows.sky.balls[c];
    float scale = 0.5 * side * ball.scale;
    t = min(t, ray.span - min(BRUME_WALL_TEXELS / scale, 0.25 * ray.span));
    vec3 place = brume_to_sky(ray.origin + t * ray.direction - ball.centre) * scale;
    // The eye is on this side of a floor or a ceiling, which 16 bits of depth do not place exactly.
    place.y -= clamp(dot(ray.direction, brume_shadows.sky.up.xyz) * t * scale, -0.4, 0.4);

    // Averaged frames after the first take half as many.
    float stride = 8.0 + 8.0 * brume_frame.lamp_jitter, layer = ball.first_layer - ball.phase;
    float j = floor(stride * choice) + ball.phase;
    vec3 sum = vec3(0.0);
    BRUME_WHILE(j < float(BRUME_SKY_MAPS), {
        vec2 elevation = brume_sky_elevation(j);
        // Tested on a level plane, fog that hugs the ground is not hidden by the ground's own
        // texels.
        sum += brume_read_sky_map(brume_in_sky_map(place, brume_sky_azimuth(j), elevation),
                                  vec2(0.0, -elevation.x / elevation.y), layer + j, side);
        j += stride;
    });
    return brume_sky_share(sum * (stride / float(BRUME_SKY_MAPS)), uncovered);
}

// Of every `stride`-th direction of a ball from `first` on: the sum of what their maps say of a
// surface, by the cosine, and the sum of the weights.
vec4 brume_sky_ball_sums(int c, vec3 position, vec3 normal, vec3 to_eye, float first,
                         float stride) {
    BrumeSkyBall ball = brume_uploaded_shadows.sky.balls[c];
    float side = brume_sky_map_side(), down = max(-normal.y, 0.0);
    // Off the surface; and toward the eye, which is on this side of any wall.
    vec3 place = brume_to_sky(position - ball.centre) * (0.5 * side * ball.scale) +
                 (0.5 + 1.5 * down) * normal + to_eye;
    vec2 azimuth = brume_sky_azimuth(first + ball.phase), turn = brume_sky_azimuth(stride);
    vec4 sums = vec4(0.0);
    for (float j = 0.0; j < float(BRUME_SKY_MAPS); j += stride) {
        vec2 elevation = brume_sky_elevation(first + ball.phase + j);
        vec3 facing = brume_in_sky_map(normal, azimuth, elevation);
        // What faces down sees the ground, which is as open as the low directions are.
        float low = elevation.x * elevation.x * (1.0 - elevation.y);
        float weight = max(facing.z, 0.0) + 0.25 * down * low * low;
        vec2 slope = facing.z > 0.0 ? -facing.xy / max(facing.z, 0.1) : vec2(0.0);
        if (weight > 0.0)
            sums += weight * vec4(brume_read_sky_map(brume_in_sky_map(place, azimuth, elevation),
                                                     slope, ball.first_layer + first + j, side),
                                  1.0);
        azimuth = brume_turned(azimuth, turn);
    }
    return sums;
}

// The share of the sky's light that reaches a surface, by one of `parts` equal parts of the
// directions.
float brume_sky_visibility(vec3 position, vec3 normal, vec3 to_eye, float part, float parts) {
    vec2 left = vec2(1.0);
    vec4 sums = BRUME_TINY * vec4(1.0, 1.0, 0.0, 1.0);
    normal = brume_to_sky(normal);
    to_eye = brume_to_sky(to_eye);
    for (int c = 0; c < brume_sky_ball_count(); c++) {
        float weight = brume_sky_ball_weight(c, position, left);
        if (weight > 0.0)
            sums += weight * brume_sky_ball_sums(c, position, normal, to_eye, part, parts);
    }
    return brume_sky_share(sums.xyz / sums.w, left.y);
}
