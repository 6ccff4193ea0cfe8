// The land that a layer can follow. The numbers are those of docs/land.md.

// The land's height under a position, over its height under the eye.
float brume_land_height(vec3 position) {
    BrumeLandData land = brume_frame.land;
    vec2 last = vec2(land.last_u, land.last_v);
    vec2 place = vec2(dot(land.to_u, vec4(position, 1.0)), dot(land.to_v, vec4(position, 1.0)));
    place = clamp(place, vec2(0.0), last);
    vec2 first = min(floor(place), last - 1.0), within = place - first;
    ivec2 cell = ivec2(first);
    vec4 corners = BRUME_LAND_CELL(cell) + land.offset;
    vec2 rows = mix(corners.xz, corners.yw, within.x);
    return mix(rows.x, rows.y, within.y);
}

// (1) What the land adds to a layer's depth at a position.
float brume_lift(int i, vec3 position) {
    float lift = 0.0;
    if (BRUME_FOLLOWS(i))
        lift = brume_frame.layers[i].follow * brume_land_height(position);
    return lift;
}

// The least and the most that it adds anywhere.
vec2 brume_lift_range(int i) {
    vec2 ends =
        brume_frame.layers[i].follow * vec2(brume_frame.land.lowest, brume_frame.land.highest);
    return vec2(min(ends.x, ends.y), max(ends.x, ends.y));
}

// (3) The lift, and how much longer the way out toward the sun is than over level land.
vec2 brume_lift_and_slant(int i, vec3 position) {
    vec2 lift = vec2(brume_lift(i, position), 1.0);
    if (BRUME_FOLLOWS(i) && BRUME_HAS(BRUME_SUN | BRUME_DIMMING)) {
        float step = 2.0 * brume_frame.land.step;
        float climb = max(dot(brume_frame.layers[i].plane.xyz, brume_frame.sun_direction), 1e-3);
        float gain = (brume_lift(i, position + step * brume_frame.sun_direction) - lift.x) / step;
        // A slope that faces away from the sun does not go on for ever.
        lift.y = climb / max(climb - gain, 0.15 * climb);
    }
    return lift;
}
