#include "settings/builtin/occluders.h"

#include "base/memory.h"
#include "settings/builtin/triangle.h"

#include <float.h>
#include <stdlib.h>

// Instancing lets a small file hold very many triangles. Those past this many are left out.
#define MOST_TRIANGLES 8000000
#define LEAF 4

struct Occluder {
    float corners[3][3];
};

struct OccluderBox {
    float low[3], high[3];
};

// Glass lets a beam through.
static bool is_opaque(const Scene *scene, const Instance *instance) {
    const Primitive *primitive = &scene->primitives[instance->primitive];
    if (instance->is_sky || primitive->topology != TOPOLOGY_TRIANGLES)
        return false;
    if (primitive->material >= scene->material_count)
        return true;
    const Material *material = &scene->materials[primitive->material];
    return material->transmission < 0.5 &&
           (material->alpha_mode != ALPHA_BLEND || material->base_color[3] > 0.7);
}

// Counts the triangles, and copies them too once there is room.
static size_t gather(const Occluders *occluders, const Scene *scene) {
    size_t count = 0;
    for (size_t i = 0; i < scene->instance_count; i++) {
        const Instance *instance = &scene->instances[i];
        const Primitive *primitive = &scene->primitives[instance->primitive];
        const size_t corners = is_opaque(scene, instance) ? primitive->index_count : 0;
        for (size_t at = 0; at + 2 < corners && count < MOST_TRIANGLES; at += 3, count++)
            for (size_t k = 0; occluders->triangles && k < 3; k++) {
                const float *own = primitive->positions + (size_t)3 * primitive->indices[at + k];
                const Vec3 point = transform_point(&instance->to_world, vec3_from_floats(own));
                vec3_to_floats(vec3_scale(vec3_sub(point, occluders->origin), 1 / occluders->unit),
                               occluders->triangles[count].corners[k]);
            }
    }
    return count;
}

static float place_on(const Occluder *triangle, int axis) {
    return triangle->corners[0][axis] + triangle->corners[1][axis] + triangle->corners[2][axis];
}

// Hoare's selection: the first half ends up no farther along the axis than the second.
static void halve(Occluder *triangles, size_t count, int axis) {
    const ptrdiff_t middle = (ptrdiff_t)(count / 2);
    for (ptrdiff_t first = 0, last = (ptrdiff_t)count - 1; first < last;) {
        const float pivot = place_on(&triangles[middle], axis);
        ptrdiff_t i = first, k = last;
        while (i <= k) {
            while (place_on(&triangles[i], axis) < pivot)
                i++;
            while (place_on(&triangles[k], axis) > pivot)
                k--;
            if (i > k)
                break;
            const Occluder kept = triangles[i];
            triangles[i++] = triangles[k];
            triangles[k--] = kept;
        }
        first = k < middle ? i : first;
        last = middle < i ? k : last;
    }
}

static void grow(OccluderBox *box, int axis, float place) {
    box->low[axis] = place < box->low[axis] ? place : box->low[axis];
    box->high[axis] = place > box->high[axis] ? place : box->high[axis];
}

// A box and its run of the triangles.
typedef struct Node {
    size_t box, first, count;
} Node;

enum { MOST_DEPTH = 32 };

static void push_halves(Node node, Node *stack, size_t *depth) {
    const size_t half = node.count / 2;
    stack[(*depth)++] = (Node){2 * node.box + 1, node.first, half};
    stack[(*depth)++] = (Node){2 * node.box + 2, node.first + half, node.count - half};
}

static void build(Occluders *occluders) {
    Node stack[MOST_DEPTH] = {{0, 0, occluders->count}};
    for (size_t depth = 1; depth > 0;) {
        const Node node = stack[--depth];
        Occluder *triangles = occluders->triangles + node.first;
        OccluderBox box = {{FLT_MAX, FLT_MAX, FLT_MAX}, {-FLT_MAX, -FLT_MAX, -FLT_MAX}},
                    places = box;
        for (size_t i = 0; i < node.count; i++)
            for (int axis = 0; axis < 3; axis++) {
                grow(&places, axis, place_on(&triangles[i], axis));
                for (int k = 0; k < 3; k++)
                    grow(&box, axis, triangles[i].corners[k][axis]);
            }
        occluders->boxes[node.box] = box;
        if (node.count <= LEAF)
            continue;
        int longest = 0;
        for (int axis = 1; axis < 3; axis++)
            if (places.high[axis] - places.low[axis] > places.high[longest] - places.low[longest])
                longest = axis;
        halve(triangles, node.count, longest);
        push_halves(node, stack, &depth);
    }
}

bool occluders_create(Occluders *occluders, const Scene *scene, Vec3 origin, double unit,
                      Error *error) {
    *occluders = (Occluders){origin, unit};
    const size_t count = gather(occluders, scene);
    if (count == 0)
        return true;
    size_t leaves = 1;
    while (leaves * LEAF < count)
        leaves *= 2;
    occluders->triangles = memory_new(count, sizeof *occluders->triangles, error);
    occluders->boxes =
        occluders->triangles ? memory_new(2 * leaves, sizeof *occluders->boxes, error) : NULL;
    if (!occluders->boxes)
        return false;
    occluders->count = gather(occluders, scene);
    build(occluders);
    return true;
}

void occluders_destroy(Occluders *occluders) {
    free(occluders->triangles);
    free(occluders->boxes);
    *occluders = (Occluders){0};
}

static bool enters(const OccluderBox *box, const double from[3], const double inverse[3],
                   double end) {
    double start = 0;
    for (int axis = 0; axis < 3; axis++) {
        const double a = (box->low[axis] - from[axis]) * inverse[axis],
                     b = (box->high[axis] - from[axis]) * inverse[axis];
        const double in = a < b ? a : b, out = a < b ? b : a;
        start = in > start ? in : start;
        end = out < end ? out : end;
    }
    return start <= end;
}

static double cast(const Occluders *occluders, Vec3 from, Vec3 way, bool wants_nearest) {
    from = vec3_scale(vec3_sub(from, occluders->origin), 1 / occluders->unit);
    const double start[3] = {from.x, from.y, from.z},
                 inverse[3] = {1 / way.x, 1 / way.y, 1 / way.z};
    double nearest = INFINITY;
    Node stack[MOST_DEPTH] = {{0, 0, occluders->count}};
    for (size_t depth = occluders->count > 0; depth > 0 && (wants_nearest || isinf(nearest));) {
        const Node node = stack[--depth];
        if (!enters(&occluders->boxes[node.box], start, inverse, nearest))
            continue;
        if (node.count > LEAF) {
            push_halves(node, stack, &depth);
            continue;
        }
        for (size_t i = node.first; i < node.first + node.count; i++) {
            const Occluder *triangle = &occluders->triangles[i];
            const Vec3 corners[3] = {vec3_from_floats(triangle->corners[0]),
                                     vec3_from_floats(triangle->corners[1]),
                                     vec3_from_floats(triangle->corners[2])};
            const double distance = triangle_distance(corners, from, way);
            nearest = distance > 0 && distance < nearest ? distance : nearest;
        }
    }
    return nearest * occluders->unit;
}

bool occluders_hide(const Occluders *occluders, Vec3 from, Vec3 way) {
    return !isinf(cast(occluders, from, way, false));
}

double occluders_distance(const Occluders *occluders, Vec3 from, Vec3 way) {
    return cast(occluders, from, way, true);
}
