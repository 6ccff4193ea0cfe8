// The lines that `probe` reads: six numbers each, perhaps with names, among blank lines, comments
// and a header.
#pragma once

#include "commands/probe/columns.h"

#include <stddef.h>

// Start from zero.
typedef struct SegmentReader {
    bool has_data;
    size_t headers;
    bool has_columns;
    Columns columns;
} SegmentReader;

// `*found` says whether the line holds a segment, whose two ends are then in `ends`.
bool segment_parse(SegmentReader *reader, char *line, double ends[6], bool *found, Error *error);
