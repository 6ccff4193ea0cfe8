#include "render/stats.h"

const char *pass_name(Pass pass) {
    static const char *const names[PASS_COUNT] = {
        "shadows",  "g-buffer",   "lighting", "fog-glow",      "fog-tiles",
        "fog-grid", "fog-filter", "fog",      "fog-unmatched", "fog-slices",
        "blended",  "accumulate", "tone-map"};
    return names[pass];
}
