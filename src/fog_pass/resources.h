// Every buffer and image that the pass's shaders see. One more is one more row of the table.
#pragma once

#include "fog/packed.h"
#include "fog_pass/device.h"

typedef enum BrumeResourceId {
    BRUME_FRAME_DATA,
    BRUME_RECORDS,
    BRUME_TABLE_DATA,
    BRUME_SHADOW_MAP,
    BRUME_SHADOW_MAP_2D,
    BRUME_SUN_TINT,
    BRUME_LAMP_MAPS,
    BRUME_SKY_DEPTHS,
    BRUME_GRID_LAYOUT,
    BRUME_LAND_MAP,
    BRUME_VOXEL_MAP,
    BRUME_CUBES,
    BRUME_CUBE_STAGING,
    BRUME_HALOS,
    BRUME_COLOR,
    BRUME_POSITION,
    BRUME_OUTPUT,
    BRUME_TRANSMITTANCE,
    BRUME_INSCATTER,
    BRUME_TILES,
    BRUME_SLICES,
    BRUME_SAMPLES,
    BRUME_UNMATCHED,
    BRUME_KEPT,
    BRUME_SHADE,
    BRUME_NO_IMAGE,
    BRUME_RESOURCE_COUNT
} BrumeResourceId;

typedef enum BrumeOwner {
    BRUME_OWNER_HOST, // it comes with each record
    BRUME_OWNER_SLOT, // an update fills it
    BRUME_OWNER_PASS  // all slots share it, and its size may follow largest_size
} BrumeOwner;

// The set of what has no binding of its own.
#define BRUME_NO_SET UINT32_MAX

// What BRUME_FRAME_DATA holds.
typedef struct BrumeUniforms {
    BrumeFrameData frame;
    BrumeHaloData halos;
    BrumeShadowData shadows; // last, since std140 would pad it
} BrumeUniforms;

// The start of BRUME_UNMATCHED.
typedef struct BrumeUnmatchedHead {
    VkDispatchIndirectCommand groups;
    uint32_t count;
} BrumeUnmatchedHead;

// What the pass's own resources depend on.
typedef struct BrumeSizes {
    VkExtent2D largest;
    uint32_t samples;
    bool draws, spreads;
    uint32_t voxel_volumes;
    VkFormat output_format;
} BrumeSizes;

// How many bytes of BRUME_KEPT a pixel takes. 0 if the pass keeps no fog.
uint32_t brume_kept_bytes(const BrumeSizes *sizes);

typedef struct BrumeResourceRow {
    const char *name;
    BrumeOwner owner;
    uint32_t set, binding;
    VkDescriptorType type;
    VkFormat format; // an image with none has the output's
    // For an image, its width, height and layers. A buffer has their product in bytes.
    VkExtent3D size;
    VkExtent3D (*size_for)(const BrumeSizes *sizes); // in place of `size`
    bool is_volume;                                  // a 3D image
    bool is_kept;   // copies fill it, and it is kept from one update to the next
    bool is_filled; // by a dispatch, as all the pass's own images are
    bool is_plain;  // a 2D image that is no array
} BrumeResourceRow;

extern const BrumeResourceRow brume_resource_table[BRUME_RESOURCE_COUNT];

typedef struct BrumeResource {
    VkDeviceMemory memory;
    VkBuffer buffer;
    VkBufferView texels;
    VkImage image; // a 2D array, unless its row says otherwise
    VkImageView view;
} BrumeResource;

// Those of one owner. The others stay zero.
typedef struct BrumeResources {
    BrumeResource of[BRUME_RESOURCE_COUNT];
} BrumeResources;

// Destroy them after a failure too.
BrumeResult brume_resources_create(const BrumeDevice *device, BrumeOwner owner,
                                   const BrumeSizes *sizes, BrumeResources *resources,
                                   BrumeError *error);
void brume_resources_destroy(const BrumeDevice *device, BrumeResources *resources);

// Records the writing of a buffer.
void brume_upload(const BrumeDevice *device, VkCommandBuffer commands, const BrumeResource *to,
                  size_t offset, const void *data, size_t size);

// The layout in which shaders find the images of a slot or of the pass.
VkImageLayout brume_resource_layout(BrumeResourceId id);
// Fills a barrier for each image that is not kept, which lets its contents go and gives it that
// layout. Returns how many there are.
uint32_t brume_discard_images(const BrumeResources *resources, VkImageMemoryBarrier *barriers);
