// The keys of a camera in JSON, under the names that tools and people give them.
#pragma once

#include "text/json.h"

typedef enum CameraKey {
    CAMERA_KEY_IMAGE,
    CAMERA_KEY_FRAME,
    CAMERA_KEY_FRAMES,
    CAMERA_KEY_MATRIX,
    CAMERA_KEY_EYE,
    CAMERA_KEY_TARGET,
    CAMERA_KEY_FORWARD,
    CAMERA_KEY_UP,
    // Of these, which each give a whole lens, the first that an object has counts.
    CAMERA_KEY_INTRINSICS,
    CAMERA_KEY_FL_X,
    CAMERA_KEY_FX,
    CAMERA_KEY_ORTHO_HEIGHT,
    CAMERA_KEY_FOV,
    CAMERA_KEY_ANGLE_X,
    CAMERA_KEY_ANGLE_Y,
    // The rest of a lens.
    CAMERA_KEY_FY,
    CAMERA_KEY_CX,
    CAMERA_KEY_CY,
    CAMERA_KEY_WIDTH,
    CAMERA_KEY_HEIGHT,
    CAMERA_KEY_COUNT
} CameraKey;

// Both point into the object, and are NULL for a key that it lacks.
typedef struct CameraKeys {
    json_t *values[CAMERA_KEY_COUNT];
    const char *spellings[CAMERA_KEY_COUNT];
} CameraKeys;

// Refuses a key that it does not know, since that may be part of the camera.
bool camera_keys_read(json_t *object, CameraKeys *keys, Error *error);
const char *camera_key_name(CameraKey key);
