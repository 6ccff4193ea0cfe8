#include "export/field_values.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const void *field_pointer(const BrumeField *field, const char *owner, size_t *count) {
    const void *pointer;
    memcpy(&pointer, owner + field->offset, sizeof pointer);
    *count = pointer != NULL;
    if (field->kind == BRUME_FIELD_ARRAY)
        memcpy(count, owner + field->offset + sizeof pointer, sizeof *count);
    return *count ? pointer : NULL;
}

uint64_t field_whole(const BrumeField *field, const char *owner) {
    const void *place = owner + field->offset;
    return field->kind == BRUME_FIELD_UINT64 ? *(const uint64_t *)place : *(const uint32_t *)place;
}

double field_double(const BrumeField *field, const char *owner, size_t index) {
    const double *values = (const void *)(owner + field->offset);
    return fmax(fmin(values[index], DBL_MAX), -DBL_MAX) + 0.0;
}

// Four digits are more than the light needs, and halve the file.
float field_sky(const BrumeScattering *scattering, size_t index) {
    char rounded[32];
    snprintf(rounded, sizeof rounded, "%.4g", index % 4 == 3 ? 1.0 : scattering->sky[index]);
    return strtof(rounded, NULL);
}

void field_write_doubles(Writer *out, const BrumeField *field, const char *owner,
                         const char *brackets) {
    int has_brackets = field->count > 1;
    writer_add(out, "%.*s", has_brackets, brackets);
    for (size_t i = 0; i < field->count; i++)
        writer_add(out, "%s%s", i ? ", " : "", number_text(field_double(field, owner, i)).text);
    writer_add(out, "%.*s", has_brackets, brackets + 1);
}

void field_write_sky(Writer *out, const BrumeScattering *scattering, int depth,
                     const char *suffix) {
    for (size_t i = 0; i < (size_t)4 * scattering->sky_width * scattering->sky_height; i++) {
        writer_add(out, "%s", !i ? "" : i % 12 ? ", " : ",");
        if (i % 12 == 0)
            writer_indent(out, depth);
        writer_add(out, "%s%s", float_text(field_sky(scattering, i)).text, suffix);
    }
}
