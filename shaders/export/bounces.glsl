// Every bounce, from the fit of src/export/bounces.c, in place of the solver's table.

// Four Chebyshev series, from the table, at an x from -1 to 1.
vec4 brume_series(int first, int count, float x) {
    vec4 sum = vec4(0.0);
    vec2 pair = vec2(x, 1.0);
    for (int i = first; i < first + count; i++) {
        sum += 0.001 * pair.y * vec4(brume_fit[i]);
        pair = vec2(pair.y, 2.0 * x * pair.y - pair.x);
    }
    return sum;
}

// The root of the bounced light is a sum of terms, each a product of series in one thing each. For
// the layers' thickness, the ray's direction and the sun's height, this leaves a series in the
// level.
void brume_aim_bounces(vec3 direction, vec3 sun) {
    float rise = dot($up, direction), mu = clamp(dot($up, sun), 0.0, 1.0);
    float flats = sqrt(abs((1.0 - rise * rise) * (1.0 - mu * mu))) + 1e-6;
    float turn = clamp((dot(direction, sun) - rise * mu) / flats, -1.0, 1.0);
    float bearing = $is_sky_even
                        ? 0.0
                        : atan(dot($aside, direction), dot($ahead, direction) + 1e-9) / 3.14159265;
    float thick = clamp(log(brume_live.thickness + 1e-9) * $thick_scale + $thick_offset, -1.0, 1.0);
    brume_live.sunlight *= min(100.0 * mu, 1.0);
    for (int i = 0; i < $groups; i++) {
        int at = $group_size * i;
        // The sky's four terms come last, and do not turn with the sun.
        bool is_sky = i == $sky_group;
        vec4 terms = brume_series(at + $by_thickness, thick) *
                     brume_series(at + $by_elevation, rise) *
                     brume_series(at + $by_azimuth, is_sky ? bearing : turn) *
                     (is_sky ? vec4(1.0) : brume_series(at + $by_sun, 2.0 * sqrt(mu) - 1.0));
        for (int k = 0; k < $levels; k++) {
            vec4 own = 1e-6 * terms * vec4(brume_fit[at + 3 + k]);
            vec3 root = vec3(dot(own, vec4(brume_fit[at])), dot(own, vec4(brume_fit[at + 1])),
                             dot(own, vec4(brume_fit[at + 2])));
            brume_live.sun[k] =
                (i > 0 ? brume_live.sun[k] : vec3(0.0)) + (is_sky ? vec3(0.0) : root);
            brume_live.sky[k] = root;
        }
    }
}

// From 0 at the top to 1 at the ground. Light changes fastest near those two.
float brume_level_place(float thickness) {
    float whole = brume_live.thickness + 1e-9, above = clamp(thickness, 0.0, whole);
    float top = 0.03 * whole / (1.0 + whole), ground = top / 0.3 + 0.004 * whole;
    return log((1.0 + above / top) / (1.0 - above / (whole + ground))) /
           log((1.0 + whole / top) * (1.0 + whole / ground));
}

// The bounced light that a ray gathers at a level, before the albedo.
vec3 brume_source_at_level(vec2 place, float level) {
    vec3 sun = vec3(0.0), sky = vec3(0.0);
    float angle = acos(clamp(2.0 * level - 1.0, -1.0, 1.0));
    for (int k = 0; k < $levels; k++) {
        sun += brume_live.sun[k] * cos(float(k) * angle);
        sky += brume_live.sky[k] * cos(float(k) * angle);
    }
    return $sun_unit * brume_live.sunlight * sun * sun +
           $sky_unit * brume_live.skylight * sky * sky;
}
