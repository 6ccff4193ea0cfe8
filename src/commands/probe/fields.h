// A row of a table, cut into its fields.
#pragma once

#include <stddef.h>

#define MAX_FIELDS 256

// They point into the row, and keep their quotes.
typedef struct Fields {
    size_t count;
    struct {
        const char *text;
        size_t length;
    } items[MAX_FIELDS];
} Fields;

// A tab, or else a semicolon, a comma or a space: the first of these that lies outside quotes.
char fields_separator(const char *row);
// Spaces in a row count as one separator. Fields past the limit are left out.
void fields_split(const char *row, char separator, Fields *fields);
