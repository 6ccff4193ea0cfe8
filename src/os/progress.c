#include "os/progress.h"

#include "base/text.h"
#include "base/vector.h"
#include "os/system.h"

Progress progress_start(double quiet_seconds) {
    double now = system_seconds();
    return (Progress){.started = now, .next_due = now + quiet_seconds};
}

void progress_show(Progress *progress, const char *label, double fraction) {
    double now = system_seconds(), spent = now - progress->started;
    if (now < progress->next_due)
        return;
    fraction = clamp(fraction, 0, 1);
    char shown[40], left[32] = "";
    text_printable(shown, sizeof shown, label);
    if (fraction > 0.02 && fraction < 1 && spent > 2)
        snprintf(left, sizeof left, ", %.0f s left", spent / fraction - spent);
    progress->on_screen = system_is_terminal(stderr);
    progress->next_due = now + (progress->on_screen ? 0.1 : 5);
    if (progress->on_screen)
        fprintf(stderr, "\r%s [%-16.*s] %.0f%%%s\033[K", shown, (int)(fraction * 16),
                "################", fraction * 100, left);
    else
        fprintf(stderr, "%s: %.0f%%%s\n", shown, fraction * 100, left);
}

void progress_clear(Progress *progress) {
    if (progress->on_screen)
        fputs("\r\033[K", stderr);
    progress->on_screen = false;
}
