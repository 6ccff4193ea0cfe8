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

// Some exporters write names in a local code page, which other viewers forgive.
static void mend_utf8(uint8_t *text, size_t size) {
    for (size_t at = 0; at < size; at++) {
        if (text[at] < 0x80)
            continue;
        size_t wanted = text[at] < 0xe0 ? 1 : text[at] < 0xf0 ? 2 : 3, found = 0;
        while (found < wanted && at + found + 1 < size && (text[at + found + 1] & 0xc0) == 0x80)
            found++;
        if (found == wanted && text[at] >= 0xc2 && text[at] <= 0xf4)
            at += found;
        else
            text[at] = '?';
    }
}

static bool read_document(Import *import, Bytes *file, Error *error) {
    bool is_glb = strncmp((const char *)file->data, "glTF", 4) == 0;
    Span json = is_glb ? (Span){0} : (Span){file->data, file->size};
    if (is_glb && !split_glb(file, &json, &import->binary_chunk, error))
        return false;
    mend_utf8(file->data + (json.data - file->data), json.size);
    if (!gltf_read((const char *)json.data, json.size, &import->gltf, error))
        return false;
    if (!is_glb) {
        free(file->data);
        *file = (Bytes){0};
    }
    loader_progress(import->loader, 0.2);
    return true;
}

bool gltf_import(Loader *loader, Bytes *file, Error *error) {
    Import import = {.loader = loader};
    bool ok = read_document(&import, file, error) &&
              gltf_check(&import.gltf, loader->path, error) && gltf_load_views(&import, error) &&
              gltf_build_rig(&import, error) && gltf_begin_materials(&import, error) &&
              gltf_build_contents(&import, error) && textures_decode(loader, error) &&
              gltf_finish_materials(&import, error);
    gltf_release_views(&import);
    gltf_destroy(&import.gltf);
    return ok;
}
