// The counts are those of docs/performance.md, rounded up, with a special operation as four.
#include "render/work.h"

#include "base/vector.h"
#include "render/lamp_choice.h"

enum {
    SURFACE = 400,
    LAYER = 100,
    STEP = 100,
    PIECES = 16,
    WISP_STEPS = 100,
    VOLUME_STEPS = 20,
    VOXEL_STEPS = 200,
    GROUP_ROWS = 16
};
enum { USUAL_SHAFT_SAMPLES = 16, USUAL_LAMP_SAMPLES = 8 };

// One step along a ray, with the fog's depth there.
static double step_work(const BrumeFrame *frame) {
    return STEP + LAYER * (double)frame->layer_count;
}

double fog_work(const BrumeFrame *frame, uint32_t features) {
    double steps = features & BRUME_FEATURE_MIXED ? PIECES : 1;
    double shadow_samples = frame->shaft_samples ? frame->shaft_samples : USUAL_SHAFT_SAMPLES;
    if (features & BRUME_FEATURE_SHAFTS)
        steps += shadow_samples;
    if (features & BRUME_FEATURE_SKY_SHADOWS)
        steps += 2 * shadow_samples;
    if (features & BRUME_FEATURE_LAMP_SHADOWS)
        steps += fmin((double)frame->lamp_count, MOST_SHADOW_LAMPS) * shadow_samples / 2;
    if (features & BRUME_FEATURE_LAMP_GLOW)
        steps += (double)frame->lamp_count *
                 (frame->lamp_samples ? frame->lamp_samples : USUAL_LAMP_SAMPLES);
    for (size_t i = 0; i < frame->volume_count; i++)
        steps += frame->volumes[i].voxels ? VOXEL_STEPS : 0;
    if (features & (BRUME_FEATURE_WISPS | BRUME_FEATURE_VOLUMES)) // each piece asks each lamp
        steps += WISP_STEPS + VOLUME_STEPS * (double)frame->volume_count +
                 (features & BRUME_FEATURE_LAMP_GLOW ? PIECES * (double)frame->lamp_count : 0);
    return steps * step_work(frame);
}

double lighting_work(const BrumeFrame *frame, uint32_t features) {
    double sky = features & BRUME_FEATURE_SKY_SHADOWS ? BRUME_SKY_DIRECTIONS * STEP : 0;
    double lamp = step_work(frame) + (features & BRUME_FEATURE_LAMP_SHADOWS ? STEP : 0);
    double volumes = STEP * (double)frame->volume_count;
    double mirror = 2 * step_work(frame) + 5 * volumes;
    return SURFACE + sky + volumes + mirror + (double)frame->lamp_count * (lamp + volumes);
}

uint32_t rows_within(double budget, double row_work) {
    uint32_t rows = (uint32_t)clamp(budget / row_work, 1, 1 << 30);
    return rows < GROUP_ROWS ? rows : rows - rows % GROUP_ROWS;
}
