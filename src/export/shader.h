// A frame as a shader that stands alone, with its look as a struct.
#pragma once

#include "export/target.h"
#include "export/writer.h"

#include <brume/frame.h>

typedef struct ShaderOptions {
    ExportTarget target;
    const char *name; // of plain characters
    bool is_z_up, has_shafts;
} ShaderOptions;

bool shader_write(Writer *out, const BrumeFrame *frame, const ShaderOptions *options);
