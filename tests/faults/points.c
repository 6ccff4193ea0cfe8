#define _XOPEN_SOURCE 700
#include "faults/faults.h"

#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

static void log_line(const char *line) {
    static FILE *log;
    const char *path = getenv("BRUME_FAULT_LOG");
    if (!log && path)
        log = fopen(path, "w");
    if (log && (fprintf(log, "%s\n", line) < 0 || fflush(log) != 0))
        abort();
}

void fault_log(const char *what, long count) {
    char line[128];
    snprintf(line, sizeof line, "%s %ld", what, count);
    log_line(line);
}

bool fault_strikes(const char *call, const void *site) {
    enum { MAX_SITES = 4096 };
    static struct {
        const void *site;
        unsigned count;
    } seen[MAX_SITES];
    pthread_mutex_lock(&lock);
    size_t i = 0;
    while (seen[i].site && seen[i].site != site)
        if (++i == MAX_SITES)
            abort();
    seen[i].site = site;
    char point[128];
    // Relative to our own data, since the program loads at another address each time.
    snprintf(point, sizeof point, "%s %llx %u", call,
             (unsigned long long)((uintptr_t)&lock - (uintptr_t)site), ++seen[i].count);
    log_line(point);
    pthread_mutex_unlock(&lock);
    const char *chosen = getenv("BRUME_FAULT");
    return chosen && strcmp(chosen, point) == 0;
}
