#define _XOPEN_SOURCE 700
#include "os/isolate.h"

#include "base/memory.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

// A copy waits for ever on a lock that another thread held at the fork. So one that takes this many
// times its limit on the clock, without using the limit up, is ended and another is made.
#define PATIENCE 10
#define ATTEMPTS 4

typedef struct Reply {
    bool ok;
    size_t size;
    Error error;
} Reply;

static bool transfer(int pipe_end, void *data, size_t size, bool sending) {
    for (char *at = data; size;) {
        ssize_t done = sending ? write(pipe_end, at, size) : read(pipe_end, at, size);
        if (done < 0 && errno == EINTR)
            continue;
        if (done <= 0)
            return false;
        at += done;
        size -= (size_t)done;
    }
    return true;
}

static _Noreturn void run_child(IsolatedJob *job, const void *context, double seconds, int to) {
    long microseconds = (long)(seconds * 1e6);
    const struct itimerval limit = {.it_value = {microseconds / 1000000, microseconds % 1000000}};
    const struct rlimit no_core = {0, 0};
    signal(SIGPROF, SIG_DFL);
    signal(SIGALRM, SIG_DFL);
    setitimer(ITIMER_PROF, &limit, NULL);
    alarm((unsigned)(PATIENCE * seconds) + 1);
    setrlimit(RLIMIT_CORE, &no_core);
    // A crash gets one message, from the parent, and a library's log stays out of our output.
    for (int stream = STDOUT_FILENO; stream <= STDERR_FILENO; stream++)
        if (stream != to)
            close(stream);

    Reply reply;
    memset(&reply, 0, sizeof reply);
    Bytes result = {0};
    reply.ok = job(context, &result, &reply.error);
    reply.size = reply.ok ? result.size : 0;
    _exit(
        !(transfer(to, &reply, sizeof reply, true) && transfer(to, result.data, reply.size, true)));
}

static bool receive(int from, Bytes *result, bool *stopped, Error *error) {
    Reply reply;
    *stopped = !transfer(from, &reply, sizeof reply, false);
    *error = *stopped ? (Error){0} : reply.error;
    if (*stopped || !reply.ok)
        return false;
    uint8_t *data = memory_new(reply.size + 1, 1, error);
    *stopped = data && !transfer(from, data, reply.size, false);
    if (!data || *stopped) {
        free(data);
        return false;
    }
    *result = (Bytes){data, reply.size};
    return true;
}

static bool attempt(IsolatedJob *job, const void *context, double seconds, Bytes *result,
                    bool *stopped, bool *was_stuck, Error *error) {
    *result = (Bytes){0};
    *stopped = *was_stuck = false;
    int ends[2];
    if (pipe(ends) != 0)
        return fail(error, "cannot make a pipe: %s", strerror(errno));
    pid_t child = fork();
    if (child == 0) {
        close(ends[0]);
        run_child(job, context, seconds, ends[1]);
    }
    bool ok = child > 0 || fail(error, "cannot start a process: %s", strerror(errno));
    close(ends[1]);
    ok = ok && receive(ends[0], result, stopped, error);
    close(ends[0]);
    int status = 0;
    while (child > 0 && waitpid(child, &status, 0) < 0 && errno == EINTR)
        ;
    *was_stuck = *stopped && WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM;
    return ok;
}

bool isolate_run(IsolatedJob *job, const void *context, double seconds, Bytes *result,
                 bool *stopped, Error *error) {
    bool ok = false, was_stuck = true;
    for (int i = 0; i < ATTEMPTS && was_stuck; i++)
        ok = attempt(job, context, seconds, result, stopped, &was_stuck, error);
    return ok;
}

void isolate_limit_memory(uint64_t bytes) {
    FILE *usage = fopen("/proc/self/statm", "r");
    if (!usage)
        return;
    char pages[32];
    struct rlimit limit;
    if (fgets(pages, sizeof pages, usage) && getrlimit(RLIMIT_AS, &limit) == 0) {
        const rlim_t wanted = strtoull(pages, NULL, 10) * (rlim_t)sysconf(_SC_PAGESIZE) + bytes;
        limit.rlim_cur = wanted < limit.rlim_max ? wanted : limit.rlim_max;
        setrlimit(RLIMIT_AS, &limit);
    }
    fclose(usage);
}
