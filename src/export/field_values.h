// What a field of fog/fields.h holds, and its text in C.
#pragma once

#include "export/writer.h"
#include "fog/fields.h"

// What a pointer points to, or NULL; and how many structs, if it points to those.
const void *field_pointer(const BrumeField *field, const char *owner, size_t *count);
// A whole number, a flag or a choice.
uint64_t field_whole(const BrumeField *field, const char *owner);
// Always finite.
double field_double(const BrumeField *field, const char *owner, size_t index);
float field_sky(const BrumeScattering *scattering, size_t index);

// Several numbers go between the two `brackets`.
void field_write_doubles(Writer *out, const BrumeField *field, const char *owner,
                         const char *brackets);
// The panorama's floats between commas.
void field_write_sky(Writer *out, const BrumeScattering *scattering, int depth, const char *suffix);
