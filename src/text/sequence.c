#include "text/sequence.h"

#include "base/memory.h"
#include "os/system.h"
#include "text/pattern.h"

#include <stdlib.h>
#include <string.h>

bool sequence_is_named(const char *path) {
    const char *name = path_name(path);
    return (strchr(name, '#') || pattern_has_number(name)) &&
           system_status(path).kind == FILE_ABSENT;
}

// The last run of # is the number, padded to its length.
static bool make_pattern(Path *pattern, const char *name, Error *error) {
    const char *last = strrchr(name, '#');
    if (!last || pattern_has_number(name))
        return path_set(pattern, name, error);
    const char *first = last;
    while (first > name && first[-1] == '#')
        first--;
    char text[sizeof pattern->text + 16];
    snprintf(text, sizeof text, "%.*s%%0%dd%s", (int)(first - name), name, (int)(last + 1 - first),
             last + 1);
    return path_set(pattern, text, error);
}

typedef struct Listing {
    Sequence *sequence;
    size_t capacity;
} Listing;

static bool visit(void *context, const char *name, Error *error) {
    Listing *listing = context;
    Sequence *sequence = listing->sequence;
    unsigned number;
    if (!pattern_match(sequence->pattern.text, name, &number))
        return true;
    unsigned *numbers = memory_grow(sequence->numbers, &listing->capacity, sequence->count + 1,
                                    sizeof *numbers, error);
    if (!numbers)
        return false;
    numbers[sequence->count++] = number;
    sequence->numbers = numbers;
    return true;
}

static int compare(const void *a, const void *b) {
    const unsigned x = *(const unsigned *)a, y = *(const unsigned *)b;
    return (x > y) - (x < y);
}

bool sequence_find(Sequence *sequence, const char *path, Error *error) {
    *sequence = (Sequence){0};
    Path example;
    if (path_folder(&sequence->folder, path, error) &&
        make_pattern(&sequence->pattern, path_name(path), error) &&
        pattern_expand(&example, sequence->pattern.text, 1, error) &&
        system_list_folder(sequence->folder.text, visit, &(Listing){sequence}, error)) {
        if (sequence->numbers) {
            qsort(sequence->numbers, sequence->count, sizeof(unsigned), compare);
            return true;
        }
        error_set(error, false, "%s: no file of this sequence exists, such as %s", path,
                  example.text);
    }
    sequence_destroy(sequence);
    return false;
}

bool sequence_file(const Sequence *sequence, int64_t number, Path *file, Error *error) {
    size_t at = 0;
    while (at + 1 < sequence->count && sequence->numbers[at + 1] <= number)
        at++;
    Path name;
    return pattern_expand(&name, sequence->pattern.text, sequence->numbers[at], error) &&
           path_join(file, sequence->folder.text, name.text, error);
}

void sequence_destroy(Sequence *sequence) {
    free(sequence->numbers);
    *sequence = (Sequence){0};
}
