// The pass's SPIR-V is embedded in 16-bit pieces, which makes every host a third smaller.
#pragma once

#include "fog/common.h"
#include "fog_pass/shaders.h"

// Gives `count` words, with room for `spare` more, or NULL. Free them.
uint32_t *brume_unpack_shader(BrumeShader shader, size_t spare, size_t *count, BrumeError *error);
