// Surfaces' glow: what the files of shaders/fog/glow ask of their host. src/halos.ts and
// src/glow.ts describe the uniforms. The lit fog comes before each of these.
import * as shared from '../built/glow.js';

const { GLOW_COLUMNS, GLOW_ROWS, SKY_ROWS } = shared;

const DATA = /* glsl */ `
uniform highp vec4 brume_three_to_u, brume_three_to_v, brume_three_to_w, brume_three_last;
uniform highp vec4 brume_three_ground, brume_three_known;
uniform highp vec3 brume_three_cells;

struct BrumeHaloData {
    vec4 to_u, to_v, to_w, last;
    ivec3 cells;
    vec3 ground_light;
    float ground, known, peak_width;
};

BrumeHaloData brume_halos;

void brume_three_read_halos() {
    brume_halos = BrumeHaloData(brume_three_to_u, brume_three_to_v, brume_three_to_w,
        brume_three_last, ivec3(brume_three_cells), brume_three_ground.rgb, brume_three_ground.w,
        brume_three_known.x, brume_three_known.y);
}
`;

// One texture holds both layers, since a material has few to spare.
const HALOS = /* glsl */ `${DATA}
uniform highp sampler2D brume_three_halos;

#define BRUME_HALO_TEXELS vec2(${2 * GLOW_COLUMNS}, ${2 * GLOW_ROWS})
#define BRUME_HALO(uv) textureLod(brume_three_halos, uv * vec2(1.0, 0.5), 0.0)
#define BRUME_HALO_POWERS(at) texelFetch(brume_three_halos, at + ivec2(0, ${2 * GLOW_ROWS}), 0)
${shared.halos}

BrumeFog brume_three_with_halos(BrumeRay ray, BrumeFog fog) {
    brume_three_read_halos();
    return brume_with_halos(ray, fog);
}
`;

/** Gives brume_three_with_halos. */
export function halosGlsl(hasHalos: boolean): string {
    return hasHalos ? HALOS : '\n#define brume_three_with_halos(ray, fog) (fog)\n';
}

// A step reads one level's sources, whose three layers lie side by side, and the next one's glow.
const CELLS = /* glsl */ `
uniform highp sampler2D cell_sources, coarser_lights, coarser_places;
uniform float own_level;

vec4 read_cell(ivec2 cell, int level, int layer) {
    return layer < 3 ? texelFetch(cell_sources, ivec2(3 * cell.x + layer, cell.y), 0)
        : layer == 3 ? texelFetch(coarser_lights, cell, 0) : texelFetch(coarser_places, cell, 0);
}

vec3 point_at(vec2 pixel) {
    BrumeThreeRay ray = brume_three_ray(pixel, 0.0);
    return BRUME_ORTHO ? ray.origin : ray.direction;
}

BrumeRay ray_to(vec3 point, float reach) {
    BrumeRay ray;
    ray.origin = BRUME_ORTHO ? point : brume_three_camera;
    ray.direction = BRUME_ORTHO ? brume_three_ray(vec2(0.0), 0.0).direction : point;
    ray.offset = reach * ray.direction;
    ray.span = reach;
    ray.is_sky = false;
    brume_sample_as_the_frame_says(ray, 0.0);
    return ray;
}
${shared.cells}`;

const PICTURE = /* glsl */ `
#define BRUME_SKY_ROWS ${SKY_ROWS}
#define BRUME_SOFTWARE false
uniform highp sampler2D color_buffer, depth_buffer, brume_three_known_sky;

ivec2 picture_size() {
    return textureSize(color_buffer, 0);
}

vec3 color_at(ivec2 pixel) {
    return texelFetch(color_buffer, pixel, 0).rgb;
}

float distance_at(ivec2 pixel) {
    vec2 centre = vec2(pixel) + 0.5;
    float depth = texelFetch(depth_buffer, pixel, 0).r;
    float reach = brume_three_ray(centre, brume_three_ahead(centre, depth)).reach;
    return depth == brume_three_far_depth ? -1.0 : reach;
}

vec3 sky_at(ivec2 texel) {
    return texelFetch(brume_three_known_sky, texel, 0).rgb;
}
`;

/** The function that a step's fragments run. Its first columns go to images. */
export const STEP = 'brume_three_spread';

// The targets have room for the most cells, and what lies past the picture's is left black.
function step(functions: string, cell: string, statements: string): string {
    return /* glsl */ `${CELLS}${functions}
mat4 ${STEP}(vec2 fragment) {
    brume_read_data();
    brume_three_read_halos();
    int level = int(own_level);
    ivec2 texel = ivec2(fragment), cell = ${cell};
    vec4 first = vec4(0.0), second = vec4(0.0);
    if (all(lessThan(cell, level_size(level)))) {
        ${statements}
    }
    return mat4(first, second, vec4(0.0), vec4(0.0));
}
`;
}

const gathering = (isWide: boolean) => `const bool IS_WIDE = ${isWide};\n${shared.gather}`;
const GATHER = `Glow glow = gather(cell, level);
        first.rgb = glow.light;
        second.rgb = glow.places;`;

// WebGPU draws only two images of floats at once, so each fragment keeps one layer of a source.
export const STEPS = {
    sources: step(shared.reflected + PICTURE + shared.sources, 'texel / ivec2(3, 1)',
        'first = source_texel(sum_cell(cell), texel.x % 3);'),
    merge: step(gathering(false), 'texel / ivec2(3, 1)',
        'first = source_texel(merge_cells(cell, level), texel.x % 3);'),
    wide: step(gathering(true), 'texel', GATHER),
    near: step(gathering(false), 'texel', GATHER),
    finish: step(shared.finish, `texel / 2 % ivec2(${GLOW_COLUMNS}, ${GLOW_ROWS})`,
        `ivec2 second_layer = texel - ivec2(0, ${2 * GLOW_ROWS});
        first = second_layer.y < 0 ? halo_texel(texel) : powers_texel(second_layer);`),
};
