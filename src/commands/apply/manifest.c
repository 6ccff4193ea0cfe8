#include "commands/apply/manifest.h"

#include "base/hash.h"
#include "base/memory.h"
#include "base/text.h"
#include "commands/apply/names.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

// How often a long run writes the file.
#define CHECKPOINTS 64

static bool choose_path(Manifest *manifest, const ApplyOptions *options, Error *error) {
    const Pairs *pairs = manifest->pairs;
    Path whole;
    if (options->manifest && !text_same(path_extension(options->manifest), "json"))
        return fail_usage(error, "--manifest %s: the name must end in .json", options->manifest);
    if (!(options->manifest ? path_set(&whole, options->manifest, error)
          : pairs->is_batch ? path_join(&whole, pairs->output_folder.text, "manifest", error)
                            : path_set(&whole, pairs->items[0].output, error)))
        return false;
    manifest->stem_length = name_stem_length(whole.text);
    char shard[32] = "", text[sizeof whole + 48];
    if (options->shard_count > 1)
        snprintf(shard, sizeof shard, "-%u-of-%u", options->shard, options->shard_count);
    snprintf(text, sizeof text, "%.*s%s.json", (int)manifest->stem_length, whole.text, shard);
    return path_set(&manifest->path, text, error);
}

static uint64_t hash_pair(const char *name, const char *value) {
    return hash_bytes(hash_bytes(0, name, strlen(name) + 1), value, strlen(value));
}

// Of all that a label depends on but the files, in any order.
static uint64_t hash_call(const Arguments *arguments, const Settings *settings) {
    static const char *const flags[] = {"--dataset",      "--depth-kind",    "--depth-scale",
                                        "--depth-offset", "--depth-max",     "--intrinsics",
                                        "--fps",          "--estimate-color"};
    const BuiltinPreset *builtin = recipe_builtin(&arguments->recipe);
    uint64_t sum =
        builtin && *arguments->recipe.preset.text ? hash_pair("--preset", builtin->name) : 0;
    for (size_t i = 0; i < COUNT_OF(flags); i++)
        if (arguments_has(arguments, flags[i]))
            sum += hash_pair(flags[i], arguments_text(arguments, flags[i]));
    for (SettingId id = 0; id < SETTING_COUNT; id++) {
        for (unsigned i = 0; i < section_table[setting_table[id].section].count; i++) {
            if (!settings_given(settings, KEY_AT(id, i)))
                continue;
            Path value;
            settings_get_text(settings, KEY_AT(id, i), value.text, sizeof value.text);
            sum += hash_pair(key_name(KEY_AT(id, i)).text, path_name(value.text));
        }
    }
    for (size_t i = 0; i < settings->keyframes.count; i++) {
        const Keyframe *key = &settings->keyframes.items[i];
        uint64_t hash =
            hash_bytes(hash_pair(key_name(key->key).text, ""), &key->time, sizeof key->time);
        sum += hash_bytes(hash, key->numbers, sizeof key->numbers);
    }
    return sum;
}

static bool out_of_memory(Error *error) {
    return fail(error, "out of memory for the manifest");
}

static bool make_heading(Manifest *manifest, uint64_t call, Error *error) {
    const Variations *variations = manifest->variations;
    char digits[17];
    snprintf(digits, sizeof digits, "%016" PRIx64, call);
    // Every number is a real, as it is when it is read back.
    manifest->heading = json_pack("{s:f, s:[], s:s, s:[], s:[]}", "seed", (double)variations->seed,
                                  "vary", "call", digits, "stale", "images");
    int failed = !manifest->heading;
    for (size_t i = 0; i < variations->count; i++)
        failed |= json_array_append_new(json_object_get(manifest->heading, "vary"),
                                        json_name(variations->items[i].text));
    return !failed || out_of_memory(error);
}

// A file under its final name is whole.
static bool exists(const char *path) {
    return system_status(path).kind == FILE_REGULAR;
}

bool manifest_plan(Manifest *manifest, const Arguments *arguments, const ApplyOptions *options,
                   const Settings *settings, Error *error) {
    const Pairs *pairs = manifest->pairs;
    manifest->is_kept = manifest->is_asked_for = options->manifest || manifest->variations->count;
    if (!choose_path(manifest, options, error) ||
        !make_heading(manifest, hash_call(arguments, settings), error) ||
        !(manifest->records = memory_new(pairs->count, sizeof(Record), error)))
        return false;
    for (size_t i = 0; i < pairs->count; i++) {
        const Pair *pair = &pairs->items[i];
        Record *record = &manifest->records[i];
        record->has_output = exists(pair->output);
        bool is_done = options->resume && record->has_output &&
                       (!pair->transmittance || exists(pair->transmittance));
        if (i % options->shard_count == options->shard - 1)
            record->task = is_done ? TASK_LABEL : TASK_MAKE;
    }
    return true;
}

void manifest_destroy(Manifest *manifest) {
    for (size_t i = 0; manifest->records && i < manifest->pairs->count; i++)
        json_decref(manifest->records[i].row);
    free(manifest->records);
    json_decref(manifest->heading);
    free(manifest->earlier.data);
    lock_release(&manifest->lock);
}

static json_t *value_of(const Settings *settings, Key key) {
    const Setting *setting = &setting_table[key.id];
    size_t count = setting_number_count(setting);
    double numbers[4] = {0};
    if (count > 0)
        settings_get_numbers(settings, key, numbers);
    if (count == 0 || setting->type == TYPE_CHOICE || setting->type == TYPE_SWITCH ||
        !isfinite(numbers[0])) {
        Path text;
        settings_get_text(settings, key, text.text, sizeof text.text);
        return json_name(text.text);
    }
    static const char *const formats[] = {"f", "[ff]", "[fff]", "[ffff]"};
    return json_pack(formats[count - 1], numbers[0], numbers[1], numbers[2], numbers[3]);
}

static int put_setting(json_t *object, const Settings *settings, Key key) {
    return json_object_set_new(object, key_name(key).text, value_of(settings, key));
}

bool manifest_row_name(json_t *row, const Pair *pair) {
    const char *const names[][2] = {{"image", pair->image},
                                    {"depth", pair->inputs[INPUT_DEPTH].path},
                                    {"output", pair->output},
                                    {"transmittance", pair->transmittance}};
    int failed = 0;
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (names[i][1])
            failed |= json_object_set_new(row, names[i][0], json_name(names[i][1]));
    return !failed;
}

json_t *manifest_row(const Variations *variations, const Pair *pair, Settings *scratch,
                     Error *error) {
    if (!vary_draw(variations, pair->name, scratch, error))
        return NULL;
    json_t *row = json_object(), *draws = json_object();
    int failed = !manifest_row_name(row, pair);
    for (size_t i = 0; i < variations->count; i++)
        failed |= put_setting(draws, scratch, variations->items[i].key);
    failed |= json_object_set_new(row, "settings", draws);
    if (!failed)
        return row;
    json_decref(row);
    out_of_memory(error);
    return NULL;
}

bool manifest_row_label(json_t *row, const Settings *settings, const Fitted *fitted,
                        double visibility, Error *error) {
    json_t *chosen = json_object();
    int failed = 0;
    for (size_t i = 0; i < fitted->count; i++)
        failed |= put_setting(chosen, settings, fitted->keys[i]);
    failed |= json_object_set_new(row, "fitted", chosen);
    failed |= json_object_set_new(row, "visibility_at_eye",
                                  isfinite(visibility) ? json_real(round_to_digits(visibility, 6))
                                                       : json_null());
    return !failed || out_of_memory(error);
}

bool manifest_row_has_label(const json_t *row) {
    return json_object_get(row, "visibility_at_eye") != NULL;
}

// An image that is yet to be made gets its draws, for a run that is killed.
static int list_pair(const Manifest *manifest, size_t index, Settings *scratch, json_t *rows,
                     json_t *stale) {
    const Pair *pair = &manifest->pairs->items[index];
    const Record *record = &manifest->records[index];
    bool is_due = record->task == TASK_MAKE;
    if (!record->has_output) {
        Error ignored; // a draw that fails is reported with its pair
        json_t *draws = is_due && pair->inputs[INPUT_DEPTH].path
                            ? manifest_row(manifest->variations, pair, scratch, &ignored)
                            : NULL;
        return draws ? json_array_append_new(rows, draws) : 0;
    }
    bool is_in_doubt = is_due && index < manifest->horizon;
    int failed = record->row && !is_in_doubt ? json_array_append(rows, record->row) : 0;
    if (is_in_doubt || record->is_stale || (is_due && !record->row))
        failed |=
            json_array_append_new(stale, json_pack("{s:o}", "output", json_name(pair->output)));
    return failed;
}

static char *print(const Manifest *manifest, Error *error) {
    Settings *scratch = memory_new(1, sizeof *scratch, error);
    if (!scratch)
        return NULL;
    settings_init(scratch);
    json_t *whole = json_deep_copy(manifest->heading), *stale = json_object_get(whole, "stale");
    int failed = 0;
    for (size_t i = 0; i < manifest->pairs->count; i++)
        failed |= list_pair(manifest, i, scratch, json_object_get(whole, "images"), stale);
    free(scratch);
    if (json_array_size(stale) == 0)
        json_object_del(whole, "stale");
    if (failed)
        json_decref(whole);
    return json_print(failed ? NULL : whole, error);
}

FileLock manifest_take_turn(const Manifest *manifest) {
    Path folder;
    Error ignored;
    return path_folder(&folder, manifest->path.text, &ignored) ? lock_exclusive(folder.text)
                                                               : (FileLock){0};
}

bool manifest_write(Manifest *manifest, Error *error) {
    char *text = print(manifest, error);
    bool ok = text && file_write(manifest->path.text, text, strlen(text), error);
    free(text);
    if (ok) {
        lock_release(&manifest->lock);
        manifest->lock = lock_shared(manifest->path.text);
    }
    return ok;
}

static bool write_in_turn(Manifest *manifest, Error *error) {
    FileLock turn = manifest_take_turn(manifest);
    bool ok = manifest_write(manifest, error);
    lock_release(&turn);
    return ok;
}

bool manifest_make_way(Manifest *manifest, size_t pair, Error *error) {
    if (!manifest->is_kept || pair < manifest->horizon)
        return true;
    manifest->horizon = pair + 1 + manifest->pairs->count / CHECKPOINTS;
    return write_in_turn(manifest, error);
}

bool manifest_finish(Manifest *manifest, bool restores, Error *error) {
    const Bytes *earlier = &manifest->earlier;
    for (size_t i = 0; i < manifest->pairs->count; i++)
        manifest->records[i].task = TASK_NONE;
    if (!manifest->is_kept)
        return true;
    if (!restores)
        return write_in_turn(manifest, error);
    if (!earlier->data)
        system_remove(manifest->path.text);
    return !earlier->data || file_write(manifest->path.text, earlier->data, earlier->size, error);
}
