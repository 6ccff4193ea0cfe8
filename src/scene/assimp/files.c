#include "base/memory.h"
#include "scene/assimp/checks.h"
#include "scene/assimp/import.h"
#include "scene/limits.h"
#include "text/encoding.h"

#include <assimp/cfileio.h>
#include <assimp/cimport.h>
#include <stdlib.h>
#include <string.h>

typedef struct Files {
    Loader *loader;
    const Bytes *scene;
    Path scene_name; // with the extension of its true format
    uint64_t named_count, named_bytes;
    size_t furthest; // byte of the scene that has been read
    bool missed, failed;
    Error first_miss, *error;
} Files;

typedef struct OpenFile {
    struct aiFile file;
    Bytes bytes;
    size_t at;
    bool owns_bytes;
    Files *files;
} OpenFile;

static size_t read_file(struct aiFile *file, char *out, size_t size, size_t count) {
    OpenFile *open = (OpenFile *)file;
    size_t available = size ? (open->bytes.size - open->at) / size : 0;
    count = count < available ? count : available;
    if (count)
        memcpy(out, open->bytes.data + open->at, size * count);
    open->at += size * count;
    if (!open->owns_bytes && open->at > open->files->furthest) {
        open->files->furthest = open->at;
        loader_progress(open->files->loader, 0.45 * (double)open->at / (double)open->bytes.size);
    }
    return count;
}

static size_t tell(struct aiFile *file) {
    return ((OpenFile *)file)->at;
}

static size_t size_of(struct aiFile *file) {
    return ((OpenFile *)file)->bytes.size;
}

static enum aiReturn seek(struct aiFile *file, size_t offset, enum aiOrigin origin) {
    OpenFile *open = (OpenFile *)file;
    size_t at = offset + (origin == aiOrigin_CUR   ? open->at
                          : origin == aiOrigin_END ? open->bytes.size
                                                   : 0);
    if (at > open->bytes.size)
        return aiReturn_FAILURE;
    open->at = at;
    return aiReturn_SUCCESS;
}

static bool read_named(Files *files, const char *name, Bytes *bytes) {
    Path path;
    Error later_miss;
    if (!loader_find_file(files->loader, name, &path,
                          files->missed ? &later_miss : &files->first_miss)) {
        files->missed = true;
        files->failed = !any_case_check(files->loader->any_case, files->error);
        return false;
    }
    files->named_count++;
    files->named_bytes += system_status(path.text).size;
    files->failed = !check_count((double)files->named_bytes, SCENE_MAX_MTL_BYTES,
                                 "bytes of MTL or more", files->error) ||
                    !file_read_text(path.text, SCENE_MAX_MTL_BYTES, bytes, files->error);
    if (!files->failed && !respell_obj(bytes, files->error)) {
        free(bytes->data);
        files->failed = true;
        error_add_context(files->error, "%s", path.text);
    }
    return !files->failed;
}

static struct aiFile *open_file(struct aiFileIO *io, const char *name, const char *mode) {
    Files *files = (Files *)io->UserData;
    OpenFile open = {.file = {.ReadProc = read_file,
                              .TellProc = tell,
                              .FileSizeProc = size_of,
                              .SeekProc = seek},
                     .files = files,
                     .bytes = *files->scene,
                     .owns_bytes = strcmp(name, files->scene_name.text) != 0};
    if (files->failed || *mode != 'r' || (open.owns_bytes && !read_named(files, name, &open.bytes)))
        return NULL;
    OpenFile *kept = memory_new(1, sizeof *kept, files->error);
    if (!kept) {
        files->failed = true;
        free(open.owns_bytes ? open.bytes.data : NULL);
        return NULL;
    }
    *kept = open;
    return &kept->file;
}

static void close_file(struct aiFileIO *io, struct aiFile *file) {
    (void)io;
    OpenFile *open = (OpenFile *)file;
    if (open && open->owns_bytes)
        free(open->bytes.data);
    free(open);
}

const struct aiScene *assimp_read(Loader *loader, Bytes *file, const char *format, Error *error) {
    if (!assimp_prepare(loader, file, format, error))
        return NULL;
    Files files = {.loader = loader, .scene = file, .error = error};
    const char *name = path_name(loader->path), *extension = path_extension(name);
    snprintf(files.scene_name.text, sizeof files.scene_name.text, "%.*s%s%s",
             (int)(extension - name), name, *extension ? "" : ".", format);
    struct aiFileIO io = {open_file, close_file, (aiUserData)&files};
    const struct aiScene *scene = aiImportFileEx(files.scene_name.text, 0, &io);
    if (files.failed) {
        aiReleaseImport(scene);
        return NULL;
    }
    if (!scene)
        error_set(error, false, "cannot be read as .%s: %.300s", format, aiGetErrorString());
    else if (files.missed && !files.named_count)
        warning("%s: drawn without its materials: %s", loader->path, files.first_miss.message);
    return scene;
}
