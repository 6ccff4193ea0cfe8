// Finding the manifests of earlier runs that may list this run's outputs, and the images of their
// rows.
#pragma once

#include "commands/apply/manifest.h"

typedef struct Search Search;

typedef struct Earlier {
    const Search *search;
    const char *path;
    json_t *whole;          // NULL if another kind of file has our manifest's name
    bool is_own, is_family; // it has our name; that, or another shard's
    Path folder;
} Earlier;

// Visits our own first, whose bytes the manifest keeps.
typedef bool EarlierVisitor(void *context, const Earlier *earlier, Error *error);
bool earlier_visit(Manifest *manifest, EarlierVisitor *visit, void *context, Error *error);

// A row's image is a pair's output, or another file, or else it is gone.
typedef struct Whereabouts {
    Record *record; // or NULL
    bool exists;
    Path path;
} Whereabouts;

Whereabouts earlier_locate(const Earlier *earlier, const json_t *row);
