#include "fog/diffuse/problem.h"
#include "fog/fields.h"
#include "fog/json.h"
#include "fog/pack.h"

#include <brume/preset.h>

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

// Memory that the frame points to, or a table.
typedef struct Block {
    struct Block *next;
    BrumeTable *table;
    double contents[];
} Block;

struct BrumePreset {
    BrumeFrame frame;
    Block *blocks;
    size_t sky_count; // of floats
};

typedef struct Reader {
    BrumeJson json;
    BrumePreset *preset;
} Reader;

static Block *add_block(Reader *reader, size_t size) {
    Block *block = brume_allocate(sizeof *block + size, reader->json.error);
    if (!block) {
        reader->json.result = BRUME_ERROR_MEMORY;
        return NULL;
    }
    block->next = reader->preset->blocks;
    return reader->preset->blocks = block;
}

static bool read_doubles(BrumeJson *json, const BrumeField *field, double *values) {
    if (field->count == 1)
        return brume_json_number(json, field->name, values);
    size_t count = 0;
    for (double value; brume_json_element(json, field->name, count); count++)
        brume_json_number(json, field->name, count < field->count ? &values[count] : &value);
    return count == field->count ||
           brume_json_fail(json, "%s has %zu numbers, not %zu", field->name, count, field->count);
}

static uint64_t read_whole(BrumeJson *json, const char *name, double most) {
    double value = 0;
    if (brume_json_number(json, name, &value) &&
        !(value >= 0 && value <= most && value == floor(value)))
        return brume_json_fail(json, "%s must be a whole number from 0 to %.0f", name, most);
    return json->result == BRUME_OK ? (uint64_t)value : 0;
}

static uint32_t read_choice(BrumeJson *json, const BrumeField *field) {
    BrumeWord word;
    const char *name;
    brume_json_string(json, field->name, &word);
    for (uint32_t value = 0; (name = brume_choice_name(field->kind, value)); value++)
        if (strcmp(name, word.text) == 0)
            return value;
    return brume_json_fail(json, "\"%s\" is no %s", word.text, field->name);
}

static uint32_t read_flag(BrumeJson *json, const char *name) {
    bool is_on = brume_json_takes(json, "true");
    if (!is_on && !brume_json_takes(json, "false"))
        brume_json_fail(json, "%s must be true or false", name);
    return is_on;
}

// Once to count them, and once to keep them.
static const float *read_floats(Reader *reader, const char *name, size_t *count) {
    BrumeJson *json = &reader->json, again = *json;
    double value;
    for (*count = 0; brume_json_element(json, name, *count); ++*count)
        brume_json_number(json, name, &value);
    Block *block = json->result == BRUME_OK ? add_block(reader, *count * sizeof(float)) : NULL;
    if (!block)
        return NULL;
    float *values = (float *)block->contents;
    for (size_t i = 0; brume_json_element(&again, name, i); i++)
        if (brume_json_number(&again, name, &value))
            values[i] = brume_clamped(value, -FLT_MAX, FLT_MAX);
    return values;
}

static const BrumeTable *read_table(Reader *reader) {
    BrumeJson *json = &reader->json;
    const float *densities = NULL;
    size_t count = 0;
    double range = 0;
    BrumeWord key;
    for (size_t i = 0; brume_json_member(json, "table", i, &key); i++) {
        if (strcmp(key.text, "range") == 0)
            brume_json_number(json, key.text, &range);
        else if (strcmp(key.text, "densities") == 0)
            densities = read_floats(reader, key.text, &count);
        else
            brume_json_fail(json, "table has no key \"%s\"", key.text);
    }
    Block *block = json->result == BRUME_OK ? add_block(reader, 0) : NULL;
    if (!block)
        return NULL;
    BrumeError cause;
    BrumeResult result = brume_table_create(densities, count, range, &block->table, &cause);
    if (result != BRUME_OK) {
        brume_json_fail(json, "table: %s", cause.message);
        json->result = result;
    }
    return block->table;
}

static void read_struct(Reader *reader, const char *name, const BrumeStruct *of, char *place);

// Returns the structs of an array, or the one that a pointer points to.
static const void *read_structs(Reader *reader, const BrumeField *field, size_t *count) {
    BrumeJson *json = &reader->json;
    const BrumeStruct *of = field->of;
    bool is_array = field->kind == BRUME_FIELD_ARRAY;
    Block *block = add_block(reader, field->count * of->size);
    for (*count = 0; block && (is_array ? brume_json_element(json, field->name, *count) : !*count);
         ++*count) {
        if (*count == field->count) {
            brume_json_fail(json, "there are more than %zu %s", field->count, field->name);
            break;
        }
        char *place = (char *)block->contents + *count * of->size;
        memcpy(place, of->defaults, of->size);
        read_struct(reader, field->name, of, place);
    }
    return block ? block->contents : NULL;
}

static void read_pointer(Reader *reader, const BrumeField *field, char *place) {
    const void *pointer = NULL;
    size_t count = 0;
    if (brume_json_takes(&reader->json, "null"))
        pointer = NULL;
    else if (field->kind == BRUME_FIELD_TABLE)
        pointer = read_table(reader);
    else if (field->kind == BRUME_FIELD_SKY)
        pointer = read_floats(reader, field->name, &reader->preset->sky_count);
    else
        pointer = read_structs(reader, field, &count);
    memcpy(place, &pointer, sizeof pointer);
    if (field->kind == BRUME_FIELD_ARRAY)
        memcpy(place + sizeof pointer, &count, sizeof count);
}

static void read_field(Reader *reader, const BrumeField *field, char *place) {
    BrumeJson *json = &reader->json;
    switch (field->kind) {
    case BRUME_FIELD_DOUBLES:
        read_doubles(json, field, (double *)place);
        break;
    case BRUME_FIELD_UINT32:
        *(uint32_t *)place = (uint32_t)read_whole(json, field->name, UINT32_MAX);
        break;
    case BRUME_FIELD_UINT64:
        *(uint64_t *)place = read_whole(json, field->name, 0x1p53);
        break;
    case BRUME_FIELD_FLAG:
        *(uint32_t *)place = read_flag(json, field->name);
        break;
    case BRUME_FIELD_MODEL:
    case BRUME_FIELD_SHAPE:
        *(uint32_t *)place = read_choice(json, field);
        break;
    case BRUME_FIELD_STRUCT:
        read_struct(reader, field->name, field->of, place);
        break;
    default:
        read_pointer(reader, field, place);
    }
}

// The keys beside the frame's own. Returns whether this is one.
static bool read_heading(BrumeJson *json, const char *key) {
    BrumeWord name;
    if (strcmp(key, "name") == 0) {
        brume_json_string(json, key, &name);
        return true;
    }
    if (strcmp(key, "format") != 0)
        return false;
    uint64_t format = read_whole(json, key, UINT32_MAX);
    if (format != BRUME_PRESET_FORMAT)
        brume_json_fail(json, "the format is %u, and this library reads %d", (unsigned)format,
                        BRUME_PRESET_FORMAT);
    return true;
}

static void read_struct(Reader *reader, const char *name, const BrumeStruct *of, char *place) {
    BrumeWord key;
    for (size_t i = 0; brume_json_member(&reader->json, name, i, &key); i++) {
        const BrumeField *field = of->fields;
        while (field->name && strcmp(field->name, key.text) != 0)
            field++;
        if (field->name)
            read_field(reader, field, place + field->offset);
        else if (of != &brume_frame_struct || !read_heading(&reader->json, key.text))
            brume_json_fail(&reader->json, "%s has no key \"%s\"", name, key.text);
    }
}

// As a pass would.
static BrumeResult check(const BrumePreset *preset, BrumeError *error) {
    const BrumeScattering *scattering = preset->frame.scattering;
    if (scattering && scattering->sky &&
        (double)preset->sky_count != 4.0 * scattering->sky_width * scattering->sky_height)
        return brume_refuse(error, "scattering.sky has %zu numbers, not 4 x sky_width x sky_height",
                            preset->sky_count);
    struct {
        BrumePacked packed;
        BrumeRecords records;
        BrumeProblem problem;
    } *room = brume_allocate(sizeof *room, error);
    if (!room)
        return BRUME_ERROR_MEMORY;
    // The host gives the land later.
    static const float level[4];
    const BrumeLandDesc desc = {sizeof desc,         2, 2, level, .u_step = {1, 0, 0},
                                .v_step = {0, 0, -1}};
    BrumeFrame frame = preset->frame;
    BrumeLand *land = NULL;
    BrumeResult result = brume_land_create(&desc, &land, error);
    frame.land = land;
    if (result == BRUME_OK)
        result = brume_pack_frame(&frame, 0, &room->packed, &room->records, error);
    if (result == BRUME_OK)
        result = brume_read_problem(&frame, &room->packed, &room->records, &room->problem, error);
    brume_land_destroy(land);
    free(room);
    return result;
}

BrumeResult brume_preset_read(const char *json, size_t size, BrumePreset **preset,
                              BrumeError *error) {
    if (!preset)
        return brume_refuse(error, "preset is NULL");
    *preset = NULL;
    if (!json)
        return brume_refuse(error, "json is NULL");
    Reader reader = {brume_json_start(json, size, error),
                     brume_allocate(sizeof(BrumePreset), error)};
    if (!reader.preset)
        return BRUME_ERROR_MEMORY;
    reader.preset->frame.struct_size = sizeof(BrumeFrame);
    BrumeJson ahead = reader.json;
    if (!brume_json_takes(&ahead, "{"))
        brume_json_fail(&reader.json, "a preset must be the JSON of `brume export --to json`");
    read_struct(&reader, "the preset", &brume_frame_struct, (char *)&reader.preset->frame);
    BrumeResult result =
        brume_json_finish(&reader.json) ? check(reader.preset, error) : reader.json.result;
    if (result == BRUME_OK)
        *preset = reader.preset;
    else
        brume_preset_destroy(reader.preset);
    return result;
}

void brume_preset_destroy(BrumePreset *preset) {
    while (preset && preset->blocks) {
        Block *block = preset->blocks;
        preset->blocks = block->next;
        brume_table_destroy(block->table);
        free(block);
    }
    free(preset);
}

BrumeResult brume_preset_frame(const BrumePreset *preset, BrumeFrame *frame, BrumeError *error) {
    if (!preset)
        return brume_refuse(error, "preset is NULL");
    BrumeResult result = brume_check_struct(frame, "frame", error);
    if (result == BRUME_OK)
        *frame = preset->frame;
    return result;
}
