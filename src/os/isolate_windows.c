// Windows cannot copy a process, so the job runs in this one, without a limit.
#include "os/isolate.h"

#include "base/memory.h"

#include <string.h>

bool isolate_run(IsolatedJob *job, const void *context, double seconds, Bytes *result,
                 bool *stopped, Error *error) {
    (void)seconds;
    Bytes made = {0};
    *result = made;
    *stopped = false;
    if (!job(context, &made, error))
        return false;
    result->data = memory_new(made.size + 1, 1, error);
    if (!result->data)
        return false;
    memcpy(result->data, made.data, made.size);
    result->size = made.size;
    return true;
}
