#include "scene/gltf/schema.h"

#include "scene/gltf/document.h"
#include "scene/limits.h"

const CollectionRule gltf_collections[COLLECTION_COUNT] = {
    [ACCESSORS] = {"accessors", SCENE_MAX_ACCESSORS},
    [ANIMATIONS] = {"animations", SCENE_MAX_OBJECTS},
    [BUFFERS] = {"buffers", SCENE_MAX_OBJECTS},
    [BUFFER_VIEWS] = {"buffer views", SCENE_MAX_ACCESSORS},
    [CAMERAS] = {"cameras", SCENE_MAX_OBJECTS},
    [CHANNELS] = {"animation channels", SCENE_MAX_NODES},
    [CHANNEL_SAMPLERS] = {"animation samplers", SCENE_MAX_NODES},
    [IMAGES] = {"images", SCENE_MAX_OBJECTS},
    [LIGHTS] = {"lights", SCENE_MAX_LIGHTS},
    [MATERIALS] = {"materials", SCENE_MAX_OBJECTS},
    [MESHES] = {"meshes", SCENE_MAX_NODES},
    [NODES] = {"nodes", SCENE_MAX_NODES},
    [PRIMITIVES] = {"primitives", SCENE_MAX_NODES},
    [SAMPLERS] = {"samplers", SCENE_MAX_OBJECTS},
    [SCENES] = {"scenes", SCENE_MAX_OBJECTS},
    [SKINS] = {"skins", SCENE_MAX_OBJECTS},
    [TARGETS] = {"morph targets", SCENE_MAX_OBJECTS},
    [TEXTURES] = {"textures", SCENE_MAX_OBJECTS},
};

// clang-format off
#define TABLE(...) (const Rule[]){__VA_ARGS__, {0}}
#define OBJECT(key, ...) {key, RULE_OBJECT, .members = TABLE(__VA_ARGS__)}
#define NEEDED_OBJECT(key, ...) {key, RULE_OBJECT, .members = TABLE(__VA_ARGS__), .required = true}
#define LIST(key, collection, members) {key, RULE_OBJECT, collection, members, ANY_LENGTH}
#define NUMBERS(key, count) {key, RULE_NUMBER, .length = (count)}
#define NAME {"name", RULE_STRING}
#define ATTRIBUTES(of)                                                                             \
    {"POSITION", RULE_INTEGER, of}, {"NORMAL", RULE_INTEGER, of}, {"TANGENT", RULE_INTEGER, of},   \
    {"COLOR_0", RULE_INTEGER, of},                                                                 \
    {"TEXCOORD_0", RULE_INTEGER, of}, {"TEXCOORD_1", RULE_INTEGER, of},                            \
    {"TEXCOORD_2", RULE_INTEGER, of}, {"TEXCOORD_3", RULE_INTEGER, of},                            \
    {"TEXCOORD_4", RULE_INTEGER, of}, {"TEXCOORD_5", RULE_INTEGER, of},                            \
    {"TEXCOORD_6", RULE_INTEGER, of}, {"TEXCOORD_7", RULE_INTEGER, of},                            \
    {"JOINTS_0", RULE_INTEGER, of}, {"JOINTS_1", RULE_INTEGER, of}, {"JOINTS_2", RULE_INTEGER, of},\
    {"WEIGHTS_0", RULE_INTEGER, of}, {"WEIGHTS_1", RULE_INTEGER, of}, {"WEIGHTS_2", RULE_INTEGER, of}

static const Rule attributes[] = {ATTRIBUTES(ACCESSORS), {0}};

static const Rule accessor[] = {
    {"bufferView", RULE_INTEGER, BUFFER_VIEWS},
    {"byteOffset", RULE_SIZE},
    {"componentType", RULE_INTEGER, .required = true},
    {"normalized", RULE_BOOLEAN},
    {"count", RULE_SIZE, .required = true},
    {"type", RULE_STRING, .required = true},
    OBJECT("sparse",
        {"count", RULE_INTEGER, .required = true},
        NEEDED_OBJECT("indices",
            {"bufferView", RULE_INTEGER, BUFFER_VIEWS, .required = true},
            {"byteOffset", RULE_INTEGER},
            {"componentType", RULE_INTEGER, .required = true}),
        NEEDED_OBJECT("values",
            {"bufferView", RULE_INTEGER, BUFFER_VIEWS, .required = true},
            {"byteOffset", RULE_INTEGER})),
    {0}};

static const Rule animation[] = {
    NAME,
    LIST("channels", CHANNELS, TABLE(
        {"sampler", RULE_INTEGER, .required = true},
        NEEDED_OBJECT("target", {"node", RULE_INTEGER, NODES}, {"path", RULE_STRING, .required = true}))),
    LIST("samplers", CHANNEL_SAMPLERS, TABLE(
        {"input", RULE_INTEGER, ACCESSORS, .required = true},
        {"output", RULE_INTEGER, ACCESSORS, .required = true},
        {"interpolation", RULE_STRING})),
    {0}};

static const Rule buffer[] = {{"uri", RULE_STRING}, {"byteLength", RULE_SIZE, .required = true}, {0}};
static const Rule image[] = {NAME, {"uri", RULE_STRING}, {"bufferView", RULE_INTEGER, BUFFER_VIEWS}, {0}};

static const Rule buffer_view[] = {
    {"buffer", RULE_INTEGER, BUFFERS, .required = true},
    {"byteOffset", RULE_SIZE},
    {"byteLength", RULE_SIZE, .required = true},
    {"byteStride", RULE_INTEGER},
    OBJECT("extensions", OBJECT("EXT_meshopt_compression",
        {"buffer", RULE_INTEGER, BUFFERS, .required = true},
        {"byteOffset", RULE_SIZE},
        {"byteLength", RULE_SIZE, .required = true},
        {"byteStride", RULE_INTEGER, .required = true},
        {"count", RULE_INTEGER, .required = true},
        {"mode", RULE_STRING, .required = true},
        {"filter", RULE_STRING})),
    {0}};

static const Rule camera[] = {
    {"type", RULE_STRING, .required = true},
    OBJECT("perspective", {"yfov", RULE_NUMBER, .required = true}),
    OBJECT("orthographic", {"ymag", RULE_NUMBER, .required = true}),
    {0}};

static const Rule light[] = {
    {"type", RULE_STRING, .required = true},
    NUMBERS("color", 3),
    {"intensity", RULE_NUMBER},
    {"range", RULE_NUMBER},
    OBJECT("spot", {"innerConeAngle", RULE_NUMBER}, {"outerConeAngle", RULE_NUMBER}),
    {0}};

static const Rule texture_use[] = {
    {"index", RULE_INTEGER, TEXTURES, .required = true},
    {"texCoord", RULE_INTEGER},
    {"scale", RULE_NUMBER},
    {"strength", RULE_NUMBER},
    OBJECT("extensions", OBJECT("KHR_texture_transform",
        NUMBERS("offset", 2), {"rotation", RULE_NUMBER}, NUMBERS("scale", 2), {"texCoord", RULE_INTEGER})),
    {0}};

static const Rule material[] = {
    NAME,
    OBJECT("pbrMetallicRoughness",
        NUMBERS("baseColorFactor", 4),
        {"baseColorTexture", .members = texture_use},
        {"metallicFactor", RULE_NUMBER},
        {"roughnessFactor", RULE_NUMBER},
        {"metallicRoughnessTexture", .members = texture_use}),
    {"normalTexture", .members = texture_use},
    {"occlusionTexture", .members = texture_use},
    {"emissiveTexture", .members = texture_use},
    NUMBERS("emissiveFactor", 3),
    {"alphaMode", RULE_STRING},
    {"alphaCutoff", RULE_NUMBER},
    {"doubleSided", RULE_BOOLEAN},
    OBJECT("extensions",
        {"KHR_materials_unlit", .members = (const Rule[]){{0}}},
        OBJECT("KHR_materials_emissive_strength", {"emissiveStrength", RULE_NUMBER}),
        OBJECT("KHR_materials_transmission",
            {"transmissionFactor", RULE_NUMBER},
            {"transmissionTexture", .members = texture_use}),
        OBJECT("KHR_materials_pbrSpecularGlossiness",
            NUMBERS("diffuseFactor", 4),
            {"diffuseTexture", .members = texture_use},
            NUMBERS("specularFactor", 3),
            {"glossinessFactor", RULE_NUMBER},
            {"specularGlossinessTexture", .members = texture_use})),
    {0}};

static const Rule mesh[] = {
    NUMBERS("weights", ANY_LENGTH),
    LIST("primitives", PRIMITIVES, TABLE(
        {"attributes", .members = attributes, .required = true},
        {"indices", RULE_INTEGER, ACCESSORS},
        {"material", RULE_INTEGER, MATERIALS},
        {"mode", RULE_INTEGER},
        LIST("targets", TARGETS, attributes),
        OBJECT("extensions", OBJECT("KHR_draco_mesh_compression",
            {"bufferView", RULE_INTEGER, BUFFER_VIEWS, .required = true},
            NEEDED_OBJECT("attributes", ATTRIBUTES(NO_COLLECTION)))))),
    {0}};

static const Rule node[] = {
    {"mesh", RULE_INTEGER, MESHES},
    {"children", RULE_INTEGER, NODES, .length = ANY_LENGTH},
    NUMBERS("translation", 3),
    NUMBERS("rotation", 4),
    NUMBERS("scale", 3),
    NUMBERS("matrix", 16),
    NUMBERS("weights", ANY_LENGTH),
    {"skin", RULE_INTEGER, SKINS},
    {"camera", RULE_INTEGER, CAMERAS},
    OBJECT("extensions",
        OBJECT("KHR_lights_punctual", {"light", RULE_INTEGER, LIGHTS, .required = true}),
        OBJECT("EXT_mesh_gpu_instancing", OBJECT("attributes",
            {"TRANSLATION", RULE_INTEGER, ACCESSORS},
            {"ROTATION", RULE_INTEGER, ACCESSORS},
            {"SCALE", RULE_INTEGER, ACCESSORS}))),
    {0}};

static const Rule sampler[] = {
    {"magFilter", RULE_INTEGER}, {"minFilter", RULE_INTEGER},
    {"wrapS", RULE_INTEGER}, {"wrapT", RULE_INTEGER},
    {0}};

static const Rule scene[] = {NAME, {"nodes", RULE_INTEGER, NODES, .length = ANY_LENGTH}, {0}};

static const Rule skin[] = {
    {"inverseBindMatrices", RULE_INTEGER, ACCESSORS},
    {"joints", RULE_INTEGER, NODES, .length = ANY_LENGTH, .required = true},
    {0}};

static const Rule texture[] = {
    {"sampler", RULE_INTEGER, SAMPLERS},
    {"source", RULE_INTEGER, IMAGES},
    OBJECT("extensions", OBJECT("EXT_texture_webp", {"source", RULE_INTEGER, IMAGES})),
    {0}};

const Rule gltf_root_rule = OBJECT("",
    NEEDED_OBJECT("asset", {"version", RULE_STRING, .required = true}),
    {"extensionsUsed", RULE_STRING, .length = ANY_LENGTH},
    {"extensionsRequired", RULE_STRING, .length = ANY_LENGTH},
    {"scene", RULE_INTEGER, SCENES},
    LIST("accessors", ACCESSORS, accessor),
    LIST("animations", ANIMATIONS, animation),
    LIST("buffers", BUFFERS, buffer),
    LIST("bufferViews", BUFFER_VIEWS, buffer_view),
    LIST("cameras", CAMERAS, camera),
    LIST("images", IMAGES, image),
    LIST("materials", MATERIALS, material),
    LIST("meshes", MESHES, mesh),
    LIST("nodes", NODES, node),
    LIST("samplers", SAMPLERS, sampler),
    LIST("scenes", SCENES, scene),
    LIST("skins", SKINS, skin),
    LIST("textures", TEXTURES, texture),
    OBJECT("extensions", OBJECT("KHR_lights_punctual", LIST("lights", LIGHTS, light))));
// clang-format on

const char *gltf_attribute_name(int attribute) {
    return attributes[attribute].key;
}
