#include "render/fog_library.h"

#include "render/projection.h"

BrumePassDesc fog_pass_desc(const Gpu *gpu, VkFormat output_format, uint32_t slot_count) {
    BrumePassDesc desc = {.struct_size = sizeof desc,
                          .device = gpu->device,
                          .get_device_proc_addr = vkGetDeviceProcAddr,
                          .properties = &gpu->properties,
                          .memory_properties = &gpu->memory,
                          .output_format = output_format,
                          .slot_count = slot_count,
                          .pipeline_cache = gpu->pipeline_cache};
    if (gpu->has_debug_utils) {
        desc.set_object_name = vkSetDebugUtilsObjectNameEXT;
        desc.begin_label = vkCmdBeginDebugUtilsLabelEXT;
        desc.end_label = vkCmdEndDebugUtilsLabelEXT;
    }
    return desc;
}

bool fog_check(BrumeResult result, const BrumeError *cause, Error *error) {
    if (result == BRUME_ERROR_VULKAN && !gpu_check(cause->vulkan_result, "run the fog pass", error))
        return false;
    return result == BRUME_OK || fail(error, "the fog pass: %s", cause->message);
}

BrumeFrame fog_frame(const Frame *frame, const Fog *fog) {
    BrumeFrame made = {.struct_size = sizeof made,
                       .layers = fog->layers,
                       .layer_count = fog->layer_count,
                       .volumes = fog->volumes,
                       .volume_count = fog->volume_count,
                       .time = frame->time,
                       .sky_distance = frame->sky.distance,
                       .lamps = frame->lamps,
                       .lamp_count = frame->lamp_count,
                       .shaft_samples = frame->shaft_samples,
                       .lamp_samples = frame->lamp_samples,
                       .quality = frame->fog_quality,
                       .glow = fog->glow,
                       .land = frame->land,
                       .maps = frame->maps,
                       .sky_shade = frame->sky.shadows,
                       .follow_smoothing = fog->follow_smoothing};
    vec3_to_doubles(frame->camera.eye, made.eye);
    if (frame->camera.ortho_height > 0)
        vec3_to_doubles(camera_axes(&frame->camera).forward, made.ortho_direction);
    vec3_to_doubles(frame->sun.direction, made.sun_direction);
    vec3_to_doubles(frame->sun.irradiance, made.sun_irradiance);
    return made;
}

void fog_add_constants(GpuConstants *to, const uint32_t constants[BRUME_CONSTANT_COUNT]) {
    for (uint32_t i = 0; i < BRUME_CONSTANT_COUNT; i++)
        gpu_constants_add(to, BRUME_FIRST_CONSTANT_ID + i, constants[i]);
}

bool fog_pass_fits(BrumePassDesc *desc, const Frame *frame) {
    uint32_t voxel_volumes = 0;
    for (size_t i = 0; i < frame->fog.volume_count; i++)
        voxel_volumes += frame->fog.volumes[i].voxels != NULL;
    const bool fits = (desc->spreads || !frame->fog.glow) && voxel_volumes <= desc->voxel_volumes;
    desc->spreads |= frame->fog.glow;
    desc->voxel_volumes = voxel_volumes > desc->voxel_volumes ? voxel_volumes : desc->voxel_volumes;
    return fits;
}

void fog_set_projection(BrumeImages *images, const Projection *projection) {
    const Row rows[4] = {projection->x, projection->y, projection->z, projection->w};
    for (int row = 0; row < 4; row++) {
        float values[4];
        row_to_floats(rows[row], values);
        for (int column = 0; column < 4; column++) {
            images->projection[4 * column + row] = values[column];
            images->view[4 * column + row] = (float)(row == column);
        }
    }
}
