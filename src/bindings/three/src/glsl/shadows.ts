// Reads the shadow maps that three.js has drawn. src/shadows.ts describes the uniforms.
// Each backend gives brume_three_is_lit, for a map and a place with its depth.

const SUN = /* glsl */ `
// A near and a far cascade, each with its corners in the map. An unused one has an empty box.
uniform highp mat4 brume_three_to_near, brume_three_to_far;
uniform highp vec4 brume_three_near_box, brume_three_far_box;
uniform highp float brume_three_shadow_intensity;

bool brume_three_is_in(vec4 box, vec2 at) {
    return all(greaterThan(vec4(at, box.zw), vec4(box.xy, at)));
}

float brume_three_sun_visibility(vec3 position) {
    vec3 near = (brume_three_to_near * vec4(position, 1.0)).xyz;
    vec3 far = (brume_three_to_far * vec4(position, 1.0)).xyz;
    bool is_near = brume_three_is_in(brume_three_near_box, near.xy) && abs(near.z - 0.5) < 0.5;
    vec3 at = is_near ? near : far;
    // A shadow goes on past the shadow camera's far plane.
    float lit = brume_three_is_lit(brume_three_shadow_map, vec3(at.xy, clamp(at.z, 0.0, 1.0)));
    bool is_covered = is_near || brume_three_is_in(brume_three_far_box, far.xy);
    return is_covered ? mix(1.0, lit, brume_three_shadow_intensity) : 1.0;
}

// Widens the stretch to hold the part of the ray on which a cascade's shadows can fall.
vec2 brume_three_cover(vec2 stretch, mat4 to_shadow, vec4 box, vec3 origin, vec3 direction) {
    vec3 start = (to_shadow * vec4(origin, 1.0)).xyz, way = (to_shadow * vec4(direction, 0.0)).xyz;
    way = mix(way, vec3(1e-20), lessThan(abs(way), vec3(1e-20)));
    vec2 depths = brume_three_far_depth > 0.5 ? vec2(0.0, 1e6) : vec2(-1e6, 1.0);
    vec3 a = (vec3(box.xy, depths.x) - start) / way, b = (vec3(box.zw, depths.y) - start) / way;
    vec3 enters = min(a, b), leaves = max(a, b);
    float from = max(max(enters.x, enters.y), max(enters.z, 0.0));
    float to = min(min(leaves.x, leaves.y), min(leaves.z, 1e15));
    return from < to ? vec2(min(stretch.x, from), max(stretch.y, to)) : stretch;
}

vec2 brume_three_sun_shadowed(vec3 origin, vec3 direction) {
    vec2 near = brume_three_cover(vec2(1e15, 0.0), brume_three_to_near,
                                  brume_three_near_box, origin, direction);
    return brume_three_cover(near, brume_three_to_far, brume_three_far_box, origin, direction);
}

#define BRUME_SUN_VISIBILITY(position) brume_three_sun_visibility(position)
#define BRUME_SUN_SHADOWED(origin, direction) brume_three_sun_shadowed(origin, direction)
`;

const LAMPS = /* glsl */ `
// What a lamp's map holds for this distance along its axis. A shadow goes on past the far plane.
float brume_three_lamp_depth(vec4 curve, float ahead) {
    ahead = max(ahead, 1e-15);
    return clamp(curve.x + curve.y / ahead + curve.z * log2(ahead + curve.w), 0.0, 1.0);
}

vec3 brume_three_in_spot(vec4 at, vec4 curve) {
    return vec3(at.xy / max(at.w, 1e-15), brume_three_lamp_depth(curve, at.w));
}

vec4 brume_three_in_cube(vec4 at, vec4 curve) {
    vec3 sizes = abs(at.xyz);
    return vec4(at.xyz, brume_three_lamp_depth(curve, max(max(sizes.x, sizes.y), sizes.z)));
}
`;

// A shader cannot choose among samplers by a number.
function lampsGlsl(areCubes: boolean[], sampler: string): string {
    const uniforms = areCubes.map((isCube, i) => /* glsl */ `
uniform highp sampler${isCube ? 'Cube' : '2D'}${sampler} brume_three_lamp_map_${i};
uniform highp mat4 brume_three_to_lamp_${i};
uniform highp vec4 brume_three_lamp_curve_${i};
uniform highp vec2 brume_three_lamp_${i};`);
    const cases = areCubes.map((isCube, i) => /* glsl */ `
    if (float(lamp) == brume_three_lamp_${i}.x) {
        vec4 at = brume_three_to_lamp_${i} * vec4(position, 1.0);
        lit -= brume_three_lamp_${i}.y * (1.0 - brume_three_is_lit(brume_three_lamp_map_${i},
            brume_three_in_${isCube ? 'cube' : 'spot'}(at, brume_three_lamp_curve_${i})));
    }`);
    return /* glsl */ `${LAMPS}${uniforms.join('')}

float brume_three_lamp_visibility(int lamp, vec3 position) {
    float lit = 1.0;${cases.join('')}
    return lit;
}

#define BRUME_LAMP_VISIBILITY(lamp, position) brume_three_lamp_visibility(lamp, position)
`;
}

// The grid of src/survey.ts. Around it, the shade fades out.
const SKY = /* glsl */ `
uniform highp sampler3D brume_three_sky;
uniform highp vec3 brume_three_sky_corner, brume_three_sky_size;
uniform highp float brume_three_sky_shade;

float brume_three_sky_visibility(vec3 position) {
    vec3 at = (position - brume_three_sky_corner) / brume_three_sky_size, off = abs(at - 0.5);
    float within = 1.0 - smoothstep(0.5, 1.0, max(max(off.x, off.y), off.z));
    return 1.0 - within * brume_three_sky_shade * (1.0 - textureLod(brume_three_sky, at, 0.0).r);
}

#define BRUME_SKY_VISIBILITY(position) brume_three_sky_visibility(position)
`;

/** Which shadows a shader reads. */
export interface ShadowKinds {
    compares: boolean;
    hasSun: boolean;
    hasSky: boolean;
    /** For each lamp's map. */
    areCubes: boolean[];
}

/** It follows VIEW_GLSL. */
export function shadowsGlsl({ compares, hasSun, hasSky, areCubes }: ShadowKinds): string {
    const sampler = compares ? 'Shadow' : '';
    return (hasSun ? `uniform highp sampler2D${sampler} brume_three_shadow_map;\n${SUN}` : '') +
        (hasSky ? SKY : '') + (areCubes.length > 0 ? lampsGlsl(areCubes, sampler) : '');
}
