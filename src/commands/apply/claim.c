#include "commands/apply/claim.h"

#include <stdlib.h>
#include <string.h>

typedef struct Claim {
    Manifest *manifest;
    bool resumes;
    bool replaces; // some image that is there
    Path output_folder;
    json_t *outputs;    // each pair's index, by its output's real name
    json_t *folders;    // those that may hold a manifest of our outputs, as a set
    const char *folder; // that is being searched
    bool has_failed;    // over a file in it
} Claim;

// A manifest that was there.
typedef struct Earlier {
    const char *path;
    json_t *whole;
    bool is_own, is_family;                 // it has our name; that, or another shard's
    bool same_draws, same_call, other_call; // older manifests record no call, so it is neither
    Path folder;
} Earlier;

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

// Where a row's image is: it is a pair's output, or another file, or else it is gone.
typedef struct Whereabouts {
    Record *record;
    bool exists;
    Path path;
} Whereabouts;

static bool look_at(const Claim *claim, const char *folder, const char *name, Whereabouts *found) {
    Error ignored;
    if (!path_join(&found->path, folder, name, &ignored))
        return false;
    const json_t *index = json_object_get(claim->outputs, real_name(found->path.text).text);
    found->record = index ? &claim->manifest->records[json_integer_value(index)] : NULL;
    found->exists = system_status(found->path.text).kind == FILE_REGULAR;
    return found->record || found->exists;
}

// The other run may have had another working folder, and its folder may since have been moved or
// copied. So the path's ends are tried where that run's images should be.
static Whereabouts locate(const Claim *claim, const Earlier *earlier, const json_t *row) {
    Whereabouts found = {0};
    Path listed;
    if (!json_name_value(json_object_get(row, "output"), &listed))
        return found;
    const char *output_folder = claim->output_folder.text;
    bool is_beside = strcmp(earlier->folder.text, output_folder) == 0;
    if ((is_beside || earlier->is_family || path_is_absolute(listed.text)) &&
        look_at(claim, "", listed.text, &found) && (found.record || !is_beside))
        return found;
    const char *base = earlier->is_family ? output_folder : earlier->folder.text;
    for (const char *end = listed.text; end; end = strchr(end, '/') ? strchr(end, '/') + 1 : NULL)
        if (!path_is_absolute(end) && look_at(claim, base, end, &found))
            return found;
    return earlier->is_family && look_at(claim, "", listed.text, &found) ? found : (Whereabouts){0};
}

static bool is_to_be_made(const Whereabouts *image) {
    return image->record && image->record->task == TASK_MAKE;
}

static bool lists_any_to_be_made(const Claim *claim, const Earlier *earlier, const char *key) {
    const json_t *rows = json_object_get(earlier->whole, key);
    for (size_t i = 0; i < json_array_size(rows); i++) {
        Whereabouts image = locate(claim, earlier, json_array_get(rows, i));
        if (is_to_be_made(&image))
            return true;
    }
    return false;
}

static bool adopt(Claim *claim, Record *record, json_t *row, Error *error) {
    const Manifest *manifest = claim->manifest;
    const Pair *pair = &manifest->pairs->items[record - manifest->records];
    Path listed;
    json_name_value(json_object_get(row, "output"), &listed);
    bool is_spelled_alike = strcmp(listed.text, pair->output) == 0;
    if (record->row && !is_spelled_alike)
        return true;
    json_decref(record->row);
    record->row = json_incref(row);
    return is_spelled_alike || record->task != TASK_LABEL || manifest_row_name(row, pair) ||
           fail(error, "out of memory for the manifest");
}

static bool refuse_to_leave(const Earlier *earlier, const Whereabouts *image, Error *error) {
    return fail_usage(
        error,
        "%s: %s was drawn with another --seed or --vary, and this run would leave %s; "
        "use another folder, or remove that run's files",
        earlier->path, image->path.text,
        earlier->is_own ? "it behind" : "that manifest beside its own");
}

// A row stays for as long as its image does.
static bool take_own_row(Claim *claim, const Earlier *earlier, json_t *row, bool is_stale,
                         Error *error) {
    Whereabouts image = locate(claim, earlier, row);
    if (!image.exists)
        return true;
    if (!earlier->same_draws && !is_to_be_made(&image))
        return refuse_to_leave(earlier, &image, error);
    bool is_of_other_run = !earlier->same_draws || earlier->other_call;
    if (image.record) {
        image.record->is_stale |= is_stale || is_of_other_run;
        if (is_stale && image.record->task)
            image.record->task = TASK_MAKE;
        return is_stale || adopt(claim, image.record, row, error);
    }
    json_t *heading = claim->manifest->heading;
    int failed = is_stale ? 0 : json_array_append(json_object_get(heading, "images"), row);
    if (is_stale ? !is_of_other_run : is_of_other_run)
        failed |=
            json_array_append_new(json_object_get(heading, "stale"),
                                  json_pack("{s:O}", "output", json_object_get(row, "output")));
    return !failed || fail(error, "out of memory for the manifest");
}

// Shards of another split may list the same images, if they would make the same.
static bool check_other_row(Claim *claim, const Earlier *earlier, json_t *row, bool is_stale,
                            Error *error) {
    Whereabouts image = locate(claim, earlier, row);
    if (earlier->is_family && !earlier->same_draws && claim->manifest->is_asked_for && image.exists)
        return refuse_to_leave(earlier, &image, error);
    if (is_stale || !image.record)
        return true;
    bool is_alike =
        earlier->is_family && earlier->same_draws && !json_object_get(earlier->whole, "stale");
    if (is_to_be_made(&image))
        return (is_alike && (earlier->same_call || !manifest_row_has_label(row))) ||
               fail_usage(error,
                          "%s: describes %s, which this run would replace; use another folder, or "
                          "remove that manifest",
                          earlier->path, image.path.text);
    return !is_alike || !image.record->task || image.record->row ||
           adopt(claim, image.record, row, error);
}

static bool weigh(Claim *claim, Earlier *earlier, Error *error) {
    Manifest *manifest = claim->manifest;
    const json_t *whole = earlier->whole, *heading = manifest->heading;
    const json_t *call = json_object_get(whole, "call");
    earlier->same_draws =
        json_equal(json_object_get(whole, "seed"), json_object_get(heading, "seed")) &&
        json_equal(json_object_get(whole, "vary"), json_object_get(heading, "vary"));
    earlier->same_call = json_equal(call, json_object_get(heading, "call"));
    earlier->other_call = call && !earlier->same_call;
    if (!(manifest->is_kept && earlier->is_family) &&
        !lists_any_to_be_made(claim, earlier, "images") &&
        !lists_any_to_be_made(claim, earlier, "stale"))
        return true;
    manifest->is_kept |= earlier->is_own;
    const char *other = !earlier->same_draws                     ? "another --seed or --vary"
                        : earlier->other_call && earlier->is_own ? "other settings"
                                                                 : NULL;
    if (other && lock_is_held(earlier->path))
        return fail_usage(error, "%s: a run with %s is at work there", earlier->path, other);
    if (other && earlier->is_own && claim->resumes)
        return fail_usage(error, "%s: cannot resume a batch that had %s", earlier->path, other);
    for (int is_stale = 1; is_stale >= 0; is_stale--) {
        const json_t *rows = json_object_get(whole, is_stale ? "stale" : "images");
        for (size_t i = 0; i < json_array_size(rows); i++)
            if (!(earlier->is_own ? take_own_row : check_other_row)(
                    claim, earlier, json_array_get(rows, i), is_stale, error))
                return false;
    }
    return true;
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

static bool read_earlier(Claim *claim, Earlier earlier, Error *error) {
    Manifest *manifest = claim->manifest;
    Bytes file;
    if (!file_read_replaceable(earlier.path, IMAGE_MAX_FILE_SIZE, &file, error))
        return false;
    const Path real = real_name(earlier.path);
    bool ok = path_folder(&earlier.folder, real.text, error) && parse(&file, &earlier.whole, error);
    if (ok && earlier.whole)
        ok = weigh(claim, &earlier, error);
    else if (ok && earlier.is_own && manifest->is_asked_for && file.size > 0)
        ok = fail_usage(error,
                        "%s: is not a manifest, so it will not be replaced; give --manifest "
                        "another name",
                        earlier.path);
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
    Claim *claim = context;
    const Manifest *manifest = claim->manifest;
    const char *own = path_name(manifest->path.text);
    Path path;
    if (strcmp(path_extension(name), "json") != 0 || !path_join(&path, claim->folder, name, error))
        return true;
    bool is_beside_own = json_is_true(json_object_get(claim->folders, claim->folder));
    bool is_family =
        is_beside_own &&
        is_of_family(own, manifest->stem_length - (size_t)(own - manifest->path.text), name);
    bool is_tried =
        is_family || is_of_family("manifest", strlen("manifest"), name) || claim->replaces;
    claim->has_failed =
        is_tried && !(is_beside_own && strcmp(name, own) == 0) && starts_as_manifest(path.text) &&
        !read_earlier(claim, (Earlier){.path = path.text, .is_family = is_family}, error);
    return !claim->has_failed;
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

static bool index_outputs(Claim *claim, Error *error) {
    const Manifest *manifest = claim->manifest;
    const Pairs *pairs = manifest->pairs;
    Path folder;
    int failed = 0;
    for (size_t i = 0; i < pairs->count; i++) {
        const Path name = real_name(pairs->items[i].output);
        failed |=
            json_object_set_new_nocheck(claim->outputs, name.text, json_integer((json_int_t)i));
        if (manifest->records[i].task == TASK_MAKE) {
            failed |= add_folders(claim->folders, name);
            claim->replaces |= manifest->records[i].has_output;
        }
    }
    const Path own = real_name(manifest->path.text);
    return system_real_path(&claim->output_folder, pairs->output_folder.text, error) &&
           path_folder(&folder, own.text, error) &&
           (!(failed | json_object_set_new_nocheck(claim->folders, folder.text, json_true())) ||
            fail(error, "out of memory for the manifest"));
}

static bool search(Claim *claim, Error *error) {
    const char *own = claim->manifest->path.text;
    if (system_status(own).kind == FILE_REGULAR &&
        (claim->manifest->is_asked_for || starts_as_manifest(own)) &&
        !read_earlier(claim, (Earlier){.path = own, .is_own = true, .is_family = true}, error))
        return false;
    for (void *at = json_object_iter(claim->folders); at;
         at = json_object_iter_next(claim->folders, at)) {
        claim->folder = json_object_iter_key(at);
        // A folder may be yet to be made, or closed to us.
        if (!system_list_folder(claim->folder, visit_file, claim, error) && claim->has_failed)
            return false;
    }
    return true;
}

bool claim_manifest(Manifest *manifest, bool resumes, Error *error) {
    Claim claim = {manifest, resumes, .outputs = json_object(), .folders = json_object()};
    // Of two runs that start together, the second sees the first one's manifest.
    FileLock turn = manifest_take_turn(manifest);
    bool ok = index_outputs(&claim, error) && search(&claim, error);
    for (Record *at = manifest->records; at < manifest->records + manifest->pairs->count; at++)
        if (at->task == TASK_LABEL && (!manifest->is_kept || manifest_row_has_label(at->row)))
            at->task = TASK_NONE;
    ok = ok && (!manifest->is_kept || manifest_write(manifest, error));
    lock_release(&turn);
    json_decref(claim.outputs);
    json_decref(claim.folders);
    return ok;
}
