// A progress line on standard error: redrawn in place on a terminal, an occasional line in a log.
#pragma once

#include <stdbool.h>

typedef struct Progress {
    double started, next_due;
    bool on_screen;
} Progress;

// Nothing shows during the first `quiet_seconds`, so short work prints nothing.
Progress progress_start(double quiet_seconds);
void progress_show(Progress *progress, const char *label, double fraction);
// Clears the line. Call it at the end, and before printing anything else.
void progress_clear(Progress *progress);
