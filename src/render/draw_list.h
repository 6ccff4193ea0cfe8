// Chooses what a pass draws and in which order, and writes the instances' transforms.
#pragma once

#include "render/device_scene.h"
#include "render/pipelines.h"

Box instance_box(const Drawing *drawing, uint32_t index); // less the eye
// Appends its transform to the frame's instances.
void write_instance(Drawing *drawing, uint32_t index);
// Fills the scene's `opaque`, `blended` and `nearest.box`.
void draw_list_find_visible(Drawing *drawing);
// Fills the scene's `batches`, and writes the instances' transforms.
void draw_list_use(Drawing *drawing, const DrawList *list);

// The pixels and the distances that the blended surfaces in view may take.
typedef struct BlendedBounds {
    VkRect2D area;
    double near, far;
} BlendedBounds;
BlendedBounds draw_list_blended_bounds(const Drawing *drawing);

void draw_list_begin(Drawing *drawing, const Projection *projection, double fixture_depth);
bool draw_batch(Drawing *drawing, const Batch *batch, const PipelineKey *key, VkCullModeFlags faces,
                Error *error);
