// The pass's fog for your own fragment and compute shaders, in Vulkan GLSL:
//
//     #define BRUME_SET 1
//     #include "brume/surface.glsl"
//
// Bind the set of BrumeSurfaceBinding at that number, and specialise with its constants. It takes
// no push constants. Positions are world positions less the eye. The functions of this file and of
// fog.glsl are public; those under internal/ may change.
#ifndef BRUME_SURFACE_GLSL
#define BRUME_SURFACE_GLSL

// clang-format off
#include "internal/frame.glsl"
#include "internal/rays.glsl"
#include "internal/tiles.glsl"
#include "internal/pixel_ray.glsl"
#include "internal/shadow_maps.glsl"
#include "internal/sun_shadows.glsl"
#include "internal/lamp_shadows.glsl"
#include "internal/sky_shadows.glsl"
#include "internal/light.glsl"
#include "internal/grid.glsl"
#include "internal/slices.glsl"
#include "internal/reflected.glsl"
#include "internal/halos.glsl"
// clang-format on

#define BrumeLampList BrumeList
#define BrumeVolumeList BrumeList

// The fog in front of a surface, which then shows as light * transmittance + inscatter. `pixel` is
// gl_FragCoord.xy, and only moves the samples.
BrumeFog brume_fog_at(vec3 position, vec2 pixel) {
    BrumeRay ray = brume_ray(vec4(position, 1.0), pixel);
    return brume_with_halos(ray, brume_fog_along(ray));
}

// The fog in front of the sky, along a direction of any length. For an orthographic camera, give
// any point on the pixel's ray instead.
BrumeFog brume_sky_fog(vec3 direction, vec2 pixel) {
    BrumeRay ray = brume_ray(vec4(BRUME_ORTHO ? direction : normalize(direction), 0.0), pixel);
    return brume_with_halos(ray, brume_fog_along(ray));
}

// brume_fog_at for far less, after a record that was given BrumeImages.blended_area. Here `pixel`
// must be gl_FragCoord.xy, and the surface must lie before the opaque one.
BrumeFog brume_blended_fog(vec3 position, vec2 pixel) {
    BrumeRay ray = brume_tiled_ray(vec4(position, 1.0), pixel);
    return brume_with_halos(ray, brume_fog_from_slices(ray, floor(pixel)));
}

// The fog that a mirror at `position` shows before the sky, along a unit `direction`. It takes no
// samples: `sunlit` is the share of the sun that shadows leave to it, and it has no lamps' glow.
BrumeFog brume_reflected_fog(vec3 position, vec3 direction, vec3 sunlit) {
    return brume_fog_onward(brume_way_to_sky(position, direction), BRUME_HAS(BRUME_SKY_DISTANCE),
                            brume_all_volumes(), sunlit * brume_frame.sun_irradiance);
}

vec3 brume_column_above(int i, vec3 position) {
    return brume_column(brume_layer_medium(i), brume_layer_end(i, position)) *
           brume_layer_extinction(i);
}

// After brume_pass_cull, the volumes that can shade a pixel's opaque surface. The functions
// that take no list try every volume.
BrumeVolumeList brume_volumes_at(vec2 pixel, bool is_opaque) {
    return brume_tile_volumes(is_opaque ? brume_tile_at(ivec2(pixel)) : BRUME_NO_TILE,
                              BRUME_TILE_SHADING);
}

// The share of the sunlight that the fog lets through to a point.
vec3 brume_sun_transmittance(vec3 position, BrumeVolumeList volumes) {
    return brume_sun_through_fog(position, volumes);
}

vec3 brume_sun_transmittance(vec3 position) {
    return brume_sun_transmittance(position, brume_all_volumes());
}

// The same for the sun's image in a mirror, which fades as its disc does, whatever the `dimming`.
vec3 brume_sun_highlight(vec3 position, BrumeVolumeList volumes) {
    return brume_transmittance_to_sky(position, brume_frame.sun_direction, volumes);
}

// How far carving opens the sky above a point: 0 under whole layers, and 1 in a wide clearing.
float brume_openness(vec3 position) {
    const int directions = 6;
    BrumeList carvers = BrumeList(0, -1);
    while (carvers.count < brume_all_volumes().count && brume_carves(brume_volume(carvers.count)))
        carvers.count++;
    vec3 column = vec3(0.0), up = brume_frame.layers[0].plane.xyz;
    BRUME_EACH_LAYER(i, column += min(brume_column_above(i, position), 1e9))
    vec3 across = normalize(cross(up, abs(up.x) < 0.7 ? vec3(1.0, 0.0, 0.0) : vec3(0.0, 0.0, 1.0)));
    float opened = 0.0, closed = 1e-6;
    for (int k = 0; k < directions; k++) {
        // A Fibonacci spiral, weighted by the cosine.
        float sine2 = (float(k) + 0.5) / float(directions), turn = 2.39996323 * float(k),
              rise = sqrt(1.0 - sine2);
        vec3 toward =
            rise * up + sqrt(sine2) * (cos(turn) * across + sin(turn) * cross(up, across));
        vec3 carved =
            brume_volumes_depth(carvers, BrumeWay(position, toward, BRUME_FAR, false, false), -1);
        float depth = brume_max3(column) / rise, whole = exp(-depth);
        opened += exp(-max(depth + brume_min3(carved), 0.0)) - whole;
        closed += 1.0 - whole;
    }
    return opened / closed;
}

void brume_add_ambient(int i, vec3 position, inout vec3 depth, inout vec3 color) {
    vec3 own = 2.0 * brume_frame.layers[i].dimming * min(brume_column_above(i, position), 1e9);
    depth += own;
    color += own * brume_frame.layers[i].color;
}

// The ambient light at a point is sky * sky_share + fog_light. This is an approximation.
void brume_ambient(vec3 position, out vec3 sky_share, out vec3 fog_light) {
    sky_share = vec3(1.0);
    fog_light = vec3(0.0);
    if (BRUME_HAS(BRUME_DIMMING)) {
        vec3 depth = vec3(0.0), color = vec3(0.0);
        BRUME_EACH_LAYER(i, brume_add_ambient(i, position, depth, color))
        color = BRUME_MODEL_1 == BRUME_OFF ? brume_frame.layers[0].color
                                           : color / max(depth, BRUME_TINY);
        sky_share = exp(-depth);
        if (BRUME_HAS(BRUME_CARVING) && BRUME_MODEL_0 != BRUME_OFF)
            sky_share = mix(sky_share, vec3(1.0), brume_openness(position));
        fog_light = color * (1.0 - sky_share);
    }
}

// Whether the frame has every bounce. Then brume_diffuse_light takes the place of sky * sky_share.
bool brume_has_diffuse_light() {
    return BRUME_HAS(BRUME_MULTIPLE);
}

void brume_add_thickness(int i, vec3 position, inout float thickness, inout vec3 other_depth) {
    float weight = brume_frame.diffuse.weights[i];
    float column = brume_column(brume_layer_medium(i), brume_layer_end(i, position));
    thickness += weight * column;
    other_depth += (weight > 0.0 ? 0.0 : 2.0 * brume_frame.layers[i].dimming * min(column, 1e9)) *
                   brume_layer_extinction(i);
}

vec3 brume_irradiance_at(vec3 normal, float thickness) {
    vec3 place =
        vec3(brume_direction_place(normal, BRUME_IRRADIANCE_SIDE), brume_level_place(thickness));
    const vec3 size = vec3(BRUME_IRRADIANCE_SIDE, BRUME_IRRADIANCE_SIDE, BRUME_LEVELS);
    vec3 root = brume_read_cube(BRUME_IRRADIANCE_CUBE, place * size).rgb;
    return root * root * brume_frame.diffuse.unit;
}

// The light of the sky, the fog and the ground on a surface with this unit normal: the irradiance
// over pi. Layers that do not bounce dim it as they do the sky's.
vec3 brume_diffuse_light(vec3 position, vec3 normal) {
    float thickness = 0.0;
    vec3 other_depth = vec3(0.0);
    BRUME_EACH_LAYER(i, brume_add_thickness(i, position, thickness, other_depth))
    vec3 light = brume_irradiance_at(normal, thickness) * exp(-other_depth);
    if (BRUME_HAS(BRUME_CARVING))
        light = mix(light, brume_irradiance_at(normal, 0.0), brume_openness(position));
    return light;
}

int brume_lamp_count() {
    return BRUME_HAS(BRUME_LAMPS) ? brume_frame.lamp_count : 0;
}

// After brume_pass_cull, the lamps that can reach a pixel's opaque surface, or else a blended
// one before it. For k below the list's count, brume_listed_lamp(list, k) is a lamp's number.
BrumeLampList brume_lamps_at(vec2 pixel, bool is_opaque) {
    BrumeLampList list = BrumeList(0, -1);
    if (BRUME_HAS(BRUME_LAMPS))
        list = brume_tile_lamps(brume_tile_at(ivec2(pixel)),
                                is_opaque ? BRUME_TILE_SURFACES : BRUME_TILE_RAYS);
    return list;
}

int brume_listed_lamp(BrumeLampList list, int k) {
    return brume_listed(list, k);
}

// A lamp's irradiance on a surface that faces it, through the fog. `to_lamp` is a unit vector.
vec3 brume_lamp_light(int lamp, vec3 position, BrumeVolumeList volumes, out vec3 to_lamp) {
    BrumeLampData source = brume_lamp(lamp);
    vec3 offset = source.position - position;
    float r = length(offset);
    to_lamp = r > 0.0 ? offset / r : vec3(0.0, 1.0, 0.0);
    float window = brume_lamp_window(source, r, -dot(to_lamp, source.axis));
    return source.intensity * brume_lamp_through_fog(position, source.position, volumes) *
           (window / max(r * r, max(source.radius2, 1e-18)));
}

vec3 brume_lamp_light(int lamp, vec3 position, out vec3 to_lamp) {
    return brume_lamp_light(lamp, position, brume_all_volumes(), to_lamp);
}

// The share of that which the lamp's shadow leaves to a surface with this unit normal.
float brume_lamp_shadow(int lamp, vec3 position, vec3 normal) {
    float lit = 1.0;
    if (BRUME_HAS(BRUME_LAMP_SHADOWS)) {
        // Averaged frames widen the filter.
        vec2 shift = (fract(brume_frame.jitter * vec2(1.0, 7.0)) - 0.5) * brume_frame.lamp_jitter;
        BrumeLampData source = brume_lamp(lamp);
        lit = brume_lamp_visibility(brume_lamp_map(source), position - source.position, normal,
                                    shift);
    }
    return lit;
}

bool brume_has_sky_shadows() {
    return BRUME_HAS(BRUME_SKY_SHADOWS);
}

// The share of its ambient light that the sky's shadows leave to such a surface, by one of 1, 2, 4
// or 8 `parts` of the directions. Neighbouring pixels can each take a part, and use their mean.
float brume_sky_shadow_part(vec3 position, vec3 normal, int part, int parts) {
    float lit = 1.0;
    if (BRUME_HAS(BRUME_SKY_SHADOWS)) {
        vec3 view = brume_frame.ortho_direction;
        view = view == vec3(0.0) ? position / max(length(position), BRUME_TINY) : view;
        lit = brume_sky_visibility(position, normal, -view, float(part), float(parts));
    }
    return lit;
}

// By all of them. `pixel` changes nothing.
float brume_sky_shadow(vec3 position, vec3 normal, vec2 pixel) {
    return brume_sky_shadow_part(position, normal, 0, 1);
}

#endif
