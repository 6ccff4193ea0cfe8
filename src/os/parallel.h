#pragma once

#include "base/error.h"

#include <stddef.h>

typedef bool ParallelJob(void *context, size_t index, Error *error);

// Runs `job` for each index below `count`, on every core. After a failure no more jobs start, and
// the error is that of the lowest index that failed.
bool parallel_for(size_t count, ParallelJob *job, void *context, Error *error);
