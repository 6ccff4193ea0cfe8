#include "render/meshes.h"

#include "base/memory.h"
#include "gpu/transfer.h"
#include "render/layouts.h"
#include "render/materials.h"
#include "render/software/closed_parts.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// Bounds the memory that staging takes. A larger primitive gets a chunk of its own.
#define CHUNK_SIZE ((VkDeviceSize)8 << 20)

static const struct {
    uint32_t floats, needed_by;
} streams[STREAM_COUNT] = {{3, ~0u},          {3, HAS_NORMALS},    {4, HAS_TANGENTS},
                           {2, HAS_TEXTURES}, {2, HAS_SECOND_UVS}, {4, HAS_COLORS}};

static bool has_stream(uint32_t features, Stream stream) {
    return stream == STREAM_POSITIONS || (features & streams[stream].needed_by);
}

static const float *stream_data(const Primitive *primitive, Stream stream) {
    const float *data[STREAM_COUNT] = {
        primitive->positions, primitive->normals,
        primitive->tangents,  primitive->uvs[0] ? primitive->uvs[0] : primitive->uvs[1],
        primitive->uvs[1],    primitive->colors};
    return data[stream];
}

static size_t stream_size(const Primitive *primitive, Stream stream) {
    return sizeof(float) * streams[stream].floats * primitive->vertex_count;
}

static bool is_posed(const Primitive *primitive, Stream stream) {
    return primitive->deforms && stream <= STREAM_TANGENTS;
}

static bool transforms_uvs(const MaterialTexture *texture) {
    const float *u = texture->uv_transform[0], *v = texture->uv_transform[1];
    return u[0] != 1 || u[1] != 0 || u[2] != 0 || v[0] != 0 || v[1] != 1 || v[2] != 0;
}

// Only what the material will read, so that pipelines and vertices stay small.
static uint32_t features_of(const Primitive *primitive, const Material *material) {
    bool is_surface = primitive->topology == TOPOLOGY_TRIANGLES;
    bool unlit = material->unlit || (!is_surface && !primitive->normals);
    uint32_t features = (unlit ? IS_UNLIT : 0) | (primitive->normals ? HAS_NORMALS : 0) |
                        (primitive->colors ? HAS_COLORS : 0) |
                        (material->alpha_mode == ALPHA_MASK ? IS_MASKED : 0) |
                        (primitive->topology == TOPOLOGY_LINES ? IS_LINES : 0) |
                        (primitive->topology == TOPOLOGY_POINTS ? IS_POINTS : 0);
    for (int slot = 0; slot < (unlit ? 1 : TEXTURE_SLOT_COUNT); slot++) {
        const MaterialTexture *texture = &material->textures[slot];
        if (texture->image < 0 || !stream_data(primitive, STREAM_UVS))
            continue;
        features |= 1u << slot | (transforms_uvs(texture) ? HAS_UV_TRANSFORMS : 0);
        if (texture->uv_set == 1 && primitive->uvs[1])
            features |= HAS_SECOND_UVS;
        if (slot == TEXTURE_NORMAL && primitive->normals && primitive->tangents)
            features |= HAS_TANGENTS;
    }
    return features;
}

static float triangle_area(const Primitive *primitive, const uint32_t *corners) {
    Vec3 p[3];
    for (int i = 0; i < 3; i++)
        p[i] = vec3_from_floats(primitive->positions + 3 * (size_t)corners[i]);
    return (float)vec3_length(vec3_cross(vec3_sub(p[1], p[0]), vec3_sub(p[2], p[0]))) / 2;
}

// The indices of the meshes that wait for the next chunk, one mesh after another.
typedef struct Indices {
    uint32_t *items;
    size_t count, capacity;
} Indices;

static bool make_room(Indices *list, size_t more, Error *error) {
    uint32_t *grown =
        memory_grow(list->items, &list->capacity, list->count + more, sizeof *grown, error);
    list->items = grown ? grown : list->items;
    return grown != NULL;
}

// Adds the few large triangles that hide most of what a mesh hides, after the mesh's own.
static bool add_occluders(const Primitive *primitive, Mesh *mesh, Indices *list, Error *error) {
    const size_t first = list->count - mesh->all.count;
    double mean = 0;
    for (uint32_t i = 0; i < mesh->all.count; i += 3)
        mean += 3.0 * triangle_area(primitive, list->items + first + i) / mesh->all.count;
    for (uint32_t i = 0; i < mesh->all.count; i += 3) {
        if (triangle_area(primitive, list->items + first + i) <= 3 * mean)
            continue;
        if (!make_room(list, 3, error))
            return false;
        memcpy(list->items + list->count, list->items + first + i, 3 * sizeof *list->items);
        list->count += 3;
        mesh->occluders.count += 3;
        mesh->occluders.closed_count += i < mesh->all.closed_count ? 3 : 0;
    }
    return true;
}

static bool add_indices(const Primitive *primitive, const Material *material,
                        bool finds_closed_parts, Mesh *mesh, Indices *list, Error *error) {
    if (!make_room(list, primitive->index_count, error))
        return false;
    uint32_t *own = list->items + list->count;
    list->count += primitive->index_count;
    mesh->all.count = mesh->occluders.first = primitive->index_count;
    const bool is_solid =
        !(mesh->features & (IS_MASKED | IS_LINES | IS_POINTS)) && !material_is_blended(material);
    if (!finds_closed_parts || !is_solid || !material->double_sided || primitive->deforms)
        memcpy(own, primitive->indices, sizeof *own * primitive->index_count);
    else if (!closed_parts_first(primitive, own, &mesh->all.closed_count, error))
        return false;
    return !is_solid || add_occluders(primitive, mesh, list, error);
}

static size_t index_count_of(const Mesh *mesh) {
    return (size_t)mesh->all.count + mesh->occluders.count;
}

// Gives a mesh its offsets, moving the two ends along.
static void place(Mesh *mesh, const Primitive *primitive, VkDeviceSize *fixed,
                  VkDeviceSize *posed) {
    mesh->indices = *fixed;
    *fixed += sizeof(uint32_t) * index_count_of(mesh);
    for (Stream stream = 0; stream < STREAM_COUNT; stream++) {
        VkDeviceSize *end = is_posed(primitive, stream) ? posed : fixed;
        mesh->streams[stream] = *end;
        if (has_stream(mesh->features, stream))
            *end += stream_size(primitive, stream);
    }
}

static void copy_streams(char *to, const Mesh *mesh, const Primitive *primitive, bool posed) {
    for (Stream stream = 0; stream < STREAM_COUNT; stream++)
        if (has_stream(mesh->features, stream) && is_posed(primitive, stream) == posed)
            memcpy(to + mesh->streams[stream], stream_data(primitive, stream),
                   stream_size(primitive, stream));
}

static bool upload_chunk(Gpu *gpu, Meshes *meshes, const Scene *scene, size_t first, size_t end,
                         VkDeviceSize size, const uint32_t *indices, Error *error) {
    char *bytes = memory_new((size_t)size, 1, error), name[64];
    if (!bytes)
        return false;
    for (size_t i = first; i < end; i++) {
        const Mesh *mesh = &meshes->items[i];
        memcpy(bytes + mesh->indices, indices, sizeof *indices * index_count_of(mesh));
        indices += index_count_of(mesh);
        copy_streams(bytes, mesh, &scene->primitives[i], false);
    }
    snprintf(name, sizeof name, "vertices and indices %zu", meshes->chunk_count);
    GpuBuffer *chunk = &meshes->chunks[meshes->chunk_count++];
    bool ok =
        gpu_buffer_create(gpu, chunk, name, size,
                          VK_BUFFER_USAGE_VERTEX_BUFFER_BIT | VK_BUFFER_USAGE_INDEX_BUFFER_BIT |
                              VK_BUFFER_USAGE_TRANSFER_DST_BIT,
                          GPU_MEMORY_DEVICE, error) &&
        gpu_upload_buffer(gpu, chunk, bytes, (size_t)size, GPU_USE_GEOMETRY, error);
    free(bytes);
    return ok;
}

// Gives the size of the streams that deform in `posed`.
static bool upload_chunks(Gpu *gpu, Meshes *meshes, const Scene *scene, Indices *indices,
                          VkDeviceSize *posed, Error *error) {
    const bool is_software = gpu->properties.deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU;
    VkDeviceSize fixed = 0;
    size_t first = 0, capacity = 0;
    for (size_t i = 0; i < scene->primitive_count; i++) {
        const Primitive *primitive = &scene->primitives[i];
        Mesh *mesh = &meshes->items[i];
        const Material *material = &scene->materials[primitive->material];
        mesh->features = features_of(primitive, material);
        if (!add_indices(primitive, material, is_software, mesh, indices, error))
            return false;
        mesh->chunk = meshes->chunk_count;
        place(mesh, primitive, &fixed, posed);
        if (fixed < CHUNK_SIZE && i + 1 < scene->primitive_count)
            continue;
        GpuBuffer *chunks =
            memory_grow(meshes->chunks, &capacity, meshes->chunk_count + 1, sizeof *chunks, error);
        if (!chunks)
            return false;
        meshes->chunks = chunks;
        if (!upload_chunk(gpu, meshes, scene, first, i + 1, fixed, indices->items, error))
            return false;
        first = i + 1;
        fixed = indices->count = 0;
    }
    return true;
}

bool meshes_create(Gpu *gpu, Meshes *meshes, const Scene *scene, Error *error) {
    *meshes = (Meshes){.items = memory_new(scene->primitive_count, sizeof(Mesh), error)};
    Indices indices = {0};
    VkDeviceSize posed = 0;
    bool ok = meshes->items && upload_chunks(gpu, meshes, scene, &indices, &posed, error);
    free(indices.items);
    if (!ok)
        return false;
    for (int slot = 0; slot < FRAMES_IN_FLIGHT && posed; slot++) {
        meshes->posed_serial[slot] = scene->pose_serial - 1;
        if (!gpu_buffer_create(gpu, &meshes->posed[slot], "posed vertices", posed,
                               VK_BUFFER_USAGE_VERTEX_BUFFER_BIT, GPU_MEMORY_UPLOAD, error))
            return false;
    }
    return true;
}

void meshes_destroy(Gpu *gpu, Meshes *meshes) {
    for (size_t i = 0; i < meshes->chunk_count; i++)
        gpu_buffer_destroy(gpu, &meshes->chunks[i]);
    for (int slot = 0; slot < FRAMES_IN_FLIGHT; slot++)
        gpu_buffer_destroy(gpu, &meshes->posed[slot]);
    free(meshes->chunks);
    free(meshes->items);
    *meshes = (Meshes){0};
}

void meshes_pose(Meshes *meshes, const Scene *scene, uint32_t slot) {
    if (!meshes->posed[slot].handle || meshes->posed_serial[slot] == scene->pose_serial)
        return;
    for (size_t i = 0; i < scene->primitive_count; i++)
        copy_streams(meshes->posed[slot].allocation.mapped, &meshes->items[i],
                     &scene->primitives[i], true);
    meshes->posed_serial[slot] = scene->pose_serial;
}

void meshes_bind(VkCommandBuffer commands, const Meshes *meshes, const Scene *scene,
                 uint32_t primitive, uint32_t slot) {
    const Mesh *mesh = &meshes->items[primitive];
    VkBuffer chunk = meshes->chunks[mesh->chunk].handle, buffers[STREAM_COUNT];
    VkDeviceSize offsets[STREAM_COUNT];
    for (Stream stream = 0; stream < STREAM_COUNT; stream++) {
        Stream source = has_stream(mesh->features, stream) ? stream : STREAM_POSITIONS;
        buffers[stream] =
            is_posed(&scene->primitives[primitive], source) ? meshes->posed[slot].handle : chunk;
        offsets[stream] = mesh->streams[source];
    }
    vkCmdBindVertexBuffers(commands, 0, STREAM_COUNT, buffers, offsets);
    vkCmdBindIndexBuffer(commands, chunk, mesh->indices, VK_INDEX_TYPE_UINT32);
}

const VkPipelineVertexInputStateCreateInfo *meshes_vertex_input(VertexInput *input,
                                                                uint32_t features) {
    static const VkFormat formats[] = {[1] = VK_FORMAT_R32_SFLOAT,
                                       VK_FORMAT_R32G32_SFLOAT,
                                       VK_FORMAT_R32G32B32_SFLOAT,
                                       VK_FORMAT_R32G32B32A32_SFLOAT};
    // The shader declares every input, so one that it will not read still needs a source.
    for (Stream stream = 0; stream < STREAM_COUNT; stream++) {
        uint32_t floats = has_stream(features, stream) ? streams[stream].floats : 1;
        input->bindings[stream] = (VkVertexInputBindingDescription){
            stream, floats * (uint32_t)sizeof(float), VK_VERTEX_INPUT_RATE_VERTEX};
        input->attributes[stream] =
            (VkVertexInputAttributeDescription){stream, stream, formats[floats], 0};
    }
    input->bindings[STREAM_COUNT] = (VkVertexInputBindingDescription){
        STREAM_COUNT, sizeof(InstanceRows), VK_VERTEX_INPUT_RATE_INSTANCE};
    for (uint32_t row = 0; row < 3; row++)
        input->attributes[STREAM_COUNT + row] = (VkVertexInputAttributeDescription){
            STREAM_COUNT + row, STREAM_COUNT, formats[4], row * 4 * (uint32_t)sizeof(float)};
    input->state = (VkPipelineVertexInputStateCreateInfo){
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
        .vertexBindingDescriptionCount = COUNT_OF(input->bindings),
        .pVertexBindingDescriptions = input->bindings,
        .vertexAttributeDescriptionCount = COUNT_OF(input->attributes),
        .pVertexAttributeDescriptions = input->attributes};
    return &input->state;
}
