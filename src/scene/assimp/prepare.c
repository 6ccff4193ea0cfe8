// Checks a file for assimp, and respells in memory what it would misread.
#include "base/text.h"
#include "scene/assimp/checks.h"

#include <string.h>

// assimp mistakes binary data that starts like a line's end for part of the header. That byte is
// the last digit of the first coordinate, so the next value serves as well.
static bool prepare_ply(const Loader *loader, Bytes *file, Error *error) {
    size_t binary_at;
    if (!check_ply(loader, file, &binary_at, error))
        return false;
    uint8_t *first = file->data + binary_at;
    if (binary_at && *first >= '\n' && *first <= '\r')
        *first = *first == '\r' ? '\r' + 1 : '\n' + 1;
    return true;
}

// assimp takes only lower-case text, and binary files with nothing after the last triangle.
static bool prepare_stl(const Loader *loader, Bytes *file, Error *error) {
    char *text = (char *)file->data;
    if (is_binary_stl(file))
        return true;
    if (text_contains(text, "endfacet") || text_contains(text, "endsolid")) {
        for (char *at = text; *at; at++)
            *at = (char)(*at >= 'A' && *at <= 'Z' ? *at - 'A' + 'a' : *at);
        return true;
    }
    if (file->size < 84)
        return fail(error, "it is too short for an STL file");
    size_t promised = little_endian_u32(file->data + 80), held = (file->size - 84) / 50;
    if (!holds_enough((double)held, (double)promised))
        return fail(error, "its STL header promises %zu triangles, but the file holds %zu",
                    promised, held);
    if (held < promised) {
        warning("%s: it ends early: drawn with %zu of its %zu triangles", loader->path, held,
                promised);
        promised = held;
        for (int i = 0; i < 4; i++)
            file->data[80 + i] = (uint8_t)(held >> 8 * i);
    }
    file->size = 84 + 50 * promised;
    return true;
}

bool assimp_prepare(Loader *loader, Bytes *file, const char *format, Error *error) {
    if (strcmp(format, "ply") == 0)
        return prepare_ply(loader, file, error);
    if (strcmp(format, "stl") == 0)
        return prepare_stl(loader, file, error);
    if (strcmp(format, "fbx") == 0)
        return check_fbx(loader, file, error);
    return respell_obj(file, error);
}
