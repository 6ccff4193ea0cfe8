// Whole files in, and whole files out. Errors name the path.
#pragma once

#include "os/system.h"

// `data` has a zero byte after its end, and is released with free().
typedef struct Bytes {
    uint8_t *data;
    size_t size;
} Bytes;

// Reads a regular file, refusing one above `limit` bytes before any memory is taken. It is then
// an input, which no Output may replace: see inputs.h.
bool file_read(const char *path, uint64_t limit, Bytes *bytes, Error *error);
// The same for a file that is ours to write again, such as a cache or a preset.
bool file_read_replaceable(const char *path, uint64_t limit, Bytes *bytes, Error *error);

// If the file lies inside `folder` once symbolic links are resolved, its path there from the first
// slash on, which points into `real`. Otherwise NULL.
const char *file_within(const char *path, const char *folder, Path *real);

// For a file that another file names. Refuses a network address. If `confine` names a folder, also
// refuses what lies outside it once symbolic links are resolved.
bool file_check_named(const char *path, const char *confine, Error *error);

// Whether both names lead to one existing file.
bool file_same(const char *a, const char *b);
// Makes the folder and any parents that it lacks.
bool file_make_folders(const char *path, Error *error);

// A file that appears under its name only when it is whole, with the mode of any that it replaces.
typedef struct Output {
    FILE *stream;
    Path path, temporary;
} Output;

bool output_open(Output *output, const char *path, Error *error);
bool output_write(Output *output, const void *data, size_t size, Error *error);
// Closes the stream, and on failure leaves the earlier file as it was.
bool output_commit(Output *output, Error *error);
// Safe on a zeroed or committed Output.
void output_abandon(Output *output);
// Removes the temporary file of every open Output. Safe in a signal handler.
void output_remove_unfinished(void);

// output_open, output_write and output_commit in one.
bool file_write(const char *path, const void *data, size_t size, Error *error);
// Finds out, before long work, whether `path` can be written. Leaves nothing behind.
bool file_check_writable(const char *path, Error *error);
