// What the name of an image has in common with the name of its depth map.
#pragma once

#include "os/path.h"

#include <stddef.h>

typedef struct NameKey {
    // The words of the name in lower case, less those that only say what kind of file it is.
    char text[2 * sizeof(Path)];
    unsigned dropped_words;
    bool says_depth; // one of those was a word for depth
} NameKey;

// How the names of one kind of file are read. Either part may be NULL.
typedef struct Naming {
    const char *const *more_words; // to leave out as well; ends with NULL
    // A data set's own rule, which replaces the key's text if it knows the file's whole path.
    void (*identify)(const char *path, NameKey *key);
} Naming;

// `name` is a file's path within `folder`.
void name_key(Naming naming, const char *folder, const char *name, NameKey *key);
// The last number in the file's name; 0 if it has none.
unsigned name_last_number(const char *name);
// As strcmp, but numbers count by their value and letters in either case: f1, f2, F10.
int name_compare_counting(const char *a, const char *b);
// The length of a name without its extension and its dot.
size_t name_stem_length(const char *name);
// `extensions` ends with NULL.
bool name_has_extension(const char *name, const char *const *extensions);
