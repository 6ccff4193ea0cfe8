#include "commands/apply/camera_keys.h"

#include "text/suggest.h"

#include <ctype.h>
#include <string.h>

static const char *const names[CAMERA_KEY_COUNT][8] = {
    [CAMERA_KEY_IMAGE] = {"image", "file_path", "file_name", "file", "image_path", "image_name",
                          "img_name"},
    [CAMERA_KEY_FRAME] = {"frame", "frame_number"},
    [CAMERA_KEY_FRAMES] = {"frames", "cameras"},
    [CAMERA_KEY_MATRIX] = {"transform_matrix", "matrix_world"},
    [CAMERA_KEY_EYE] = {"eye", "position", "location"},
    [CAMERA_KEY_TARGET] = {"target", "look_at"},
    [CAMERA_KEY_FORWARD] = {"forward", "direction"},
    [CAMERA_KEY_UP] = {"up"},
    [CAMERA_KEY_INTRINSICS] = {"intrinsics", "intrinsic_matrix", "camera_matrix", "K"},
    [CAMERA_KEY_FL_X] = {"fl_x"},
    [CAMERA_KEY_FX] = {"fx"},
    [CAMERA_KEY_ORTHO_HEIGHT] = {"ortho_height"},
    [CAMERA_KEY_FOV] = {"fov", "fov_y"},
    [CAMERA_KEY_ANGLE_X] = {"camera_angle_x"},
    [CAMERA_KEY_ANGLE_Y] = {"camera_angle_y"},
    [CAMERA_KEY_FY] = {"fl_y", "fy"},
    [CAMERA_KEY_CX] = {"cx"},
    [CAMERA_KEY_CY] = {"cy"},
    [CAMERA_KEY_WIDTH] = {"w", "width"},
    [CAMERA_KEY_HEIGHT] = {"h", "height"},
};

// Notes, clip planes, distortion, and what NeRF's tools keep for themselves.
// clang-format off
static const char *const unused_names[] = {
    "comment", "description", "note", "notes", "version", "time", "timestamp", "near", "far",
    "znear", "zfar", "k1", "k2", "k3", "k4", "p1", "p2", "aabb", "aabb_scale", "scale",
    "offset", "sharpness", "colmap_im_id", "applied_transform", "applied_scale", "depth_path",
    "depth_file_path", "integer_depth_scale", "mask_path", "ply_file_path", "train_filenames",
    "val_filenames", "test_filenames", NULL};
// clang-format on

const char *camera_key_name(CameraKey key) {
    return names[key][0];
}

// Letter case and the marks between words do not count: lookAt is look_at.
static bool is_spelling(const char *a, const char *b) {
    for (;; a++, b++) {
        a += strspn(a, "_- ");
        b += strspn(b, "_- ");
        if (tolower((unsigned char)*a) != tolower((unsigned char)*b) || !*a)
            return !*a && !*b;
    }
}

static bool is_among(const char *key, const char *const *list) {
    while (*list && !is_spelling(key, *list))
        list++;
    return *list != NULL;
}

// Whether the key leaves a pinhole camera as the other keys give it.
static bool is_unused(const char *key, const json_t *value) {
    static const char *const pinholes[] = {
        "pinhole", "simple_pinhole", "perspective", "opencv", "simple_radial", "radial", NULL};
    if (is_spelling(key, "camera_model"))
        return json_is_string(value) && is_among(json_string_value(value), pinholes);
    return *key == '_' || is_among(key, unused_names) ||
           (is_spelling(key, "is_fisheye") && json_is_false(value)) ||
           (is_spelling(key, "rotation") && json_is_number(value)); // of NeRF's turntable
}

static bool take(CameraKeys *keys, const char *spelling, json_t *value, Error *error) {
    Suggestion suggestion = {.typed = spelling};
    for (CameraKey key = 0; key < CAMERA_KEY_COUNT; key++) {
        suggestion_offer(&suggestion, names[key][0]);
        if (!is_among(spelling, names[key]))
            continue;
        if (keys->values[key] && !json_equal(keys->values[key], value))
            return fail(error, "\"%s\" and \"%s\" disagree", keys->spellings[key], spelling);
        keys->values[key] = value;
        keys->spellings[key] = spelling;
        return true;
    }
    if (is_spelling(spelling, "camera_model") || is_spelling(spelling, "is_fisheye"))
        return fail(error, "\"%s\" names a lens that is not a pinhole's", spelling);
    return fail(error,
                "the key \"%.60s\" is not read (start its name with _ if it is only a note)%s",
                spelling, suggestion.hint);
}

bool camera_keys_read(json_t *object, CameraKeys *keys, Error *error) {
    *keys = (CameraKeys){0};
    if (!json_is_object(object))
        return fail(error, "a camera must be an object, with keys such as \"eye\"");
    const char *spelling;
    json_t *value;
    json_object_foreach(object, spelling, value) {
        if (!is_unused(spelling, value) && !take(keys, spelling, value, error))
            return false;
    }
    return true;
}
