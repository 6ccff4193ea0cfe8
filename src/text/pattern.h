// The names of a numbered sequence, such as f_%04d.png. A pattern is never a printf format.
#pragma once

#include "os/path.h"

// Whether the text holds %d or %0Nd.
bool pattern_has_number(const char *pattern);
// Replaces the one %d or %0Nd with `number`, and %% with %. Any other % stays as it is.
bool pattern_expand(Path *path, const char *pattern, unsigned number, Error *error);
// Whether `name` is what the pattern gives for some number, of up to 9 digits.
bool pattern_match(const char *pattern, const char *name, unsigned *number);
