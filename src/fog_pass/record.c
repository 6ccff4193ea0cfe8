// Running the table of dispatches. All that can fail comes first, so a failure records nothing.
#include "fog_pass/glow.h"
#include "fog_pass/grid.h"
#include "fog_pass/images.h"
#include "fog_pass/rect.h"
#include "fog_pass/unproject.h"
#include "fog_pass/update.h"

#include <string.h>

typedef struct Step {
    BrumeDispatchId id;
    BrumeLaunch launch;
    int surface;
    VkPipeline pipeline;
} Step;

typedef struct Steps {
    Step items[2 * BRUME_DISPATCH_COUNT + BRUME_GLOW_LEVELS];
    size_t count;
} Steps;

// Whether the fog goes to BRUME_KEPT, for a draw or a resolve.
static bool keeps(const BrumeJob *job) {
    return !job->halos && (job->samples > 1 || !job->images->output);
}

static uint32_t encoding_of(const BrumePass *pass, const BrumeJob *job) {
    if (!pass->holds_srgb)
        return BRUME_LINEAR_LIGHT;
    if (job->halos || job->images->output)
        return BRUME_SRGB;
    return job->images->color ? BRUME_SRGB_DRAWN : BRUME_SRGB_DRAWN_BLIND;
}

static BrumeResult plan_round(BrumePass *pass, const BrumeJob *job, int surface, Steps *steps,
                              BrumeError *error) {
    BrumeVariant variant = {.from_depth = job->images->depth != VK_NULL_HANDLE,
                            .writes_parts = !job->halos && job->images->inscatter,
                            .samples = job->samples,
                            .keeps = keeps(job),
                            .encoding = encoding_of(pass, job),
                            .constants = brume_constants(job->frame, BRUME_USE_FOG)};
    variant.constants.features &= ~(uint32_t)BRUME_FEATURE_GRID; // the dispatch says that
    variant.constants.is_software = pass->device.is_cpu;
    BrumeResult result = BRUME_OK;
    for (BrumeDispatchId id = 0; id < BRUME_DISPATCH_COUNT && result == BRUME_OK; id++) {
        const BrumeDispatchRow *row = &brume_dispatch_table[id];
        BrumeLaunch launch = row->launch(job);
        if (launch.invocations.width == 0 ||
            !(row->rounds & (surface ? BRUME_NEAR_ROUND : BRUME_FAR_ROUND)))
            continue;
        Step *step = &steps->items[steps->count++];
        *step = (Step){id, launch, surface};
        variant.dispatch = id;
        variant.sampling = row->sampling;
        variant.group = launch.group;
        // Of the glow's dispatches, only two know of the fog.
        BrumeVariant own = variant;
        if (id == BRUME_DISPATCH_GLOW_MERGE || id == BRUME_DISPATCH_GLOW_NEAR ||
            id == BRUME_DISPATCH_GLOW_FINISH)
            own.constants = (BrumeConstants){.is_orthographic = own.constants.is_orthographic,
                                             .is_software = own.constants.is_software,
                                             .extras = own.constants.extras & BRUME_EXTRA_DROPLETS};
        result = brume_pipeline_for(&pass->device, &pass->pipelines, &own, &step->pipeline, error);
        for (int i = 0; i < launch.finer; i++) {
            Step *finer = &steps->items[steps->count++];
            *finer = finer[-1];
            finer->launch.level--;
            finer->launch.invocations.width *= 2;
            finer->launch.invocations.height *= 2;
        }
    }
    return result;
}

static BrumeResult plan_steps(BrumePass *pass, const BrumeJob *job, Steps *steps,
                              BrumeError *error) {
    steps->count = 0;
    BrumeResult result = plan_round(pass, job, 0, steps, error);
    return result == BRUME_OK && job->samples > 1 ? plan_round(pass, job, 1, steps, error) : result;
}

static BrumeResult fill_push(const BrumePass *pass, const BrumeJob *job, BrumePush *push,
                             BrumeError *error) {
    const BrumeFrameData *data = &job->frame->data;
    *push = (BrumePush){.density = data->layers[0].density,
                        .largest = data->brightest,
                        .left = job->images->viewport.offset.x,
                        .top = job->images->viewport.offset.y,
                        .kept_width = (int)pass->sizes.largest.width};
    memcpy(push->plane, data->layers[0].plane, sizeof push->plane);
    return job->images->depth || job->halos ? brume_unproject(job->images, job->frame, push, error)
                                            : BRUME_OK;
}

static void record_step(const BrumePass *pass, VkCommandBuffer commands, const BrumeJob *job,
                        const Step *step, VkDescriptorSet images, BrumePush push) {
    const BrumeFunctions *vk = &pass->device.vk;
    const VkRect2D area = brume_is_empty(step->launch.area) ? job->images->area : step->launch.area;
    const int pixels[] = {area.offset.x, area.offset.y, (int)brume_right(area) - 1,
                          (int)brume_bottom(area) - 1};
    memcpy(push.area, pixels, sizeof pixels);
    push.surface = step->surface;
    push.level = step->launch.level;
    if (job->samples > 1 && !brume_dispatch_table[step->id].reads_samples)
        images = pass->no_images;
    if (pass->begin_label) {
        BrumeLabel name = brume_dispatch_label(step->id, job->frame->named_model);
        VkDebugUtilsLabelEXT label = {VK_STRUCTURE_TYPE_DEBUG_UTILS_LABEL_EXT,
                                      .pLabelName = name.text};
        pass->begin_label(commands, &label);
    }
    VkPipelineLayout layout = pass->descriptors.pipeline_layout;
    const BrumeSlot *slot = &pass->slots[job->images->slot];
    const bool fills_halos = brume_dispatch_table[step->id].target == BRUME_HALOS;
    const VkDescriptorSet sets[] = {[BRUME_SET_FRAME] = slot->frame_set,
                                    [BRUME_SET_IMAGES] = images,
                                    [BRUME_SET_OWN] =
                                        fills_halos ? slot->halo_set : pass->own_sets[step->id]};
    vk->CmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, step->pipeline);
    vk->CmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_COMPUTE, layout, 0, BRUME_SET_COUNT,
                              sets, 0, NULL);
    vk->CmdPushConstants(commands, layout, VK_SHADER_STAGE_COMPUTE_BIT, 0, sizeof push, &push);
    VkExtent3D invocations = step->launch.invocations;
    if (step->launch.is_indirect)
        vk->CmdDispatchIndirect(commands, pass->own.of[BRUME_UNMATCHED].buffer, 0);
    else
        vk->CmdDispatch(commands, (invocations.width - 1) / step->launch.group.width + 1,
                        (invocations.height - 1) / step->launch.group.height + 1,
                        invocations.depth);
    if (pass->end_label)
        pass->end_label(commands);
    if (job->images->after_dispatch)
        job->images->after_dispatch(job->images->context, commands,
                                    brume_dispatch_table[step->id].name);
}

// Between any two uses of the pass's own resources, in this record or another.
static void record_barrier(const BrumePass *pass, VkCommandBuffer commands) {
    const VkPipelineStageFlags stages = pass->device.reading_stages |
                                        VK_PIPELINE_STAGE_TRANSFER_BIT |
                                        VK_PIPELINE_STAGE_DRAW_INDIRECT_BIT;
    const VkAccessFlags writes = VK_ACCESS_SHADER_WRITE_BIT | VK_ACCESS_TRANSFER_WRITE_BIT;
    VkMemoryBarrier barrier = {VK_STRUCTURE_TYPE_MEMORY_BARRIER, .srcAccessMask = writes,
                               .dstAccessMask = writes | VK_ACCESS_SHADER_READ_BIT |
                                                VK_ACCESS_UNIFORM_READ_BIT |
                                                VK_ACCESS_INDIRECT_COMMAND_READ_BIT};
    pass->device.vk.CmdPipelineBarrier(commands, stages, stages, 0, 1, &barrier, 0, NULL, 0, NULL);
}

static void record_layout(const BrumePass *pass, VkCommandBuffer commands, const BrumeJob *job) {
    const BrumeFunctions *vk = &pass->device.vk;
    const BrumeResources *slot = &pass->slots[job->images->slot].resources;
    const BrumeUnmatchedHead none = {{0}};
    record_barrier(pass, commands);
    if (job->halos) {
        vk->CmdUpdateBuffer(commands, slot->of[BRUME_FRAME_DATA].buffer,
                            offsetof(BrumeUniforms, halos), sizeof *job->halos, job->halos);
    } else {
        vk->CmdUpdateBuffer(commands, slot->of[BRUME_GRID_LAYOUT].buffer, 0, sizeof job->grid,
                            &job->grid);
        vk->CmdUpdateBuffer(commands, pass->own.of[BRUME_UNMATCHED].buffer, 0, sizeof none, &none);
        vk->CmdFillBuffer(commands, pass->own.of[BRUME_UNMATCHED].buffer,
                          sizeof none + sizeof(uint32_t) * (VkDeviceSize)job->grid.most_listed,
                          VK_WHOLE_SIZE, 0);
    }
    record_barrier(pass, commands);
}

// A job that can no longer fail.
typedef struct Plan {
    BrumeJob job;
    BrumePush push;
    Steps steps;
    VkDescriptorSet set;
} Plan;

static BrumeResult plan_job(BrumePass *pass, Plan *plan, BrumeError *error) {
    BrumeResult result = fill_push(pass, &plan->job, &plan->push, error);
    if (result != BRUME_OK ||
        (result = plan_steps(pass, &plan->job, &plan->steps, error)) != BRUME_OK)
        return result;
    return brume_image_set(pass, plan->job.images, &plan->set, error);
}

static void record_plan(BrumePass *pass, VkCommandBuffer commands, const Plan *plan) {
    const BrumeJob *job = &plan->job;
    const Step *steps = plan->steps.items;
    // Plain fog is one dispatch, and no barrier.
    bool uses_own = job->halos || job->culls || (job->fogs && (job->grid.stride > 1 || keeps(job)));
    for (size_t i = 0; i < plan->steps.count; i++) {
        // Each round starts with no unmatched pixels.
        if (uses_own && (i == 0 || steps[i].surface != steps[i - 1].surface))
            record_layout(pass, commands, job);
        record_step(pass, commands, job, &steps[i], plan->set, plan->push);
        if (uses_own)
            record_barrier(pass, commands);
    }
    if (job->halos)
        pass->slots[job->images->slot].halos = *job->halos;
}

// The job of spreading the light of some images, which it points into.
typedef struct Spread {
    BrumeImages images;
    BrumeHaloData halos;
    Plan plan;
} Spread;

static void lay_spread(const BrumePass *pass, const BrumePacked *frame, const BrumeImages *images,
                       Spread *spread) {
    spread->images = *images;
    spread->images.area = images->viewport;
    spread->halos = brume_lay_glow(pass->slots[images->slot].halos, images);
    spread->plan.job =
        (BrumeJob){&pass->device, frame, &spread->images, .samples = 1, .halos = &spread->halos};
}

static BrumeResult plan_spread(BrumePass *pass, const BrumeImages *images, Spread *spread,
                               BrumeError *error) {
    if (images->projection[0] == 0 && images->projection[1] == 0 && images->projection[2] == 0)
        return brume_refuse(error, "the glow needs projection and view");
    lay_spread(pass, &pass->slots[images->slot].frame, images, spread);
    return plan_job(pass, &spread->plan, error);
}

static BrumeCulled culled_by(const BrumeJob *job) {
    const BrumeImages *images = job->images;
    BrumeCulled culled = {images->depth ? images->depth : images->position, images->slot,
                          .viewport = images->viewport};
    memcpy(culled.tiles, job->grid.tiles, sizeof culled.tiles);
    return culled;
}

static bool covers(const BrumeCulled *a, const BrumeCulled *b) {
    return a->positions == b->positions && a->slot == b->slot &&
           memcmp(&a->viewport, &b->viewport, sizeof a->viewport) == 0 &&
           a->tiles[0] <= b->tiles[0] && a->tiles[1] <= b->tiles[1] && a->tiles[2] >= b->tiles[2] &&
           a->tiles[3] >= b->tiles[3];
}

static BrumeJob job_for(const BrumePass *pass, const BrumePacked *frame,
                        const BrumeImages *images) {
    return (BrumeJob){&pass->device,
                      frame,
                      images,
                      brume_grid_layout(frame, images, pass->sizes.largest),
                      .culls = frame->features & BRUME_FEATURE_TILES,
                      .fogs = true,
                      .samples = pass->sizes.samples};
}

// So that a draw can tell that its fog is gone.
static void note_kept(BrumePass *pass, const BrumeJob *job) {
    const BrumeImages *images = job->images;
    if (!(job->fogs ? keeps(job) : job->culls && job->samples > 1))
        return;
    for (uint32_t i = 0; i < pass->slot_count; i++)
        if (i != images->slot && brume_overlap(pass->slots[i].kept, images->viewport))
            pass->slots[i].kept = (VkRect2D){0};
    if (job->fogs)
        pass->slots[images->slot].kept = brume_around(pass->slots[images->slot].kept, images->area);
}

static BrumeResult record(BrumePass *pass, VkCommandBuffer commands, const BrumeImages *images,
                          bool fogs, BrumeError *error) {
    if (!commands)
        return brume_refuse(error, "commands is null");
    BrumeImages own;
    BrumeResult result = brume_read_images(pass, images, false, &own, error);
    if (result != BRUME_OK || (result = brume_check_slot(pass, own.slot, error)) != BRUME_OK)
        return result;
    if (!fogs)
        own.blended_area = (VkRect2D){0};
    BrumeJob job = job_for(pass, &pass->slots[own.slot].frame, &own);
    const BrumeCulled culled = culled_by(&job);
    job.fogs = fogs;
    job.culls = job.culls && !(fogs && covers(&pass->culled, &culled));
    const bool spreads =
        fogs && job.frame->extras & BRUME_EXTRA_HALOS && pass->slots[own.slot].halos.last[2] == 0;
    if (spreads && (job.samples > 1 || !own.color))
        return brume_refuse(error, "with several samples or no color, the glow needs "
                                   "brume_pass_spread before the record");
    Spread spread;
    Plan plan = {job};
    if ((spreads && (result = plan_spread(pass, &own, &spread, error)) != BRUME_OK) ||
        (result = plan_job(pass, &plan, error)) != BRUME_OK)
        return result;
    if (spreads)
        record_plan(pass, commands, &spread.plan);
    record_plan(pass, commands, &plan);
    note_kept(pass, &job);
    // Only a cull of the host's own promises that the positions stay as they are.
    if (job.culls)
        pass->culled = fogs ? (BrumeCulled){0} : culled;
    return BRUME_OK;
}

BrumeResult brume_pass_spread(BrumePass *pass, VkCommandBuffer commands, const BrumeImages *images,
                              BrumeError *error) {
    if (!commands)
        return brume_refuse(error, "commands is null");
    BrumeImages own;
    BrumeResult result = brume_read_images(pass, images, true, &own, error);
    if (result != BRUME_OK || (result = brume_check_slot(pass, own.slot, error)) != BRUME_OK ||
        !(pass->slots[own.slot].frame.extras & BRUME_EXTRA_HALOS))
        return result;
    Spread spread;
    if ((result = plan_spread(pass, &own, &spread, error)) == BRUME_OK)
        record_plan(pass, commands, &spread.plan);
    return result;
}

BrumeResult brume_pass_record(BrumePass *pass, VkCommandBuffer commands, const BrumeImages *images,
                              BrumeError *error) {
    return record(pass, commands, images, true, error);
}

BrumeResult brume_pass_cull(BrumePass *pass, VkCommandBuffer commands, const BrumeImages *images,
                            BrumeError *error) {
    return record(pass, commands, images, false, error);
}

BrumeResult brume_pass_draw(BrumePass *pass, VkCommandBuffer commands, const BrumeImages *images,
                            BrumeError *error) {
    if (!commands)
        return brume_refuse(error, "commands is null");
    if (!pass)
        return brume_refuse(error, "pass is NULL");
    if (!pass->sizes.draws)
        return brume_refuse(error, "the pass was given no render_pass or rendering to draw in");
    BrumeImages own;
    BrumeResult result = brume_read_images(pass, images, false, &own, error);
    if (result != BRUME_OK || (result = brume_check_slot(pass, own.slot, error)) != BRUME_OK)
        return result;
    const BrumeSlot *slot = &pass->slots[own.slot];
    if (!brume_contains(slot->kept, own.area))
        return brume_refuse(error,
                            "slot %u has no fog to draw there: record it first with no output, "
                            "and draw it before another slot's record overlaps it",
                            (unsigned)own.slot);
    const VkDebugUtilsLabelEXT label = {VK_STRUCTURE_TYPE_DEBUG_UTILS_LABEL_EXT,
                                        .pLabelName = "Fog: draw"};
    if (pass->begin_label)
        pass->begin_label(commands, &label);
    brume_draw_record(&pass->device, &pass->draw, commands, pass->own_sets[0], &pass->sizes,
                      own.area, slot->frame.features & BRUME_FEATURE_TINT || pass->holds_srgb);
    if (pass->end_label)
        pass->end_label(commands);
    return BRUME_OK;
}

BrumeResult brume_pass_prepare(BrumePass *pass, const BrumeFrame *frame, const BrumeImages *images,
                               BrumeError *error) {
    BrumeUpdate update;
    BrumeImages own;
    BrumeResult result = brume_read_update(pass, frame, &update, error);
    if (result != BRUME_OK ||
        (result = brume_read_images(pass, images, false, &own, error)) != BRUME_OK)
        return result;
    const BrumeJob job = job_for(pass, &update.packed, &own);
    Spread spread;
    lay_spread(pass, &update.packed, &own, &spread);
    Steps steps;
    result = plan_steps(pass, &job, &steps, error);
    return result == BRUME_OK && update.packed.extras & BRUME_EXTRA_HALOS
               ? plan_steps(pass, &spread.plan.job, &steps, error)
               : result;
}
