// A C face for OpenEXR. Which channels mean what is decided by the callers.
#pragma once

#include "image/image.h"
#include "os/file.h"

#define EXR_MAX_CHANNELS 4096

typedef struct ExrFile ExrFile;

typedef struct ExrChannelInfo {
    // In a file of several parts, a name with no layer gets its part's: "depth.Z".
    const char *name;
    int part;
    bool is_half;
} ExrChannelInfo;

// The channels of every part but deep ones. The size is the display window's and the margins'.
typedef struct ExrContents {
    uint32_t width, height;
    Margins margins;
    float pixel_aspect;
    double chromaticities[8]; // as in ColorTags
    const ExrChannelInfo *channels;
    size_t channel_count;
} ExrContents;

bool exr_available(Error *error);

// The bytes must outlive the file, and `contents` lasts until it is closed.
ExrFile *exr_open(const uint8_t *bytes, size_t size, bool with_margins, ExrContents *contents,
                  Error *error);
void exr_close(ExrFile *file);

// Reads `count` channels of one part, interleaved, with `stride` floats to a pixel. Pixels outside
// the data window are left as they were.
bool exr_read(ExrFile *file, const size_t *channels, size_t count, float *out, size_t stride,
              Error *error);
// Reads the first part's luminance and subsampled chroma as RGBA.
bool exr_read_chroma(ExrFile *file, float *out, Error *error);

// `kept`, which may be NULL, is a file of the same size with its margins. Its windows are kept, and
// the attributes that say how to read it. Those of its channels that are not among `channels`,
// subsampled or left out are copied in their own type.
bool exr_write(Output *output, uint32_t width, uint32_t height, const ExrChannel *channels,
               size_t channel_count, ExrFile *kept, Error *error);
void exr_leave_out(ExrFile *file, size_t channel);
