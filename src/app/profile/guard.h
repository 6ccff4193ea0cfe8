// What keeps a user's GLSL from hanging or crashing the device.
#pragma once

#include "app/text/builder.h"

#include <stdint.h>

// Turns of all its loops together, for one depth. Lavapipe cuts a shader's loops short at 65,535.
#define PROFILE_MAX_TURNS 10000
#define PROFILE_MAX_CODE_BYTES (256 << 10)
#define PROFILE_MAX_VARIABLES 4096

// Copies preprocessed GLSL, line for line, with every loop's condition made to call brume_turn()
// first. Refuses what could reach beyond a pure function; `*line` then says where.
bool guard_source(const char *source, Builder *guarded, long *line, Error *error);

// Refuses a module, with its functions inlined, that is too large for a driver to take in quickly.
bool guard_module(const uint32_t *words, size_t count, Error *error);
