// The inside of a BrumePass.
#pragma once

#include "fog/diffuse/solver.h"
#include "fog/voxel_cube.h"
#include "fog_pass/draw.h"
#include "fog_pass/pipelines.h"

// The workgroups that every device can dispatch.
#define BRUME_MAX_SIDE 65535

// One record's views of the host's images, by resource.
typedef struct BrumeImageSet {
    VkDescriptorSet set;
    VkImageView views[BRUME_RESOURCE_COUNT];
    VkImageLayout layouts[BRUME_RESOURCE_COUNT];
} BrumeImageSet;

// What one update in flight owns.
typedef struct BrumeSlot {
    BrumeResources resources;
    VkDescriptorSet frame_set;
    BrumeImageSet image_sets[BRUME_MAX_IMAGE_SETS];

    bool is_updated;
    BrumePacked frame;
    uint32_t image_sets_used;
    VkRect2D kept;                           // where BRUME_KEPT holds its fog
    uint64_t table_hashes[BRUME_MAX_LAYERS]; // of what the buffer holds
    struct {
        VkImageLayout layout;
        bool is_cleared;
        uint64_t diffuse_hash,
            voxel_hashes[BRUME_MAX_VOXEL_VOLUMES]; // of what they hold; 0 for none
    } cubes;
    BrumeDiffuseData diffuse;
    BrumeHaloData halos;      // `last` says whether they have been spread since the update
    VkDescriptorSet halo_set; // for the dispatch that fills them
} BrumeSlot;

// What the lamps' tiles were last filled for, by brume_pass_cull.
typedef struct BrumeCulled {
    VkImageView positions; // null for nothing
    uint32_t slot;
    int tiles[4];
    VkRect2D viewport;
} BrumeCulled;

struct BrumePass {
    BrumeDevice device;
    PFN_vkCmdBeginDebugUtilsLabelEXT begin_label;
    PFN_vkCmdEndDebugUtilsLabelEXT end_label;
    BrumeDescriptors descriptors;
    BrumePipelines pipelines;
    BrumeDraw draw;
    bool has_output_format, holds_srgb;

    BrumeSizes sizes;
    BrumeResources own;
    VkDescriptorSet own_sets[BRUME_DISPATCH_COUNT];
    VkDescriptorSet no_images; // for dispatches that cannot take multisampled ones
    BrumeCulled culled;

    BrumeSolver solver;
    BrumeRecords records;       // on their way to a slot
    BrumeVoxelCube *voxel_cube; // likewise; NULL if the pass takes no voxels
    uint32_t slot_count;
    BrumeSlot slots[];
};

// Whether the pass is there and has this slot, and whether the slot has been updated too.
BrumeResult brume_check_slot_exists(const BrumePass *pass, uint32_t slot, BrumeError *error);
BrumeResult brume_check_slot(const BrumePass *pass, uint32_t slot, BrumeError *error);
