// The shadows of lamps, from a cube of depth for each. docs/shadows.md has the method.

vec3 brume_to_cube(BrumeLampMapData map, vec3 from_lamp) {
    return from_lamp * mat3(map.to_x.xyz, map.to_y.xyz, map.to_z.xyz);
}

// Where a point in the cube's axes lies in the atlas, as u, v and a layer, and its depth there. It
// stays within `limit` of its face's middle, where the edges are at 1.
vec4 brume_cube_place(BrumeLampMapData map, vec3 point, vec2 limit) {
    vec3 size = abs(point);
    bool is_z = size.z >= max(size.x, size.y), is_x = size.x >= size.y;
    float major = is_z ? point.z : is_x ? point.x : point.y;
    float face = (is_z ? 4.0 : is_x ? 0.0 : 2.0) + (major < 0.0 ? 1.0 : 0.0);
    float signed_inverse = 1.0 / (major + (major < 0.0 ? -1e-18 : 1e-18));
    float inverse = abs(signed_inverse);
    vec2 across = vec2(is_z   ? point.x * signed_inverse
                       : is_x ? -point.z * signed_inverse
                              : point.x * inverse,
                       is_z || is_x ? -point.y * inverse : point.z * signed_inverse);
    vec3 at = vec3(map.to_x.w, map.to_y.w, map.to_z.w) + face * map.step;
    at.xy += (0.5 + 0.5 * clamp(across, -limit, limit)) * vec2(map.width, map.height);
    return vec4(at, clamp(map.far_depth + map.depth_scale * inverse, 0.0, 1.0));
}

// A texel's width, at distance 1 from the lamp.
float brume_lamp_texel(BrumeLampMapData map) {
    return 2.0 / max(map.width * brume_lamp_maps_size().x * length(map.to_x.xyz), 1.0);
}

// A ray crosses much of a map, and most of its samples' time goes on memory. So the fog reads about
// this many rows of a face. Averaged frames read other rows.
#define BRUME_FOG_ROWS 160.0

// A ray in the cube's axes. Distances `s` along it are measured from its point nearest the lamp.
struct BrumeLampShadowRay {
    BrumeLampMapData map;
    vec3 nearest, direction;
    float last;       // what lies beyond is as lit as this
    float bands, row; // of the atlas: how many bands of rows it has, and where in each to read
    vec2 limit;       // that keeps those within a face
};

BrumeLampShadowRay brume_lamp_shadow_ray(int index, BrumeLampData lamp, BrumeRay ray) {
    BrumeLampMapData map = brume_lamp_map(lamp);
    float rows = brume_lamp_maps_size().y, face_rows = max(map.height * rows, 2.0);
    float band = max(floor(face_rows / BRUME_FOG_ROWS), 1.0);
    float row = (floor(band * fract(brume_frame.jitter + 0.5)) + 0.5) / band;
    float ahead = dot(lamp.position - ray.origin, ray.direction), end = ray.span - ahead;
    vec3 nearest = ray.origin + ahead * ray.direction - lamp.position;
    float margin = (BRUME_WALL_TEXELS + band - 1.0) * brume_lamp_texel(map) *
                   sqrt(dot(nearest, nearest) + end * end);
    return BrumeLampShadowRay(map, brume_to_cube(map, nearest), brume_to_cube(map, ray.direction),
                              end - min(margin, 0.25 * ray.span), rows / band, row,
                              vec2(0.999, 1.0 - (2.0 * band - 1.0) / face_rows));
}

float brume_shadow_strength(BrumeLampShadowRay ray) {
    return ray.map.strength;
}

// 1 if nothing lies between the lamp and that place, and else 0.
float brume_is_lit_by_lamp(BrumeLampShadowRay ray, float s) {
    vec4 at = brume_cube_place(ray.map, ray.nearest + min(s, ray.last) * ray.direction, ray.limit);
    at.y = (floor(at.y * ray.bands) + ray.row) * (1.0 / ray.bands);
    return (at.w - brume_lamp_map_depth(at.xyz)) * ray.map.depth_scale >= 0.0 ? 1.0 : 0.0;
}

// The share of a lamp that a surface sees, over 2x2 texels. `shift` moves those, in texels.
float brume_lamp_visibility(BrumeLampMapData map, vec3 from_lamp, vec3 normal, vec2 shift) {
    vec2 texels = brume_lamp_maps_size(), face = vec2(map.width, map.height) * texels;
    // Off the surface by the filter's reach, so that it does not shadow itself.
    float reach = (1.0 + length(shift)) * brume_lamp_texel(map) * length(from_lamp);
    vec3 point = brume_to_cube(map, from_lamp + reach * normal);
    vec4 at = brume_cube_place(map, point, 1.0 - 2.1 / max(face, 4.0));
    vec2 place = at.xy * texels + shift - 0.5, first = floor(place), t = place - first;
    vec4 nearest = brume_lamp_map_depths(vec3((first + 1.0) / texels, at.z));
    vec4 lit = step(0.0, (at.w - nearest) * map.depth_scale);
    return mix(1.0, mix(mix(lit.w, lit.z, t.x), mix(lit.x, lit.y, t.x), t.y), map.strength);
}
