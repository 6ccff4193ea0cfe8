// The sources of these numbers are in docs/apply.md.
#include "commands/apply/dataset.h"

#include "base/memory.h"
#include "os/system.h"

#include <string.h>

static const char *last_of(const char *text, const char *part) {
    const char *last = NULL;
    for (const char *at = text; (at = strstr(at, part)) != NULL; at++)
        last = at;
    return last;
}

// city_sequence_frame_kind.png
static void identify_cityscapes(const char *path, NameKey *key) {
    const char *name = path_name(path), *end = name;
    for (int i = 0; end && i < 3; i++)
        end = strchr(end + (i > 0), '_');
    if (end)
        snprintf(key->text, sizeof key->text, "%.*s", (int)(end - name), name);
}

int kitti_camera_number(const char *path) {
    const char *at = last_of(path, "image_0");
    return at && strspn(at + 6, "0123456789") == 2 ? at[7] - '0' : 2;
}

bool kitti_lens(uint32_t width, uint32_t height, Lens *lens, Error *error) {
    // The left colour camera on each of its five days, and the usual crop of the first: the bottom
    // middle. Width, height, focal length and centre.
    static const double days[][5] = {
        {1242, 375, 721.5377, 609.5593, 172.854},  {1224, 370, 707.0493, 604.0814, 180.5066},
        {1238, 374, 718.3351, 600.3891, 181.5122}, {1226, 370, 707.0912, 601.8873, 183.1104},
        {1241, 376, 718.856, 607.1928, 185.2157},  {1216, 352, 721.5377, 596.5593, 149.854}};
    const double *day = days[0];
    for (size_t i = 0; i < COUNT_OF(days); i++)
        day = days[i][0] == width && days[i][1] == height ? days[i] : day;
    *lens = (Lens){.is_calibrated = true,
                   .intrinsics = {day[2], day[2], day[3], day[4]},
                   .size = {day[0], day[1]}};
    // A scaled image keeps about its shape. Nothing tells where another was cut.
    return fabs(width * day[1] / (height * day[0]) - 1) < 0.05 ||
           fail(error,
                "it has no calibration, and %ux%u is not the shape of KITTI's images; give "
                "--intrinsics or --cameras",
                width, height);
}

// The drive, the camera and the frame, which its downloads put in folders or in the name.
static void identify_kitti(const char *path, NameKey *key) {
    enum { DATE_LENGTH = 10, DRIVE_LENGTH = 21, FRAME_DIGITS = 10 };
    const char *drive = last_of(path, "_drive_"), *frame = NULL;
    for (const char *at = path_name(path); *at; at++)
        if (strspn(at, "0123456789") == FRAME_DIGITS)
            frame = at;
    if (drive && frame && drive - path >= DATE_LENGTH)
        snprintf(key->text, sizeof key->text, "%.*s/%d/%.*s", DRIVE_LENGTH, drive - DATE_LENGTH,
                 kitti_camera_number(path), FRAME_DIGITS, frame);
    else if (frame)
        snprintf(key->text, sizeof key->text, "%.*s", FRAME_DIGITS, frame);
}

static const Dataset datasets[] = {
    {.name = "cityscapes",
     .reading = {DEPTH_DISPARITY, {.scale = 1, .offset = -1}, HOLES_REFINE},
     .needs_camera_file = true,
     .deep_images_are_linear = true,
     .image_folders = {"leftImg8bit", "leftImg16bit"},
     .depth_folders = {"disparity"},
     .camera_folders = {"camera"},
     .identify = identify_cityscapes},
    {.name = "kitti",
     .reading = {DEPTH_Z, {.scale = 1.0 / 256}, HOLES_REFINE},
     .camera = {.has_eye = true, .camera.eye = {0, 1.65, 0}, .lens.goes_by_size = true},
     .has_unpaired_images = true,
     .image_folders = {"image", "rgb"},
     .depth_folders = {"groundtruth_depth", "depth", "velodyne_raw"},
     .camera_folders = {"intrinsics"},
     .calibration = "calib_cam_to_cam.txt",
     .identify = identify_kitti},
    {.name = "nyu",
     .reading = {DEPTH_Z, {.scale = 0.001}, HOLES_COMPLETE, .has_no_sky = true},
     .camera = {.lens = {.is_calibrated = true,
                         .intrinsics = {518.857901, 519.469611, 325.582449, 253.736166},
                         .size = {640, 480}}},
     .image_folders = {"rgb", "images", "image"},
     .depth_folders = {"depth", "depths"}},
};

const Dataset *dataset_at(size_t index) {
    return index < COUNT_OF(datasets) ? &datasets[index] : NULL;
}

// The first of `names` that is a folder in `parent`, or "".
static bool first_folder(const char *parent, const char *const *names, Path *found, Error *error) {
    for (; *names; names++) {
        if (!path_join(found, parent, *names, error))
            return false;
        if (system_status(found->text).kind == FILE_FOLDER)
            return true;
    }
    found->text[0] = '\0';
    return true;
}

// Cuts the last name off a path. False at the top.
static bool climb(Path *path) {
    size_t length = (size_t)(path_name(path->text) - path->text);
    path->text[length > 0 ? length - 1 : 0] = '\0';
    return length > 1;
}

static bool is_among(const char *name, const char *const *names) {
    while (*names && strcmp(name, *names) != 0)
        names++;
    return *names != NULL;
}

// Splits the images' real path into the data set's top folder and what lies below its images'.
static bool find_top(const Dataset *dataset, const char *real, Path *top, const char **below) {
    Error unused;
    if (!path_set(top, real, &unused))
        return false;
    while (!is_among(path_name(top->text), dataset->image_folders))
        if (!climb(top))
            return false;
    *below = real + strlen(top->text);
    *below += **below != '\0';
    return climb(top);
}

static bool find_beside(const char *top, const char *const *names, const char *below, Path *found,
                        Error *error) {
    Path deeper;
    if (!first_folder(top, names, found, error) || !path_join(&deeper, found->text, below, error))
        return false;
    if (found->text[0] && *below && system_status(deeper.text).kind == FILE_FOLDER)
        *found = deeper;
    return true;
}

bool dataset_find_places(const Dataset *dataset, const char *given, DatasetPlaces *places,
                         Error *error) {
    Path top, folder, real;
    const char *below = "";
    places->depths.text[0] = places->cameras.text[0] = '\0';
    if (!first_folder(given, dataset->image_folders, &places->images, error))
        return false;
    bool has_top = places->images.text[0];
    if (has_top ? !path_set(&top, given, error) : !path_set(&places->images, given, error))
        return false;
    folder = places->images;
    if (system_status(folder.text).kind != FILE_FOLDER && !path_folder(&folder, given, error))
        return false;
    if (!has_top && !system_real_path(&real, folder.text, error))
        return false;
    if ((has_top || find_top(dataset, real.text, &top, &below)) &&
        !(find_beside(top.text, dataset->depth_folders, below, &places->depths, error) &&
          find_beside(top.text, dataset->camera_folders, below, &places->cameras, error)))
        return false;
    // Otherwise they lie among the images.
    if (!places->depths.text[0])
        places->depths = folder;
    return true;
}

bool dataset_find_calibration(const Dataset *dataset, const char *image, Path *found,
                              Error *error) {
    Path folder, given;
    if (!path_folder(&given, image, error) || !system_real_path(&folder, given.text, error))
        return false;
    do {
        if (!path_join(found, folder.text, dataset->calibration, error))
            return false;
        if (system_status(found->text).kind == FILE_REGULAR)
            return true;
    } while (climb(&folder));
    found->text[0] = '\0';
    return true;
}
