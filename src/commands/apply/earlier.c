#include "commands/apply/earlier.h"

#include <stdlib.h>
#include <string.h>

struct Search {
    Manifest *manifest;
    EarlierVisitor *visit;
    void *context;
    bool replaces; // some image that is there
    Path output_folder;
    json_t *outputs;    // each pair's index, by its output's real name
    json_t *folders;    // that may hold a manifest of our outputs; true for that of our own
    const char *folder; // that is being searched
    bool has_failed;    // over a file in it
};

// One spelling for a file that need not exist. A link is itself replaced, so it is not followed.
static Path real_name(const char *path) {
    Path folder = {""}, real = {""};
    Error ignored;
    if (path_folder(&folder, path, &ignored) && !system_real_path(&real, folder.text, &ignored) &&
        strlen(folder.text) < strlen(path))
        real = real_name(folder.text);
    path_join(&real, real.text, path_name(path), &ignored);
    return real;
}

static bool look_at(const Search *search, const char *folder, const char *name,
                    Whereabouts *found) {
    Error ignored;
    if (!path_join(&found->path, folder, name, &ignored))
        return false;
    const json_t *index = json_object_get(search->outputs, real_name(found->path.text).text);
    found->record = index ? &search->manifest->records[json_integer_value(index)] : NULL;
    found->exists = system_status(found->path.text).kind == FILE_REGULAR;
    return found->record || found->exists;
}

// The other run may have had another working folder, and its folder may since have been moved or
// copied. So the path's ends are tried where that run's images should be.
Whereabouts earlier_locate(const Earlier *earlier, const json_t *row) {
    const Search *search = earlier->search;
    Whereabouts found = {0};
    Path listed;
    if (!json_name_value(json_object_get(row, "output"), &listed))
        return found;
    const char *output_folder = search->output_folder.text;
    bool is_beside = strcmp(earlier->folder.text, output_folder) == 0;
    if ((is_beside || earlier->is_family || path_is_absolute(listed.text)) &&
        look_at(search, "", listed.text, &found) && (found.record || !is_beside))
        return found;
    const char *base = earlier->is_family ? output_folder : earlier->folder.text;
    for (const char *end = listed.text; end; end = strchr(end, '/') ? strchr(end, '/') + 1 : NULL)
        if (!path_is_absolute(end) && look_at(search, base, end, &found))
            return found;
    return earlier->is_family && look_at(search, "", listed.text, &found) ? found
                                                                          : (Whereabouts){0};
}

// Leaves `*whole` NULL for a file that is no manifest.
static bool parse(const Bytes *file, json_t **whole, Error *error) {
    Error cause;
    *whole = json_parse((const char *)file->data, file->size, JSON_DECODE_INT_AS_REAL, &cause);
    if (!*whole && strstr(cause.message, "out of memory"))
        return fail(error, "%s", cause.message);
    if (json_unpack(*whole, "{s:F, s:[], s:[]}", "seed", &(double){0}, "vary", "images") != 0) {
        json_decref(*whole);
        *whole = NULL;
    }
    return true;
}

static bool read_earlier(Search *search, Earlier earlier, Error *error) {
    Manifest *manifest = search->manifest;
    Bytes file;
    if (!file_read_replaceable(earlier.path, IMAGE_MAX_FILE_SIZE, &file, error))
        return false;
    const Path real = real_name(earlier.path);
    bool ok = path_folder(&earlier.folder, real.text, error) && parse(&file, &earlier.whole, error);
    // An empty file is nobody's.
    if (ok && (earlier.whole || (earlier.is_own && file.size > 0)))
        ok = search->visit(search->context, &earlier, error);
    json_decref(earlier.whole);
    if (earlier.is_own)
        manifest->earlier = file;
    else
        free(file.data);
    return ok;
}

// NAME.json or NAME-I-of-N.json.
static bool is_of_family(const char *stem, size_t length, const char *name) {
    if (strncmp(name, stem, length) != 0)
        return false;
    name += length;
    size_t digits = *name == '-' ? strspn(name + 1, "0123456789") : 0;
    if (digits && strncmp(name + 1 + digits, "-of-", 4) == 0)
        name += 5 + digits + strspn(name + 5 + digits, "0123456789");
    return strcmp(name, ".json") == 0;
}

// So that a data set's annotations are not read whole.
static bool starts_as_manifest(const char *path) {
    char head[32] = "";
    Error ignored;
    FILE *file = system_open_regular(path, &(uint64_t){0}, &ignored);
    bool is_one = file && fread(head, 1, sizeof head - 1, file) && strstr(head, "\"seed\"");
    if (file)
        fclose(file);
    return is_one;
}

// Any name is tried where images are to be replaced, and otherwise only the usual ones.
static bool visit_file(void *context, const char *name, Error *error) {
    Search *search = context;
    const Manifest *manifest = search->manifest;
    const char *own = path_name(manifest->path.text);
    Path path;
    if (strcmp(path_extension(name), "json") != 0 || !path_join(&path, search->folder, name, error))
        return true;
    bool is_beside_own = json_is_true(json_object_get(search->folders, search->folder));
    bool is_family =
        is_beside_own &&
        is_of_family(own, manifest->stem_length - (size_t)(own - manifest->path.text), name);
    bool is_tried =
        is_family || is_of_family("manifest", strlen("manifest"), name) || search->replaces;
    search->has_failed =
        is_tried && !(is_beside_own && strcmp(name, own) == 0) && starts_as_manifest(path.text) &&
        !read_earlier(search, (Earlier){search, path.text, .is_family = is_family}, error);
    return !search->has_failed;
}

// Adds the folders that hold `path`, from the nearest up.
static int add_folders(json_t *folders, Path path) {
    Path folder;
    Error ignored;
    int failed = 0;
    for (; !failed && path_folder(&folder, path.text, &ignored) &&
           !json_object_get(folders, folder.text);
         path = folder)
        failed = json_object_set_new_nocheck(folders, folder.text, json_false());
    return failed;
}

static bool index_outputs(Search *search, Error *error) {
    const Manifest *manifest = search->manifest;
    const Pairs *pairs = manifest->pairs;
    Path folder;
    int failed = 0;
    for (size_t i = 0; i < pairs->count; i++) {
        const Path name = real_name(pairs->items[i].output);
        failed |=
            json_object_set_new_nocheck(search->outputs, name.text, json_integer((json_int_t)i));
        if (manifest->records[i].task == TASK_MAKE) {
            failed |= add_folders(search->folders, name);
            search->replaces |= manifest->records[i].has_output;
        }
    }
    const Path own = real_name(manifest->path.text);
    return system_real_path(&search->output_folder, pairs->output_folder.text, error) &&
           path_folder(&folder, own.text, error) &&
           (!(failed | json_object_set_new_nocheck(search->folders, folder.text, json_true())) ||
            fail(error, "out of memory for the manifest"));
}

static bool visit_all(Search *search, Error *error) {
    const char *own = search->manifest->path.text;
    if (system_status(own).kind == FILE_REGULAR &&
        (search->manifest->is_asked_for || starts_as_manifest(own)) &&
        !read_earlier(search, (Earlier){search, own, .is_own = true, .is_family = true}, error))
        return false;
    for (void *at = json_object_iter(search->folders); at;
         at = json_object_iter_next(search->folders, at)) {
        search->folder = json_object_iter_key(at);
        // A folder may be yet to be made, or closed to us.
        if (!system_list_folder(search->folder, visit_file, search, error) && search->has_failed)
            return false;
    }
    return true;
}

bool earlier_visit(Manifest *manifest, EarlierVisitor *visit, void *context, Error *error) {
    Search search = {manifest, visit, context, .outputs = json_object(), .folders = json_object()};
    bool ok = index_outputs(&search, error) && visit_all(&search, error);
    json_decref(search.outputs);
    json_decref(search.folders);
    return ok;
}
