#include "export/json.h"

#include "export/densities.h"
#include "export/field_values.h"
#include "text/json.h"

#include <stdlib.h>

// Each of these gives NULL if memory runs out, and passes on a NULL that it is given.
static json_t *unless_failed(json_t *value, int status) {
    if (status != 0)
        json_decref(value);
    return status == 0 ? value : NULL;
}

static json_t *with_item(json_t *list, json_t *item) {
    return unless_failed(list, json_array_append_new(list, item));
}

// With no more digits than a float has.
static json_t *of_float(float number) {
    return json_real(strtod(float_text(number).text, NULL));
}

static json_t *of_doubles(const BrumeField *field, const char *owner) {
    if (field->count == 1)
        return json_real(field_double(field, owner, 0));
    json_t *list = json_array();
    for (size_t i = 0; i < field->count; i++)
        list = with_item(list, json_real(field_double(field, owner, i)));
    return list;
}

static json_t *of_table(const BrumeTable *table) {
    json_t *list = json_array();
    for (size_t i = 0, count = densities_count(table); i < count; i++)
        list = with_item(list, of_float(densities_sample(table, count, i)));
    return json_pack("{s:f, s:o}", "range", table->range, "densities", list);
}

static json_t *of_sky(const BrumeScattering *scattering) {
    json_t *list = json_array();
    for (size_t i = 0; i < (size_t)4 * scattering->sky_width * scattering->sky_height; i++)
        list = with_item(list, of_float(field_sky(scattering, i)));
    return list;
}

static json_t *with_fields(json_t *object, const BrumeStruct *of, const char *owner);

static json_t *of_pointed(const BrumeField *field, const char *owner) {
    size_t count;
    const char *pointer = field_pointer(field, owner, &count);
    if (field->kind == BRUME_FIELD_ARRAY) {
        json_t *list = json_array();
        for (size_t i = 0; i < count; i++)
            list = with_item(list,
                             with_fields(json_object(), field->of, pointer + i * field->of->size));
        return list;
    }
    return !pointer                           ? json_null()
           : field->kind == BRUME_FIELD_TABLE ? of_table((const void *)pointer)
           : field->kind == BRUME_FIELD_SKY   ? of_sky((const void *)owner)
                                              : with_fields(json_object(), field->of, pointer);
}

static json_t *of_field(const BrumeField *field, const char *owner) {
    switch (field->kind) {
    case BRUME_FIELD_DOUBLES:
        return of_doubles(field, owner);
    case BRUME_FIELD_UINT32:
    case BRUME_FIELD_UINT64:
        return json_integer((json_int_t)field_whole(field, owner));
    case BRUME_FIELD_FLAG:
        return json_boolean(field_whole(field, owner));
    case BRUME_FIELD_MODEL:
    case BRUME_FIELD_SHAPE:
        return json_string(brume_choice_name(field->kind, (uint32_t)field_whole(field, owner)));
    case BRUME_FIELD_STRUCT:
        return with_fields(json_object(), field->of, owner + field->offset);
    default:
        return of_pointed(field, owner);
    }
}

static json_t *with_fields(json_t *object, const BrumeStruct *of, const char *owner) {
    for (const BrumeField *field = of->fields; field->name; field++)
        object =
            unless_failed(object, json_object_set_new(object, field->name, of_field(field, owner)));
    return object;
}

bool json_write(Writer *out, const BrumeFrame *frame, const char *name) {
    json_t *heading =
        json_pack("{s:i, s:o}", "format", BRUME_PRESET_FORMAT, "name", json_name(name));
    char *text =
        json_print(with_fields(heading, &brume_frame_struct, (const char *)frame), out->error);
    bool ok = text && builder_add(&out->built, text, out->error);
    free(text);
    return ok;
}
