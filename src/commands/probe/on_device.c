#include "commands/probe/on_device.h"

#include "gpu/commands.h"
#include "gpu/pipeline.h"
#include "render/renderer.h"

#include "spirv/fog_probe.h"
#include "spirv/fog_probe_shapes.h"

#include <string.h>

#define GROUP 64 // as in the shader
#define BATCH (1024 * GROUP)

typedef struct Prober {
    Gpu *gpu;
    BrumePass *pass;
    GpuBuffer segments, depths;
    GpuSets sets;
    VkDescriptorSet set;
    VkPipelineLayout layout;
    VkPipeline pipeline;
    GpuCommands commands;
} Prober;

static bool create(Prober *prober, const BrumeFrame *fog, Error *error) {
    Gpu *gpu = prober->gpu;
    BrumePassDesc desc = fog_pass_desc(gpu, VK_FORMAT_R32G32B32A32_SFLOAT, 1);
    for (size_t i = 0; i < fog->volume_count; i++)
        desc.voxel_volumes += fog->volumes[i].voxels != NULL;
    BrumeError cause;
    if (!fog_check(brume_pass_create(&desc, &prober->pass, &cause), &cause, error))
        return false;
    const VkDescriptorType storage[] = {VK_DESCRIPTOR_TYPE_STORAGE_BUFFER,
                                        VK_DESCRIPTOR_TYPE_STORAGE_BUFFER};
    const VkDeviceSize size = BATCH * sizeof(float[4]);
    if (!gpu_buffer_create(gpu, &prober->segments, "Probe segments", 2 * size,
                           VK_BUFFER_USAGE_STORAGE_BUFFER_BIT, GPU_MEMORY_UPLOAD, error) ||
        !gpu_buffer_create(gpu, &prober->depths, "Probe depths", size,
                           VK_BUFFER_USAGE_STORAGE_BUFFER_BIT, GPU_MEMORY_READBACK, error) ||
        !gpu_sets_create(gpu, &prober->sets, "Probe", storage, 2, VK_SHADER_STAGE_COMPUTE_BIT, 1,
                         error) ||
        !gpu_set_allocate(gpu, &prober->sets, "Probe", &prober->set, error))
        return false;
    gpu_set_write(gpu, &prober->sets, prober->set,
                  (GpuBinding[]){{&prober->segments}, {&prober->depths}});
    VkDescriptorSetLayout layouts[] = {brume_pass_surface_layout(prober->pass),
                                       prober->sets.layout};
    return gpu_layout_create(gpu, "Probe", layouts, 2, 0, 0, &prober->layout, error) &&
           gpu_commands_create(gpu, &prober->commands, "Probe", error);
}

static void destroy(Prober *prober) {
    Gpu *gpu = prober->gpu;
    gpu_commands_destroy(gpu, &prober->commands);
    vkDestroyPipeline(gpu->device, prober->pipeline, NULL);
    vkDestroyPipelineLayout(gpu->device, prober->layout, NULL);
    gpu_sets_destroy(gpu, &prober->sets);
    gpu_buffer_destroy(gpu, &prober->depths);
    gpu_buffer_destroy(gpu, &prober->segments);
    brume_pass_destroy(prober->pass);
}

// Each segment has an eye of its own, so the plane is applied here, in double.
static void encode(const BrumeLayer *layer, const double ends[6], float segment[4]) {
    double near = brume_depth(layer, ends), far = brume_depth(layer, ends + 3);
    double length = hypot(hypot(ends[3] - ends[0], ends[4] - ends[1]), ends[5] - ends[2]);
    if (layer->start > 0 && layer->start < length)
        near += (far - near) * (layer->start / length);
    const double values[4] = {near, far, fmax(length - layer->start, 0), 0};
    for (int i = 0; i < 4; i++)
        segment[i] = (float)clamp(values[i], -1e15, 1e15);
}

static bool bind_fog(Prober *prober, const BrumeFrame *frame, GpuShader shader, Error *error) {
    VkCommandBuffer commands = prober->commands.buffer;
    BrumeSurfaceBinding binding = {sizeof binding};
    BrumeError cause;
    if (!fog_check(brume_pass_update(prober->pass, commands, frame, &cause), &cause, error) ||
        !fog_check(brume_pass_surface_binding(prober->pass, 0, &binding, &cause), &cause, error))
        return false;
    GpuConstants constants = {0};
    fog_add_constants(&constants, binding.constants);
    vkDestroyPipeline(prober->gpu->device, prober->pipeline, NULL);
    prober->pipeline = VK_NULL_HANDLE;
    if (!gpu_compute_pipeline(prober->gpu, "Probe", shader, prober->layout, &constants,
                              &prober->pipeline, error))
        return false;
    VkDescriptorSet sets[] = {binding.set, prober->set};
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, prober->pipeline);
    vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_COMPUTE, prober->layout, 0, 2, sets, 0,
                            NULL);
    return true;
}

// Runs a shader on the segments that have been written, and adds what it finds.
static bool add_depths(Prober *prober, const BrumeFrame *frame, GpuShader shader, size_t count,
                       double *optical_depths, Error *error) {
    Gpu *gpu = prober->gpu;
    if (!gpu_commands_begin(gpu, &prober->commands, error) ||
        !bind_fog(prober, frame, shader, error))
        return false;
    VkCommandBuffer commands = prober->commands.buffer;
    gpu_buffer_use(commands, &prober->depths, GPU_USE_STORAGE);
    vkCmdDispatch(commands, (uint32_t)(count + GROUP - 1) / GROUP, 1, 1);
    gpu_buffer_use(commands, &prober->depths, GPU_USE_HOST_READ);
    if (!gpu_commands_finish(gpu, &prober->commands, error) ||
        !gpu_buffer_invalidate(gpu, &prober->depths, error))
        return false;
    const float *depths = prober->depths.allocation.mapped;
    for (size_t i = 0; i < count; i++)
        for (size_t c = 0; c < 3; c++)
            optical_depths[3 * i + c] += depths[4 * i + c];
    return true;
}

static bool add_layer(Prober *prober, const BrumeLayer *layer, const double *segments, size_t count,
                      double *optical_depths, Error *error) {
    float *mapped = prober->segments.allocation.mapped;
    for (size_t i = 0; i < count; i++)
        encode(layer, segments + 6 * i, mapped + 4 * i);
    const BrumeFrame frame = {sizeof frame, .layers = layer, .layer_count = 1};
    return add_depths(prober, &frame, GPU_SHADER(fog_probe_spirv), count, optical_depths, error);
}

// Wisps and volumes need positions, which are floats from the first segment's start.
static bool add_shapes(Prober *prober, const BrumeFrame *fog, const double *segments, size_t count,
                       double *optical_depths, Error *error) {
    const BrumeFrame frame = {sizeof frame,
                              .layers = fog->layers,
                              .layer_count = fog->layer_count,
                              .eye = {segments[0], segments[1], segments[2]},
                              .ortho_direction = {0, 0, 1},
                              .pinned_features = BRUME_FEATURE_VOLUMES,
                              .quality = BRUME_QUALITY_HIGH,
                              .volumes = fog->volumes,
                              .volume_count = fog->volume_count,
                              .time = fog->time,
                              .land = fog->land,
                              .maps = fog->maps};
    float *mapped = prober->segments.allocation.mapped;
    memset(mapped, 0, (count + GROUP - 1) / GROUP * GROUP * sizeof(float[8]));
    for (size_t i = 0; i < count; i++) {
        const double *ends = segments + 6 * i;
        Vec3 offset = vec3(ends[3] - ends[0], ends[4] - ends[1], ends[5] - ends[2]);
        for (size_t c = 0; c < 3; c++)
            mapped[8 * i + c] = (float)clamp(ends[c] - frame.eye[c], -1e14, 1e14);
        vec3_to_floats(vec3_unit(offset), mapped + 8 * i + 4);
        mapped[8 * i + 7] = (float)fmin(vec3_length(offset), 1e15);
    }
    return add_depths(prober, &frame, GPU_SHADER(fog_probe_shapes_spirv), count, optical_depths,
                      error);
}

static bool add_batch(Prober *prober, const BrumeFrame *fog, const double *segments, size_t count,
                      double *optical_depths, Error *error) {
    bool ok = true, has_shapes = fog->volume_count > 0;
    for (size_t i = 0; i < fog->layer_count; i++)
        has_shapes |= fog->layers[i].model != BRUME_MODEL_OFF &&
                      (fog->layers[i].wisps.height > 0 || fog->layers[i].follow > 0);
    if (has_shapes)
        return add_shapes(prober, fog, segments, count, optical_depths, error);
    for (size_t i = 0; i < fog->layer_count && ok; i++)
        ok = fog->layers[i].model == BRUME_MODEL_OFF ||
             add_layer(prober, &fog->layers[i], segments, count, optical_depths, error);
    return ok;
}

bool fog_probe(Gpu *gpu, const BrumeFrame *fog, const double *segments, size_t count,
               double *optical_depths, Error *error) {
    memset(optical_depths, 0, 3 * count * sizeof *optical_depths);
    Prober prober = {gpu};
    bool ok = create(&prober, fog, error);
    for (size_t first = 0; first < count && ok; first += BATCH)
        ok = add_batch(&prober, fog, segments + 6 * first,
                       count - first < BATCH ? count - first : BATCH, optical_depths + 3 * first,
                       error);
    destroy(&prober);
    return ok;
}
