// File names as UTF-8 text. Nothing here touches the disk.
#pragma once

#include "base/error.h"

typedef struct Path {
    char text[4096];
} Path;

bool path_set(Path *path, const char *text, Error *error);
// An absolute `name` stands alone. `folder` may be "" or `path->text` itself.
bool path_join(Path *path, const char *folder, const char *name, Error *error);
// "a/b.c" gives "a", and "b.c" gives ".".
bool path_folder(Path *path, const char *file, Error *error);
// A slash, and on Windows also a backslash.
bool path_is_separator(char c);
bool path_is_absolute(const char *path);
// Both point into `path`. "a/b.c" gives "b.c" and "c"; no extension gives "".
const char *path_name(const char *path);
const char *path_extension(const char *path);
