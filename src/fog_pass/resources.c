#include "fog_pass/resources.h"

#include "fog/table.h"
#include "fog_pass/grid.h"

#define UNIFORMS VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER
#define TEXELS VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER
#define STORAGE VK_DESCRIPTOR_TYPE_STORAGE_BUFFER
#define SAMPLED VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE
#define STORAGE_IMAGE VK_DESCRIPTOR_TYPE_STORAGE_IMAGE
#define FLOAT4 VK_FORMAT_R32G32B32A32_SFLOAT
#define HALF4 VK_FORMAT_R16G16B16A16_SFLOAT // every device filters it
#define SLOT BRUME_OWNER_SLOT, BRUME_SET_FRAME
#define HOST BRUME_OWNER_HOST, BRUME_SET_IMAGES
#define PASS BRUME_OWNER_PASS

static VkExtent3D layered(VkExtent2D size, uint32_t layers) {
    return (VkExtent3D){size.width, size.height, layers};
}

static VkExtent3D tiles_size(const BrumeSizes *sizes) {
    return layered(brume_most_tiles(sizes->largest), BRUME_TILE_WORDS * sizeof(int32_t));
}

static VkExtent3D slices_size(const BrumeSizes *sizes) {
    return layered(brume_most_slice_cells(sizes->largest), BRUME_MOST_SLICES);
}

static VkExtent3D samples_size(const BrumeSizes *sizes) {
    VkExtent2D cells = brume_most_cells(sizes->largest);
    const VkExtent2D glow = {2 * BRUME_GLOW_COLUMNS, BRUME_GLOW_ROWS};
    return layered(sizes->spreads && !brume_has_grid(sizes->largest) ? glow : cells, 8);
}

static VkExtent3D halos_size(const BrumeSizes *sizes) {
    return layered(sizes->spreads
                       ? (VkExtent2D){2 * BRUME_GLOW_COLUMNS + 1, 2 * BRUME_GLOW_ROWS + 1}
                       : (VkExtent2D){1, 1},
                   2);
}

static VkExtent3D cubes_size(const BrumeSizes *sizes) {
    const uint32_t side = BRUME_CUBE_SIDE, count = BRUME_FIRST_VOXEL_CUBE + sizes->voxel_volumes;
    uint32_t width =
        sizes->voxel_volumes ? (count < 4 ? count : 4) * side : side + BRUME_IRRADIANCE_SIDE;
    return (VkExtent3D){width, (count + 3) / 4 * side, side};
}

static VkExtent3D shade_size(const BrumeSizes *sizes) {
    return (VkExtent3D){BRUME_SHADE_SIDE, BRUME_SHADE_SIDE * BRUME_SHADE_SIDE,
                        brume_has_grid(sizes->largest) ? BRUME_VOLUME_SLOTS : 1};
}

static VkExtent3D unmatched_size(const BrumeSizes *sizes) {
    uint32_t pixels =
        brume_has_grid(sizes->largest) ? sizes->largest.width * sizes->largest.height : 0;
    uint32_t head = sizeof(BrumeUnmatchedHead) / sizeof(uint32_t);
    return (VkExtent3D){head + brume_most_listed(sizes->largest) + pixels / 32 + 1, 1,
                        sizeof(uint32_t)};
}

uint32_t brume_kept_bytes(const BrumeSizes *sizes) {
    uint32_t words = sizes->samples > 1 ? BRUME_KEPT_MULTISAMPLED_WORDS
                     : sizes->draws     ? BRUME_KEPT_WORDS
                                        : 0;
    return words * (uint32_t)sizeof(uint32_t);
}

static VkExtent3D kept_size(const BrumeSizes *sizes) {
    uint32_t bytes = brume_kept_bytes(sizes);
    return bytes ? layered(sizes->largest, bytes) : (VkExtent3D){1, 1, sizeof(uint32_t)};
}

// clang-format off
const BrumeResourceRow brume_resource_table[BRUME_RESOURCE_COUNT] = {
    [BRUME_FRAME_DATA] = {"Fog frame", SLOT, BRUME_BINDING_FRAME, UNIFORMS,
        .size = {(sizeof(BrumeUniforms) + 15) / 16 * 16, 1, 1}},
    [BRUME_RECORDS] = {"Fog lamps and volumes", SLOT, BRUME_BINDING_RECORDS, TEXELS, FLOAT4,
        {sizeof(BrumeVec4), BRUME_SKY_AT + 2 * BRUME_SKY_ROWS * BRUME_SKY_ROWS, 1}},
    [BRUME_TABLE_DATA] = {"Fog tables", SLOT, BRUME_BINDING_TABLES, TEXELS, FLOAT4,
        {sizeof(BrumeCell), BRUME_TABLE_CELLS + 1, BRUME_MAX_LAYERS}},
    // Seven stand in for the host's: a descriptor must be valid even where a constant turns it off.
    [BRUME_SHADOW_MAP] = {"Fog without shadows", SLOT, BRUME_BINDING_SHADOW_MAP, SAMPLED,
        VK_FORMAT_R8_UNORM, {1, 1, 1}},
    [BRUME_SHADOW_MAP_2D] = {"Fog without 2D shadows", SLOT, BRUME_BINDING_SHADOW_MAP_2D, SAMPLED,
        VK_FORMAT_R8_UNORM, {1, 1, 1}, .is_plain = true},
    [BRUME_SUN_TINT] = {"Fog without a tint", SLOT, BRUME_BINDING_SUN_TINT, SAMPLED,
        VK_FORMAT_R8_UNORM, {1, 1, 1}},
    [BRUME_LAMP_MAPS] = {"Fog without lamps' shadows", SLOT, BRUME_BINDING_LAMP_MAPS, SAMPLED,
        VK_FORMAT_R8_UNORM, {1, 1, 1}},
    [BRUME_SKY_DEPTHS] = {"Fog without the sky's shadows", SLOT, BRUME_BINDING_SKY_MAPS, SAMPLED,
        VK_FORMAT_R8_UNORM, {1, 1, 1}},
    [BRUME_LAND_MAP] = {"Fog without land", SLOT, BRUME_BINDING_LAND, SAMPLED, VK_FORMAT_R8_UNORM,
        {1, 1, 1}, .is_plain = true},
    [BRUME_VOXEL_MAP] = {"Fog without voxels", SLOT, BRUME_BINDING_VOXELS, SAMPLED,
        VK_FORMAT_R8_UNORM, {1, 1, 1}, .is_volume = true},
    [BRUME_GRID_LAYOUT] = {"Fog grid layout", SLOT, BRUME_BINDING_GRID_LAYOUT, UNIFORMS,
        .size = {sizeof(BrumeGridLayout), 1, 1}},
    [BRUME_CUBES] = {"Fog cubes (diffuse source, irradiance, voxels)", SLOT, BRUME_BINDING_CUBES,
        SAMPLED, HALF4, .size_for = cubes_size, .is_volume = true, .is_kept = true},
    [BRUME_CUBE_STAGING] = {"Fog cube staging", PASS, BRUME_NO_SET,
        .size = {sizeof(uint16_t[4]) * BRUME_CUBE_SIDE, BRUME_CUBE_SIDE, BRUME_CUBE_SIDE}},
    [BRUME_HALOS] = {"Fog halos", SLOT, BRUME_BINDING_HALOS, SAMPLED, HALF4, .size_for = halos_size,
        .is_filled = true},

    [BRUME_COLOR] = {"color", HOST, BRUME_BINDING_COLOR, SAMPLED},
    [BRUME_POSITION] = {"position", HOST, BRUME_BINDING_POSITION, SAMPLED},
    [BRUME_OUTPUT] = {"output", HOST, BRUME_BINDING_OUTPUT, STORAGE_IMAGE},
    [BRUME_TRANSMITTANCE] = {"transmittance", HOST, BRUME_BINDING_TRANSMITTANCE, STORAGE_IMAGE},
    [BRUME_INSCATTER] = {"inscatter", HOST, BRUME_BINDING_INSCATTER, STORAGE_IMAGE},

    [BRUME_TILES] = {"Fog tiles", PASS, BRUME_SET_FRAME, BRUME_BINDING_TILES,
        STORAGE, .size_for = tiles_size},
    [BRUME_SLICES] = {"Fog slices", PASS, BRUME_SET_FRAME, BRUME_BINDING_SLICES, SAMPLED, FLOAT4,
        .size_for = slices_size},
    [BRUME_SAMPLES] = {"Fog samples (steady, unshadowed, lit share, depth), or the glow's", PASS, BRUME_SET_OWN,
        BRUME_BINDING_SAMPLES, SAMPLED, FLOAT4, .size_for = samples_size},
    [BRUME_UNMATCHED] = {"Fog unmatched pixels", PASS, BRUME_SET_OWN, BRUME_BINDING_UNMATCHED,
        STORAGE, .size_for = unmatched_size},
    [BRUME_KEPT] = {"Fog kept", PASS, BRUME_SET_OWN, BRUME_BINDING_KEPT, STORAGE,
        .size_for = kept_size},
    [BRUME_SHADE] = {"Fog shade on volumes", PASS, BRUME_SET_OWN, BRUME_BINDING_SHADE, SAMPLED, HALF4,
        .size_for = shade_size},
    // It stands in for any of the host's images that a dispatch does not use.
    [BRUME_NO_IMAGE] = {"Fog without an image", PASS, BRUME_NO_SET, .type = SAMPLED,
        .size = {1, 1, 1}, .is_plain = true},
};
// clang-format on

static BrumeResult create_buffer(const BrumeDevice *device, const BrumeResourceRow *row,
                                 VkExtent3D size, BrumeResource *made, BrumeError *error) {
    VkBufferUsageFlags usage = row->set == BRUME_NO_SET ? VK_BUFFER_USAGE_TRANSFER_SRC_BIT
                               : row->type == UNIFORMS  ? VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT
                               : row->type == TEXELS    ? VK_BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT
                                                        : VK_BUFFER_USAGE_STORAGE_BUFFER_BIT |
                                                           VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT;
    VkBufferCreateInfo info = {VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
                               .size = (VkDeviceSize)size.width * size.height * size.depth,
                               .usage = usage | VK_BUFFER_USAGE_TRANSFER_DST_BIT};
    BRUME_CREATE(device, error, CreateBuffer, BUFFER, &info, &made->buffer, row->name);
    VkMemoryRequirements needs;
    device->vk.GetBufferMemoryRequirements(device->handle, made->buffer, &needs);
    if (brume_device_memory(device, needs, row->name, &made->memory, error) != BRUME_OK ||
        BRUME_CALL(device, error, BindBufferMemory, made->buffer, made->memory, 0) != BRUME_OK)
        return BRUME_ERROR_VULKAN;
    VkBufferViewCreateInfo view = {VK_STRUCTURE_TYPE_BUFFER_VIEW_CREATE_INFO,
                                   .buffer = made->buffer, .format = row->format,
                                   .range = info.size};
    if (row->type == TEXELS)
        BRUME_CREATE(device, error, CreateBufferView, BUFFER_VIEW, &view, &made->texels, row->name);
    return BRUME_OK;
}

static bool is_filled(const BrumeResourceRow *row) {
    return row->is_filled || row->owner == BRUME_OWNER_PASS;
}

static const VkImageSubresourceRange every_layer = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0,
                                                    VK_REMAINING_ARRAY_LAYERS};

static BrumeResult create_image(const BrumeDevice *device, const BrumeResourceRow *row,
                                VkExtent3D size, BrumeResource *made, BrumeError *error) {
    VkImageCreateInfo info = {VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                              .imageType = VK_IMAGE_TYPE_2D,
                              .format = row->format,
                              .extent = {size.width, size.height, 1},
                              .mipLevels = 1,
                              .arrayLayers = size.depth,
                              .samples = VK_SAMPLE_COUNT_1_BIT,
                              .usage = VK_IMAGE_USAGE_SAMPLED_BIT};
    info.usage |= is_filled(row) ? VK_IMAGE_USAGE_STORAGE_BIT : 0;
    info.usage |= row->is_kept ? VK_IMAGE_USAGE_TRANSFER_DST_BIT : 0;
    if (row->is_volume) {
        info.imageType = VK_IMAGE_TYPE_3D;
        info.extent = size;
        info.arrayLayers = 1;
    }
    BRUME_CREATE(device, error, CreateImage, IMAGE, &info, &made->image, row->name);
    VkMemoryRequirements needs;
    device->vk.GetImageMemoryRequirements(device->handle, made->image, &needs);
    if (brume_device_memory(device, needs, row->name, &made->memory, error) != BRUME_OK ||
        BRUME_CALL(device, error, BindImageMemory, made->image, made->memory, 0) != BRUME_OK)
        return BRUME_ERROR_VULKAN;
    VkImageViewCreateInfo view = {VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO, .image = made->image,
                                  .viewType = row->is_volume  ? VK_IMAGE_VIEW_TYPE_3D
                                              : row->is_plain ? VK_IMAGE_VIEW_TYPE_2D
                                                              : VK_IMAGE_VIEW_TYPE_2D_ARRAY,
                                  .format = row->format, .subresourceRange = every_layer};
    BRUME_CREATE(device, error, CreateImageView, IMAGE_VIEW, &view, &made->view, row->name);
    return BRUME_OK;
}

BrumeResult brume_resources_create(const BrumeDevice *device, BrumeOwner owner,
                                   const BrumeSizes *sizes, BrumeResources *resources,
                                   BrumeError *error) {
    *resources = (BrumeResources){0};
    BrumeResult result = BRUME_OK;
    for (size_t id = 0; id < BRUME_RESOURCE_COUNT && result == BRUME_OK; id++) {
        BrumeResourceRow row = brume_resource_table[id];
        if (row.owner != owner)
            continue;
        VkExtent3D size = row.size_for ? row.size_for(sizes) : row.size;
        row.format = row.format ? row.format : sizes->output_format;
        result = row.type == SAMPLED ? create_image(device, &row, size, &resources->of[id], error)
                                     : create_buffer(device, &row, size, &resources->of[id], error);
    }
    return result;
}

void brume_resources_destroy(const BrumeDevice *device, BrumeResources *resources) {
    for (size_t id = 0; id < BRUME_RESOURCE_COUNT; id++) {
        const BrumeResource *resource = &resources->of[id];
        BRUME_DESTROY(device, DestroyImageView, resource->view);
        BRUME_DESTROY(device, DestroyImage, resource->image);
        BRUME_DESTROY(device, DestroyBufferView, resource->texels);
        BRUME_DESTROY(device, DestroyBuffer, resource->buffer);
        BRUME_DESTROY(device, FreeMemory, resource->memory);
    }
    *resources = (BrumeResources){0};
}

void brume_upload(const BrumeDevice *device, VkCommandBuffer commands, const BrumeResource *to,
                  size_t offset, const void *data, size_t size) {
    const size_t most = 65536; // in one vkCmdUpdateBuffer
    for (size_t done = 0; done < size; done += most)
        device->vk.CmdUpdateBuffer(commands, to->buffer, offset + done,
                                   size - done < most ? size - done : most,
                                   (const char *)data + done);
}

VkImageLayout brume_resource_layout(BrumeResourceId id) {
    return is_filled(&brume_resource_table[id]) ? VK_IMAGE_LAYOUT_GENERAL
                                                : VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL;
}

uint32_t brume_discard_images(const BrumeResources *resources, VkImageMemoryBarrier *barriers) {
    uint32_t count = 0;
    for (BrumeResourceId id = 0; id < BRUME_RESOURCE_COUNT; id++) {
        VkAccessFlags writes =
            is_filled(&brume_resource_table[id]) ? VK_ACCESS_SHADER_WRITE_BIT : 0;
        if (resources->of[id].image && !brume_resource_table[id].is_kept)
            barriers[count++] =
                (VkImageMemoryBarrier){VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                                       .srcAccessMask = writes,
                                       .dstAccessMask = VK_ACCESS_SHADER_READ_BIT | writes,
                                       .newLayout = brume_resource_layout(id),
                                       .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
                                       .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
                                       .image = resources->of[id].image,
                                       .subresourceRange = every_layer};
    }
    return count;
}
