// Descriptor sets and pipelines, from short descriptions. The caller destroys the plain handles.
#pragma once

#include "gpu/resource.h"

typedef struct GpuShader {
    const uint32_t *words;
    size_t size; // in bytes
} GpuShader;

#define GPU_SHADER(array) ((GpuShader){array, sizeof(array)})

#define GPU_MAX_BINDINGS 16
#define GPU_MAX_CONSTANTS 32
#define GPU_MAX_TARGETS 4

// A set layout, and a pool that holds a fixed number of its sets. Binding i has types[i].
typedef struct GpuSets {
    VkDescriptorSetLayout layout;
    VkDescriptorPool pool;
    VkDescriptorType types[GPU_MAX_BINDINGS];
    uint32_t binding_count;
} GpuSets;

bool gpu_sets_create(Gpu *gpu, GpuSets *sets, const char *name, const VkDescriptorType *types,
                     uint32_t binding_count, VkShaderStageFlags stages, uint32_t set_count,
                     Error *error);
void gpu_sets_destroy(Gpu *gpu, GpuSets *sets);
bool gpu_set_allocate(Gpu *gpu, const GpuSets *sets, const char *name, VkDescriptorSet *set,
                      Error *error);

// One binding's buffer, or its image, its sampler or both. An empty one is left as it was.
typedef struct GpuBinding {
    const GpuBuffer *buffer;
    const GpuImage *image;
    VkSampler sampler;
    VkDeviceSize offset, range; // of the buffer; a range of 0 is all of it
} GpuBinding;

void gpu_set_write(Gpu *gpu, const GpuSets *sets, VkDescriptorSet set, const GpuBinding *bindings);

bool gpu_layout_create(Gpu *gpu, const char *name, const VkDescriptorSetLayout *set_layouts,
                       uint32_t set_count, VkShaderStageFlags push_stages, uint32_t push_size,
                       VkPipelineLayout *layout, Error *error);

// `info` needs no sType.
bool gpu_sampler_create(Gpu *gpu, const char *name, VkSamplerCreateInfo info, VkSampler *sampler,
                        Error *error);

// Specialisation constants, each 32 bits.
typedef struct GpuConstants {
    uint32_t count, ids[GPU_MAX_CONSTANTS], values[GPU_MAX_CONSTANTS];
} GpuConstants;

void gpu_constants_add(GpuConstants *constants, uint32_t id, uint32_t value);

typedef struct GpuSpecialisation {
    VkSpecializationMapEntry entries[GPU_MAX_CONSTANTS];
    VkSpecializationInfo info;
} GpuSpecialisation;

// NULL if there are no constants. It points into both arguments.
const VkSpecializationInfo *gpu_specialise(GpuSpecialisation *storage,
                                           const GpuConstants *constants);

// `constants` may be NULL.
bool gpu_compute_pipeline(Gpu *gpu, const char *name, GpuShader shader, VkPipelineLayout layout,
                          const GpuConstants *constants, VkPipeline *pipeline, Error *error);

typedef enum GpuBlend {
    GPU_BLEND_NONE,
    GPU_BLEND_ALPHA,         // source * its alpha + target * (1 - that alpha)
    GPU_BLEND_PREMULTIPLIED, // source + target * (1 - source alpha)
    GPU_BLEND_MULTIPLY,      // source * target
    GPU_BLEND_ADD,
} GpuBlend;

// For dynamic rendering. The viewport and the scissor are dynamic.
typedef struct GpuGraphicsDesc {
    const char *name;
    GpuShader vertex, fragment; // a depth-only pipeline needs no fragment shader
    VkPipelineLayout layout;
    GpuConstants constants;
    const VkPipelineVertexInputStateCreateInfo *vertex_input; // NULL for none
    VkPrimitiveTopology topology;
    VkCullModeFlags cull;
    VkFrontFace front;
    bool dynamic_faces;                       // those two are set by commands instead
    VkFormat targets[GPU_MAX_TARGETS], depth; // undefined where there is none
    GpuBlend blend;
    VkCompareOp depth_test;
    bool depth_write;
    float slope_bias;
} GpuGraphicsDesc;

bool gpu_graphics_pipeline(Gpu *gpu, const GpuGraphicsDesc *desc, VkPipeline *pipeline,
                           Error *error);

typedef enum GpuDepthUse { GPU_DEPTH_CLEAR, GPU_DEPTH_KEEP, GPU_DEPTH_TEST } GpuDepthUse;

// Begins dynamic rendering, and sets the viewport, and the scissor to `area`. The barriers
// are the caller's, and so is vkCmdEndRendering.
typedef struct GpuRendering {
    VkExtent2D size;
    VkRect2D area;     // an empty one means all
    VkRect2D viewport; // likewise
    VkImageView targets[GPU_MAX_TARGETS];
    VkAttachmentLoadOp load;
    float clear; // for every channel
    VkImageView depth;
    GpuDepthUse depth_use;
    float depth_clear;
} GpuRendering;

void gpu_begin_rendering(VkCommandBuffer commands, const GpuRendering *rendering);
