#include "render/pipelines.h"

#include "base/memory.h"
#include "render/bindings.h"
#include "render/fog_library.h"
#include "render/meshes.h"
#include "render/slot.h"
#include "render/targets.h"

#include "spirv/blended_frag.h"
#include "spirv/bulb_frag.h"
#include "spirv/caster_frag.h"
#include "spirv/caster_tint_frag.h"
#include "spirv/gbuffer_emission_frag.h"
#include "spirv/gbuffer_frag.h"
#include "spirv/glowing_frag.h"
#include "spirv/glowing_position_frag.h"
#include "spirv/inspect_frag.h"
#include "spirv/lighting_frag.h"
#include "spirv/mesh_vert.h"
#include "spirv/occluder_frag.h"
#include "spirv/plane_frag.h"
#include "spirv/screen_vert.h"
#include "spirv/sky_frag.h"
#include "spirv/sky_join_frag.h"
#include "spirv/sky_parts_frag.h"
#include "spirv/sky_smooth_frag.h"
#include "spirv/tonemap_frag.h"

#include <stdlib.h>
#include <string.h>

static bool is_software(const Drawing *d) {
    return d->gpu->properties.deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU;
}

// Depth is reversed for the camera, so nearer is greater and the sky is 0.
static GpuGraphicsDesc describe(const Drawing *d, const PipelineKey *key) {
    const Targets *targets = d->targets;
    const VkFormat light = targets->light_format, depth = targets->depth_format;
    const VkFormat position = target_format(targets, TARGET_POSITION);
    const VkFormat lit = target_format(targets, TARGET_LIT);
    const VkFormat cells = target_format(targets, TARGET_SKY_CELLS);
    const bool emits = key->features & HAS_EMISSION;
    switch (key->program) {
    case PROGRAM_SHADOW:
    case PROGRAM_SKY_SHADOW:
        return (GpuGraphicsDesc){.name = "shadow",
                                 .fragment =
                                     key->features ? GPU_SHADER(caster_frag_spirv) : (GpuShader){0},
                                 .depth = key->program == PROGRAM_SHADOW ? depth : SKY_MAP_FORMAT,
                                 .depth_test = VK_COMPARE_OP_LESS,
                                 .depth_write = true,
                                 .slope_bias = key->program == PROGRAM_SHADOW};
    case PROGRAM_TINT:
        return (GpuGraphicsDesc){.name = "tint",
                                 .fragment = GPU_SHADER(caster_tint_frag_spirv),
                                 .targets = {TINT_FORMAT},
                                 .depth = depth,
                                 .depth_test = VK_COMPARE_OP_LESS,
                                 .blend = GPU_BLEND_MULTIPLY};
    case PROGRAM_OCCLUDERS:
        return (GpuGraphicsDesc){.name = "occluders",
                                 .fragment = is_software(d) ? GPU_SHADER(occluder_frag_spirv)
                                                            : (GpuShader){0},
                                 .depth = depth,
                                 .depth_test = VK_COMPARE_OP_GREATER,
                                 .depth_write = true};
    case PROGRAM_GBUFFER:
        return (GpuGraphicsDesc){
            .name = "G-buffer",
            .fragment =
                emits ? GPU_SHADER(gbuffer_emission_frag_spirv) : GPU_SHADER(gbuffer_frag_spirv),
            .targets = {position, target_format(targets, TARGET_NORMAL),
                        target_format(targets, TARGET_BASE_COLOR),
                        emits ? target_format(targets, TARGET_EMISSION) : VK_FORMAT_UNDEFINED},
            .depth = depth,
            .depth_test = VK_COMPARE_OP_GREATER_OR_EQUAL,
            .depth_write = true};
    case PROGRAM_SKY:
        return (GpuGraphicsDesc){.name = "sky",
                                 .fragment = GPU_SHADER(sky_frag_spirv),
                                 .targets = {position, lit},
                                 .depth = depth,
                                 .depth_test = VK_COMPARE_OP_EQUAL};
    case PROGRAM_SKY_PARTS:
        return (GpuGraphicsDesc){.name = "sky's parts",
                                 .fragment = GPU_SHADER(sky_parts_frag_spirv),
                                 .targets = {cells}};
    case PROGRAM_SKY_JOIN:
        return (GpuGraphicsDesc){
            .name = "sky's join", .fragment = GPU_SHADER(sky_join_frag_spirv), .targets = {cells}};
    case PROGRAM_SKY_SMOOTH:
        return (GpuGraphicsDesc){.name = "sky's blur",
                                 .fragment = GPU_SHADER(sky_smooth_frag_spirv),
                                 .targets = {cells}};
    case PROGRAM_LIGHTING:
        return (GpuGraphicsDesc){.name = "lighting",
                                 .fragment = GPU_SHADER(lighting_frag_spirv),
                                 .targets = {lit},
                                 .depth = depth,
                                 .depth_test = VK_COMPARE_OP_LESS};
    case PROGRAM_BLENDED:
        return (GpuGraphicsDesc){.name = "blended",
                                 .fragment = GPU_SHADER(blended_frag_spirv),
                                 .targets = {light},
                                 .depth = depth,
                                 .depth_test = VK_COMPARE_OP_GREATER_OR_EQUAL,
                                 .blend = key->features & DRAWS_TINT    ? GPU_BLEND_MULTIPLY
                                          : key->features & DRAWS_GLASS ? GPU_BLEND_ADD
                                                                        : GPU_BLEND_PREMULTIPLIED};
    case PROGRAM_GLOWING:
    case PROGRAM_GLOWING_POSITION: {
        const bool is_light = key->program == PROGRAM_GLOWING;
        return (GpuGraphicsDesc){.name = "glowing",
                                 .fragment = is_light ? GPU_SHADER(glowing_frag_spirv)
                                                      : GPU_SHADER(glowing_position_frag_spirv),
                                 .targets = {is_light ? lit : position},
                                 .depth = depth,
                                 .depth_test = VK_COMPARE_OP_GREATER_OR_EQUAL,
                                 .blend = is_light ? GPU_BLEND_PREMULTIPLIED : GPU_BLEND_NONE};
    }
    case PROGRAM_BULB:
        return (GpuGraphicsDesc){.name = "bulb",
                                 .fragment = GPU_SHADER(bulb_frag_spirv),
                                 .targets = {position, lit},
                                 .depth = depth,
                                 .depth_test = VK_COMPARE_OP_GREATER,
                                 .depth_write = true};
    case PROGRAM_PLANE:
        return (GpuGraphicsDesc){.name = "plane",
                                 .fragment = GPU_SHADER(plane_frag_spirv),
                                 .targets = {light},
                                 .blend = GPU_BLEND_ALPHA};
    case PROGRAM_INSPECT:
        return (GpuGraphicsDesc){
            .name = "inspect", .fragment = GPU_SHADER(inspect_frag_spirv), .targets = {light}};
    case PROGRAM_TONE_MAP:
        break;
    }
    return (GpuGraphicsDesc){
        .name = "tone map", .fragment = GPU_SHADER(tonemap_frag_spirv), .targets = {key->format}};
}

// The fog's shaders hold every feature, and a pipeline uses few.
static bool build_pruned(const Drawing *d, GpuGraphicsDesc desc, VkPipeline *pipeline,
                         Error *error) {
    uint32_t *words = memory_new(desc.fragment.size, 1, error);
    if (!words)
        return false;
    desc.fragment.words = memcpy(words, desc.fragment.words, desc.fragment.size);
    GpuSpecialisation storage;
    const VkSpecializationInfo *constants = gpu_specialise(&storage, &desc.constants);
    BrumeError cause;
    bool ok = fog_check(brume_prune_shader(words, &desc.fragment.size, constants, &cause), &cause,
                        error) &&
              gpu_graphics_pipeline(d->gpu, &desc, pipeline, error);
    free(words);
    return ok;
}

static bool build(const Drawing *d, const PipelineKey *key, VkPipeline *pipeline, Error *error) {
    GpuGraphicsDesc desc = describe(d, key);
    Program program = key->program;
    bool filters = program == PROGRAM_INSPECT || program == PROGRAM_TONE_MAP;
    desc.layout = filters ? d->bindings->filter_layout : d->bindings->scene_layout;
    desc.vertex = GPU_SHADER(screen_vert_spirv);
    desc.topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST;
    VertexInput input;
    if (program <= PROGRAM_BLENDED) {
        desc.vertex = GPU_SHADER(mesh_vert_spirv);
        desc.vertex_input = meshes_vertex_input(&input, key->features);
        desc.dynamic_faces = true;
        if (key->features & (IS_LINES | IS_POINTS))
            desc.topology = key->features & IS_LINES ? VK_PRIMITIVE_TOPOLOGY_LINE_LIST
                                                     : VK_PRIMITIVE_TOPOLOGY_POINT_LIST;
    }
    gpu_constants_add(&desc.constants, 0, key->features);
    gpu_constants_add(&desc.constants, ID_IS_SOFTWARE, is_software(d));
    if (program != PROGRAM_SKY_PARTS && program != PROGRAM_LIGHTING && program != PROGRAM_BLENDED)
        return gpu_graphics_pipeline(d->gpu, &desc, pipeline, error);
    fog_add_constants(&desc.constants, key->fog);
    return build_pruned(d, desc, pipeline, error);
}

bool pipeline_bind(Drawing *d, const PipelineKey *key, Error *error) {
    Pipelines *all = d->pipelines;
    size_t i = 0;
    while (i < all->count && memcmp(&all->graphics[i].key, key, sizeof *key) != 0)
        i++;
    if (i == all->count) {
        CachedPipeline *grown =
            memory_grow(all->graphics, &all->capacity, i + 1, sizeof *grown, error);
        if (!grown)
            return false;
        all->graphics = grown;
        if (!build(d, key, &grown[i].pipeline, error))
            return false;
        grown[all->count++].key = *key;
    }
    if (d->bound != all->graphics[i].pipeline)
        vkCmdBindPipeline(d->commands, VK_PIPELINE_BIND_POINT_GRAPHICS, all->graphics[i].pipeline);
    d->bound = all->graphics[i].pipeline;
    return true;
}

PipelineKey bind_side(const Drawing *d, Program program, const Side *side) {
    const BrumeSurfaceBinding *fog = program == PROGRAM_BLENDED ? &side->binding : &side->lighting;
    PipelineKey key = {.program = program, .features = d->features};
    memcpy(key.fog, fog->constants, sizeof key.fog);
    bind_scene_set(d, SET_FRAME, d->slot->frame_set);
    bind_scene_set(d, SET_FOG, fog->set);
    vkCmdSetScissor(d->commands, 0, 1, &side->area);
    return key;
}

bool draw_screen(Drawing *d, const PipelineKey *key, Error *error) {
    if (!pipeline_bind(d, key, error))
        return false;
    vkCmdDraw(d->commands, 3, 1, 0, 0);
    return true;
}

void pipelines_destroy(Gpu *gpu, Pipelines *pipelines) {
    for (size_t i = 0; i < pipelines->count; i++)
        vkDestroyPipeline(gpu->device, pipelines->graphics[i].pipeline, NULL);
    free(pipelines->graphics);
    vkDestroyPipeline(gpu->device, pipelines->accumulate, NULL);
}
