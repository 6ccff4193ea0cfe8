#include "fog_pass/update.h"

#include "fog/diffuse/shapes.h"
#include "fog/pack.h"
#include "fog/table.h"
#include "fog_pass/cubes.h"
#include "fog_pass/glow.h"
#include "fog_pass/grid.h"
#include "fog_pass/maps.h"
#include "fog_pass/output_format.h"

#include <string.h>

_Static_assert(BRUME_FIRST_CONSTANT_ID == BRUME_ID_MODEL_0 &&
                   BRUME_CONSTANT_COUNT == BRUME_ID_EXTRAS - BRUME_ID_MODEL_0 + 1 &&
                   BRUME_CONSTANT_COUNT == sizeof(BrumeConstants) / sizeof(uint32_t),
               "the public header and the shaders disagree");

BrumeResult brume_read_update(BrumePass *pass, const BrumeFrame *frame, BrumeUpdate *update,
                              BrumeError *error) {
    *update = (BrumeUpdate){0};
    BrumeResult result = brume_check_struct(frame, "frame", error);
    if (result != BRUME_OK)
        return result;
    const BrumeShadows *shadows = &update->shadows;
    if ((result = brume_check_slot_exists(pass, frame->slot, error)) != BRUME_OK ||
        (result = brume_read_shadows(frame, &update->shadows, error)) != BRUME_OK)
        return result;
    result =
        brume_pack_frame(frame, shadows->sun.cascade_count, &update->packed, &pass->records, error);
    if (result == BRUME_OK)
        result = brume_pack_shadows(shadows, &update->packed, &pass->records, error);
    if (result == BRUME_OK)
        result = brume_read_maps(frame, &pass->sizes, &update->packed, &pass->records,
                                 &update->maps, error);
    if (result == BRUME_OK)
        result =
            brume_read_problem(frame, &update->packed, &pass->records, &update->problem, error);
    if (!pass->sizes.spreads)
        update->packed.extras &= ~(uint32_t)BRUME_EXTRA_HALOS;
    if (!pass->sizes.largest.width)
        update->packed.features &= ~(uint32_t)(BRUME_FEATURE_TILES | BRUME_FEATURE_GRID);
    update->packed.data.brightest = brume_largest_light(pass->pipelines.output_format);
    return result;
}

static void upload_frame(const BrumePass *pass, VkCommandBuffer commands, BrumeSlot *slot,
                         const BrumeShadows *shadows) {
    const BrumePacked *frame = &slot->frame;
    const BrumeResource *to = slot->resources.of;
    const BrumeUniforms uniforms = {frame->data, slot->halos, shadows->data};
    brume_upload(&pass->device, commands, &to[BRUME_FRAME_DATA], 0, &uniforms, sizeof uniforms);
    // Until a record lays the grid, shaders find no slices.
    const BrumeGridLayout grid = {.tiles_across = (int)brume_most_tiles(pass->sizes.largest).width};
    brume_upload(&pass->device, commands, &to[BRUME_GRID_LAYOUT], 0, &grid, sizeof grid);

    const BrumeRecords *records = &pass->records;
    const size_t lamps = (size_t)frame->data.lamp_count * sizeof *records->lamps;
    const size_t volumes = (size_t)frame->data.volume_count * sizeof *records->volumes;
    brume_upload(&pass->device, commands, &to[BRUME_RECORDS], 0, records->lamps, lamps);
    brume_upload(&pass->device, commands, &to[BRUME_RECORDS], lamps, records->volumes, volumes);
    brume_upload(&pass->device, commands, &to[BRUME_RECORDS], lamps + volumes, records->maps,
                 shadows->lamps.map_count * sizeof *records->maps);
    for (size_t i = 0; i < frame->phase_count; i++)
        brume_upload(&pass->device, commands, &to[BRUME_RECORDS],
                     (BRUME_PHASES_AT + i * BRUME_PHASE_TEXELS) * sizeof(BrumeVec4),
                     records->phases[i].texels, sizeof records->phases[i].texels);
    for (size_t i = 0; i < BRUME_MAX_LAYERS; i++) {
        const BrumeTable *table = frame->tables[i];
        if (table && table->hash != slot->table_hashes[i]) {
            brume_upload(&pass->device, commands, &to[BRUME_TABLE_DATA], i * sizeof table->cells,
                         table->cells, sizeof table->cells);
            slot->table_hashes[i] = table->hash;
        }
    }
}

static void record_barrier(const BrumePass *pass, VkCommandBuffer commands, const BrumeSlot *slot) {
    VkMemoryBarrier uploads = {
        VK_STRUCTURE_TYPE_MEMORY_BARRIER, .srcAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
        .dstAccessMask = VK_ACCESS_UNIFORM_READ_BIT | VK_ACCESS_SHADER_READ_BIT};
    VkImageMemoryBarrier images[BRUME_RESOURCE_COUNT];
    uint32_t count = brume_discard_images(&slot->resources, images);
    count += brume_discard_images(&pass->own, images + count);
    pass->device.vk.CmdPipelineBarrier(
        commands, VK_PIPELINE_STAGE_TRANSFER_BIT | pass->device.reading_stages,
        pass->device.reading_stages, 0, 1, &uploads, 0, NULL, count, images);
}

// A map that the shaders will not read need not be in its layout, so it is not bound.
static void bind_maps(const BrumePass *pass, const BrumeSlot *slot, const BrumeUpdate *update) {
    const BrumeShadows *shadows = &update->shadows;
    const uint32_t features = slot->frame.features, extras = slot->frame.extras;
    const struct {
        BrumeResourceId id;
        uint32_t feature;
        VkImageView view;
        VkImageLayout layout;
    } maps[] = {
        {BRUME_SHADOW_MAP, features & BRUME_FEATURE_SHAFTS, shadows->sun.view, shadows->sun.layout},
        {BRUME_SHADOW_MAP_2D, features & BRUME_FEATURE_SHAFTS, shadows->sun.view_2d,
         shadows->sun.layout},
        {BRUME_SUN_TINT, features & BRUME_FEATURE_SUN_TINT, shadows->sun.tint,
         shadows->sun.tint_layout},
        {BRUME_LAMP_MAPS, features & BRUME_FEATURE_LAMP_SHADOWS, shadows->lamps.view,
         shadows->lamps.layout},
        {BRUME_SKY_DEPTHS, features & BRUME_FEATURE_SKY_SHADOWS, shadows->sky.view,
         shadows->sky.layout},
        {BRUME_LAND_MAP, extras & BRUME_EXTRA_LAND, update->maps.land, update->maps.layout},
        {BRUME_VOXEL_MAP, extras & BRUME_EXTRA_VOXELS, update->maps.voxels, update->maps.layout},
    };
    for (size_t i = 0; i < BRUME_COUNT_OF(maps); i++) {
        bool is_read = maps[i].view && maps[i].feature;
        brume_set_write_image(&pass->device, slot->frame_set, maps[i].id,
                              is_read ? maps[i].view : slot->resources.of[maps[i].id].view,
                              is_read && maps[i].layout ? maps[i].layout
                                                        : brume_resource_layout(maps[i].id));
    }
}

BrumeResult brume_pass_update(BrumePass *pass, VkCommandBuffer commands, const BrumeFrame *frame,
                              BrumeError *error) {
    if (!commands)
        return brume_refuse(error, "commands is null");
    BrumeUpdate update;
    BrumeResult result = brume_read_update(pass, frame, &update, error);
    if (result != BRUME_OK)
        return result;

    BrumeSlot *slot = &pass->slots[frame->slot];
    slot->frame = update.packed;
    slot->is_updated = true;
    slot->image_sets_used = 0;
    slot->kept = (VkRect2D){0};
    pass->culled = (BrumeCulled){0};
    if (frame->upload_tables) {
        memset(slot->table_hashes, 0, sizeof slot->table_hashes);
        memset(&slot->cubes, 0, sizeof slot->cubes);
    }
    const bool is_solved = slot->cubes.diffuse_hash == update.problem.hash;
    brume_light_frame(&pass->solver, &update.problem, is_solved ? &slot->diffuse : NULL, frame,
                      &slot->frame, pass->records.volumes);
    bind_maps(pass, slot, &update);
    brume_begin_glow(pass, commands, slot, frame, &update.problem);
    upload_frame(pass, commands, slot, &update.shadows);
    brume_update_cubes(pass, commands, slot, frame, &update.problem);
    record_barrier(pass, commands, slot);
    return BRUME_OK;
}

VkDescriptorSetLayout brume_pass_surface_layout(const BrumePass *pass) {
    return pass ? pass->descriptors.layouts[BRUME_SET_FRAME] : VK_NULL_HANDLE;
}

static BrumeResult binding_for(const BrumePass *pass, uint32_t slot, unsigned uses,
                               BrumeSurfaceBinding *binding, BrumeError *error) {
    BrumeResult result = brume_check_struct(binding, "binding", error);
    if (result != BRUME_OK || (result = brume_check_slot(pass, slot, error)) != BRUME_OK)
        return result;
    BrumeConstants constants = brume_constants(&pass->slots[slot].frame, uses);
    constants.is_software = pass->device.is_cpu;
    binding->set = pass->slots[slot].frame_set;
    binding->features = constants.features;
    memcpy(binding->constants, &constants, sizeof constants);
    return BRUME_OK;
}

BrumeResult brume_pass_surface_binding(const BrumePass *pass, uint32_t slot,
                                       BrumeSurfaceBinding *binding, BrumeError *error) {
    return binding_for(pass, slot, BRUME_USE_FOG | BRUME_USE_LIGHTING, binding, error);
}

BrumeResult brume_pass_lighting_binding(const BrumePass *pass, uint32_t slot,
                                        BrumeSurfaceBinding *binding, BrumeError *error) {
    return binding_for(pass, slot, BRUME_USE_LIGHTING, binding, error);
}
