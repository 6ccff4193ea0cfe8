#include "commands/apply/camera_list.h"

#include "base/memory.h"
#include "commands/apply/names.h"

#include <stdlib.h>
#include <string.h>

// One of the file's frames. They are sorted by stem, or with none by number.
typedef struct Entry {
    size_t index;
    char *path; // with forward slashes, or NULL
    const char *stem;
    size_t stem_length;
    double number; // -1 for none
} Entry;

typedef struct List {
    json_t *frames;
    CameraFile file;
    Entry *entries;
    size_t count;
} List;

bool camera_list_is(json_t *whole) {
    CameraKeys keys;
    Error ignored;
    return json_is_array(whole) ||
           (camera_keys_read(whole, &keys, &ignored) && keys.values[CAMERA_KEY_FRAMES]);
}

static Entry entry_named(char *path) {
    const char *stem = path_name(path);
    return (Entry){.path = path, .stem = stem, .stem_length = name_stem_length(stem)};
}

static int compare_entries(const void *a, const void *b) {
    const Entry *first = a, *second = b;
    if (first->stem_length != second->stem_length)
        return first->stem_length < second->stem_length ? -1 : 1;
    return first->stem_length ? memcmp(first->stem, second->stem, first->stem_length)
                              : (first->number > second->number) - (first->number < second->number);
}

static bool read_entry(List *list, size_t index, Error *error) {
    CameraKeys keys;
    if (!camera_keys_read(json_array_get(list->frames, index), &keys, error))
        return false;
    list->file.order = list->file.order ? list->file.order : camera_matrix_order(&keys);
    const json_t *name = keys.values[CAMERA_KEY_IMAGE], *number = keys.values[CAMERA_KEY_FRAME];
    Entry *entry = &list->entries[index];
    Path path;
    if (name) {
        if (!json_name_value(name, &path))
            return fail(error, "\"%s\" must be a file's name", keys.spellings[CAMERA_KEY_IMAGE]);
        for (char *at = path.text; (at = strchr(at, '\\')) != NULL;)
            *at = '/';
        if (!(entry->path = memory_copy_text(path.text, error)))
            return false;
        *entry = entry_named(entry->path);
    }
    entry->index = index;
    entry->number = number ? json_number_value(number) : -1;
    return name || !number || json_is_number(number) ||
           fail(error, "\"%s\" must be a number", keys.spellings[CAMERA_KEY_FRAME]);
}

// How many letters before the file's name the two paths share.
static size_t shared_folders(const Entry *a, const Entry *b) {
    size_t length = 0;
    while (a->stem && length < (size_t)(a->stem - a->path) &&
           length < (size_t)(b->stem - b->path) &&
           *(a->stem - length - 1) == *(b->stem - length - 1))
        length++;
    return length;
}

static const Entry *best_entry(const List *list, const Entry *wanted, bool *is_tied) {
    const Entry *first = list->entries, *end = first + list->count;
    const Entry *at = bsearch(wanted, first, list->count, sizeof *at, compare_entries);
    while (at && at > first && compare_entries(at - 1, wanted) == 0)
        at--;
    const Entry *best = at;
    while (at && ++at < end && compare_entries(at, wanted) == 0) {
        size_t shared = shared_folders(at, wanted), most = shared_folders(best, wanted);
        *is_tied = shared == most || (*is_tied && shared < most);
        best = shared > most ? at : best;
    }
    return best;
}

// The frame of left/1.png is not that of right/1.png, where the batch has such folders.
static bool is_in_another_folder(const Entry *entry, const Entry *image, const Pair *pair) {
    size_t listed = (size_t)(entry->stem - entry->path) - strspn(entry->path, "./");
    size_t within = (size_t)(image->stem - pair->name);
    return entry->stem > entry->path + strspn(entry->path, "./") &&
           shared_folders(entry, image) < (listed < within ? listed : within);
}

// NULL, with the reason in `fault`, unless there is just one.
static const Entry *find_entry(const List *list, const Pair *pair, const char **fault) {
    bool is_tied = false;
    const Entry named = entry_named(pair->image), numbered = {.number = pair->number};
    const Entry *entry = best_entry(list, &named, &is_tied);
    if (!entry || is_in_another_folder(entry, &named, pair)) {
        is_tied = false;
        entry = best_entry(list, &numbered, &is_tied);
    }
    *fault = !entry ? "has no frame" : is_tied ? "has several frames" : NULL;
    return *fault ? NULL : entry;
}

static bool read_camera(const List *list, size_t index, Calibration *camera, Error *error) {
    CameraKeys keys;
    return (camera_keys_read(json_array_get(list->frames, index), &keys, error) &&
            camera_of_frame(&keys, &list->file, camera, error)) ||
           fail_within(error, "frames[%zu]", index);
}

typedef struct Ranked {
    const char *name;
    size_t pair;
} Ranked;

static int compare_ranked(const void *a, const void *b) {
    return name_compare_counting(((const Ranked *)a)->name, ((const Ranked *)b)->name);
}

static bool read_in_order(const List *list, const Pairs *pairs, Calibration *cameras,
                          Error *error) {
    if (list->count != pairs->count)
        return fail(error,
                    "it has %zu frames for %zu images; give each frame an \"image\" or a \"frame\" "
                    "number",
                    list->count, pairs->count);
    Ranked *order = memory_new(pairs->count, sizeof *order, error);
    if (!order)
        return false;
    for (size_t i = 0; i < pairs->count; i++)
        order[i] = (Ranked){pairs->items[i].name, i};
    qsort(order, pairs->count, sizeof *order, compare_ranked);
    bool ok = true;
    for (size_t i = 0; ok && i < pairs->count; i++)
        ok = read_camera(list, i, &cameras[order[i].pair], error);
    free(order);
    return ok;
}

static bool read_list(List *list, const Pairs *pairs, Calibration *cameras, const char **faults,
                      Error *error) {
    bool are_in_order = true;
    for (size_t i = 0; i < list->count; i++) {
        if (!read_entry(list, i, error))
            return fail_within(error, "frames[%zu]", i);
        are_in_order &= !list->entries[i].path && list->entries[i].number < 0;
    }
    if (are_in_order)
        return read_in_order(list, pairs, cameras, error);
    qsort(list->entries, list->count, sizeof(Entry), compare_entries);
    for (size_t i = 0; i < pairs->count; i++) {
        const Entry *entry = find_entry(list, &pairs->items[i], &faults[i]);
        if (entry && !read_camera(list, entry->index, &cameras[i], error))
            return false;
    }
    return true;
}

bool camera_list_read(json_t *whole, const Pairs *pairs, bool is_z_up, Calibration *cameras,
                      const char **faults, Error *error) {
    List list = {.frames = whole, .file.is_z_up = is_z_up};
    if (json_is_object(whole)) {
        if (!camera_keys_read(whole, &list.file.shared, error))
            return false;
        list.frames = list.file.shared.values[CAMERA_KEY_FRAMES];
        if (!json_is_array(list.frames))
            return fail(error, "\"%s\" must be a list",
                        list.file.shared.spellings[CAMERA_KEY_FRAMES]);
    }
    list.count = json_array_size(list.frames);
    if (!(list.entries = memory_new(list.count, sizeof(Entry), error)))
        return false;
    bool ok = read_list(&list, pairs, cameras, faults, error);
    for (size_t i = 0; i < list.count; i++)
        free(list.entries[i].path);
    free(list.entries);
    return ok;
}
