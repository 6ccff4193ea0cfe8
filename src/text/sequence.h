// The files of a simulation, one for each frame: smoke_####.vdb or smoke_%04d.vdb.
#pragma once

#include "os/path.h"

#include <stddef.h>
#include <stdint.h>

typedef struct Sequence {
    Path folder, pattern;
    unsigned *numbers; // of the files that exist, rising
    size_t count;      // at least 1
} Sequence;

// Whether the path's last part holds a run of #, %d or %0Nd, and no file has that very name.
bool sequence_is_named(const char *path);
// Lists the folder. Fails if no file there fits.
bool sequence_find(Sequence *sequence, const char *path, Error *error);
// The file with that number, or else the last one before it, or else the first.
bool sequence_file(const Sequence *sequence, int64_t number, Path *file, Error *error);
// Safe on a zeroed sequence.
void sequence_destroy(Sequence *sequence);
