// One JSON file with the cameras of many images, and which is whose.
#pragma once

#include "commands/apply/camera_formats.h"
#include "commands/apply/pairs.h"

// Whether the file lists frames, and is not one camera.
bool camera_list_is(json_t *whole);

// Fills `cameras`, which has one for each pair and holds what the file may leave unsaid. A pair
// that the file gives no frame, or several, gets the reason in `faults`.
bool camera_list_read(json_t *whole, const Pairs *pairs, bool is_z_up, Calibration *cameras,
                      const char **faults, Error *error);
