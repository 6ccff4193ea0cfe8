// A byte-order mark names a text's encoding. Without one, it is UTF-8.
#pragma once

#include "os/file.h"

// The name of the UTF-16 whose mark starts these two bytes, or NULL.
const char *encoding_marked(const void *start);
// Converts every whole character, and moves both texts past them. Two bytes become at most three.
bool encoding_convert(const char *encoding, char **in, size_t *in_size, char **out, Error *error);
// Fails for the zero byte that UTF-16 leaves when it is read as UTF-8.
bool encoding_refuse_zero(Error *error);

// Turns a whole file into UTF-8 without a mark. One that has no mark stays as it is.
bool encoding_to_utf8(Bytes *file, Error *error);
// Reads a file that must be text, as UTF-8.
bool file_read_text(const char *path, uint64_t limit, Bytes *text, Error *error);
