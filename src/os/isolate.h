// Running code that may not end, or may crash, on input that we cannot trust.
#pragma once

#include "os/file.h"

// On success it fills `result` with memory that free() releases.
typedef bool IsolatedJob(const void *context, Bytes *result, Error *error);

// Runs `job` in a copy of this process, which is ended after `seconds` of processor time. Only the
// result or the error comes back. `*stopped` says that the job gave neither; `error` is then empty.
bool isolate_run(IsolatedJob *job, const void *context, double seconds, Bytes *result,
                 bool *stopped, Error *error);

// Only for a job to call: from now on it can take `bytes` more of memory. It holds only on Linux.
void isolate_limit_memory(uint64_t bytes);
