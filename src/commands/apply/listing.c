#include "commands/apply/listing.h"

#include "base/memory.h"
#include "commands/apply/names.h"
#include "os/file.h"
#include "text/pattern.h"

#include <stdlib.h>
#include <string.h>

bool listing_add(Listing *listing, const char *name, Error *error) {
    char **names =
        memory_grow(listing->names, &listing->capacity, listing->count + 1, sizeof *names, error);
    if (!names)
        return false;
    listing->names = names;
    names[listing->count] = memory_copy_text(name, error);
    if (!names[listing->count])
        return false;
    listing->count++;
    return true;
}

void listing_destroy(Listing *listing) {
    for (size_t i = 0; i < listing->count; i++)
        free(listing->names[i]);
    free(listing->names);
    *listing = (Listing){0};
}

static int compare_names(const void *a, const void *b) {
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static bool sort(Listing *listing) {
    if (listing->count > 0)
        qsort(listing->names, listing->count, sizeof *listing->names, compare_names);
    return true;
}

typedef struct Walk {
    Listing *listing;
    const ListingFilter *filter;
    const struct Walk *parent;
    const char *path, *name; // of this folder; the name is "" at the top
    unsigned nesting;
} Walk;

static bool is_skipped(const Walk *walk, const char *folder) {
    for (size_t i = 0; i < COUNT_OF(walk->filter->skipped_folders); i++)
        if (walk->filter->skipped_folders[i] && file_same(folder, walk->filter->skipped_folders[i]))
            return true;
    for (; walk; walk = walk->parent)
        if (file_same(folder, walk->path))
            return true;
    return false;
}

static bool visit_entry(void *context, const char *entry, Error *error) {
    const Walk *walk = context;
    if (entry[0] == '.')
        return true;
    Path path, name;
    if (!path_join(&path, walk->path, entry, error) || !path_join(&name, walk->name, entry, error))
        return false;
    // A broken link is listed, so that reading it is reported.
    if (system_status(path.text).kind != FILE_FOLDER)
        return !name_has_extension(entry, walk->filter->extensions) ||
               listing_add(walk->listing, name.text, error);
    if (is_skipped(walk, path.text))
        return true;
    if (walk->nesting == LISTING_MAX_NESTING)
        return fail(error, "%s: folders are nested past the limit of %d", path.text,
                    LISTING_MAX_NESTING);
    Walk inner = {walk->listing, walk->filter, walk, path.text, name.text, walk->nesting + 1};
    return system_list_folder(path.text, visit_entry, &inner, error);
}

bool listing_of_folder(Listing *listing, const char *folder, const ListingFilter *filter,
                       Error *error) {
    Walk walk = {.listing = listing, .filter = filter, .path = folder, .name = ""};
    return system_list_folder(folder, visit_entry, &walk, error) && sort(listing);
}

typedef struct Sequence {
    Listing *listing;
    const char *pattern;
} Sequence;

static bool visit_frame(void *context, const char *name, Error *error) {
    const Sequence *sequence = context;
    unsigned number;
    return !pattern_match(sequence->pattern, name, &number) ||
           listing_add(sequence->listing, name, error);
}

bool listing_of_sequence(Listing *listing, const char *folder, const char *pattern, Error *error) {
    Sequence sequence = {listing, pattern};
    return system_list_folder(folder, visit_frame, &sequence, error) && sort(listing);
}
