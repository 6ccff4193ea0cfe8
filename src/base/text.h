// Small helpers for UTF-8 text.
#pragma once

#include <stdbool.h>
#include <stddef.h>

// Copies `text` with control characters, direction overrides and bytes that are not UTF-8 written
// as \xNN. A name from a file goes through this before a terminal, a title or a label shows it.
void text_printable(char *out, size_t size, const char *text);

// The length of the character at `at`, or 0 if it is not UTF-8.
size_t text_character_length(const char *at);

// Returns false if `text` had to be cut short.
bool text_copy(char *out, size_t size, const char *text);
// Adds as much of `more` as fits.
void text_append(char *text, size_t size, const char *more);

// These two ignore the case of ASCII letters.
bool text_same(const char *a, const char *b);
bool text_contains(const char *text, const char *part);

// Names what a download left in place of a file: "a Git LFS pointer ..." or "a web page ...".
// Returns NULL for anything else.
const char *text_download_mistake(const void *bytes, size_t size);
