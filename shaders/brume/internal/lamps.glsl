// Point and spot lights, and where a ray passes them. The numbers are those of docs/lighting.md.

// What the frame's features leave out is not read.
BrumeLampData brume_lamp(int index) {
    int at = BRUME_LAMP_TEXELS * index;
    vec4 a = BRUME_RECORD(at), b = BRUME_RECORD(at + 1), d = BRUME_RECORD(at + 3);
    vec4 c = BRUME_HAS(BRUME_SPOTS) ? BRUME_RECORD(at + 2) : vec4(0.0, 0.0, 0.0, -2.0);
    return BrumeLampData(a.xyz, a.w, b.xyz, b.w, c.xyz, c.w, d.x, d.y, d.z, d.w);
}

// The cone and the range of KHR_lights_punctual, at distance r and this cosine from the axis.
float brume_lamp_window(BrumeLampData lamp, float r, float cosine) {
    float far = min(r * r * lamp.inverse_range2, 1.0);
    float cone =
        BRUME_HAS(BRUME_SPOTS) ? clamp((cosine - lamp.cos_outer) * lamp.cone_scale, 0.0, 1.0) : 1.0;
    return (1.0 - far * far) * cone * cone;
}

// A lamp as a ray sees it. Distances `s` along the ray are measured from its nearest point.
struct BrumeLampRay {
    float nearest; // along the ray
    float miss;    // a ray through the bulb counts as one that grazes it
    vec2 on_axis;  // the ray's offset along a spot's axis is x + y s
    vec2 lit;      // the part of the ray in the lamp's range and cone
};

// Where x + y s >= c sqrt(miss^2 + s^2), for a cone narrower than a halfspace.
vec2 brume_within_cone(vec2 on_axis, float miss, float c) {
    // With s = miss tan(a), that is dot(axis, (cos a, sin a)) >= c: an arc about `axis`.
    vec2 axis = vec2(on_axis.x / miss, on_axis.y);
    float room = dot(axis, axis) - c * c;
    vec2 across = sqrt(max(room, 0.0)) * vec2(-axis.y, axis.x);
    vec2 low = c * axis - across, high = c * axis + across;
    vec2 within = vec2(low.x > 0.0 ? miss * low.y / max(low.x, 1e-12) : -BRUME_FAR,
                       high.x > 0.0 ? miss * high.y / max(high.x, 1e-12) : BRUME_FAR);
    return room > 0.0 && max(low.x, high.x) > 0.0 ? within : vec2(0.0);
}

BrumeLampRay brume_lamp_ray(BrumeLampData lamp, BrumeRay ray) {
    BrumeLampRay passing;
    vec3 to_lamp = lamp.position - ray.origin;
    passing.nearest = dot(to_lamp, ray.direction);
    vec3 offset = passing.nearest * ray.direction - to_lamp;
    // No bulb is smaller than half a milliradian, about half a pixel.
    float radius2 = max(lamp.radius2, max(2.5e-7 * passing.nearest * passing.nearest, 1e-18));
    float miss2 = max(dot(offset, offset), radius2);
    passing.miss = sqrt(miss2);
    passing.on_axis = vec2(dot(offset, lamp.axis), dot(ray.direction, lamp.axis));
    float half_chord = sqrt(max(1.0 / max(lamp.inverse_range2, BRUME_TINY) - miss2, 0.0));
    passing.lit = vec2(-half_chord, half_chord);
    if (BRUME_HAS(BRUME_SPOTS) && lamp.cos_outer >= 0.0) {
        vec2 cone = brume_within_cone(passing.on_axis, passing.miss, lamp.cos_outer);
        passing.lit = vec2(max(passing.lit.x, cone.x), min(passing.lit.y, cone.y));
    }
    return passing;
}

// (8) Samples that are even in the scattering angle cancel the inverse square. These are even in
// the angle whose half has `warp` times the tangent, which cancels most of the phase function too.
// This is the cosine and sine of that half.
vec2 brume_half_angle(float s, float miss, float warp) {
    float far = sqrt(s * s + miss * miss) + abs(s);
    return normalize(s < 0.0 ? vec2(far, warp * miss) : vec2(miss, warp * far));
}

// Places on a ray, for y from -1 to 1, that are about even in that angle.
struct BrumeLampArc {
    vec2 first, last;
    float warp, bunch, miss;
};

BrumeLampArc brume_lamp_arc(float from, float to, float miss, float anisotropy) {
    float warp = (1.0 + anisotropy) / (1.0 - anisotropy);
    vec2 first = brume_half_angle(from, miss, warp), last = brume_half_angle(to, miss, warp);
    // (9) Points on the chord between the two are bunched toward its middle, to be even on the arc.
    return BrumeLampArc(first, last, warp, 0.235 * (1.0 - dot(first, last)), miss);
}

// Twice the sine of the angle between its ends.
float brume_arc_size(BrumeLampArc arc) {
    return 2.0 * max(arc.first.x * arc.last.y - arc.first.y * arc.last.x, 0.0);
}

// A multiple of the cosine and the sine of half the warped angle at y.
vec2 brume_on_arc(BrumeLampArc arc, float y) {
    return mix(arc.first, arc.last, 0.5 + 0.5 * y * (1.0 - arc.bunch + arc.bunch * y * y));
}

// Where the scattering angle at y lies in a table of droplets' phase.
float brume_arc_place(BrumeLampArc arc, float y) {
    vec2 at = max(brume_on_arc(arc, y), 0.0);
    return brume_phase_place(at.y, arc.warp * at.x);
}

// x is s. y is the sample's weight: the Jacobian, and what the warp leaves of the phase function.
vec2 brume_arc_sample(BrumeLampArc arc, float y) {
    vec2 at = brume_on_arc(arc, y);
    float jacobian = (1.0 - arc.bunch + 3.0 * arc.bunch * y * y) / dot(at, at);
    vec2 half_angle = vec2(arc.warp * at.x, at.y);
    float s = 0.5 * arc.miss * (half_angle.y - half_angle.x) * (half_angle.y + half_angle.x) /
              max(half_angle.x * half_angle.y, 1e-18);
    return vec2(s, jacobian * sqrt(dot(half_angle, half_angle) / dot(at, at)));
}
