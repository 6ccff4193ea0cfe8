// Which device or screen, of those that we do not have, is imitated.
#pragma once

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

static inline bool mock_is(const char *behaviour) {
    const char *chosen = getenv("BRUME_MOCK");
    return chosen && strcmp(chosen, behaviour) == 0;
}
