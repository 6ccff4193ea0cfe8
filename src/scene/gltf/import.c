// The steps of loading glTF, in order.
#include "scene/gltf/import.h"

#include <stdlib.h>
#include <string.h>

static bool split_glb(const Bytes *file, Span *json, Span *binary, Error *error) {
    if (file->size < 20)
        return fail(error, "the GLB header is cut short");
    uint32_t version = little_endian_u32(file->data + 4),
             length = little_endian_u32(file->data + 8);
    if (version != 2)
        return fail(error, "this is GLB version %u, and only version 2 is read", version);
    if (length > file->size)
        return fail(error, "the file is cut short: it has %zu of its %u bytes", file->size, length);
    for (size_t at = 12; at + 8 <= length && !binary->data;) {
        Span chunk = {file->data + at + 8, little_endian_u32(file->data + at)};
        if (chunk.size > file->size - at - 8)
            return fail(error, "the GLB chunk at byte %zu runs past the end of the file", at);
        if (at == 12 && memcmp(file->data + at + 4, "JSON", 4) == 0)
            *json = chunk;
        else if (memcmp(file->data + at + 4, "BIN", 4) == 0)
            *binary = chunk;
        at += 8 + chunk.size;
    }
    return json->data || fail(error, "the GLB does not start with a JSON chunk");
}

static bool read_document(Import *import, Bytes *file, Error *error) {
    bool is_glb = strncmp((const char *)file->data, "glTF", 4) == 0;
    Span json = is_glb ? (Span){0} : (Span){file->data, file->size};
    if (is_glb && !split_glb(file, &json, &import->binary_chunk, error))
        return false;
    // The specification lets a reader pass over a byte-order mark.
    if (json.size >= 3 && memcmp(json.data, "\xef\xbb\xbf", 3) == 0)
        json = (Span){json.data + 3, json.size - 3};
    if (!gltf_read((const char *)json.data, json.size, &import->gltf, error))
        return false;
    if (!is_glb) {
        free(file->data);
        *file = (Bytes){0};
    }
    loader_progress(import->loader, 0.2);
    return true;
}

static bool note_files(const Loader *loader, const GltfFile *files, size_t count, Error *error) {
    for (size_t i = 0; i < count; i++)
        if (!loader_note_file(loader, files[i].uri, error))
            return false;
    return true;
}

bool gltf_import(Loader *loader, Bytes *file, Error *error) {
    Import import = {.loader = loader};
    bool ok = read_document(&import, file, error) &&
              note_files(loader, import.gltf.buffers, import.gltf.buffer_count, error) &&
              note_files(loader, import.gltf.images, import.gltf.image_count, error) &&
              gltf_check(&import.gltf, loader->path, error) && gltf_load_views(&import, error) &&
              gltf_build_rig(&import, error) && gltf_begin_materials(&import, error) &&
              gltf_build_contents(&import, error) && textures_decode(loader, error) &&
              gltf_finish_materials(&import, error);
    gltf_release_views(&import);
    gltf_destroy(&import.gltf);
    return ok;
}
