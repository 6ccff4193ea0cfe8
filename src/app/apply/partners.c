#include "app/apply/partners.h"

#include "app/apply/names.h"
#include "base/memory.h"
#include "os/file.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

struct Candidate {
    const char *key, *name;
    unsigned dropped_words;
    bool says_depth;
};

static const char *const depth_extensions[] = {"png", "exr", "pfm", "npy", NULL};
static const char *const *const float_extensions = depth_extensions + 1;

static int compare_candidates(const void *a, const void *b) {
    const Candidate *first = a, *second = b;
    int order = strcmp(first->key, second->key);
    return order ? order : strcmp(first->name, second->name);
}

bool partners_list(Partners *partners, const char *folder, const char *images, const char *output,
                   Error *error) {
    ListingFilter filter = {depth_extensions, {images, output}};
    partners->shares_folder = file_same(folder, images);
    if (!listing_of_folder(&partners->files, folder, &filter, error))
        return false;
    partners->candidates = memory_new(partners->files.count, sizeof(Candidate), error);
    if (!partners->candidates)
        return false;
    for (; partners->count < partners->files.count; partners->count++) {
        const char *name = partners->files.names[partners->count];
        NameKey key;
        name_key(name, &key);
        if (!listing_add(&partners->keys, key.text, error))
            return false;
        partners->candidates[partners->count] = (Candidate){
            partners->keys.names[partners->count], name, key.dropped_words, key.says_depth};
    }
    qsort(partners->candidates, partners->count, sizeof(Candidate), compare_candidates);
    return true;
}

void partners_destroy(Partners *partners) {
    listing_destroy(&partners->files);
    listing_destroy(&partners->keys);
    free(partners->candidates);
    *partners = (Partners){0};
}

// The first candidate whose key is not below `key`.
static size_t lower_bound(const Partners *partners, const char *key) {
    size_t low = 0, high = partners->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (strcmp(partners->candidates[middle].key, key) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

// Lower is better: the same name, then the fewest extra words, and floats before a PNG.
static unsigned misfit(const Partners *partners, const Candidate *candidate,
                       const char *image_name) {
    bool is_float = name_has_extension(candidate->name, float_extensions);
    if (partners->shares_folder && !is_float && !candidate->says_depth)
        return UINT_MAX;
    // A multilayer EXR may be its own depth map, if it has no other.
    if (partners->shares_folder && strcmp(candidate->name, image_name) == 0)
        return UINT_MAX - 1;
    size_t stem = name_stem_length(image_name);
    bool same_stem = name_stem_length(candidate->name) == stem &&
                     strncmp(candidate->name, image_name, stem) == 0;
    return 2 * (same_stem ? 0 : 1 + candidate->dropped_words) + !is_float;
}

Match partners_find(const Partners *partners, const char *image_name) {
    NameKey key;
    name_key(image_name, &key);
    Match match = {0};
    unsigned least = UINT_MAX;
    for (size_t i = lower_bound(partners, key.text);
         i < partners->count && strcmp(partners->candidates[i].key, key.text) == 0; i++) {
        const Candidate *candidate = &partners->candidates[i];
        unsigned cost = misfit(partners, candidate, image_name);
        if (cost < least) {
            least = cost;
            match = (Match){candidate->name, NULL};
        } else if (cost == least && match.name) {
            match.rival = candidate->name;
        }
    }
    return match;
}
