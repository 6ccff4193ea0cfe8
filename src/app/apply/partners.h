// A folder of depth maps, indexed so that an image's is found by name.
#pragma once

#include "app/apply/listing.h"

typedef struct Candidate Candidate;

// Start from zero.
typedef struct Partners {
    Listing files, keys;
    Candidate *candidates; // sorted by key
    size_t count;
    bool shares_folder; // with the images
} Partners;

// Leaves out the folders `images` and `output`, where they lie inside `folder`.
bool partners_list(Partners *partners, const char *folder, const char *images, const char *output,
                   Error *error);
void partners_destroy(Partners *partners);

// Names within the folder, or NULL. There is a rival if another fits just as well.
typedef struct Match {
    const char *name, *rival;
} Match;

Match partners_find(const Partners *partners, const char *image_name);
