// The files that a command depends on, known under any of their names, so that none is written
// over.
#pragma once

#include "base/error.h"

// Outside these two, nothing is noted or refused. Call both while there is one thread.
bool inputs_begin(Error *error);
void inputs_end(void);

// file_read does this itself. It passes over NULL, and what is not a regular file.
bool inputs_note(const char *path, Error *error);
// output_open does this itself. Fails if `output` has been noted; it may be NULL.
bool inputs_check_spared(const char *output, Error *error);
