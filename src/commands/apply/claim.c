#include "commands/apply/claim.h"

#include "commands/apply/earlier.h"

#include <string.h>

typedef struct Claim {
    Manifest *manifest;
    bool resumes;
    // Of the manifest in hand. An older release's records no call, so it is neither.
    bool same_draws, same_call, other_call;
} Claim;

static bool is_to_be_made(const Whereabouts *image) {
    return image->record && image->record->task == TASK_MAKE;
}

static bool lists_any_to_be_made(const Earlier *earlier, const char *key) {
    const json_t *rows = json_object_get(earlier->whole, key);
    for (size_t i = 0; i < json_array_size(rows); i++) {
        Whereabouts image = earlier_locate(earlier, json_array_get(rows, i));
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
    Whereabouts image = earlier_locate(earlier, row);
    if (!image.exists)
        return true;
    if (!claim->same_draws && !is_to_be_made(&image))
        return refuse_to_leave(earlier, &image, error);
    bool is_of_other_run = !claim->same_draws || claim->other_call;
    if (image.record && !image.record->task)
        return true; // the batch has grown, and it is now another shard's to list
    if (image.record) {
        image.record->is_stale |= is_stale || is_of_other_run;
        if (is_stale)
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
    Whereabouts image = earlier_locate(earlier, row);
    if (earlier->is_family && !claim->same_draws && claim->manifest->is_asked_for && image.exists)
        return refuse_to_leave(earlier, &image, error);
    if (is_stale || !image.record)
        return true;
    bool is_alike =
        earlier->is_family && claim->same_draws && !json_object_get(earlier->whole, "stale");
    if (is_to_be_made(&image))
        return (is_alike && (claim->same_call || !manifest_row_has_label(row))) ||
               fail_usage(error,
                          "%s: describes %s, which this run would replace; use another folder, or "
                          "remove that manifest",
                          earlier->path, image.path.text);
    return !is_alike || !image.record->task || image.record->row ||
           adopt(claim, image.record, row, error);
}

static bool weigh(void *context, const Earlier *earlier, Error *error) {
    Claim *claim = context;
    Manifest *manifest = claim->manifest;
    if (!earlier->whole)
        return !manifest->is_asked_for ||
               fail_usage(error,
                          "%s: is not a manifest, so it will not be replaced; give --manifest "
                          "another name",
                          earlier->path);
    const json_t *whole = earlier->whole, *heading = manifest->heading;
    const json_t *call = json_object_get(whole, "call");
    claim->same_draws =
        json_equal(json_object_get(whole, "seed"), json_object_get(heading, "seed")) &&
        json_equal(json_object_get(whole, "vary"), json_object_get(heading, "vary"));
    claim->same_call = json_equal(call, json_object_get(heading, "call"));
    claim->other_call = call && !claim->same_call;
    if (!(manifest->is_kept && earlier->is_family) && !lists_any_to_be_made(earlier, "images") &&
        !lists_any_to_be_made(earlier, "stale"))
        return true;
    manifest->is_kept |= earlier->is_own;
    const char *other = !claim->same_draws                     ? "another --seed or --vary"
                        : claim->other_call && earlier->is_own ? "other settings"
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

bool claim_manifest(Manifest *manifest, bool resumes, Error *error) {
    // Of two runs that start together, the second sees the first one's manifest.
    bool may_write = manifest->is_kept || system_status(manifest->path.text).kind != FILE_ABSENT;
    FileLock turn = may_write ? manifest_take_turn(manifest) : (FileLock){0};
    bool ok = earlier_visit(manifest, weigh, &(Claim){manifest, resumes}, error);
    for (Record *at = manifest->records; at < manifest->records + manifest->pairs->count; at++)
        if (at->task == TASK_LABEL && (!manifest->is_kept || manifest_row_has_label(at->row)))
            at->task = TASK_NONE;
    ok = ok && (!manifest->is_kept || manifest_write(manifest, error));
    lock_release(&turn);
    return ok;
}
