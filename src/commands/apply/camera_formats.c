#include "commands/apply/camera_formats.h"

#include "apply/positions.h"
#include "base/memory.h"
#include "base/text.h"
#include "text/numbers.h"

#include <stdio.h>
#include <string.h>

#define MOST_NUMBERS 16

static bool check_lens(const Lens *lens, Error *error) {
    return lens_is_plausible(lens) ||
           fail(error, "the focal lengths are in pixels, and must be at least 1");
}

// A number, a list or a list of lists, added after `count` others. 0 for anything else.
static size_t flatten(const json_t *value, double numbers[MOST_NUMBERS], size_t count) {
    if (json_is_number(value) && count < MOST_NUMBERS) {
        numbers[count] = json_number_value(value);
        return count + 1;
    }
    for (size_t i = 0; i < json_array_size(value); i++)
        if (!(count = flatten(json_array_get(value, i), numbers, count)))
            return 0;
    return json_is_array(value) ? count : 0;
}

// The first fault is kept, so that keys can be read one after another.
typedef struct Reader {
    bool ok;
    Error *error;
} Reader;

#define REQUIRE(reader, condition, ...) \
    ((reader)->ok = (reader)->ok && ((condition) || fail((reader)->error, __VA_ARGS__)))

static double number_of(Reader *reader, const json_t *value, const char *name) {
    REQUIRE(reader, json_is_number(value), "\"%s\" %s", name,
            value ? "must be a number" : "is missing");
    return json_number_value(value);
}

static double number_in(Reader *reader, const CameraKeys *keys, CameraKey key) {
    return number_of(reader, keys->values[key],
                     keys->values[key] ? keys->spellings[key] : camera_key_name(key));
}

static bool take_vector(Reader *reader, const CameraKeys *keys, CameraKey key, Vec3 *vector) {
    double numbers[MOST_NUMBERS] = {0};
    if (!keys->values[key])
        return false;
    REQUIRE(reader, flatten(keys->values[key], numbers, 0) == 3, "\"%s\" must be 3 numbers",
            keys->spellings[key]);
    *vector = vec3(numbers[0], numbers[1], numbers[2]);
    return true;
}

static void put_pose(FileCamera *view, Vec3 eye, Vec3 forward, Vec3 up) {
    view->camera.eye = eye;
    view->camera.target = vec3_add(eye, forward);
    view->camera.up = up;
    view->has_eye = view->has_target = view->has_up = true;
}

static double need(Reader *reader, const json_t *object, const char *key) {
    return number_of(reader, json_object_get(object, key), key);
}

// The car's axes are ISO 8855's: x ahead, y to the left and z up, from the ground under the rear
// axle. Here the car faces along -Z.
static void read_cityscapes(Reader *reader, const json_t *whole, Calibration *camera) {
    const json_t *rig = json_object_get(whole, "extrinsic");
    Lens *lens = &camera->view.lens;
    *lens = (Lens){.is_calibrated = true, .size = {2048, 1024}};
    static const char *const keys[] = {"fx", "fy", "u0", "v0"};
    for (int i = 0; i < 4; i++)
        lens->intrinsics[i] = need(reader, json_object_get(whole, "intrinsic"), keys[i]);
    camera->disparity_scale = 256 * need(reader, rig, "baseline") * lens->intrinsics[0];
    const Transform car = {{0, 0, -1}, {-1, 0, 0}, {0, 1, 0}};
    Vec3 place = {need(reader, rig, "x"), need(reader, rig, "y"), need(reader, rig, "z")};
    Vec3 axes[2] = {car.x, car.z};
    for (int i = 0; i < 2; i++) {
        axes[i] = vec3_rotate(axes[i], car.x, need(reader, rig, "roll"));
        axes[i] = vec3_rotate(axes[i], car.y, need(reader, rig, "pitch"));
        axes[i] = vec3_rotate(axes[i], car.z, need(reader, rig, "yaw"));
    }
    put_pose(&camera->view, transform_vector(&car, place), axes[0], axes[1]);
}

static bool are_zero(double a, double b, double c) {
    return fabs(a) + fabs(b) + fabs(c) < 1e-6;
}

// A pose's last row is 0 0 0 1, and its last column is the eye.
MatrixOrder camera_matrix_order(const CameraKeys *frame) {
    double m[MOST_NUMBERS];
    if (flatten(frame->values[CAMERA_KEY_MATRIX], m, 0) != 16)
        return ORDER_UNKNOWN;
    bool fits_rows = are_zero(m[12], m[13], m[14]), fits_columns = are_zero(m[3], m[7], m[11]);
    return fits_rows == fits_columns ? ORDER_UNKNOWN : fits_rows ? ORDER_ROWS : ORDER_COLUMNS;
}

// From the camera to the world. The camera looks along its -Z, with its Y up.
static void read_matrix(Reader *reader, const CameraKeys *keys, MatrixOrder usual,
                        FileCamera *view) {
    const json_t *value = keys->values[CAMERA_KEY_MATRIX];
    const char *name = keys->spellings[CAMERA_KEY_MATRIX];
    double m[MOST_NUMBERS] = {[15] = 1};
    size_t count = flatten(value, m, 0);
    REQUIRE(reader, count == 16 || (count == 12 && json_array_size(value) == 3),
            "\"%s\" must be 4x4 numbers, or 3 rows of 4", name);
    MatrixOrder order = count == 12 ? ORDER_ROWS : camera_matrix_order(keys);
    order = order ? order : usual;
    size_t down = order == ORDER_COLUMNS ? 1 : 4, across = 5 - down;
    Vec3 columns[4];
    for (size_t i = 0; i < 4; i++)
        columns[i] = vec3(m[i * across], m[i * across + down], m[i * across + 2 * down]);
    Vec3 right = vec3_unit(columns[0]), up = vec3_unit(columns[1]), back = vec3_unit(columns[2]);
    REQUIRE(reader,
            vec3_dot(vec3_cross(right, up), back) > 0.99 && fabs(m[15] - 1) < 1e-4 &&
                are_zero(m[3 * down], m[3 * down + across], m[3 * down + 2 * across]),
            "\"%s\" is not a rotation and a position, with 0 0 0 1 as its last row", name);
    REQUIRE(reader,
            order || json_array_size(value) == 4 || are_zero(m[1] - m[4], m[2] - m[8], m[6] - m[9]),
            "\"%s\" may be by rows or by columns; write it as a list of rows", name);
    put_pose(view, columns[3], vec3_scale(back, -1), up);
}

static void read_pose(Reader *reader, const CameraKeys *keys, MatrixOrder order, FileCamera *view,
                      bool *is_aimed_by_direction, Vec3 *forward) {
    if (keys->values[CAMERA_KEY_MATRIX]) {
        read_matrix(reader, keys, order, view);
        *forward = vec3_sub(view->camera.target, view->camera.eye);
        *is_aimed_by_direction = true;
    }
    view->has_eye |= take_vector(reader, keys, CAMERA_KEY_EYE, &view->camera.eye);
    view->has_up |= take_vector(reader, keys, CAMERA_KEY_UP, &view->camera.up);
    *is_aimed_by_direction |= take_vector(reader, keys, CAMERA_KEY_FORWARD, forward);
    if (take_vector(reader, keys, CAMERA_KEY_TARGET, &view->camera.target)) {
        view->has_target = true;
        *is_aimed_by_direction = false;
    }
}

// False if there is none.
static bool read_poses(Reader *reader, const CameraKeys *frame, const CameraFile *file,
                       FileCamera *view) {
    FileCamera read = {.lens = view->lens};
    bool is_aimed_by_direction = false;
    Vec3 forward;
    read_pose(reader, &file->shared, file->order, &read, &is_aimed_by_direction, &forward);
    read_pose(reader, frame, file->order, &read, &is_aimed_by_direction, &forward);
    if (is_aimed_by_direction) {
        REQUIRE(reader, read.has_eye, "\"forward\" needs \"eye\"");
        read.camera.target = vec3_add(read.camera.eye, forward);
        read.has_target = true;
    }
    if (!read.has_eye && !read.has_target && !read.has_up)
        return false;
    const Transform turn = file->is_z_up ? FROM_Z_UP : transform_identity();
    read.camera.eye = transform_vector(&turn, read.camera.eye);
    read.camera.target = transform_vector(&turn, read.camera.target);
    read.camera.up = transform_vector(&turn, read.camera.up);
    *view = read;
    return true;
}

// fx, fy, cx and cy; or the matrix as 3x3, 3x4 or 4x4, by rows or, if it is square, by columns.
static bool intrinsics_of(const double *m, size_t count, Lens *lens) {
    lens->is_calibrated = true;
    if (count == 4)
        memcpy(lens->intrinsics, m, sizeof lens->intrinsics);
    if (count != 9 && count != 12 && count != 16)
        return count == 4;
    size_t side = count == 9 ? 3 : 4,
           down = count != 12 && m[2] == 0 && m[side + 2] == 0 ? 1 : side;
    size_t across = side + 1 - down;
    const double found[4] = {m[0], m[side + 1], m[2 * across], m[2 * across + down]};
    memcpy(lens->intrinsics, found, sizeof found);
    return are_zero(m[down], m[2 * down], m[2 * down + across]) && m[2 * side + 2] == 1 &&
           fabs(m[across]) < 0.01 * m[0];
}

// CAMERA_KEY_COUNT if the keys give no lens.
static CameraKey kind_of_lens(const CameraKeys *keys) {
    for (CameraKey key = CAMERA_KEY_INTRINSICS; key <= CAMERA_KEY_ANGLE_Y; key++)
        if (keys->values[key])
            return key;
    return CAMERA_KEY_COUNT;
}

static void read_focal(Reader *reader, const CameraKeys *keys, CameraKey kind, Lens *lens) {
    // NeRF measures from the picture's corner, and OpenCV from its first pixel's centre.
    double corner = kind == CAMERA_KEY_FL_X ? 0.5 : 0;
    lens->is_calibrated = true;
    lens->intrinsics[0] = number_in(reader, keys, kind);
    lens->intrinsics[1] =
        number_in(reader, keys, keys->values[CAMERA_KEY_FY] ? CAMERA_KEY_FY : kind);
    for (int i = 0; i < 2; i++)
        lens->intrinsics[2 + i] = !keys->values[CAMERA_KEY_CX + i] && lens->size[i] > 0
                                      ? (lens->size[i] - 1) / 2
                                      : number_in(reader, keys, CAMERA_KEY_CX + i) - corner;
}

static void read_field(Reader *reader, const CameraKeys *keys, CameraKey kind, FileCamera *view) {
    double given = number_in(reader, keys, kind);
    double degrees = kind == CAMERA_KEY_FOV ? given : given * 180 / PI;
    *(kind == CAMERA_KEY_ANGLE_X ? &view->lens.fov_x : &view->camera.fov) = degrees;
    REQUIRE(reader, degrees > 0 && degrees < 180,
            "\"%s\": the field of view must lie between 0 and %s", keys->spellings[kind],
            kind == CAMERA_KEY_FOV ? "180 degrees" : "pi radians");
    REQUIRE(reader, kind != CAMERA_KEY_FOV || given > PI,
            "\"%s\" is in degrees, and %g looks like radians; \"camera_angle_y\" takes those",
            keys->spellings[kind], given);
}

// A frame's own lens replaces the file's, of whatever kind. False if there is none.
static bool read_lens(Reader *reader, const CameraKeys *frame, const CameraKeys *shared,
                      FileCamera *view) {
    bool has_own = kind_of_lens(frame) != CAMERA_KEY_COUNT;
    CameraKey kind = kind_of_lens(has_own ? frame : shared);
    CameraKeys keys = *frame;
    for (CameraKey key = CAMERA_KEY_INTRINSICS; key < CAMERA_KEY_COUNT; key++) {
        bool is_replaced =
            has_own && key <= CAMERA_KEY_FY && kind_of_lens(shared) != CAMERA_KEY_COUNT;
        if (!keys.values[key] && !is_replaced) {
            keys.values[key] = shared->values[key];
            keys.spellings[key] = shared->spellings[key];
        }
    }
    bool is_focal = kind == CAMERA_KEY_FL_X || kind == CAMERA_KEY_FX;
    for (CameraKey key = CAMERA_KEY_FY; key <= CAMERA_KEY_CY; key++)
        REQUIRE(reader,
                is_focal || kind == CAMERA_KEY_INTRINSICS ||
                    !(has_own ? frame : &keys)->values[key],
                "\"%s\" needs \"fx\" or \"fl_x\" beside it", keys.spellings[key]);
    if (kind == CAMERA_KEY_COUNT)
        return false;
    view->lens = (Lens){0};
    for (int i = 0; i < 2; i++)
        if (keys.values[CAMERA_KEY_WIDTH + i])
            view->lens.size[i] = number_in(reader, &keys, CAMERA_KEY_WIDTH + i);
    REQUIRE(reader, (view->lens.size[0] > 0) == (view->lens.size[1] > 0),
            "\"w\" and \"h\", or \"width\" and \"height\", are the image's size, and go together");
    double numbers[MOST_NUMBERS];
    if (is_focal) {
        read_focal(reader, &keys, kind, &view->lens);
    } else if (kind == CAMERA_KEY_INTRINSICS) {
        REQUIRE(reader, intrinsics_of(numbers, flatten(keys.values[kind], numbers, 0), &view->lens),
                "\"%s\" must be 4 numbers, or the matrix fx 0 cx, 0 fy cy, 0 0 1",
                keys.spellings[kind]);
    } else if (kind == CAMERA_KEY_ORTHO_HEIGHT && number_in(reader, &keys, kind) > 0) {
        view->camera.ortho_height = number_in(reader, &keys, kind);
    } else {
        read_field(reader, &keys, kind == CAMERA_KEY_ORTHO_HEIGHT ? CAMERA_KEY_FOV : kind, view);
    }
    return true;
}

bool camera_of_frame(const CameraKeys *frame, const CameraFile *file, Calibration *camera,
                     Error *error) {
    Reader reader = {true, error};
    REQUIRE(&reader, !frame->values[CAMERA_KEY_FRAMES], "\"%s\" is a list where one camera belongs",
            frame->spellings[CAMERA_KEY_FRAMES]);
    bool has_pose = read_poses(&reader, frame, file, &camera->view);
    bool has_lens = read_lens(&reader, frame, &file->shared, &camera->view);
    REQUIRE(&reader, has_pose || has_lens,
            "it describes no camera: it has no \"eye\", \"target\", \"fov\", \"intrinsics\" or "
            "\"transform_matrix\"");
    return reader.ok && check_lens(&camera->view.lens, error);
}

bool camera_of_json(json_t *whole, bool is_z_up, Calibration *camera, Error *error) {
    if (json_object_get(whole, "extrinsic")) {
        Reader reader = {true, error};
        read_cityscapes(&reader, whole, camera);
        return reader.ok && check_lens(&camera->view.lens, error);
    }
    CameraKeys keys;
    return camera_keys_read(whole, &keys, error) &&
           camera_of_frame(&keys, &(CameraFile){.is_z_up = is_z_up}, camera, error);
}

bool camera_of_text(const char *text, int camera_number, Calibration *camera, Error *error) {
    char label[24], words[2048];
    snprintf(label, sizeof label, "P_rect_0%d:", camera_number);
    const char *line = strstr(text, label);
    text_copy(words, sizeof words, line ? line + strlen(label) : text);
    if (line)
        words[strcspn(words, "\r\n")] = '\0';
    // NumPy writes its header as a comment.
    for (char *at = words; (at = strchr(at, '#')) != NULL;)
        memset(at, ' ', strcspn(at, "\r\n"));
    static const size_t counts[] = {9, 12, 16};
    double matrix[MOST_NUMBERS];
    camera->view.lens = (Lens){0};
    for (size_t i = 0; i < COUNT_OF(counts); i++)
        if (numbers_parse(words, matrix, counts[i], error) &&
            intrinsics_of(matrix, counts[i], &camera->view.lens))
            return check_lens(&camera->view.lens, error);
    return fail(error, "it has neither a whole line %s nor the matrix fx 0 cx, 0 fy cy, 0 0 1",
                label);
}
