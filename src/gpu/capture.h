// RenderDoc's in-application interface.
#pragma once

#include "gpu/gpu.h"

// Whether RenderDoc is in this process. Works without its header.
bool gpu_renderdoc_attached(void);

// Captures everything between the two calls into exactly `path`. Needs GpuOptions.renderdoc.
bool gpu_capture_begin(Gpu *gpu, const char *path, Error *error);
bool gpu_capture_end(Gpu *gpu, const char *path, Error *error);
