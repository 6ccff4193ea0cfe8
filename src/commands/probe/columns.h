// Which column holds which coordinate, by the names in a header.
#pragma once

#include "base/error.h"

#include <stddef.h>

typedef struct Columns {
    char separator;
    size_t count;     // of the header's fields
    size_t fields[6]; // which one each of cx cy cz px py pz is
    bool has_others;  // so a row's numbers are more than these six
} Columns;

// True if `header` names x, y and z of two ends, among any other columns. If not, `columns` stays
// as it is.
bool columns_read(const char *header, Columns *columns);
// For a header that columns_read did not follow: fails if the usual order would contradict it.
bool columns_check_unread(const char *header, Error *error);
