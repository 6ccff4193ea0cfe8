// Telling a file's format, and what follows any importer.
#include "base/memory.h"
#include "base/text.h"
#include "scene/limits.h"
#include "scene/loader.h"
#include "scene/primitive.h"
#include "scene/rig.h"
#include "scene/sky_dome.h"
#include "text/encoding.h"

#include <stdlib.h>
#include <string.h>

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

static bool has_obj_vertex(const char *text) {
    for (const char *line = text; *line; line += strcspn(line, "\r\n")) {
        line += strspn(line, " \t\r\n");
        if (starts_with(line, "v ") || starts_with(line, "v\t"))
            return true;
    }
    return false;
}

// The format's usual extension, or NULL. The name counts only when the content says nothing.
static const char *format_of(const Bytes *file, const char *path) {
    const char *text = (const char *)file->data;
    if (is_binary_stl(file))
        return "stl";
    text += strspn(text, " \t\r\n");
    if (starts_with(text, "glTF") || *text == '{')
        return "gltf";
    if (starts_with(text, "Kaydara FBX") || (*text == ';' && strstr(text, "FBXHeaderExtension")) ||
        starts_with(text, "FBXHeaderExtension"))
        return "fbx";
    if (starts_with(text, "ply") || starts_with(text, "PLY"))
        return "ply";
    if (starts_with(text, "solid") || starts_with(text, "SOLID"))
        return "stl";
    if (has_obj_vertex(text))
        return "obj";
    return text_same(path_extension(path), "stl") ? "stl" : NULL;
}

static bool import(Loader *loader, Bytes *file, Error *error) {
    if (file->size == 0)
        return fail(error, "the file is empty");
    const char *mistake = text_download_mistake(file->data, file->size);
    if (mistake)
        return fail(error, "this is %s", mistake);
    if (!is_binary_stl(file) && !encoding_to_utf8(file, error))
        return false;
    const char *format = format_of(file, loader->path);
    if (!format && starts_with((const char *)file->data, "PK\x03\x04"))
        return fail(error, "this is a ZIP archive; unpack it, and open the scene inside");
    if (!format)
        return fail(error, "this is not a glTF, GLB, OBJ, FBX, PLY or STL file, or it is UTF-16 "
                           "text without a byte-order mark");
    loader->file_bytes = file->size;
    return strcmp(format, "gltf") == 0 ? gltf_import(loader, file, error)
                                       : assimp_import(loader, file, format, error);
}

// Importers leave a primitive without indices where the file gave nothing to draw.
static bool drop_empty_primitives(Scene *scene, Error *error) {
    Rig *rig = scene->rig;
    int32_t *places = memory_new(scene->primitive_count, sizeof *places, error), kept = 0;
    if (!places)
        return false;
    for (size_t i = 0; i < scene->primitive_count; i++) {
        places[i] = scene->primitives[i].index_count ? kept++ : -1;
        if (places[i] < 0) {
            primitive_destroy(&scene->primitives[i]);
            deformer_destroy(&rig->deformers[i]);
        } else if ((size_t)places[i] != i) {
            scene->primitives[places[i]] = scene->primitives[i];
            rig->deformers[places[i]] = rig->deformers[i];
        }
    }
    scene->primitive_count = rig->deformer_count = (size_t)kept;
    size_t count = scene->instance_count;
    scene->instance_count = 0;
    for (size_t i = 0; i < count; i++) {
        int32_t place = places[scene->instances[i].primitive];
        if (place < 0)
            continue;
        rig->placements[scene->instance_count] = rig->placements[i];
        scene->instances[scene->instance_count++].primitive = (uint32_t)place;
    }
    free(places);
    return true;
}

bool scene_load_bytes(const char *path, Bytes file, const SceneOptions *options, Scene *scene,
                      Error *error) {
    *scene = (Scene){0};
    Loader loader = {.path = path, .options = options, .scene = scene};
    bool ok = path_folder(&loader.folder, path, error) &&
              (loader.any_case = any_case_create(loader.folder.text, error)) &&
              (scene->rig = memory_new(1, sizeof *scene->rig, error));
    if (ok) {
        scene->rig->root =
            options->z_up ? (Transform){{1, 0, 0}, {0, 0, -1}, {0, 1, 0}} : transform_identity();
        ok = import(&loader, &file, error) && any_case_check(loader.any_case, error);
    }
    free(file.data);
    textures_release_sources(&loader);
    any_case_destroy(loader.any_case);
    if (!ok || !textures_drop_unused(scene, error) || !drop_empty_primitives(scene, error) ||
        !rig_settle(scene, error)) {
        scene_destroy(scene);
        return fail_within(error, "%s", path);
    }
    scene_find_sky_dome(scene);
    if (!scene->instance_count && !options->only_for_cameras)
        warning("%s: the scene has nothing to draw", path);
    loader_progress(&loader, 1);
    return true;
}

bool scene_load(const char *path, const SceneOptions *options, Scene *scene, Error *error) {
    *scene = (Scene){0};
    Bytes file;
    return file_read(path, SCENE_MAX_FILE_BYTES, &file, error) &&
           scene_load_bytes(path, file, options ? options : &(SceneOptions){0}, scene, error);
}
