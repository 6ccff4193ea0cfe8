// The inside of a BrumePass.
#pragma once

#include "fog/frame.h"
#include "fog/kernels.h"
#include "fog/table.h"

// clang-format off
#define BRUME_FUNCTIONS(F) \
    F(AllocateDescriptorSets) F(AllocateMemory) F(BindBufferMemory) F(BindImageMemory) \
    F(CmdBindDescriptorSets) F(CmdBindPipeline) F(CmdDispatch) F(CmdPipelineBarrier) \
    F(CmdPushConstants) F(CmdUpdateBuffer) F(CreateBuffer) F(CreateBufferView) \
    F(CreateComputePipelines) F(CreateDescriptorPool) F(CreateDescriptorSetLayout) \
    F(CreateImage) F(CreateImageView) F(CreatePipelineLayout) F(CreateSampler) \
    F(CreateShaderModule) F(DestroyBuffer) F(DestroyBufferView) F(DestroyDescriptorPool) \
    F(DestroyDescriptorSetLayout) F(DestroyImage) F(DestroyImageView) F(DestroyPipeline) \
    F(DestroyPipelineLayout) F(DestroySampler) F(DestroyShaderModule) F(FreeMemory) \
    F(GetBufferMemoryRequirements) F(GetImageMemoryRequirements) F(UpdateDescriptorSets)
// clang-format on

typedef struct BrumeFunctions {
#define BRUME_DECLARE(name) PFN_vk##name name;
    BRUME_FUNCTIONS(BRUME_DECLARE)
#undef BRUME_DECLARE
} BrumeFunctions;

// A slot's buffer. The offsets suit any device's alignment.
enum {
    BRUME_LAMPS_OFFSET = 1024,
    BRUME_LAMPS_SIZE = BRUME_MAX_LAMPS * sizeof(BrumeLampData),
    BRUME_TABLES_OFFSET = BRUME_LAMPS_OFFSET + BRUME_LAMPS_SIZE,
    BRUME_TABLE_SIZE = (BRUME_TABLE_CELLS + 1) * sizeof(BrumeCell),
    BRUME_BUFFER_SIZE = BRUME_TABLES_OFFSET + BRUME_MAX_LAYERS * BRUME_TABLE_SIZE,
};
_Static_assert(sizeof(BrumeFrameData) <= BRUME_LAMPS_OFFSET, "the frame overlaps the lamps");

enum { BRUME_SURFACE_BINDINGS = 4, BRUME_INPUTS = 2, BRUME_IMAGE_BINDINGS = 5 };

typedef struct BrumeImageSet {
    VkDescriptorSet set;
    VkDescriptorImageInfo images[BRUME_IMAGE_BINDINGS];
} BrumeImageSet;

typedef struct BrumeSlot {
    VkBuffer buffer;
    VkBufferView lamps, tables;
    // A shader's descriptors must be valid even where a constant turns their use off.
    VkImage no_shadows;
    VkImageView no_shadows_view;
    VkDeviceMemory buffer_memory, image_memory;
    VkDescriptorSet surface_set;
    BrumeImageSet image_sets[BRUME_MAX_IMAGE_SETS];

    bool is_updated;
    BrumePlan plan;
    uint32_t image_sets_used;
    uint64_t table_hashes[BRUME_MAX_LAYERS]; // of what the buffer holds
} BrumeSlot;

// The push constants of fog.comp.
typedef struct BrumePush {
    float plane[4];
    float density, far_depth, zero, unused;
    int32_t area[4];
    float unproject[16];
} BrumePush;
_Static_assert(sizeof(BrumePush) <= 128, "more push constants than every device has");

// All of fog.comp's specialisation constants: its own from 0, then those of surface.glsl.
typedef struct BrumeVariant {
    BrumeWorkgroup workgroup;
    uint32_t kernel, from_depth, writes_parts;
    uint32_t surface[BRUME_CONSTANT_COUNT];
} BrumeVariant;

typedef struct BrumePipeline BrumePipeline;

struct BrumePass {
    BrumePassDesc desc; // without its two pointers to properties
    VkAllocationCallbacks allocator;
    BrumeFunctions vk;
    bool is_cpu;
    uint32_t largest_workgroup;
    BrumeWorkgroup workgroup; // the benchmark's
    BrumeKernel kernel;

    VkSampler sampler;
    VkDescriptorSetLayout surface_layout, image_layout;
    VkDescriptorPool pool;
    VkPipelineLayout pipeline_layout;
    VkShaderModule modules[2]; // for up to one layer, and for more; made when first needed
    BrumePipeline *pipelines;

    BrumeLampData lamps[BRUME_MAX_LAMPS]; // on their way to a slot
    BrumeSlot slots[];
};

// Turns a VkResult into ours.
BrumeResult brume_vulkan(VkResult result, const char *function, BrumeError *error);
// Calls vk<name> on the pass's device.
#define BRUME_CALL(pass, error, name, ...) \
    brume_vulkan((pass)->vk.name((pass)->desc.device, __VA_ARGS__), "vk" #name, error)

void brume_name(const BrumePass *pass, VkObjectType type, uint64_t handle, const char *name);
// Whether the slot exists, and has been updated.
BrumeResult brume_check_slot(const BrumePass *pass, uint32_t slot, BrumeError *error);

// pass_pipeline.c
BrumeResult brume_check_format(VkFormat format, BrumeError *error);
// The most light that a lamp may add to a pixel of this format.
float brume_brightest(VkFormat format);
// Built when first needed, and kept.
BrumeResult brume_get_pipeline(BrumePass *pass, const BrumeVariant *variant, VkPipeline *handle,
                               BrumeError *error);
void brume_destroy_pipelines(BrumePass *pass);

// unproject.c: fills `far_depth` and `unproject`. `ortho_direction` is zero for a perspective.
BrumeResult brume_unproject(const BrumeImages *images, const float ortho_direction[3],
                            BrumePush *push, BrumeError *error);
