// Checks a file's JSON against the schema, so that reading it needs no checks of its own.
#pragma once

#include "text/json.h"

// Also removes each key whose value means that it is absent.
bool gltf_validate(json_t *root, Error *error);
