#include "render/software/closed_parts.h"

#include "base/disjoint_sets.h"
#include "base/memory.h"
#include "base/random.h"

#include <stdlib.h>
#include <string.h>

typedef struct Part {
    uint64_t edges; // a hash of each, which the same edge run backward cancels
    double volume;
} Part;

// Each array has an item for each vertex.
typedef struct Parts {
    const Primitive *primitive;
    uint32_t *welded; // the first vertex at the same place
    uint32_t *parents;
    Part *by_root;
} Parts;

typedef struct PlaceBits {
    uint32_t x, y, z;
} PlaceBits;

static uint64_t hash_of(uint32_t a, uint32_t b) {
    return splitmix64((uint64_t)a << 32 | b);
}

static Vec3 place_of(const Primitive *primitive, uint32_t vertex) {
    return vec3_from_floats(primitive->positions + 3 * (size_t)vertex);
}

static PlaceBits bits_of(const Primitive *primitive, uint32_t vertex) {
    PlaceBits bits;
    memcpy(&bits, primitive->positions + 3 * (size_t)vertex, sizeof bits);
    return bits;
}

static bool is_same(PlaceBits a, PlaceBits b) {
    return a.x == b.x && a.y == b.y && a.z == b.z;
}

// Vertices are split wherever a normal or a UV is, so they are joined by place.
static bool weld(Parts *parts, Error *error) {
    const Primitive *primitive = parts->primitive;
    const size_t size = 2 * (size_t)primitive->vertex_count;
    uint32_t *table = memory_new(size, sizeof *table, error); // each a vertex + 1
    if (!table)
        return false;
    for (uint32_t i = 0; i < primitive->vertex_count; i++) {
        const PlaceBits place = bits_of(primitive, i);
        size_t at = hash_of((uint32_t)hash_of(place.x, place.y), place.z) % size;
        while (table[at] && !is_same(bits_of(primitive, table[at] - 1), place))
            at = (at + 1) % size;
        table[at] = table[at] ? table[at] : i + 1;
        parts->welded[i] = parts->parents[i] = table[at] - 1;
    }
    free(table);
    return true;
}

static void add_triangle(Parts *parts, const uint32_t *corners) {
    const uint32_t root = root_of(parts->parents, corners[0]);
    Vec3 p[3];
    for (int i = 0; i < 3; i++) {
        const uint32_t a = parts->welded[corners[i]], b = parts->welded[corners[(i + 1) % 3]];
        parts->by_root[root].edges += hash_of(a, b) - hash_of(b, a);
        p[i] = vec3_sub(place_of(parts->primitive, a), place_of(parts->primitive, root));
    }
    parts->by_root[root].volume += vec3_dot(p[0], vec3_cross(p[1], p[2]));
}

static uint32_t copy_kind(Parts *parts, bool closed, uint32_t *to) {
    const Primitive *primitive = parts->primitive;
    uint32_t used = 0;
    for (uint32_t i = 0; i < primitive->index_count; i += 3) {
        const Part *part = &parts->by_root[root_of(parts->parents, primitive->indices[i])];
        if ((part->edges == 0 && part->volume > 0) != closed)
            continue;
        memcpy(to + used, primitive->indices + i, 3 * sizeof *to);
        used += 3;
    }
    return used;
}

bool closed_parts_first(const Primitive *primitive, uint32_t *indices, uint32_t *closed_count,
                        Error *error) {
    const size_t count = primitive->vertex_count;
    Parts parts = {primitive};
    const bool ok = (parts.welded = memory_new(count, sizeof *parts.welded, error)) &&
                    (parts.parents = memory_new(count, sizeof *parts.parents, error)) &&
                    (parts.by_root = memory_new(count, sizeof *parts.by_root, error)) &&
                    weld(&parts, error);
    if (ok) {
        for (uint32_t i = 0; i < primitive->index_count; i++) {
            const uint32_t root = root_of(parts.parents, primitive->indices[i - i % 3]);
            parts.parents[root_of(parts.parents, primitive->indices[i])] = root;
        }
        for (uint32_t i = 0; i < primitive->index_count; i += 3)
            add_triangle(&parts, primitive->indices + i);
        *closed_count = copy_kind(&parts, true, indices);
        copy_kind(&parts, false, indices + *closed_count);
    }
    free(parts.by_root);
    free(parts.parents);
    free(parts.welded);
    return ok;
}
