// Texts with a $mark wherever the export has something to fill in.
#pragma once

#include "export/writer.h"

// Start with only `list.error` set, and release `list.built.text` with free().
typedef struct Marks {
    Writer list; // names and their texts in turn, each with a zero byte after it
} Marks;

// Starts a mark's text, to which the result adds until the next mark. It hides any earlier mark of
// its name.
Writer *marks_open(Marks *marks, const char *name);
// Its text is `text`, filled in with the marks as they stand.
void marks_alias(Marks *marks, const char *name, const char *text);
void marks_flag(Marks *marks, const char *name, bool flag);
void marks_whole(Marks *marks, const char *name, int number);
void marks_float(Marks *marks, const char *name, double number);
void marks_vec3(Marks *marks, const char *name, const float numbers[3]);

// A line that starts with $name? is kept only if that flag is set.
void marks_fill_in(const Marks *marks, const char *text, Writer *out);
