// The ways in which a file describes one camera.
#pragma once

#include "apply/setup.h"
#include "commands/apply/camera_keys.h"

typedef struct Calibration {
    FileCamera view;
    double disparity_scale; // of a stereo rig, as Cityscapes stores disparity; otherwise 0
} Calibration;

typedef enum MatrixOrder { ORDER_UNKNOWN, ORDER_ROWS, ORDER_COLUMNS } MatrixOrder;

// What holds for every frame of a file.
typedef struct CameraFile {
    CameraKeys shared;
    MatrixOrder order; // for a pose at the origin, whose own numbers do not show it
    bool is_z_up;
} CameraFile;

// ORDER_UNKNOWN unless the frame has a matrix that shows it.
MatrixOrder camera_matrix_order(const CameraKeys *frame);

// These change only what the file says.
bool camera_of_frame(const CameraKeys *frame, const CameraFile *file, Calibration *camera,
                     Error *error);
// A whole file for one camera, which may be Cityscapes'.
bool camera_of_json(json_t *whole, bool is_z_up, Calibration *camera, Error *error);
// KITTI's calib_cam_to_cam.txt, or the numbers of a matrix of intrinsics.
bool camera_of_text(const char *text, int camera_number, Calibration *camera, Error *error);
