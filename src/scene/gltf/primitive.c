// Reading one primitive's indices and vertices, from accessors or from Draco.
#include "scene/primitive.h"

#include "base/memory.h"
#include "scene/gltf/draco.h"
#include "scene/gltf/import.h"
#include "scene/limits.h"

#include <stdlib.h>

enum { POINTS, LINES, LINE_LOOP, LINE_STRIP, TRIANGLES, TRIANGLE_STRIP, TRIANGLE_FAN };

typedef struct Reader {
    const Import *import;
    const GltfPrimitive *from;
    DracoMesh *draco;
    size_t file_vertex_count;
    uint32_t *used; // the file's vertices that we keep, or NULL for all
    Primitive *to;
} Reader;

static Span draco_span(const Import *import, const GltfPrimitive *from) {
    return (Span){import->views[from->draco_view], import->gltf.views[from->draco_view].plain.size};
}

static bool claimed_counts(const Import *import, const GltfPrimitive *from, double *vertices,
                           double *indices, Error *error) {
    const GltfAccessor *accessors = import->gltf.accessors;
    *vertices = (double)accessors[from->attributes[GLTF_POSITION]].count;
    *indices = from->indices < 0 ? *vertices : (double)accessors[from->indices].count;
    if (from->draco_view < 0) {
        *vertices = fmin(*vertices, *indices);
        return true;
    }
    Span span = draco_span(import, from);
    DracoCounts counts;
    if (!draco_peek(span.data, span.size, &counts, error))
        return false;
    *vertices = fmax(*vertices, (double)counts.vertices);
    *indices = fmax(*indices, (double)counts.indices);
    return check_count(fmax(*vertices, *indices), SCENE_MAX_ELEMENTS, "Draco vertices or indices",
                       error);
}

bool gltf_primitive_bytes(const Import *import, const GltfPrimitive *from, double *bytes,
                          Error *error) {
    if (from->mode < POINTS || from->mode > TRIANGLE_FAN)
        return fail(error, "%d is not a mode", from->mode);
    *bytes += (double)(sizeof(Primitive) + sizeof(Deformer));
    if (from->attributes[GLTF_POSITION] < 0)
        return true;
    double vertices, indices, floats = 0;
    if (!claimed_counts(import, from, &vertices, &indices, error))
        return false;
    for (int i = 0; i < GLTF_ATTRIBUTE_COUNT; i++) {
        floats += from->attributes[i] < 0 ? 0 : 4;
        *bytes += gltf_scratch_bytes(import, from->attributes[i]);
    }
    for (size_t t = 0; t < from->target_count; t++) {
        *bytes += (double)(sizeof(MorphTarget) + sizeof(double));
        for (int shape = 0; shape < SHAPE_COUNT; shape++) {
            floats += from->targets[t].attributes[shape] < 0 ? 0 : 3;
            *bytes += gltf_scratch_bytes(import, from->targets[t].attributes[shape]);
        }
    }
    bool is_list = from->mode == POINTS || from->mode == LINES || from->mode == TRIANGLES;
    *bytes += 4 * (vertices * floats + indices * (is_list && from->draco_view < 0 ? 1 : 4));
    return true;
}

// Strips, loops and fans become lists, and a list loses an incomplete last element.
static bool make_list(Primitive *primitive, int mode, Error *error) {
    uint32_t count = primitive->index_count, corners = mode == POINTS     ? 1
                                                       : mode < TRIANGLES ? 2
                                                                          : 3;
    primitive->topology = corners == 1   ? TOPOLOGY_POINTS
                          : corners == 2 ? TOPOLOGY_LINES
                                         : TOPOLOGY_TRIANGLES;
    if (mode == POINTS || mode == LINES || mode == TRIANGLES || count < corners) {
        primitive->index_count -= count % corners;
        return true;
    }
    uint32_t elements = mode == LINE_LOOP ? count : count - corners + 1;
    uint32_t *from = primitive->indices,
             *list = memory_new(elements, corners * sizeof *list, error);
    if (!list)
        return false;
    for (uint32_t i = 0, *to = list; i < elements; i++, to += corners) {
        uint32_t odd = mode == TRIANGLE_STRIP ? i % 2 : 0;
        to[0] = from[mode == TRIANGLE_FAN ? 0 : i];
        to[1] = from[(i + 1 + odd) % count];
        if (corners == 3)
            to[2] = from[i + 2 - odd];
    }
    free(from);
    primitive->indices = list;
    primitive->index_count = elements * corners;
    return true;
}

static bool read_indices(Reader *reader, Error *error) {
    const Import *import = reader->import;
    const GltfPrimitive *from = reader->from;
    Primitive *to = reader->to;
    DracoCounts counts = {.vertices =
                              import->gltf.accessors[from->attributes[GLTF_POSITION]].count};
    if (from->draco_view >= 0) {
        Span span = draco_span(import, from);
        if (!(reader->draco = draco_decode(span.data, span.size, &counts, error)))
            return false;
    }
    reader->file_vertex_count = to->vertex_count = (uint32_t)counts.vertices;
    if (counts.indices) {
        to->index_count = (uint32_t)counts.indices;
        if ((to->indices = memory_new(to->index_count, sizeof *to->indices, error)))
            draco_read_indices(reader->draco, to->indices);
    } else if (from->indices >= 0 && !reader->draco) {
        to->index_count = (uint32_t)import->gltf.accessors[from->indices].count;
        to->indices = gltf_new_indices(import, from->indices, error);
    } else {
        to->index_count = to->vertex_count;
        to->indices = memory_new(to->index_count, sizeof *to->indices, error);
        for (uint32_t i = 0; to->indices && i < to->index_count; i++)
            to->indices[i] = i;
    }
    if (!to->indices)
        return false;
    for (size_t i = 0; i < to->index_count; i++)
        if (to->indices[i] >= to->vertex_count)
            return fail(error, "accessors[%d]: the index %u is past the last of %u vertices",
                        from->indices, to->indices[i], to->vertex_count);
    return make_list(to, counts.indices ? TRIANGLES : from->mode, error);
}

static int compare_vertices(const void *a, const void *b) {
    uint32_t first = *(const uint32_t *)a, second = *(const uint32_t *)b;
    return (first > second) - (first < second);
}

// Many primitives may each draw a little of one large accessor. Each keeps only what it uses.
static bool select_used_vertices(Reader *reader, Error *error) {
    Primitive *to = reader->to;
    if (reader->draco || to->index_count >= to->vertex_count)
        return true;
    uint32_t *used = reader->used = memory_new(to->index_count, sizeof *used, error), count = 0;
    if (!used)
        return false;
    for (size_t i = 0; i < to->index_count; i++)
        used[i] = to->indices[i];
    qsort(used, to->index_count, sizeof *used, compare_vertices);
    for (size_t i = 0; i < to->index_count; i++)
        if (count == 0 || used[i] != used[count - 1])
            used[count++] = used[i];
    for (size_t i = 0; i < to->index_count; i++) {
        const uint32_t *found =
            bsearch(&to->indices[i], used, count, sizeof *used, compare_vertices);
        to->indices[i] = (uint32_t)(found - used);
    }
    to->vertex_count = count;
    return true;
}

// Leaves `*out` NULL if there is no such accessor.
static bool read_values(const Reader *reader, int attribute, int32_t accessor, int32_t draco_id,
                        size_t width, float **out, Error *error) {
    if (accessor < 0)
        return true;
    size_t count = reader->to->vertex_count;
    if (!(*out = memory_new(count, width * sizeof **out, error)))
        return false;
    for (size_t i = 0; attribute == GLTF_COLOR && i < count; i++)
        (*out)[4 * i + 3] = 1;
    bool normalized = reader->import->gltf.accessors[accessor].normalized;
    bool ok = draco_id >= 0
                  ? draco_read_floats(reader->draco, draco_id, normalized, width, *out, error)
                  : gltf_read_floats(reader->import, accessor, (Selection){reader->used, count},
                                     reader->file_vertex_count, attribute == GLTF_COLOR ? 3 : width,
                                     width, *out, error);
    return ok || fail_within(error, "%s", gltf_attribute_name(attribute));
}

static bool read_attribute(const Reader *reader, int attribute, size_t width, float **out,
                           Error *error) {
    return read_values(reader, attribute, reader->from->attributes[attribute],
                       reader->draco ? reader->from->draco_ids[attribute] : -1, width, out, error);
}

static bool read_vertices(const Reader *reader, Error *error) {
    Primitive *to = reader->to;
    const MaterialPlan *plan = gltf_material_plan(reader->import, reader->from->material);
    to->material = plan->index - 1;
    const Material *material = &reader->import->loader->scene->materials[to->material];
    for (int set = 0; set < 2; set++)
        if (plan->uv_sets[set] >= 0 &&
            !read_attribute(reader, GLTF_TEXCOORD + plan->uv_sets[set], 2, &to->uvs[set], error))
            return false;
    return read_attribute(reader, GLTF_POSITION, 3, &to->positions, error) &&
           read_attribute(reader, GLTF_NORMAL, 3, &to->normals, error) &&
           read_attribute(reader, GLTF_COLOR, 4, &to->colors, error) &&
           (material->textures[TEXTURE_NORMAL].image < 0 ||
            read_attribute(reader, GLTF_TANGENT, 4, &to->tangents, error));
}

static bool read_targets(const Reader *reader, Deformer *deformer, Error *error) {
    const GltfPrimitive *from = reader->from;
    const float *shapes[SHAPE_COUNT] = {reader->to->positions, reader->to->normals,
                                        reader->to->tangents};
    if (!(deformer->targets = memory_new(from->target_count, sizeof(MorphTarget), error)))
        return false;
    deformer->target_count = (uint32_t)from->target_count;
    for (size_t t = 0; t < from->target_count; t++)
        for (int shape = 0; shape < SHAPE_COUNT; shape++)
            if (shapes[shape] && !read_values(reader, shape, from->targets[t].attributes[shape], -1,
                                              3, &deformer->targets[t].offsets[shape], error))
                return fail_within(error, "targets[%zu]", t);
    return true;
}

static bool read_joint_set(const Reader *reader, int set, Deformer *deformer, Error *error) {
    size_t count = 4 * (size_t)reader->to->vertex_count;
    float *joints = NULL, *weights = NULL;
    bool ok = read_attribute(reader, GLTF_JOINTS + set, 4, &joints, error) &&
              read_attribute(reader, GLTF_WEIGHTS + set, 4, &weights, error);
    zero_wild_values(weights, count);
    for (size_t i = 0; ok && joints && weights && i < count; i++) {
        size_t at = i / 4 * deformer->influence_count + 4 * (size_t)set + i % 4;
        deformer->joint_weights[at] = weights[i];
        if (joints[i] >= 0 && joints[i] < (float)deformer->skin->joint_count)
            deformer->joints[at] = (uint16_t)joints[i];
        else if (weights[i] > 0)
            ok = fail(error, "JOINTS_%d: the joint %g is past the last of its skin's %u", set,
                      joints[i], deformer->skin->joint_count);
    }
    free(joints);
    free(weights);
    return ok;
}

static bool read_joints(const Reader *reader, Deformer *deformer, Error *error) {
    const int32_t *attributes = reader->from->attributes;
    int sets = 0;
    while (sets < GLTF_JOINT_SETS && attributes[GLTF_JOINTS + sets] >= 0 &&
           attributes[GLTF_WEIGHTS + sets] >= 0)
        sets++;
    if (!sets) {
        deformer->skin = NULL;
        return true;
    }
    deformer->influence_count = 4 * (uint32_t)sets;
    size_t count = (size_t)reader->to->vertex_count * deformer->influence_count;
    bool ok = (deformer->joints = memory_new(count, sizeof *deformer->joints, error)) &&
              (deformer->joint_weights = memory_new(count, sizeof(float), error));
    for (int set = 0; ok && set < sets; set++)
        ok = read_joint_set(reader, set, deformer, error);
    return ok;
}

bool gltf_build_primitive(const Import *import, const GltfPrimitive *from, bool morphs,
                          Primitive *primitive, Deformer *deformer, Error *error) {
    if (from->attributes[GLTF_POSITION] < 0)
        return true;
    Reader reader = {.import = import, .from = from, .to = primitive};
    bool ok = read_indices(&reader, error);
    if (ok && primitive->index_count)
        ok = select_used_vertices(&reader, error) && read_vertices(&reader, error) &&
             (!morphs || read_targets(&reader, deformer, error)) &&
             (!deformer->skin || read_joints(&reader, deformer, error));
    if (ok && primitive->index_count)
        primitive_repair(primitive);
    draco_destroy(reader.draco);
    free(reader.used);
    return ok;
}
