// The parts of glTF's JSON that we read, and what each must be.
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef enum Collection {
    NO_COLLECTION,
    ACCESSORS,
    ANIMATIONS,
    BUFFERS,
    BUFFER_VIEWS,
    CAMERAS,
    CHANNELS,
    CHANNEL_SAMPLERS,
    IMAGES,
    LIGHTS,
    MATERIALS,
    MESHES,
    NODES,
    PRIMITIVES,
    SAMPLERS,
    SCENES,
    SKINS,
    TARGETS,
    TEXTURES,
    COLLECTION_COUNT
} Collection;

typedef struct CollectionRule {
    const char *noun;
    uint32_t limit;
} CollectionRule;

typedef enum RuleKind {
    RULE_OBJECT,
    RULE_STRING,
    RULE_BOOLEAN,
    RULE_NUMBER,
    RULE_INTEGER, // from 0, and fits an int
    RULE_SIZE,    // likewise, but up to the limit on a file's size
} RuleKind;

#define ANY_LENGTH (-1)

typedef struct Rule {
    const char *key; // NULL ends a table
    RuleKind kind;
    Collection collection; // that a list of objects is, or that an integer is an index into
    const struct Rule *members;
    int length; // not 0: the value is a list of this many
    bool required;
} Rule;

extern const Rule gltf_root_rule;
extern const CollectionRule gltf_collections[COLLECTION_COUNT];
