// What wisps and volumes put between a point and a light.

// A layer's column above a point, under the wisps that lie on its way to the sun.
float brume_sunward_column(int i, vec3 position) {
    vec4 plane = brume_frame.layers[i].plane;
    vec2 lift = brume_lift_and_slant(i, position);
    float depth = brume_depth(plane, position) + lift.x;
    if (BRUME_IS_WISPY(i)) {
        const vec4 broad = vec4(BRUME_OCTAVE_WEIGHTS) * vec4(1.0, 1.0, 1.0, 0.0);
        BrumeWispData wisps = brume_frame.layers[i].wisps;
        float rise = max(dot(plane.xyz, brume_frame.sun_direction), 0.1);
        vec3 crossing = position + (max(depth, 0.0) / rise) * brume_frame.sun_direction;
        depth +=
            brume_layer_shift(wisps, min(depth, 0.0), brume_wisp_noise(wisps, broad, crossing));
    }
    return lift.y * brume_column(brume_layer_medium(i), brume_end(brume_layer_medium(i), depth));
}

vec3 brume_depth_along(int i, BrumeWay way, BrumeCrossing crossing) {
    vec3 from = way.position + crossing.start * way.toward, to = from + crossing.span * way.toward;
    return brume_depth_between(i, brume_layer_end(i, from), brume_layer_end(i, to), crossing.span) *
           (way.is_to_sun ? brume_frame.layers[i].dimming : 1.0);
}

// What volumes add to the optical depth of a way. Those that carve must come first.
struct BrumeVolumeShade {
    vec3 depth;
    vec2 clearing; // as long as what is cleared by the one that clears the most
};

#define BRUME_UNSHADED BrumeVolumeShade(vec3(0.0), vec2(0.0))

// One that carves takes its mean share of the fog along its chord. If a volume `is_counted`
// already, only what is carved from it counts.
void brume_shade_by_volume(int index, BrumeWay way, bool is_counted, inout BrumeVolumeShade shade) {
    BrumeShapeData volume = brume_volume(index);
    BrumeCrossing crossing = brume_crossing(volume, way);
    float depth = volume.extinction * brume_column_of(index, volume, way, crossing);
    float end = crossing.start + crossing.span;
    vec2 clearing = shade.clearing;
    if (brume_carves(volume)) {
        float share = min(-depth / crossing.span, 1.0);
        BRUME_EACH_LAYER(i, shade.depth -= share * brume_depth_along(i, way, crossing))
        if (share * crossing.span > clearing.y - clearing.x)
            shade.clearing = crossing.start + 0.5 * crossing.span * vec2(1.0 - share, 1.0 + share);
    } else {
        float overlap = max(min(end, clearing.y) - max(crossing.start, clearing.x), 0.0);
        float carved = BRUME_HAS(BRUME_CARVING) ? min(overlap / crossing.span, 1.0) : 0.0;
        shade.depth +=
            brume_volume_medium(index).tint *
            (depth * ((is_counted ? 0.0 : 1.0) - carved) * (way.is_to_sun ? volume.dimming : 1.0));
    }
}

// The optical depth that volumes add to a way, but for the fog of volume `counted`, or -1.
vec3 brume_volumes_depth(BrumeList volumes, BrumeWay way, int counted) {
    BrumeVolumeShade shade = BRUME_UNSHADED;
    int k = 0;
    if (BRUME_HAS(BRUME_VOLUMES))
        BRUME_WHILE(k < volumes.count, {
            int index = brume_listed_volume(volumes, k++);
            brume_shade_by_volume(index, way, index == counted, shade);
        });
    return brume_channels(shade.depth);
}

vec3 brume_sun_through_fog(vec3 position, BrumeList volumes) {
    vec3 depth = brume_volumes_depth(volumes, brume_way_to_sun(position), -1);
    BRUME_EACH_LAYER(i, depth += brume_sun_shade(i, brume_sunward_column(i, position)))
    return BRUME_HAS(BRUME_DIMMING) ? brume_frame.sun_arrives * exp(-max(depth, 0.0)) : vec3(1.0);
}

// The share of the light from a point that the fog lets through to a position.
vec3 brume_lamp_through_fog(vec3 position, vec3 lamp, BrumeList volumes) {
    float r = length(lamp - position);
    BrumeWay way = BrumeWay(position, (lamp - position) / max(r, BRUME_TINY), r, false, true);
    vec3 depth = vec3(0.0);
    BRUME_EACH_LAYER(i, depth += brume_depth_between(i, brume_layer_end(i, position),
                                                     brume_layer_end(i, lamp), r))
    return exp(-max(depth + brume_volumes_depth(volumes, way, -1), 0.0));
}
