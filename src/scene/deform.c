// Morph targets and skinning, on the CPU.
#include "base/memory.h"
#include "scene/primitive.h"
#include "scene/rig.h"

#include <stdlib.h>
#include <string.h>

static const size_t shape_widths[SHAPE_COUNT] = {3, 3, 4};

static float *shape_of(const Primitive *primitive, int shape) {
    float *shapes[SHAPE_COUNT] = {primitive->positions, primitive->normals, primitive->tangents};
    return shapes[shape];
}

bool deformer_keep_rest(Deformer *deformer, const Primitive *primitive, Error *error) {
    for (int shape = 0; shape < SHAPE_COUNT; shape++) {
        size_t size = primitive->vertex_count * shape_widths[shape] * sizeof(float);
        const float *values = shape_of(primitive, shape);
        if (!values)
            continue;
        if (!(deformer->rest[shape] = memory_new(size, 1, error)))
            return false;
        memcpy(deformer->rest[shape], values, size);
    }
    return true;
}

void deformer_destroy(Deformer *deformer) {
    for (int shape = 0; shape < SHAPE_COUNT; shape++) {
        for (size_t i = 0; i < deformer->target_count; i++)
            free(deformer->targets[i].offsets[shape]);
        free(deformer->rest[shape]);
    }
    free(deformer->targets);
    free(deformer->joints);
    free(deformer->joint_weights);
    *deformer = (Deformer){.skin = deformer->skin, .to_world = deformer->to_world};
}

static void morph(const Deformer *deformer, const Node *node, int shape, float *out, size_t count) {
    size_t width = shape_widths[shape];
    memcpy(out, deformer->rest[shape], count * width * sizeof *out);
    for (size_t t = 0; t < deformer->target_count && t < node->weight_count; t++) {
        const float *offsets = deformer->targets[t].offsets[shape];
        float weight = (float)clamp(node->weights[t], -1e9, 1e9);
        for (size_t i = 0; offsets && weight != 0 && i < count; i++)
            for (int axis = 0; axis < 3; axis++)
                out[width * i + axis] += weight * offsets[3 * i + axis];
    }
    if (deformer->target_count)
        zero_wild_values(out, count * width);
}

// A vertex with no weight at all follows its first joint.
static Transform blend_joints(const Deformer *deformer, size_t vertex) {
    const uint16_t *joints = deformer->joints + vertex * deformer->influence_count;
    const float *weights = deformer->joint_weights + vertex * deformer->influence_count;
    double total = 0;
    for (size_t i = 0; i < deformer->influence_count; i++)
        total += weights[i] > 0 ? weights[i] : 0;
    if (total == 0)
        return deformer->skin->matrices[joints[0]];
    Transform sum = {0};
    for (size_t i = 0; i < deformer->influence_count; i++) {
        if (weights[i] <= 0)
            continue;
        const Transform *m = &deformer->skin->matrices[joints[i]];
        double share = weights[i] / total;
        sum = (Transform){vec3_step(sum.x, m->x, share), vec3_step(sum.y, m->y, share),
                          vec3_step(sum.z, m->z, share), vec3_step(sum.origin, m->origin, share)};
    }
    return sum;
}

static void store_mirrored(Vec3 v, double mirror, float *out) {
    vec3_to_floats(vec3(mirror * v.x, v.y, v.z), out);
}

// Vertices are stored about the first of them, so that float keeps its precision far from the
// origin. A mirroring skeleton leaves its mirror in the instance, where it turns the winding.
static void skin(Deformer *deformer, Primitive *primitive) {
    Transform first = blend_joints(deformer, 0);
    double mirror = transform_determinant(&first) < 0 ? -1 : 1;
    Vec3 anchor = transform_point(&first, vec3_from_floats(primitive->positions));
    deformer->to_world = (Transform){{mirror, 0, 0}, {0, 1, 0}, {0, 0, 1}, anchor};
    for (size_t i = 0; i < primitive->vertex_count; i++) {
        Transform m = blend_joints(deformer, i);
        float *position = primitive->positions + 3 * i;
        store_mirrored(vec3_sub(transform_point(&m, vec3_from_floats(position)), anchor), mirror,
                       position);
        if (primitive->normals) {
            float *normal = primitive->normals + 3 * i;
            Transform cofactors = {vec3_cross(m.y, m.z), vec3_cross(m.z, m.x),
                                   vec3_cross(m.x, m.y)};
            Vec3 turned = vec3_unit(transform_vector(&cofactors, vec3_from_floats(normal)));
            store_mirrored(vec3_scale(turned, mirror), mirror, normal);
        }
        if (primitive->tangents) {
            float *tangent = primitive->tangents + 4 * i;
            store_mirrored(vec3_unit(transform_vector(&m, vec3_from_floats(tangent))), mirror,
                           tangent);
        }
    }
    zero_wild_values(primitive->positions, 3 * (size_t)primitive->vertex_count);
}

// A direction that has collapsed takes its rest value.
static void renormalize(float *vectors, const float *rest, size_t count, size_t width) {
    for (size_t at = 0; at < count * width; at += width) {
        Vec3 v = vec3_from_floats(vectors + at);
        double length = vec3_length(v);
        vec3_to_floats(length > 1e-12 ? vec3_scale(v, 1 / length) : vec3_from_floats(rest + at),
                       vectors + at);
    }
}

void deformer_apply(Deformer *deformer, const Node *node, Primitive *primitive) {
    for (int shape = 0; shape < SHAPE_COUNT; shape++)
        if (deformer->rest[shape])
            morph(deformer, node, shape, shape_of(primitive, shape), primitive->vertex_count);
    if (deformer->skin)
        skin(deformer, primitive);
    for (int shape = SHAPE_NORMALS; shape < SHAPE_COUNT; shape++)
        if (deformer->rest[shape])
            renormalize(shape_of(primitive, shape), deformer->rest[shape], primitive->vertex_count,
                        shape_widths[shape]);
    primitive_compute_bounds(primitive);
}
