#include "os/parallel.h"

#include "base/memory.h"
#include "os/system.h"

#include <stdatomic.h>
#include <stdlib.h>

typedef struct Loop {
    ParallelJob *job;
    void *context;
    size_t count;
    atomic_size_t next;
} Loop;

typedef struct Worker {
    Loop *loop;
    Thread *thread;
    size_t failed_at;
    Error error;
} Worker;

static void work(void *context) {
    Worker *worker = context;
    Loop *loop = worker->loop;
    for (size_t index; (index = atomic_fetch_add(&loop->next, 1)) < loop->count;) {
        if (!loop->job(loop->context, index, &worker->error)) {
            worker->failed_at = index;
            atomic_store(&loop->next, loop->count);
        }
    }
}

bool parallel_for(size_t count, ParallelJob *job, void *context, Error *error) {
    if (count == 0)
        return true;
    size_t cores = system_core_count(), worker_count = count < cores ? count : cores;
    Worker *workers = memory_new(worker_count, sizeof *workers, error);
    if (!workers)
        return false;
    Loop loop = {.job = job, .context = context, .count = count};
    for (size_t i = 0; i < worker_count; i++) {
        workers[i].loop = &loop;
        workers[i].failed_at = count;
        // A thread that cannot start leaves its share to the others.
        if (i > 0)
            workers[i].thread = thread_start(work, &workers[i], error);
    }
    work(&workers[0]);
    size_t first_failure = count;
    for (size_t i = 0; i < worker_count; i++) {
        thread_join(workers[i].thread);
        if (workers[i].failed_at < first_failure) {
            first_failure = workers[i].failed_at;
            *error = workers[i].error;
        }
    }
    free(workers);
    return first_failure == count;
}
