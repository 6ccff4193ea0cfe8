// The program writes its JSON with Jansson, which has no build for WebAssembly.
#define _POSIX_C_SOURCE 200809L // for open_memstream

#include "frame_json.h"

#include "fog/fields.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void write_struct(FILE *out, const BrumeStruct *of, const char *owner);

static void write_pointed(FILE *out, const BrumeField *field, const char *owner) {
    const char *pointer;
    memcpy((void *)&pointer, owner + field->offset, sizeof pointer);
    if (field->kind == BRUME_FIELD_ARRAY) {
        size_t count;
        memcpy(&count, owner + field->offset + sizeof pointer, sizeof count);
        fputc('[', out);
        for (size_t i = 0; i < count; i++) {
            fputs(i ? "," : "", out);
            write_struct(out, field->of, pointer + i * field->of->size);
        }
        fputc(']', out);
    } else if (pointer && field->kind == BRUME_FIELD_SKY) {
        const BrumeScattering *scattering = (const void *)owner;
        for (size_t i = 0; i < (size_t)4 * scattering->sky_width * scattering->sky_height; i++)
            fprintf(out, "%c%.4g", i ? ',' : '[', i % 4 == 3 ? 1.0 : scattering->sky[i]);
        fputc(']', out);
    } else if (pointer && field->kind == BRUME_FIELD_POINTER) {
        write_struct(out, field->of, pointer);
    } else {
        fputs("null", out);
    }
}

static void write_field(FILE *out, const BrumeField *field, const char *owner) {
    const void *place = owner + field->offset;
    switch (field->kind) {
    case BRUME_FIELD_DOUBLES:
        fputs(field->count > 1 ? "[" : "", out);
        for (size_t i = 0; i < field->count; i++)
            fprintf(out, "%s%.17g", i ? "," : "", ((const double *)place)[i]);
        fputs(field->count > 1 ? "]" : "", out);
        break;
    case BRUME_FIELD_UINT32:
        fprintf(out, "%lu", (unsigned long)*(const uint32_t *)place);
        break;
    case BRUME_FIELD_UINT64:
        fprintf(out, "%llu", (unsigned long long)*(const uint64_t *)place);
        break;
    case BRUME_FIELD_FLAG:
        fputs(*(const uint32_t *)place ? "true" : "false", out);
        break;
    case BRUME_FIELD_MODEL:
    case BRUME_FIELD_SHAPE:
        fprintf(out, "\"%s\"", brume_choice_name(field->kind, *(const uint32_t *)place));
        break;
    case BRUME_FIELD_STRUCT:
        write_struct(out, field->of, place);
        break;
    default:
        write_pointed(out, field, owner);
    }
}

static void write_struct(FILE *out, const BrumeStruct *of, const char *owner) {
    for (const BrumeField *field = of->fields; field->name; field++) {
        fprintf(out, "%c\"%s\":", field == of->fields ? '{' : ',', field->name);
        write_field(out, field, owner);
    }
    fputc('}', out);
}

char *frame_json(const BrumeFrame *frame) {
    char *text = NULL;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    if (!out)
        return NULL;
    write_struct(out, &brume_frame_struct, (const char *)frame);
    int failed = ferror(out);
    if (fclose(out) == 0 && !failed)
        return text;
    free(text);
    return NULL;
}
