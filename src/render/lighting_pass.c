#include "render/lighting_pass.h"

#include "render/bindings.h"
#include "render/pipelines.h"
#include "render/screen_area.h"
#include "render/shadow_pass.h"
#include "render/slot.h"
#include "render/targets.h"

static void begin(const Drawing *d, VkImageView first, VkImageView second) {
    gpu_begin_rendering(d->commands,
                        &(GpuRendering){.size = d->targets->size,
                                        .targets = {first, second},
                                        .depth = target(d->targets, TARGET_DEPTH)->view,
                                        .depth_use = GPU_DEPTH_TEST});
}

bool sky_pass(Drawing *d, Error *error) {
    const Sky *sky = &d->frame->sky;
    PipelineKey key = {PROGRAM_SKY,
                       d->features & (IS_ORTHOGRAPHIC | HAS_PANORAMA | HAS_WIDE_LIGHT)};
    key.features |= (sky->sun_glow > 0 && d->features & HAS_SUN ? HAS_SUN_GLOW : 0) |
                    (sky->clouds > 0 ? HAS_CLOUDS : 0);
    begin(d, target(d->targets, TARGET_POSITION)->view, target(d->targets, TARGET_LIT)->view);
    bind_scene_set(d, SET_FRAME, d->slot->frame_set);
    bool ok = draw_screen(d, &key, error);
    vkCmdEndRendering(d->commands);
    return ok;
}

static bool light_area(Drawing *d, const PipelineKey *key, VkRect2D area, Error *error) {
    if (area_is_empty(area))
        return true;
    vkCmdSetScissor(d->commands, 0, 1, &area);
    return draw_screen(d, key, error);
}

// One pane of glass should not make every pixel read the tint.
static bool light_side(Drawing *d, const Side *side, VkRect2D tinted, Error *error) {
    PipelineKey key = bind_side(d, PROGRAM_LIGHTING, side);
    VkRect2D rest[4];
    tinted = area_shared(tinted, side->area);
    areas_beside(side->area, tinted, rest);
    bool ok = light_area(d, &key, tinted, error);
    key.features &= ~(uint32_t)HAS_SUN_TINT;
    for (int i = 0; ok && i < 4; i++)
        ok = light_area(d, &key, rest[i], error);
    return ok;
}

bool lighting_pass(Drawing *d, Error *error) {
    const VkRect2D tinted = tinted_area(d);
    begin(d, target(d->targets, TARGET_LIT)->view, VK_NULL_HANDLE);
    bool ok = true;
    for (uint32_t side = 0; ok && side < d->side_count; side++)
        ok = light_side(d, &d->sides[side], tinted, error);
    vkCmdEndRendering(d->commands);
    return ok;
}
