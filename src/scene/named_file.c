// The files that a scene names, on disk or inside a data: URI.
#include "base/memory.h"
#include "base/text.h"
#include "os/inputs.h"
#include "scene/loader.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

// Returns the new length. An escaped zero byte is decoded only in `binary` data.
static size_t decode_percents(char *out, const char *text, bool binary) {
    size_t used = 0;
    for (; *text; text++) {
        out[used++] = *text;
        if (*text != '%' || !isxdigit((unsigned char)text[1]) || !isxdigit((unsigned char)text[2]))
            continue;
        char digits[] = {text[1], text[2], '\0'};
        long byte = strtol(digits, NULL, 16);
        if (byte || binary) {
            out[used - 1] = (char)byte;
            text += 2;
        }
    }
    out[used] = '\0';
    return used;
}

static bool try_file(const Loader *loader, const char *name, Path *path, Error *error) {
    const char *confine = loader->options->confine ? loader->folder.text : NULL;
    if (!path_join(path, loader->folder.text, name, error) ||
        !file_check_named(path->text, confine, error))
        return false;
    FileKind kind = system_status(path->text).kind;
    return kind == FILE_REGULAR ||
           fail(error, "%s: %s", path->text,
                kind == FILE_ABSENT ? "no such file" : "is not a regular file");
}

static bool try_any_case(const Loader *loader, const char *name, Path *path) {
    Error ignored;
    Path spelled;
    return !path_is_absolute(name) && path_set(&spelled, name, &ignored) &&
           any_case_respell(loader->any_case, &spelled) &&
           try_file(loader, spelled.text, path, &ignored);
}

bool loader_find_file(const Loader *loader, const char *name, Path *path, Error *error) {
    if (strncmp(name, "file:///", 8) == 0)
        name += 7;
    Path plain, decoded, moved;
    if (!path_set(&plain, name, error))
        return false;
    for (char *at = plain.text; (at = strchr(at, '\\'));)
        *at = '/';
    decode_percents(decoded.text, plain.text, false);
    if (!file_check_named(decoded.text, NULL, error))
        return false;
    Error ignored;
    if (try_file(loader, decoded.text, path, error) ||
        try_file(loader, plain.text, path, &ignored) || try_any_case(loader, decoded.text, path))
        return true;
    // A path on the author's machine: the file may have come along, beside the scene.
    const char *last = path_name(decoded.text);
    if (try_any_case(loader, last, path) ||
        (path_join(&moved, "textures", last, &ignored) && try_any_case(loader, moved.text, path)))
        return true;
    // A lack of memory, if that was the cause, takes the place of "no such file".
    (void)any_case_check(loader->any_case, error);
    return false;
}

bool loader_note_file(const Loader *loader, const char *name, Error *error) {
    Path path;
    Error ignored;
    return !name || is_data_uri(name) || !loader_find_file(loader, name, &path, &ignored) ||
           inputs_note(path.text, error);
}

bool is_data_uri(const char *uri) {
    char scheme[6] = {0};
    for (size_t i = 0; i < 5 && uri[i]; i++)
        scheme[i] = uri[i];
    return text_same(scheme, "data:");
}

static bool decode_base64(Bytes *bytes, Error *error) {
    enum { INVALID = 64, SKIPPED };
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    uint8_t values[256];
    memset(values, INVALID, sizeof values);
    for (uint8_t i = 0; i < 64; i++)
        values[(uint8_t)digits[i]] = i;
    values['-'] = 62;
    values['_'] = 63;
    values['='] = values[' '] = values['\n'] = values['\r'] = SKIPPED;
    size_t used = 0;
    uint32_t bits = 0, bit_count = 0;
    for (size_t i = 0; i < bytes->size; i++) {
        uint8_t value = values[bytes->data[i]];
        if (value == INVALID)
            return fail(error, "its data: URI is not valid base64");
        if (value == SKIPPED)
            continue;
        bits = bits << 6 | value;
        if ((bit_count += 6) >= 8)
            bytes->data[used++] = (uint8_t)(bits >> (bit_count -= 8));
    }
    bytes->data[bytes->size = used] = 0;
    return true;
}

bool data_uri_decode(const char *uri, Bytes *bytes, Error *error) {
    const char *comma = strchr(uri, ',');
    if (!comma)
        return fail(error, "its data: URI has no data");
    if (!(bytes->data = memory_new(strlen(comma), 1, error)))
        return false;
    bytes->size = decode_percents((char *)bytes->data, comma + 1, true);
    if (comma - uri < 7 || strncmp(comma - 7, ";base64", 7) != 0 || decode_base64(bytes, error))
        return true;
    free(bytes->data);
    *bytes = (Bytes){0};
    return false;
}

Identity loader_identify_file(const Loader *loader, const char *name) {
    Path path;
    Error ignored;
    if (!name || is_data_uri(name) || !loader_find_file(loader, name, &path, &ignored))
        return (Identity){0};
    FileStatus status = system_status(path.text);
    return (Identity){.key = {~status.volume, status.index}};
}

static int compare_indices(const void *first, const void *second) {
    const Identity *a = first, *b = second;
    return (a->index > b->index) - (a->index < b->index);
}

static int compare_keys(const void *first, const void *second) {
    const Identity *a = first, *b = second;
    int order = memcmp(a->key, b->key, sizeof a->key);
    return order ? order : compare_indices(a, b);
}

void identities_match(Identity *identities, size_t count) {
    for (size_t i = 0; i < count; i++)
        identities[i].index = identities[i].first = i;
    qsort(identities, count, sizeof *identities, compare_keys);
    for (size_t i = 1; i < count; i++)
        if (identities[i].key[0] &&
            memcmp(identities[i].key, identities[i - 1].key, sizeof identities->key) == 0)
            identities[i].first = identities[i - 1].first;
    qsort(identities, count, sizeof *identities, compare_indices);
}
