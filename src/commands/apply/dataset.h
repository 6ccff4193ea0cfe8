// --dataset: how well-known data sets store their depth and lay out their files.
#pragma once

#include "apply/setup.h"
#include "commands/apply/names.h"

// The lists of folders end with NULL, and the first that exists is used.
typedef struct Dataset {
    const char *name;
    DepthReading reading;
    FileCamera camera;      // where no file says otherwise
    bool needs_camera_file; // for the scale of its depth
    bool deep_images_are_linear, has_unpaired_images;
    const char *image_folders[4], *depth_folders[5], *camera_folders[2];
    const char *calibration; // a file in some folder above the image, or NULL
    void (*identify)(const char *path, NameKey *key); // see Naming
} Dataset;

// NULL past the last.
const Dataset *dataset_at(size_t index);

// `cameras` is "" if the data set has no such folder.
typedef struct DatasetPlaces {
    Path images, depths, cameras;
} DatasetPlaces;

// `given` is the data set's top folder, or any folder or file among its images.
bool dataset_find_places(const Dataset *dataset, const char *given, DatasetPlaces *places,
                         Error *error);
// Sets `found` to "" if there is none.
bool dataset_find_calibration(const Dataset *dataset, const char *image, Path *found, Error *error);

// Which of KITTI's four cameras took the image.
int kitti_camera_number(const char *path);
// Each day's calibration gave its images another size. Another of that shape is the first day's.
bool kitti_lens(uint32_t width, uint32_t height, Lens *lens, Error *error);
