#include "fog_pass/dispatches.h"

#include "fog_pass/grid.h"

#include <stdio.h>

static const BrumeLaunch not_needed = {{0}};

// A GPU's caches like square tiles. A CPU likes long rows, until rays read a shadow map.
static VkExtent2D group_for(const BrumeJob *job, bool takes_samples) {
    if (!job->device->is_cpu)
        return (VkExtent2D){8, 8};
    const uint32_t shadows =
        BRUME_FEATURE_SHAFTS | BRUME_FEATURE_LAMP_SHADOWS | BRUME_FEATURE_SKY_SHADOWS;
    if (!(takes_samples && job->frame->features & shadows))
        return (VkExtent2D){128, 1};
    return job->device->largest_workgroup >= 1024 ? (VkExtent2D){32, 32} : (VkExtent2D){16, 8};
}

static BrumeLaunch over(const BrumeJob *job, VkExtent2D size, bool takes_samples) {
    return (BrumeLaunch){{size.width, size.height, 1}, group_for(job, takes_samples)};
}

static bool uses_grid(const BrumeJob *job) {
    return job->fogs && job->grid.stride > 1;
}

static BrumeLaunch over_glow(const BrumeJob *job, int level) {
    if (!job->halos)
        return not_needed;
    VkExtent3D cells = {(uint32_t)((job->halos->cells[0] - 1) >> level) + 1,
                        (uint32_t)((job->halos->cells[1] - 1) >> level) + 1, 1};
    // The coarsest level has few cells, and each has much to do.
    return (BrumeLaunch){cells, {8, level == BRUME_GLOW_LEVELS - 1 ? 4 : 8}, .level = level};
}

static BrumeLaunch launch_glow_sources(const BrumeJob *job) {
    BrumeLaunch launch = over_glow(job, 0);
    launch.group = group_for(job, false); // it reads every pixel
    return launch;
}

static BrumeLaunch launch_glow_merge(const BrumeJob *job) {
    BrumeLaunch launch = over_glow(job, 1);
    launch.invocations.depth = BRUME_GLOW_LEVELS - 1;
    return launch;
}

static BrumeLaunch launch_glow_wide(const BrumeJob *job) {
    return over_glow(job, BRUME_GLOW_LEVELS - 1);
}

static BrumeLaunch launch_glow_near(const BrumeJob *job) {
    BrumeLaunch launch = over_glow(job, BRUME_GLOW_LEVELS - 2);
    launch.finer = launch.level;
    return launch;
}

static BrumeLaunch launch_glow_finish(const BrumeJob *job) {
    VkExtent3D cells = over_glow(job, 0).invocations;
    return job->halos ? (BrumeLaunch){{2 * cells.width + 1, 2 * cells.height + 1, 1}, {8, 8}}
                      : not_needed;
}

static BrumeLaunch launch_outlines(const BrumeJob *job) {
    VkRect2D area = brume_area_read(&job->grid, job->images->viewport);
    BrumeLaunch launch = over(job, area.extent, false);
    launch.area = area;
    return job->samples > 1 && (job->fogs || job->culls) ? launch : not_needed;
}

static BrumeLaunch launch_tiles(const BrumeJob *job) {
    const uint32_t side = BRUME_TILE_GROUP;
    VkExtent2D tiles = brume_range_size(job->grid.tiles);
    BrumeLaunch launch = {{side * tiles.width, side * tiles.height, 1}, {side, side}};
    return job->culls ? launch : not_needed;
}

static bool is_closed_form(const BrumeJob *job) {
    return job->fogs && !brume_takes_samples(job->frame);
}

static BrumeLaunch launch_fog(const BrumeJob *job) {
    bool is_needed = is_closed_form(job) && !job->device->is_cpu;
    return is_needed ? over(job, job->images->area.extent, false) : not_needed;
}

static BrumeLaunch launch_four_rows(const BrumeJob *job) {
    VkExtent2D size = {job->images->area.extent.width, (job->images->area.extent.height + 3) / 4};
    return is_closed_form(job) && job->device->is_cpu ? over(job, size, false) : not_needed;
}

static BrumeLaunch launch_pixels(const BrumeJob *job) {
    bool is_needed = job->fogs && !is_closed_form(job) && !uses_grid(job);
    return is_needed ? over(job, job->images->area.extent, true) : not_needed;
}

static BrumeLaunch launch_shade(const BrumeJob *job) {
    const uint32_t side = BRUME_SHADE_SIDE;
    BrumeLaunch launch = {{side, side, (uint32_t)job->frame->data.volume_count}, {side, side}};
    return uses_grid(job) && job->frame->caches_shade ? launch : not_needed;
}

static BrumeLaunch launch_grid(const BrumeJob *job) {
    VkExtent2D cells = brume_range_size(job->grid.cells);
    BrumeLaunch launch = over(job, cells, true);
    if (launch.group.height == 1)
        launch.group = (VkExtent2D){8, 8}; // long rows would overhang so small a grid
    return uses_grid(job) ? launch : not_needed;
}

static BrumeLaunch launch_filter(const BrumeJob *job) {
    return uses_grid(job) ? over(job, brume_range_size(job->grid.cells), false) : not_needed;
}

static BrumeLaunch launch_from_grid(const BrumeJob *job) {
    if (!uses_grid(job))
        return not_needed;
    VkExtent2D columns = job->images->area.extent;
    if (job->device->is_cpu)
        columns.height = (columns.height - 1) / (uint32_t)job->grid.stride + 2;
    return over(job, columns, false);
}

static BrumeLaunch launch_count(const BrumeJob *job) {
    return uses_grid(job) ? (BrumeLaunch){{1, 1, 1}, {1, 1}} : not_needed;
}

static BrumeLaunch launch_unmatched(const BrumeJob *job) {
    return uses_grid(job) ? (BrumeLaunch){{1, 1, 1}, {BRUME_UNMATCHED_GROUP, 1}, true} : not_needed;
}

static BrumeLaunch launch_slices(const BrumeJob *job) {
    VkExtent2D cells = brume_range_size(job->grid.slices_drawn);
    BrumeLaunch launch = {{cells.width, cells.height, (uint32_t)job->grid.slice_count}, {8, 8}};
    return uses_grid(job) && job->grid.slice_count ? launch : not_needed;
}

static BrumeLaunch launch_resolve(const BrumeJob *job) {
    return job->fogs && job->images->output ? over(job, job->images->area.extent, false)
                                            : not_needed;
}

// clang-format off
#define FAR_ONLY BRUME_FAR_ROUND
#define EACH (BRUME_FAR_ROUND | BRUME_NEAR_ROUND)

const BrumeDispatchRow brume_dispatch_table[BRUME_DISPATCH_COUNT] = {
    [BRUME_DISPATCH_GLOW_SOURCES] = {"fog-glow", "Fog: glow's sources", BRUME_SHADER_GLOW_SOURCES,
        BRUME_SAMPLES, launch_glow_sources, FAR_ONLY},
    [BRUME_DISPATCH_GLOW_MERGE] = {"fog-glow", "Fog: merge the sources", BRUME_SHADER_GLOW_GATHER,
        BRUME_SAMPLES, launch_glow_merge, FAR_ONLY, BRUME_GLOW_MERGE},
    [BRUME_DISPATCH_GLOW_WIDE] = {"fog-glow", "Fog: wide glow", BRUME_SHADER_GLOW_GATHER,
        BRUME_SAMPLES, launch_glow_wide, FAR_ONLY, BRUME_GLOW_WIDE},
    [BRUME_DISPATCH_GLOW_NEAR] = {"fog-glow", "Fog: near glow", BRUME_SHADER_GLOW_GATHER,
        BRUME_SAMPLES, launch_glow_near, FAR_ONLY, BRUME_GLOW_NEAR},
    [BRUME_DISPATCH_GLOW_FINISH] = {"fog-glow", "Fog: halos", BRUME_SHADER_GLOW_FINISH, BRUME_HALOS,
        launch_glow_finish, FAR_ONLY},

    [BRUME_DISPATCH_OUTLINES] = {"fog-outlines", "Fog: outlines", BRUME_SHADER_OUTLINES, BRUME_KEPT,
        launch_outlines, FAR_ONLY, .reads_samples = true},
    [BRUME_DISPATCH_TILES] = {"fog-tiles", "Fog: tiles", BRUME_SHADER_TILES,
        BRUME_TILES, launch_tiles, FAR_ONLY},

    // Every pixel by itself,
    [BRUME_DISPATCH_FOG] = {"fog", NULL, BRUME_SHADER_FOG, BRUME_OUTPUT, launch_fog, EACH},
    [BRUME_DISPATCH_FOUR_ROWS] = {"fog", NULL, BRUME_SHADER_FOUR_ROWS, BRUME_OUTPUT,
        launch_four_rows, EACH},
    [BRUME_DISPATCH_PIXELS] = {"fog", NULL, BRUME_SHADER_SAMPLE, BRUME_OUTPUT, launch_pixels, EACH,
        BRUME_SAMPLING_PIXELS},

    // or with the coarse grid.
    [BRUME_DISPATCH_SHADE] = {"fog-shade", "Fog: shade on volumes", BRUME_SHADER_SHADE, BRUME_SHADE,
        launch_shade, FAR_ONLY},
    [BRUME_DISPATCH_GRID] = {"fog-grid", "Fog: sample the grid", BRUME_SHADER_SAMPLE, BRUME_SAMPLES,
        launch_grid, FAR_ONLY, BRUME_SAMPLING_CELLS},
    [BRUME_DISPATCH_FILTER] = {"fog-filter", "Fog: filter the grid", BRUME_SHADER_FILTER, BRUME_SAMPLES,
        launch_filter, FAR_ONLY},
    [BRUME_DISPATCH_FROM_GRID] = {"fog", NULL, BRUME_SHADER_FROM_GRID, BRUME_OUTPUT,
        launch_from_grid, EACH},
    [BRUME_DISPATCH_COUNT_UNMATCHED] = {"fog-unmatched", "Fog: count the unmatched",
        BRUME_SHADER_UNMATCHED_COUNT, BRUME_UNMATCHED, launch_count, EACH},
    [BRUME_DISPATCH_UNMATCHED] = {"fog-unmatched", "Fog: unmatched pixels", BRUME_SHADER_SAMPLE,
        BRUME_OUTPUT, launch_unmatched, EACH, BRUME_SAMPLING_UNMATCHED},
    [BRUME_DISPATCH_SLICES] = {"fog-slices", "Fog: slices", BRUME_SHADER_SAMPLE, BRUME_SLICES,
        launch_slices, FAR_ONLY, BRUME_SAMPLING_SLICES},

    [BRUME_DISPATCH_RESOLVE] = {"fog-resolve", "Fog: resolve", BRUME_SHADER_RESOLVE, BRUME_OUTPUT,
        launch_resolve, BRUME_NEAR_ROUND, .reads_samples = true},
};
// clang-format on

BrumeLabel brume_dispatch_label(BrumeDispatchId id, BrumeModel model) {
    const char *own = brume_dispatch_table[id].label;
    BrumeLabel label;
    (void)snprintf(label.text, sizeof label.text, own ? "%s" : "Fog (%s)",
                   own ? own : brume_model_name(model));
    return label;
}
