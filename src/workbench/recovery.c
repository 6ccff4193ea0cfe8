#include "workbench/recovery.h"

#include "base/hash.h"
#include "base/memory.h"
#include "os/file.h"
#include "settings/preset.h"

#include <stdlib.h>
#include <string.h>

#define LAST_SCENE "last-scene" // a file that holds its path
#define KEEPING_SECONDS 5

// Moving the time and sizing the window are no changes.
static uint64_t fingerprint(const Settings *settings) {
    Settings timeless = *settings;
    settings_reset(&timeless, KEY(SCENE_TIME));
    settings_reset(&timeless, KEY(IMAGE_SIZE));
    return hash_bytes(0, &timeless, sizeof timeless);
}

static Path in_state_folder(const char *name) {
    Path file;
    Error unused;
    bool ok = system_state_folder(&file) && path_join(&file, file.text, "brume", &unused) &&
              path_join(&file, file.text, name, &unused);
    return ok ? file : (Path){{0}};
}

static Path file_for(const Path *scene, const char *kind) {
    char name[64];
    snprintf(name, sizeof name, "%s-%016llx.ini", kind,
             (unsigned long long)hash_bytes(0, scene->text, strlen(scene->text)));
    return in_state_folder(name);
}

// The earlier run's file is moved aside, so that this run cannot write over it.
static Path claim_offer(const Path *scene) {
    Path left = file_for(scene, "unsaved"), offer = file_for(scene, "offered");
    if (system_status(left.text).kind == FILE_REGULAR &&
        !system_rename(left.text, offer.text, true))
        return left;
    return system_status(offer.text).kind == FILE_REGULAR ? offer : (Path){{0}};
}

static void offer_last_scene(Recovery *recovery) {
    Bytes name;
    Path scene;
    Error unused;
    if (!file_read_replaceable(in_state_folder(LAST_SCENE).text, sizeof scene - 1, &name, &unused))
        return;
    if (path_set(&scene, (const char *)name.data, &unused) &&
        system_status(scene.text).kind == FILE_REGULAR) {
        recovery->offer = claim_offer(&scene);
        recovery->offer_scene = scene;
    }
    free(name.data);
}

void recovery_follow_scene(Recovery *recovery, const char *scene) {
    Path real = {{0}};
    Error unused;
    bool is_known = !*scene || system_real_path(&real, scene, &unused);
    Path file = is_known ? file_for(&real, "unsaved") : (Path){{0}};
    if (strcmp(file.text, recovery->file.text) == 0)
        return;
    bool is_start = !recovery->file.text[0];
    recovery->file = file;
    recovery->scene = real;
    recovery->kept = 0;
    recovery->offer = is_known ? claim_offer(&real) : (Path){{0}};
    recovery->offer_scene.text[0] = '\0';
    if (is_start && !*scene && !recovery->offer.text[0])
        offer_last_scene(recovery);
}

void recovery_mark_opened(Recovery *recovery, const Settings *settings) {
    recovery->saved[recovery->saved_count++ % COUNT_OF(recovery->saved)] = fingerprint(settings);
    recovery->kept = 0;
}

void recovery_mark_saved(Recovery *recovery, const Settings *settings) {
    recovery_mark_opened(recovery, settings);
    system_remove(recovery->file.text);
}

void recovery_keep(Recovery *recovery, const Settings *settings) {
    const char *file = recovery->file.text, *scene = recovery->scene.text;
    uint64_t now = fingerprint(settings);
    recovery->kept_at = system_seconds();
    bool is_saved = false;
    for (size_t i = 0; i < COUNT_OF(recovery->saved); i++)
        is_saved |= recovery->saved[i] == now;
    if (is_saved && recovery->kept) // all has been undone
        recovery_mark_saved(recovery, settings);
    // Another window on the same scene may have moved the file aside.
    if (is_saved || !*file || (now == recovery->kept && system_status(file).kind == FILE_REGULAR))
        return;
    Path folder;
    Error error;
    if (path_folder(&folder, file, &error) && file_make_folders(folder.text, &error) &&
        preset_write(file, settings, &error) &&
        (!*scene || file_write(in_state_folder(LAST_SCENE).text, scene, strlen(scene), &error))) {
        recovery->kept = now;
    } else if (!recovery->has_warned) {
        warning("unsaved changes will not be kept: %s", error.message);
        recovery->has_warned = true;
    }
}

void recovery_keep_in_time(Recovery *recovery, const Settings *settings) {
    if (system_seconds() > recovery->kept_at + KEEPING_SECONDS)
        recovery_keep(recovery, settings);
}

void recovery_answer(Recovery *recovery, bool accepts) {
    if (!accepts)
        system_remove(recovery->offer.text);
    else if (system_rename(recovery->offer.text, recovery->file.text, true))
        recovery->kept = 1; // which matches no settings, so the next keeping writes it anew
    recovery->offer.text[0] = '\0';
}
