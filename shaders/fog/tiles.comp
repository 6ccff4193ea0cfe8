// Lists the lamps and the volumes that reach each tile of the picture. A workgroup takes one tile.
#version 450
#define BRUME_TILES_ACCESS
#include "fog/pass.glsl"

const int WORDS = BRUME_LAMP_SLOTS / 32;         // half as many as a workgroup has threads
const float TILE_RADIUS = 0.7 * BRUME_TILE_SIDE; // in pixels
const int BLOCK = BRUME_TILE_SIDE / BRUME_TILE_GROUP;

// At distance t, every ray of the tile is within radius + spread t of the middle one. These floats
// are not negative, so their bits have the same order.
shared uint radius, spread, longest, nearest_surface, farthest_surface;
// One bit for each lamp: those that reach a surface, and those that reach only the air before it.
shared uint on_surfaces[WORDS], in_air[WORDS];
// One bit for each volume.
const int VOLUME_WORDS = BRUME_VOLUME_SLOTS / 32;
shared uint seen[VOLUME_WORDS], thin[VOLUME_WORDS], shading[VOLUME_WORDS];

BrumeRay ray_at(ivec2 pixel, int surface) {
    return brume_ray(read_position(into_viewport(pixel), surface), vec2(0.0));
}

void measure_rays(ivec2 first, BrumeRay middle) {
    float own_radius = 0.0, own_spread = 0.0, own_longest = 0.0, near = BRUME_FAR, far = 0.0;
    for (int k = 0; k < BLOCK * BLOCK * (MULTISAMPLED ? 2 : 1); k++) {
        ivec2 pixel = first + BRUME_TILE_GROUP * ivec2(k % BLOCK, k / BLOCK % BLOCK);
        BrumeRay ray = ray_at(pixel, k / (BLOCK * BLOCK));
        vec3 turn = ray.direction - middle.direction;
        own_radius = max(own_radius, distance(ray.origin, middle.origin));
        own_spread = max(own_spread, dot(turn, turn));
        own_longest = max(own_longest, ray.span);
        near = min(near, ray.is_sky ? near : ray.span);
        far = max(far, ray.is_sky ? far : ray.span);
    }
    atomicMax(radius, floatBitsToUint(own_radius));
    atomicMax(spread, floatBitsToUint(sqrt(own_spread)));
    atomicMax(longest, floatBitsToUint(own_longest));
    atomicMin(nearest_surface, floatBitsToUint(near));
    atomicMax(farthest_surface, floatBitsToUint(far));
}

// Whether a sphere may touch the middle ray's neighbours between two distances.
bool touches(vec3 to_centre, float range, vec3 direction, vec2 between, vec2 width) {
    float t = clamp(dot(to_centre, direction), between.x, max(between.x, between.y));
    float farthest = min(between.y, length(to_centre) + range + width.x);
    float reach = range + width.x + width.y * farthest;
    return between.x <= between.y && distance(to_centre, t * direction) <= 1.001 * reach;
}

void test_lamps(int word, BrumeRay middle) {
    vec2 width = uintBitsToFloat(uvec2(radius, spread));
    vec2 surfaces = uintBitsToFloat(uvec2(nearest_surface, farthest_surface));
    vec2 rays = vec2(0.0, uintBitsToFloat(longest));
    uint surface_bits = 0, ray_bits = 0;
    for (int bit = 0; bit < min(32, brume_frame.lamp_count - 32 * word); bit++) {
        int lamp = 32 * word + bit;
        vec3 to_lamp = brume_lamp(lamp).position - middle.origin;
        float range = brume_lamp(lamp).cull_range;
        surface_bits |= uint(touches(to_lamp, range, middle.direction, surfaces, width)) << bit;
        ray_bits |= uint(touches(to_lamp, range, middle.direction, rays, width)) << bit;
    }
    on_surfaces[word] = surface_bits;
    in_air[word] = ray_bits & ~surface_bits;
}

// In the lamps' own order, so that every frame adds them up alike.
void write_lamps(int start, int thread) {
    bool is_air = thread >= WORDS;
    int word = thread % WORDS, surface_count = 0, air_count = 0, place = 0;
    for (int other = 0; 32 * other < brume_frame.lamp_count; other++) {
        int surfaces = bitCount(on_surfaces[other]), air = bitCount(in_air[other]);
        place += other >= word ? 0 : is_air ? air : surfaces;
        surface_count += surfaces;
        air_count += air;
    }
    place += is_air ? surface_count : 0;
    uint bits = is_air ? in_air[word] : on_surfaces[word];
    for (; bits != 0 && place < BRUME_TILE_LAMPS; bits &= bits - 1)
        brume_tiles[start + BRUME_TILE_FIRST_LAMP + place++] = 32 * word + findLSB(bits);
    if (thread == 0) {
        brume_tiles[start + BRUME_TILE_SURFACES] = surface_count;
        brume_tiles[start + BRUME_TILE_RAYS] = surface_count + air_count;
    }
}

// A cell also stands in for somewhat longer rays, in the next tile.
float volume_reach() {
    return 1.5 * uintBitsToFloat(longest);
}

// Whether the middle ray's neighbours may meet the volume. A round one grows by `width` along its
// shortest axis and by more along the others, so its box must be met too.
bool is_seen(BrumeShapeData volume, BrumeRay middle, float width) {
    float reach = volume_reach() + width, margin = 1.001 * width;
    return brume_chord(volume, middle.origin, middle.direction, reach,
                       margin + 1.001 * volume.wisp_height)
                   .span > 0.0 &&
           brume_chord(brume_bounding_box(volume), middle.origin, middle.direction, reach, margin)
                   .span > 0.0;
}

// Half the least width of the volume's box, as seen along a direction.
float least_half_width(BrumeShapeData volume, vec3 direction) {
    vec3 d = abs(brume_in_own_axes(volume, vec4(direction, 0.0))) + 1e-6, h = abs(volume.half_size);
    return brume_min3((h.yzx * d.zxy + h.zxy * d.yzx) * inversesqrt(d.yzx * d.yzx + d.zxy * d.zxy));
}

// Whether a sphere may lie between the tile's opaque surfaces and the sun or one of their lamps.
bool may_shade(vec3 centre, float size, BrumeRay middle) {
    vec2 surfaces = uintBitsToFloat(uvec2(nearest_surface, farthest_surface));
    vec3 from = middle.origin + 0.5 * (surfaces.x + surfaces.y) * middle.direction;
    size += 0.5 * (surfaces.y - surfaces.x) + uintBitsToFloat(radius) +
            uintBitsToFloat(spread) * surfaces.y;
    bool shades =
        touches(centre - from, size, brume_frame.sun_direction, vec2(0.0, BRUME_FAR), vec2(0.0));
    for (int word = 0; 32 * word < brume_frame.lamp_count; word++) {
        for (uint bits = on_surfaces[word]; bits != 0 && !shades; bits &= bits - 1) {
            vec3 to_lamp = brume_lamp(32 * word + findLSB(bits)).position - from;
            float r = length(to_lamp) + BRUME_TINY;
            shades = touches(centre - from, size, to_lamp / r, vec2(0.0, r), vec2(0.0));
        }
    }
    return shades && surfaces.x <= surfaces.y;
}

// Whether a sphere's shadow may fall on the tile's rays. As the sun sees them, they fill a wedge.
bool may_shade_rays(vec3 centre, float size, BrumeRay middle) {
    vec3 sun = brume_frame.sun_direction, to_centre = centre - middle.origin;
    vec2 width = uintBitsToFloat(uvec2(radius, spread));
    float rise = dot(middle.direction, sun), ahead = dot(to_centre, sun);
    vec3 across = middle.direction - rise * sun;
    float sine = length(across), farthest = uintBitsToFloat(longest);
    // Rays that climb toward the sun pass the sphere, and leave its shadow behind.
    if (rise > width.y)
        farthest = min(farthest, (ahead + size + width.x) / (rise - width.y));
    bool is_end_on = sine < 4.0 * width.y + 1e-6;
    vec2 wedge = vec2(width.x + (is_end_on ? (sine + width.y) * farthest : 0.0),
                      is_end_on ? 0.0 : 1.5 * width.y / sine);
    return touches(to_centre - ahead * sun, size, across / max(sine, 1e-6),
                   vec2(0.0, farthest * (sine + width.y)), wedge);
}

void test_volume(int index, BrumeRay middle) {
    BrumeShapeData volume = brume_volume(index);
    vec3 centre = brume_volume_centre(volume);
    float size = length(brume_bounding_box(volume).half_size);
    float away = distance(centre, middle.origin);
    vec2 widths = uintBitsToFloat(radius) + uintBitsToFloat(spread) * vec2(away, away + size);
    uint bit = 1u << (index & 31);
    // The nearest cell to one of its pixels may lie in the next tile.
    if (is_seen(volume, middle, widths.y * (1.0 + float(brume_grid.stride) / TILE_RADIUS)))
        atomicOr(seen[index / 32], bit);
    // Under 12 pixels wide, it spans at most three cells.
    if (least_half_width(volume, middle.direction) + volume.wisp_height <
        6.0 * widths.x / TILE_RADIUS)
        atomicOr(thin[index / 32], bit);
    if (may_shade(centre, size, middle) ||
        (BRUME_HAS(BRUME_SUN) && may_shade_rays(centre, size, middle)))
        atomicOr(shading[index / 32], bit);
}

// A thread takes one word of one of the two lists.
void write_volumes(int start, int thread) {
    bool is_shading = thread >= VOLUME_WORDS;
    int word = thread % VOLUME_WORDS, count = 0, place = 0;
    for (int other = 0; other < VOLUME_WORDS; other++) {
        int some = bitCount(is_shading ? shading[other] : seen[other]);
        place += other < word ? some : 0;
        count += some;
    }
    start += is_shading ? BRUME_TILE_SHADING : BRUME_TILE_SEEN;
    uint bits = is_shading ? shading[word] : seen[word];
    for (; bits != 0 && place < BRUME_TILE_VOLUMES; bits &= bits - 1) {
        int bit = findLSB(bits);
        brume_tiles[start + 1 + place++] =
            32 * word + bit + BRUME_THIN * int(thin[word] >> bit & 1u);
    }
    if (word == 0)
        brume_tiles[start] = count;
}

// As brume_tile_rays reads them.
void write_measures(int at) {
    uint any_thin = 0;
    for (int word = 0; word < VOLUME_WORDS; word++)
        any_thin |= thin[word] & seen[word];
    brume_tiles[at] = floatBitsToInt(volume_reach());
    brume_tiles[at + 1] = floatBitsToInt(uintBitsToFloat(radius) / TILE_RADIUS);
    brume_tiles[at + 2] = floatBitsToInt(uintBitsToFloat(spread) / TILE_RADIUS);
    brume_tiles[at + 3] = int(any_thin != 0);
}

void main() {
    ivec2 tile = brume_grid.tiles.xy + ivec2(gl_WorkGroupID.xy), corner = tile * BRUME_TILE_SIDE;
    int thread = int(gl_LocalInvocationIndex);
    BrumeRay middle = ray_at(corner + BRUME_TILE_SIDE / 2, FAR_SURFACE);
    if (thread == 0) {
        radius = spread = longest = farthest_surface = 0;
        nearest_surface = floatBitsToUint(BRUME_FAR);
    }
    if (BRUME_HAS(BRUME_VOLUMES) && thread < VOLUME_WORDS)
        seen[thread] = thin[thread] = shading[thread] = 0;
    barrier();
    measure_rays(corner + ivec2(gl_LocalInvocationID.xy), middle);
    barrier();
    if (thread < WORDS)
        test_lamps(thread, middle);
    barrier();
    write_lamps(brume_tile_start(tile), thread);
    if (BRUME_HAS(BRUME_VOLUMES)) {
        for (int i = thread; i < brume_frame.volume_count; i += BRUME_TILE_GROUP * BRUME_TILE_GROUP)
            test_volume(i, middle);
        barrier();
        if (thread < 2 * VOLUME_WORDS)
            write_volumes(brume_tile_start(tile), thread);
        if (thread == 0)
            write_measures(brume_tile_start(tile) + BRUME_TILE_MEASURES);
    }
}
