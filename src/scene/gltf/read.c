// From a file's JSON to a document, with glTF's defaults for what it leaves out.
#include "base/text.h"
#include "scene/gltf/document.h"
#include "scene/gltf/validate.h"

#include <string.h>

// The first failure is kept, and later lists are then read as empty.
typedef struct Reader {
    Gltf *gltf;
    const json_t *root;
    bool ok;
    Error *error;
} Reader;

// Here and below, an object may be NULL.
static const json_t *member(const json_t *object, const char *key) {
    return json_object_get(object, key);
}

static const json_t *extension(const json_t *object, const char *name) {
    return member(member(object, "extensions"), name);
}

static double number(const json_t *object, const char *key, double otherwise) {
    const json_t *value = member(object, key);
    return value ? json_number_value(value) : otherwise;
}

static int32_t integer(const json_t *object, const char *key) {
    return (int32_t)number(object, key, -1);
}

static uint64_t amount(const json_t *object, const char *key) {
    return (uint64_t)number(object, key, 0);
}

static void vector(const json_t *object, const char *key, double otherwise, double *out,
                   size_t count) {
    const json_t *values = member(object, key);
    for (size_t i = 0; i < count; i++)
        out[i] = values ? json_number_value(json_array_get(values, i)) : otherwise;
}

static const char *text(const json_t *object, const char *key) {
    const json_t *value = member(object, key);
    return value ? json_string_value(value) : "";
}

static bool says(const json_t *object, const char *key, const char *word) {
    return strcmp(text(object, key), word) == 0;
}

static void *allocate(Reader *reader, size_t count, size_t size) {
    void *items =
        reader->ok && count ? gltf_allocate(reader->gltf, count, size, reader->error) : NULL;
    reader->ok &= items || !count;
    return items;
}

typedef void ItemReader(Reader *reader, const json_t *from, void *item);

static void *list(Reader *reader, const json_t *object, const char *key, ItemReader *read,
                  size_t size, size_t *count) {
    const json_t *from = member(object, key);
    char *items = allocate(reader, json_array_size(from), size);
    for (*count = 0; reader->ok && *count < json_array_size(from); ++*count) {
        read(reader, json_array_get(from, *count), items + *count * size);
        if (!reader->ok)
            error_add_context(reader->error, "%s[%zu]", key, *count);
    }
    return items;
}

#define LIST(object, key, read, items, count) \
    ((items) = list(reader, object, key, read, sizeof *(items), &(count)))

static GltfIndices indices(Reader *reader, const json_t *object, const char *key) {
    const json_t *from = member(object, key);
    GltfIndices to = {allocate(reader, json_array_size(from), sizeof(int32_t))};
    for (; to.items && to.count < json_array_size(from); to.count++)
        to.items[to.count] = (int32_t)json_number_value(json_array_get(from, to.count));
    return to;
}

static GltfNumbers numbers(Reader *reader, const json_t *object, const char *key) {
    size_t count = json_array_size(member(object, key));
    double *items = allocate(reader, count, sizeof *items);
    vector(object, key, 0, items, items ? count : 0);
    return (GltfNumbers){items, items ? count : 0};
}

static void read_word(Reader *reader, const json_t *from, void *item) {
    (void)reader;
    text_copy(item, sizeof(SceneName), from ? json_string_value(from) : "");
}

static void read_name(Reader *reader, const json_t *from, void *item) {
    read_word(reader, member(from, "name"), item);
}

static void read_file(Reader *reader, const json_t *from, GltfFile *to) {
    size_t size = strlen(text(from, "uri")) + 1;
    if (member(from, "uri") && (to->uri = allocate(reader, size, 1)))
        memcpy(to->uri, text(from, "uri"), size);
}

static void read_buffer(Reader *reader, const json_t *from, void *item) {
    *(GltfFile *)item = (GltfFile){.size = amount(from, "byteLength"), .view = -1};
    read_file(reader, from, item);
}

static void read_image(Reader *reader, const json_t *from, void *item) {
    GltfFile *to = item;
    to->view = integer(from, "bufferView");
    read_name(reader, from, to->name);
    read_file(reader, from, to);
}

static GltfRange range(const json_t *from) {
    return (GltfRange){integer(from, "buffer"), amount(from, "byteOffset"),
                       amount(from, "byteLength"), amount(from, "byteStride")};
}

static void read_view(Reader *reader, const json_t *from, void *item) {
    (void)reader;
    const json_t *packed = extension(from, "EXT_meshopt_compression");
    GltfView *to = item;
    *to = (GltfView){range(from), range(packed), amount(packed, "count")};
    text_copy(to->mode, sizeof to->mode, text(packed, "mode"));
    text_copy(to->filter, sizeof to->filter, text(packed, "filter"));
}

static void read_accessor(Reader *reader, const json_t *from, void *item) {
    static const char *const types[] = {"SCALAR", "VEC2", "VEC3", "VEC4", "MAT2", "MAT3", "MAT4"};
    int32_t type = 0;
    while (type < 7 && !says(from, "type", types[type]))
        type++;
    reader->ok = type < 7 || fail(reader->error, "'%.40s' is not a type", text(from, "type"));
    const json_t *sparse = member(from, "sparse");
    const json_t *places = member(sparse, "indices"), *values = member(sparse, "values");
    *(GltfAccessor *)item =
        (GltfAccessor){.view = integer(from, "bufferView"),
                       .component_type = integer(from, "componentType"),
                       .rows = type < 4 ? type + 1 : type - 2,
                       .columns = type < 4 ? 1 : type - 2,
                       .offset = amount(from, "byteOffset"),
                       .count = amount(from, "count"),
                       .normalized = json_is_true(member(from, "normalized")),
                       .sparse = {amount(sparse, "count"), amount(places, "byteOffset"),
                                  amount(values, "byteOffset"), integer(places, "bufferView"),
                                  integer(places, "componentType"), integer(values, "bufferView")}};
}

static void attributes(const json_t *from, int32_t *to, int count) {
    for (int i = 0; i < count; i++)
        to[i] = integer(from, gltf_attribute_name(i));
}

static void read_target(Reader *reader, const json_t *from, void *item) {
    (void)reader;
    attributes(from, ((GltfTarget *)item)->attributes, GLTF_TANGENT + 1);
}

static void read_primitive(Reader *reader, const json_t *from, void *item) {
    enum { TRIANGLES = 4 };
    const json_t *draco = extension(from, "KHR_draco_mesh_compression");
    GltfPrimitive *to = item;
    attributes(member(from, "attributes"), to->attributes, GLTF_ATTRIBUTE_COUNT);
    attributes(member(draco, "attributes"), to->draco_ids, GLTF_ATTRIBUTE_COUNT);
    to->draco_view = integer(draco, "bufferView");
    to->indices = integer(from, "indices");
    to->material = integer(from, "material");
    to->mode = (int32_t)number(from, "mode", TRIANGLES);
    LIST(from, "targets", read_target, to->targets, to->target_count);
}

static void read_mesh(Reader *reader, const json_t *from, void *item) {
    GltfMesh *to = item;
    LIST(from, "primitives", read_primitive, to->primitives, to->primitive_count);
    for (size_t i = 0; i < to->primitive_count; i++)
        if (to->primitives[i].target_count > to->target_count)
            to->target_count = to->primitives[i].target_count;
    to->weights = numbers(reader, from, "weights");
}

static void read_node(Reader *reader, const json_t *from, void *item) {
    const json_t *copies = member(extension(from, "EXT_mesh_gpu_instancing"), "attributes");
    *(GltfNode *)item =
        (GltfNode){.mesh = integer(from, "mesh"),
                   .skin = integer(from, "skin"),
                   .camera = integer(from, "camera"),
                   .light = integer(extension(from, "KHR_lights_punctual"), "light"),
                   .instancing = {integer(copies, "TRANSLATION"), integer(copies, "ROTATION"),
                                  integer(copies, "SCALE")},
                   .children = indices(reader, from, "children"),
                   .matrix = numbers(reader, from, "matrix"),
                   .translation = numbers(reader, from, "translation"),
                   .rotation = numbers(reader, from, "rotation"),
                   .scale = numbers(reader, from, "scale"),
                   .weights = numbers(reader, from, "weights")};
}

static void read_skin(Reader *reader, const json_t *from, void *item) {
    *(GltfSkin *)item =
        (GltfSkin){integer(from, "inverseBindMatrices"), indices(reader, from, "joints")};
}

static void read_scene(Reader *reader, const json_t *from, void *item) {
    *(GltfIndices *)item = indices(reader, from, "nodes");
}

// What the index under `key` refers to, or NULL.
static const json_t *referred(const json_t *from, const char *key, const json_t *collection) {
    return member(from, key) ? json_array_get(collection, amount(from, key)) : NULL;
}

static void read_texture(Reader *reader, const json_t *from, void *item) {
    const json_t *sampler = referred(from, "sampler", member(reader->root, "samplers"));
    *(GltfTexture *)item =
        (GltfTexture){.image = integer(from, "source"),
                      .webp_image = integer(extension(from, "EXT_texture_webp"), "source"),
                      .wrap_s = integer(sampler, "wrapS"),
                      .wrap_t = integer(sampler, "wrapT"),
                      .min_filter = integer(sampler, "minFilter"),
                      .mag_filter = integer(sampler, "magFilter")};
}

static GltfTextureUse texture_use(const json_t *object, const char *key) {
    const json_t *from = member(object, key), *transform = extension(from, "KHR_texture_transform");
    GltfTextureUse to = {.texture = integer(from, "index"),
                         .uv_set =
                             (int32_t)number(transform, "texCoord", number(from, "texCoord", 0)),
                         .rotation = number(transform, "rotation", 0)};
    vector(transform, "offset", 0, to.offset, 2);
    vector(transform, "scale", 1, to.scale, 2);
    return to;
}

static void read_material(Reader *reader, const json_t *from, void *item) {
    const json_t *pbr = member(from, "pbrMetallicRoughness");
    const json_t *glass = extension(from, "KHR_materials_transmission");
    const json_t *old = extension(from, "KHR_materials_pbrSpecularGlossiness");
    GltfMaterial *to = item;
    *to = (GltfMaterial){
        .emissive_strength =
            number(extension(from, "KHR_materials_emissive_strength"), "emissiveStrength", 1),
        .metallic = number(pbr, "metallicFactor", 1),
        .roughness = number(pbr, "roughnessFactor", 1),
        .normal_scale = number(member(from, "normalTexture"), "scale", 1),
        .occlusion_strength = number(member(from, "occlusionTexture"), "strength", 1),
        .transmission = number(glass, "transmissionFactor", 0),
        .alpha_cutoff = number(from, "alphaCutoff", 0.5),
        .glossiness = number(old, "glossinessFactor", 1),
        .alpha_mode = says(from, "alphaMode", "MASK")    ? ALPHA_MASK
                      : says(from, "alphaMode", "BLEND") ? ALPHA_BLEND
                                                         : ALPHA_OPAQUE,
        .double_sided = json_is_true(member(from, "doubleSided")),
        .unlit = extension(from, "KHR_materials_unlit") != NULL,
        .specular_glossiness = old != NULL,
        .textures = {[TEXTURE_BASE_COLOR] = old ? texture_use(old, "diffuseTexture")
                                                : texture_use(pbr, "baseColorTexture"),
                     [TEXTURE_METALLIC_ROUGHNESS] =
                         texture_use(old ? NULL : pbr, "metallicRoughnessTexture"),
                     [TEXTURE_NORMAL] = texture_use(from, "normalTexture"),
                     [TEXTURE_OCCLUSION] = texture_use(from, "occlusionTexture"),
                     [TEXTURE_EMISSIVE] = texture_use(from, "emissiveTexture"),
                     [GLTF_SPECULAR_GLOSSINESS] = texture_use(old, "specularGlossinessTexture"),
                     [GLTF_TRANSMISSION] = texture_use(glass, "transmissionTexture")}};
    read_name(reader, from, to->name);
    vector(old ? old : pbr, old ? "diffuseFactor" : "baseColorFactor", 1, to->base_color, 4);
    vector(from, "emissiveFactor", 0, to->emissive, 3);
    vector(old, "specularFactor", 1, to->specular, 3);
}

static void read_camera(Reader *reader, const json_t *from, void *item) {
    bool orthographic = says(from, "type", "orthographic");
    const json_t *lens =
        orthographic || says(from, "type", "perspective") ? member(from, text(from, "type")) : NULL;
    reader->ok = lens || fail(reader->error, "has no lens of the type '%.40s'", text(from, "type"));
    *(GltfCamera *)item =
        (GltfCamera){orthographic, number(lens, "yfov", 0), number(lens, "ymag", 0)};
}

static void read_light(Reader *reader, const json_t *from, void *item) {
    (void)reader;
    const json_t *spot = member(from, "spot");
    double color[3];
    vector(from, "color", 1, color, 3);
    *(Light *)item = (Light){
        .kind = says(from, "type", "directional") ? LIGHT_DIRECTIONAL
                : says(from, "type", "spot")      ? LIGHT_SPOT
                                                  : LIGHT_POINT,
        .intensity = vec3_scale(vec3(color[0], color[1], color[2]), number(from, "intensity", 1)),
        .range = number(from, "range", 0),
        .inner_cone = number(spot, "innerConeAngle", 0),
        .outer_cone = number(spot, "outerConeAngle", PI / 4)};
}

// Those of all the clips, in one list.
static void read_channels(Reader *reader, const json_t *clips) {
    Gltf *gltf = reader->gltf;
    size_t count = 0;
    for (size_t c = 0; c < json_array_size(clips); c++)
        count += json_array_size(member(json_array_get(clips, c), "channels"));
    gltf->channels = allocate(reader, count, sizeof(GltfChannel));
    for (size_t c = 0; gltf->channels && c < json_array_size(clips); c++) {
        const json_t *clip = json_array_get(clips, c), *channels = member(clip, "channels");
        for (size_t i = 0; i < json_array_size(channels); i++) {
            const json_t *from = json_array_get(channels, i), *target = member(from, "target");
            const json_t *sampler = referred(from, "sampler", member(clip, "samplers"));
            GltfChannel *to = &gltf->channels[gltf->channel_count++];
            *to = (GltfChannel){(int32_t)c, (int32_t)i, integer(target, "node"),
                                integer(sampler, "input"), integer(sampler, "output")};
            text_copy(to->path, sizeof to->path, text(target, "path"));
            text_copy(to->interpolation, sizeof to->interpolation, text(sampler, "interpolation"));
        }
    }
}

static bool read_root(Reader *reader) {
    Gltf *gltf = reader->gltf;
    const json_t *root = reader->root, *punctual = extension(root, "KHR_lights_punctual");
    LIST(root, "buffers", read_buffer, gltf->buffers, gltf->buffer_count);
    LIST(root, "images", read_image, gltf->images, gltf->image_count);
    LIST(root, "bufferViews", read_view, gltf->views, gltf->view_count);
    LIST(root, "accessors", read_accessor, gltf->accessors, gltf->accessor_count);
    LIST(root, "meshes", read_mesh, gltf->meshes, gltf->mesh_count);
    LIST(root, "nodes", read_node, gltf->nodes, gltf->node_count);
    LIST(root, "skins", read_skin, gltf->skins, gltf->skin_count);
    LIST(root, "textures", read_texture, gltf->textures, gltf->texture_count);
    LIST(root, "materials", read_material, gltf->materials, gltf->material_count);
    LIST(root, "cameras", read_camera, gltf->cameras, gltf->camera_count);
    LIST(punctual, "lights", read_light, gltf->lights, gltf->light_count);
    LIST(root, "scenes", read_scene, gltf->scenes, gltf->scene_count);
    LIST(root, "scenes", read_name, gltf->scene_names, gltf->scene_count);
    LIST(root, "animations", read_name, gltf->clip_names, gltf->clip_count);
    LIST(root, "extensionsUsed", read_word, gltf->extensions_used, gltf->used_count);
    LIST(root, "extensionsRequired", read_word, gltf->extensions_required, gltf->required_count);
    read_channels(reader, member(root, "animations"));
    text_copy(gltf->version, sizeof gltf->version, text(member(root, "asset"), "version"));
    gltf->default_scene = integer(root, "scene");
    return reader->ok;
}

bool gltf_read(const char *json, size_t size, Gltf *gltf, Error *error) {
    json_t *root = json_parse(json, size, JSON_DECODE_INT_AS_REAL, error);
    bool ok = root && gltf_validate(root, error) && read_root(&(Reader){gltf, root, true, error});
    json_decref(root);
    return ok;
}
