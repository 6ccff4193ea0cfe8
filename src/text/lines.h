// Text, line by line, with any line ending. See encoding.h for how it may be saved.
#pragma once

#include "text/encoding.h"

#define LINE_MAX_BYTES 16384

// `line` is UTF-8, without its ending, and may be changed. `number` counts from 1.
typedef bool LineVisitor(void *context, char *line, size_t number, Error *error);

// Set the first three fields, and leave the rest zero.
typedef struct Lines {
    const char *name; // every error starts with "<name>:<line number>"
    LineVisitor *visit;
    void *context;

    char raw[4096]; // bytes that are yet to be decoded
    size_t raw_size;
    bool has_begun;       // so the encoding is known
    const char *encoding; // NULL for UTF-8
    bool after_return;
    size_t finished, length;
    char line[LINE_MAX_BYTES + 1];
} Lines;

// The bytes may come in pieces of any size. lines_finish visits a last line that has no ending.
bool lines_feed(Lines *lines, const void *bytes, size_t size, Error *error);
bool lines_finish(Lines *lines, Error *error);

// All of a file's bytes at once. It also names a Git LFS pointer or a web page as such.
bool lines_read(const char *name, const void *bytes, size_t size, LineVisitor *visit, void *context,
                Error *error);
