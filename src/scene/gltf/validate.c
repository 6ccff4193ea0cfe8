#include "scene/gltf/validate.h"

#include "scene/gltf/schema.h"
#include "scene/limits.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

// Where a value is: under `key` of its parent, or with no key at `index`. The root is NULL.
typedef struct Place {
    const struct Place *parent;
    const char *key;
    size_t index;
} Place;

typedef struct Validator {
    size_t sizes[COLLECTION_COUNT];   // of those that an index may refer to
    size_t objects[COLLECTION_COUNT]; // seen so far
    Error *error;
} Validator;

static void spell(const Place *place, char *text, size_t size) {
    if (place->parent)
        spell(place->parent, text, size);
    size_t used = strlen(text);
    if (place->key)
        snprintf(text + used, size - used, "%s%s", used ? "." : "", place->key);
    else
        snprintf(text + used, size - used, "[%zu]", place->index);
}

// Puts a place such as "nodes[3].mesh" before the message.
static bool at(const Place *place, Error *error) {
    char text[256] = "";
    if (place)
        spell(place, text, sizeof text);
    return place && fail_within(error, "%s", text);
}

static bool check_whole(const Validator *validator, const Rule *rule, double value) {
    double limit = rule->kind == RULE_SIZE ? SCENE_MAX_FILE_BYTES : INT32_MAX;
    if (value < 0 || value > limit || value != floor(value))
        return fail(validator->error,
                    "is %.15g, and must be a whole number from 0 to the limit of %.0f", value,
                    limit);
    size_t size = validator->sizes[rule->collection];
    return !rule->collection || value < (double)size ||
           fail(validator->error, "is %.0f, but the number of %s is %zu", value,
                gltf_collections[rule->collection].noun, size);
}

// All but an object's members.
static bool check_own(Validator *validator, const Rule *rule, const json_t *value) {
    Error *error = validator->error;
    const CollectionRule *collection = &gltf_collections[rule->collection];
    switch (rule->kind) {
    case RULE_OBJECT:
        return (json_is_object(value) || fail(error, "must be an object")) &&
               (!rule->collection || ++validator->objects[rule->collection] <= collection->limit ||
                fail(error, "the limit is %u %s", collection->limit, collection->noun));
    case RULE_STRING:
        return json_is_string(value) || fail(error, "must be a string");
    case RULE_BOOLEAN:
        return json_is_boolean(value) || fail(error, "must be true or false");
    case RULE_NUMBER:
        return json_is_number(value) || fail(error, "must be a number");
    default:
        return (json_is_number(value) || fail(error, "must be a whole number")) &&
               check_whole(validator, rule, json_number_value(value));
    }
}

static bool check_is_list(const Rule *rule, const json_t *value, Error *error) {
    if (rule->collection && rule->members && json_is_object(value))
        return fail(error, "is an object, as in glTF 1, and only version 2 is read");
    if (!json_is_array(value))
        return fail(error, "must be an array");
    return rule->length == ANY_LENGTH || json_array_size(value) == (size_t)rule->length ||
           fail(error, "has %zu numbers, and must have %d", json_array_size(value), rule->length);
}

// Some exporters write null, or -1 for an index, where they mean to leave the key out.
static bool means_absent(const Rule *rule, const json_t *value) {
    return json_is_null(value) || (rule->kind == RULE_INTEGER && json_number_value(value) == -1);
}

static bool check_value(Validator *validator, const Rule *rule, json_t *value, const Place *place);

static bool check_member(Validator *validator, const Rule *rule, json_t *object,
                         const Place *parent) {
    Error *error = validator->error;
    json_t *value = json_object_get(object, rule->key);
    if (!value || means_absent(rule, value)) {
        if (value)
            json_object_del(object, rule->key);
        return !rule->required ||
               fail(error, "has no '%s'%s", rule->key,
                    parent ? "" : ", so it is JSON but not glTF") ||
               at(parent, error);
    }
    const Place place = {parent, rule->key};
    if (!rule->length)
        return check_value(validator, rule, value, &place);
    bool ok = check_is_list(rule, value, error) || at(&place, error);
    for (size_t i = 0; ok && i < json_array_size(value); i++)
        ok = check_value(validator, rule, json_array_get(value, i), &(Place){&place, NULL, i});
    return ok;
}

// It goes no deeper than the schema.
static bool check_value(Validator *validator, const Rule *rule, json_t *value, const Place *place) {
    bool ok = check_own(validator, rule, value) || at(place, validator->error);
    for (const Rule *member = rule->members; ok && member && member->key; member++)
        ok = check_member(validator, member, value, place);
    return ok;
}

// The lists that lie in no other list. One may come after what refers to it.
static void measure(Validator *validator, const Rule *rule, const json_t *object) {
    for (const Rule *member = rule->members; member && member->key; member++) {
        const json_t *value = json_object_get(object, member->key);
        if (!member->length)
            measure(validator, member, value);
        else if (member->kind == RULE_OBJECT)
            validator->sizes[member->collection] = json_array_size(value);
    }
}

bool gltf_validate(json_t *root, Error *error) {
    Validator validator = {.error = error};
    measure(&validator, &gltf_root_rule, root);
    return (json_is_object(root) || fail(error, "its JSON is not an object")) &&
           check_value(&validator, &gltf_root_rule, root, NULL);
}
