// A scene's vertices and indices on the device.
#pragma once

#include "gpu/pipeline.h"
#include "render/frame.h"
#include "scene/scene.h"

// Vertex bindings, in the order of mesh.vert's inputs. The first three can deform.
typedef enum Stream {
    STREAM_POSITIONS,
    STREAM_NORMALS,
    STREAM_TANGENTS,
    STREAM_UVS,
    STREAM_SECOND_UVS,
    STREAM_COLORS,
    STREAM_COUNT
} Stream;

// An instance's transform: three rows, relative to the eye.
typedef float InstanceRows[3][4];

// Indices, of which the first are those of closed parts, as in software/closed_parts.h.
typedef struct IndexRun {
    uint32_t first, count, closed_count;
} IndexRun;

typedef struct Mesh {
    uint32_t features; // as in layouts.h, with its material's
    size_t chunk;
    IndexRun all, occluders;
    VkDeviceSize indices, streams[STREAM_COUNT];
} Mesh;

typedef struct Meshes {
    Mesh *items; // one for each primitive
    GpuBuffer *chunks;
    size_t chunk_count;
    GpuBuffer posed[FRAMES_IN_FLIGHT]; // the streams that deform
    uint64_t posed_serial[FRAMES_IN_FLIGHT];
} Meshes;

bool meshes_create(Gpu *gpu, Meshes *meshes, const Scene *scene, Error *error);
void meshes_destroy(Gpu *gpu, Meshes *meshes);
// Brings a slot's deforming vertices up to the scene's pose.
void meshes_pose(Meshes *meshes, const Scene *scene, uint32_t slot);
void meshes_bind(VkCommandBuffer commands, const Meshes *meshes, const Scene *scene,
                 uint32_t primitive, uint32_t slot);

typedef struct VertexInput {
    VkVertexInputBindingDescription bindings[STREAM_COUNT + 1];
    VkVertexInputAttributeDescription attributes[STREAM_COUNT + 3];
    VkPipelineVertexInputStateCreateInfo state;
} VertexInput;

// Instances come from binding STREAM_COUNT.
const VkPipelineVertexInputStateCreateInfo *meshes_vertex_input(VertexInput *input,
                                                                uint32_t features);
