#include "commands/apply/overwrite_check.h"

#include "base/memory.h"
#include "os/inputs.h"

#include <stdlib.h>
#include <string.h>

static bool note_inputs(const Pair *pair, Error *error) {
    bool ok = inputs_note(pair->image, error);
    for (InputKind kind = 0; ok && kind < INPUT_KINDS; kind++)
        ok = inputs_note(pair->inputs[kind].path, error) &&
             inputs_note(pair->inputs[kind].rival, error);
    return ok;
}

typedef struct Target {
    const char *output, *image;
} Target;

static int compare_targets(const void *a, const void *b) {
    return strcmp(((const Target *)a)->output, ((const Target *)b)->output);
}

static bool check_targets(const Pairs *pairs, Error *error) {
    Target *targets = memory_new(2 * pairs->count, sizeof *targets, error);
    if (!targets)
        return false;
    size_t count = 0;
    for (const Pair *pair = pairs->items; pair < pairs->items + pairs->count; pair++) {
        targets[count++] = (Target){pair->output, pair->image};
        if (pair->transmittance)
            targets[count++] = (Target){pair->transmittance, pair->image};
    }
    qsort(targets, count, sizeof *targets, compare_targets);
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++)
        ok = inputs_check_spared(targets[i].output, error);
    for (size_t i = 1; ok && i < count; i++)
        ok = compare_targets(&targets[i - 1], &targets[i]) != 0 ||
             fail_usage(error, "%s and %s would both be written to %s", targets[i - 1].image,
                        targets[i].image, targets[i].output);
    free(targets);
    return ok;
}

bool overwrite_check(const Pairs *pairs, Error *error) {
    for (size_t i = 0; i < pairs->count; i++)
        if (!note_inputs(&pairs->items[i], error))
            return false;
    return check_targets(pairs, error);
}
