// Windows cannot copy a process, and the Python package may not. So the job runs in this one,
// without a limit.
#include "os/isolate.h"

bool isolate_run(IsolatedJob *job, const void *context, double seconds, Bytes *result,
                 bool *stopped, Error *error) {
    (void)seconds;
    *result = (Bytes){0};
    *stopped = false;
    return job(context, result, error);
}

void isolate_limit_memory(uint64_t bytes) {
    (void)bytes;
}
