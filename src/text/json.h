// The program's JSON is Jansson's. These add errors, and file names that are not UTF-8.
#pragma once

#include "os/path.h"

#include <jansson.h>

// A tree may take this allowance plus so many times the size of its text, up to the last limit.
#define JSON_TREE_ALLOWANCE 64e6
#define JSON_TREE_RATIO 24
#define JSON_TREE_MAX_BYTES 8e9

// `flags` are Jansson's. Release the result with json_decref().
json_t *json_parse(const char *text, size_t size, size_t flags, Error *error);
// Ends in a newline. Takes `value`, where NULL means that memory ran out. Release with free().
char *json_print(json_t *value, Error *error);

// A name of any bytes. Each one that is not UTF-8 is printed as \udcNN, as Python's os.fsdecode
// spells it. NULL gives NULL.
json_t *json_name(const char *name);
// The reverse. False if `value` is no string, or too long.
bool json_name_value(const json_t *value, Path *name);
