// Our device, errors and frames in libbrume's terms.
#pragma once

#include "gpu/pipeline.h"
#include "render/frame.h"

// A fog pass on our device, with names and labels. The desc points into `gpu`.
BrumePassDesc fog_pass_desc(const Gpu *gpu, VkFormat output_format, uint32_t slot_count);
// Turns a result of the library into an error.
bool fog_check(BrumeResult result, const BrumeError *cause, Error *error);
// The library's view of a frame. It points into both arguments.
BrumeFrame fog_frame(const Frame *frame, const Fog *fog);
// Specialises a shader that includes brume/surface.glsl, from a BrumeSurfaceBinding's two fields.
void fog_add_constants(GpuConstants *to, const uint32_t constants[BRUME_CONSTANT_COUNT]);

// Whether a pass that was made by `desc` has room for the frame's glow and voxels, which take
// memory. If not, `desc` is changed to one that has.
bool fog_pass_fits(BrumePassDesc *desc, const Frame *frame);

struct Projection;
void fog_set_projection(BrumeImages *images, const struct Projection *projection);
