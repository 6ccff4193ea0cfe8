#include "settings/grids.h"

#include "base/memory.h"
#include "image/voxels.h"
#include "render/fog_library.h"
#include "settings/resolve.h"
#include "text/sequence.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

enum { PLACES = 1 + BRUME_MAX_VOXEL_VOLUMES };

struct Grid {
    Path named, file; // they differ for a sequence
    Voxels voxels;
    BrumeVoxels *made;
    double unit;     // of the values, which have been scaled to fit half floats
    Transform whole; // the box that the settings' keys place: of a sequence, its last file's
    uint64_t serial;
};

static void grid_destroy(Grid *grid) {
    if (!grid)
        return;
    brume_voxels_destroy(grid->made);
    voxels_destroy(&grid->voxels);
    free(grid);
}

// A volume can only be turned, so a mirrored grid has its values mirrored.
static void unmirror(Voxels *voxels) {
    if (!voxels->is_placed || transform_determinant(&voxels->to_world) >= 0)
        return;
    voxels->to_world.x = vec3_scale(voxels->to_world.x, -1);
    for (size_t row = 0; row < (size_t)voxels->size[1] * voxels->size[2]; row++) {
        float *low = voxels->values + row * voxels->size[0], *high = low + voxels->size[0] - 1;
        for (; low < high; low++, high--) {
            float value = *low;
            *low = *high;
            *high = value;
        }
    }
}

static double fit_to_halves(Voxels *voxels) {
    const size_t count = (size_t)voxels->size[0] * voxels->size[1] * voxels->size[2];
    float most = 0;
    for (size_t i = 0; i < count; i++)
        most = voxels->values[i] > most ? voxels->values[i] : most;
    if (most == 0 || (most > 0.01f && most < 60000))
        return 1;
    for (size_t i = 0; i < count; i++)
        voxels->values[i] /= most;
    return most;
}

static bool read_box(const char *path, Transform *box, Error *error) {
    Voxels voxels = {0};
    bool ok = voxels_read(path, &voxels, error);
    if (ok)
        unmirror(&voxels);
    *box = voxels.to_world;
    voxels_destroy(&voxels);
    return ok;
}

// `earlier` is NULL, or another frame of the same sequence.
static Grid *grid_read(const Path *named, const Path *file, const Path *last, const Grid *earlier,
                       Error *error) {
    static atomic_uint_fast64_t serials;
    Grid *grid = memory_new(1, sizeof *grid, error);
    if (!grid)
        return NULL;
    *grid = (Grid){*named, *file, .serial = ++serials};
    bool ok = voxels_read(file->text, &grid->voxels, error);
    if (ok) {
        unmirror(&grid->voxels);
        grid->unit = fit_to_halves(&grid->voxels);
        grid->whole = earlier ? earlier->whole : grid->voxels.to_world;
    }
    if (ok && !earlier && grid->voxels.is_placed && strcmp(file->text, last->text) != 0)
        ok = read_box(last->text, &grid->whole, error);
    BrumeError cause;
    if (ok &&
        fog_check(brume_voxels_create(grid->voxels.values, grid->voxels.size, &grid->made, &cause),
                  &cause, error))
        return grid;
    grid_destroy(grid);
    return NULL;
}

static bool find_files(const Path *named, double frame, Path *file, Path *last, Error *error) {
    *file = *last = *named;
    if (!sequence_is_named(named->text))
        return true;
    Sequence sequence = {0};
    bool ok =
        sequence_find(&sequence, named->text, error) &&
        sequence_file(&sequence, sequence.numbers[0] + (int64_t)(frame + 1e-6), file, error) &&
        sequence_file(&sequence, sequence.numbers[sequence.count - 1], last, error);
    sequence_destroy(&sequence);
    return ok;
}

static bool is_sheared(const Transform *box) {
    const Vec3 x = vec3_unit(box->x), y = vec3_unit(box->y), z = vec3_unit(box->z);
    return fabs(vec3_dot(x, y)) + fabs(vec3_dot(y, z)) + fabs(vec3_dot(z, x)) > 0.01;
}

static bool check_place(const Grid *grid, const Settings *settings, unsigned index, Error *error) {
    const SettingId ids[] = {VOLUME_CENTER, VOLUME_SIZE, VOLUME_ROTATION};
    for (size_t i = 0; i < COUNT_OF(ids); i++) {
        const Key key = KEY_AT(ids[i], index);
        if (settings_given(settings, key))
            continue;
        if (!grid->voxels.is_placed && key.id != VOLUME_ROTATION)
            return fail_usage(error, "an array has no place of its own, so it needs %s",
                              key_name(key).text);
        if (grid->voxels.is_placed && is_sheared(&grid->whole))
            return fail_usage(error, "its transform shears it, so it needs %s", key_name(key).text);
    }
    return true;
}

// Takes a grid from `grids` or `before` if it can.
static bool prepare_one(Grids *grids, const Grids *before, const Settings *settings, unsigned index,
                        const char *folder, Error *error) {
    const VolumeSettings *volume = &settings->volume[index];
    SettingFile file = settings->grid_files[volume->grid], last = file;
    const Path named = file.path;
    if (!find_files(&named, settings->scene.time * volume->grid_fps, &file.path, &last.path,
                    error) ||
        !settings_may_read(settings, &file, folder, error) ||
        !settings_may_read(settings, &last, folder, error))
        return false;
    Grid *same = NULL, *earlier = NULL;
    for (size_t i = 0; i < (size_t)2 * PLACES; i++) {
        Grid *other = (i < PLACES ? before : grids)->of[i % PLACES];
        if (other && strcmp(other->named.text, named.text) == 0)
            *(strcmp(other->file.text, file.path.text) == 0 ? &same : &earlier) = other;
    }
    Grid *grid = same ? same : grid_read(&named, &file.path, &last.path, earlier, error);
    grids->of[volume->grid] = grid;
    return grid && check_place(grid, settings, index, error);
}

bool grids_prepare(Grids *grids, const Settings *settings, const char *folder, Error *error) {
    const Grids before = *grids;
    *grids = (Grids){0};
    for (unsigned i = 0; i < BRUME_MAX_VOLUMES; i++)
        if (settings->volume[i].grid && !prepare_one(grids, &before, settings, i, folder, error))
            return fail_within(error, "%s", key_name(KEY_AT(VOLUME_GRID, i)).text);
    return true;
}

static bool has(const Grids *grids, size_t end, const Grid *grid) {
    for (size_t i = 0; grids && i < end; i++)
        if (grids->of[i] == grid)
            return true;
    return false;
}

void grids_release(Grids *grids, const Grids *kept) {
    for (size_t i = PLACES; i-- > 0;) {
        if (!has(kept, PLACES, grids->of[i]) && !has(grids, i, grids->of[i]))
            grid_destroy(grids->of[i]);
        grids->of[i] = NULL;
    }
}

bool grids_update(Grids *grids, const Settings *settings, const char *folder, Error *error) {
    Grids next = *grids;
    if (!grids_prepare(&next, settings, folder, error)) {
        grids_release(&next, grids);
        return false;
    }
    grids_release(grids, &next);
    *grids = next;
    return true;
}

VoxelStack grids_stack(const Grids *grids) {
    VoxelStack stack = {0};
    for (size_t i = 0; i < PLACES; i++) {
        const Grid *grid = grids->of[i];
        if (!grid || has(grids, i, grid))
            continue;
        stack.serials[stack.count] = grid->serial;
        stack.items[stack.count++] = &grid->voxels;
    }
    return stack;
}

// About X, then Y, then Z, of three axes at right angles.
static Vec3 degrees_of(const Transform *box) {
    const Vec3 x = vec3_unit(box->x), y = vec3_unit(box->y), z = vec3_unit(box->z);
    const double level = hypot(x.x, x.y), about_y = atan2(-x.z, level);
    // Where X has turned onto Z, the first turn and the last are one.
    return vec3_scale(level < 1e-6 ? vec3(atan2(-z.y, y.y), about_y, 0)
                                   : vec3(atan2(y.z, z.z), about_y, atan2(x.y, x.x)),
                      180 / PI);
}

VolumeSettings grids_placed_volume(const Grids *grids, const Settings *settings, unsigned index) {
    VolumeSettings volume = settings->volume[index];
    const Grid *grid = grids->of[volume.grid];
    if (!grid || !grid->voxels.is_placed)
        return volume;
    const Transform z_up = {{1, 0, 0}, {0, 0, -1}, {0, 1, 0}};
    const Transform whole =
        settings->scene.up == 1 ? transform_multiply(&z_up, &grid->whole) : grid->whole;
    if (!settings_given(settings, KEY_AT(VOLUME_CENTER, index)))
        volume.center = whole.origin;
    if (!settings_given(settings, KEY_AT(VOLUME_SIZE, index)))
        volume.size = vec3(vec3_length(whole.x), vec3_length(whole.y), vec3_length(whole.z));
    if (!settings_given(settings, KEY_AT(VOLUME_ROTATION, index)))
        volume.rotation = degrees_of(&whole);
    return volume;
}

static void place_volume(const Grid *grid, const VolumeSettings *placed, BrumeVolume *volume) {
    const Transform *own = &grid->voxels.to_world;
    resolve_volume_place(placed, volume);
    // Each frame of a sequence keeps its own place in that box.
    const Vec3 sides[3][2] = {
        {grid->whole.x, own->x}, {grid->whole.y, own->y}, {grid->whole.z, own->z}};
    double shift[3];
    for (int i = 0; i < 3; i++) {
        double scale = volume->size[i] / vec3_length(sides[i][0]);
        shift[i] =
            scale * vec3_dot(vec3_unit(sides[i][0]), vec3_sub(own->origin, grid->whole.origin));
        volume->size[i] = scale * vec3_length(sides[i][1]);
    }
    const Vec3 axis = vec3(volume->rotation[0], volume->rotation[1], volume->rotation[2]);
    const Vec3 turned = vec3_rotate(vec3(shift[0], shift[1], shift[2]), vec3_unit(axis),
                                    2 * atan2(vec3_length(axis), volume->rotation[3]));
    vec3_to_doubles(vec3_add(vec3(volume->center[0], volume->center[1], volume->center[2]), turned),
                    volume->center);
}

static void fill_volume(const Grids *grids, const Settings *settings, unsigned index,
                        BrumeVolume *volume) {
    const Grid *grid = grids->of[settings->volume[index].grid];
    if (!grid)
        return;
    volume->voxels = grid->made;
    volume->density *= grid->unit;
    volume->sharpness *= grid->unit;
    const VoxelStack stack = grids_stack(grids);
    for (size_t i = 0; stack.items[i] != &grid->voxels; i++)
        volume->first_texel[2] += stack.items[i]->size[2];
    memcpy(volume->texel_count, grid->voxels.size, sizeof volume->texel_count);
    const VolumeSettings placed = grids_placed_volume(grids, settings, index);
    if (grid->voxels.is_placed)
        place_volume(grid, &placed, volume);
}

void grids_fill_volumes(const Grids *grids, const Settings *settings, BrumeVolume *room) {
    for (unsigned i = 0; i < BRUME_MAX_VOLUMES; i++)
        if (settings_has_volume(settings, i))
            fill_volume(grids, settings, i, room++);
}

bool grids_is_sequence(const Settings *settings, unsigned index) {
    const SettingFile *file = &settings->grid_files[settings->volume[index].grid];
    return sequence_is_named(file->path.text);
}
