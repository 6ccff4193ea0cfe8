#include "os/file.h"

#include "base/memory.h"
#include "os/inputs.h"

#include <errno.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

bool file_read_replaceable(const char *path, uint64_t limit, Bytes *bytes, Error *error) {
    *bytes = (Bytes){0};
    uint64_t size = 0;
    FILE *file = system_open_regular(path, &size, error);
    if (!file)
        return false;
    uint8_t *data = NULL;
    bool ok = (size <= limit && size < SIZE_MAX) ||
              fail(error, "the file has %llu bytes, and the limit is %llu",
                   (unsigned long long)size, (unsigned long long)limit);
    if (ok) {
        data = memory_new((size_t)size + 1, 1, error);
        ok = data != NULL;
    }
    if (ok && fread(data, 1, (size_t)size, file) != size)
        ok = fail(error, "%s", ferror(file) ? strerror(errno) : "it shrank while it was read");
    fclose(file);
    if (!ok) {
        free(data);
        return fail_within(error, "%s", path);
    }
    *bytes = (Bytes){data, (size_t)size};
    return true;
}

bool file_read(const char *path, uint64_t limit, Bytes *bytes, Error *error) {
    *bytes = (Bytes){0};
    return inputs_note(path, error) && file_read_replaceable(path, limit, bytes, error);
}

const char *file_within(const char *path, const char *folder, Path *real) {
    Path top;
    Error ignored;
    if (!system_real_path(&top, folder, &ignored) || !system_real_path(real, path, &ignored))
        return NULL;
    size_t length = strlen(top.text);
    length -= top.text[length - 1] == '/';
    return strncmp(real->text, top.text, length) == 0 && real->text[length] == '/'
               ? real->text + length
               : NULL;
}

static bool is_slash(char c) {
    return c == '/' || c == '\\';
}

bool file_check_named(const char *path, const char *confine, Error *error) {
    if (strstr(path, "://") || (is_slash(path[0]) && is_slash(path[1])))
        return fail(error, "%s: is a network address, and only local files are read", path);
    // One message for absent and outside, so that an upload cannot learn which files exist.
    Path real;
    return !confine || file_within(path, confine, &real) ||
           fail(error, "%s: is no file inside %s, and --confine allows no other", path, confine);
}

bool file_same(const char *a, const char *b) {
    FileStatus first = system_status(a), second = system_status(b);
    return first.kind != FILE_ABSENT && first.kind == second.kind &&
           first.volume == second.volume && first.index == second.index;
}

bool file_make_folders(const char *path, Error *error) {
    Path partial;
    if (!path_set(&partial, path, error))
        return false;
    // It starts at the last one that exists, since a drive or a share cannot be made.
    size_t end = strlen(path);
    for (; end > 0; end--) {
        partial.text[end] = '\0';
        if (path_is_separator(path[end]) && system_status(partial.text).kind == FILE_FOLDER)
            break;
    }
    for (end += path[end] != '\0'; path[end]; end++) {
        snprintf(partial.text, sizeof partial.text, "%.*s", (int)end, path);
        if (path_is_separator(path[end]) && !system_make_folder(partial.text, error))
            return false;
    }
    return system_make_folder(path, error);
}

static _Atomic(const char *) unfinished[256];

// With every entry taken, a signal merely leaves the temporary file behind.
static void swap_unfinished(const char *from, const char *to) {
    for (size_t i = 0; i < COUNT_OF(unfinished); i++) {
        const char *expected = from;
        if (atomic_compare_exchange_strong(&unfinished[i], &expected, to))
            return;
    }
}

void output_remove_unfinished(void) {
    for (size_t i = 0; i < COUNT_OF(unfinished); i++) {
        const char *path = atomic_load(&unfinished[i]);
        if (path)
            system_remove(path);
    }
}

static bool cannot_write(const Output *output, Error *error) {
    return fail(error, "%s: cannot write: %s", output->path.text, strerror(errno));
}

bool output_open(Output *output, const char *path, Error *error) {
    static atomic_uint serial;
    output->stream = NULL;
    FileKind kind = system_status(path).kind;
    if (kind == FILE_FOLDER || kind == FILE_OTHER)
        return fail(error, "%s: cannot write: it is %s", path,
                    kind == FILE_FOLDER ? "a folder" : "not a regular file");
    Path folder;
    if (!inputs_check_spared(path, error) || !path_set(&output->path, path, error) ||
        !path_folder(&folder, path, error))
        return false;
    // Another machine on a shared disk may have our process number, so try again on a clash.
    for (int attempt = 0; attempt < 1000 && !output->stream; attempt++) {
        char name[64];
        snprintf(name, sizeof name, ".brume-%llu-%u.tmp", (unsigned long long)system_process_id(),
                 atomic_fetch_add(&serial, 1));
        if (!path_join(&output->temporary, folder.text, name, error))
            return false;
        output->stream = system_create_new(output->temporary.text, kind == FILE_REGULAR);
        if (!output->stream && errno != EEXIST)
            break;
    }
    if (!output->stream)
        return cannot_write(output, error);
    swap_unfinished(NULL, output->temporary.text);
    return true;
}

bool output_write(Output *output, const void *data, size_t size, Error *error) {
    return !size || fwrite(data, 1, size, output->stream) == size || cannot_write(output, error);
}

bool output_commit(Output *output, Error *error) {
    bool ok =
        (fflush(output->stream) == 0 && !ferror(output->stream)) || cannot_write(output, error);
    if (fclose(output->stream) != 0 && ok)
        ok = cannot_write(output, error);
    output->stream = NULL;
    if (ok && !system_rename(output->temporary.text, output->path.text, true))
        ok = cannot_write(output, error);
    if (!ok)
        system_remove(output->temporary.text);
    swap_unfinished(output->temporary.text, NULL);
    return ok;
}

void output_abandon(Output *output) {
    if (!output->stream)
        return;
    fclose(output->stream);
    output->stream = NULL;
    system_remove(output->temporary.text);
    swap_unfinished(output->temporary.text, NULL);
}

bool file_write(const char *path, const void *data, size_t size, Error *error) {
    Output output;
    bool ok = output_open(&output, path, error) && output_write(&output, data, size, error) &&
              output_commit(&output, error);
    output_abandon(&output);
    return ok;
}

bool file_check_writable(const char *path, Error *error) {
    Output output;
    bool ok = output_open(&output, path, error);
    output_abandon(&output);
    return ok;
}
