// A frame as the JSON that brume_preset_read takes.
#pragma once

#include <brume/frame.h>

// For a frame with no custom density. Release it with free(). NULL if memory runs out.
char *frame_json(const BrumeFrame *frame);
