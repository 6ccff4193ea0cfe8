// Images in memory, and the files that hold them. Knows no Vulkan.
#pragma once

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

#define IMAGE_MAX_SIDE 32768
#define IMAGE_MAX_PIXELS (16384 * 16384)
#define IMAGE_MAX_FILE_SIZE (UINT64_C(4) << 30)

// Integer samples are as the file stores them (sRGB, for colour). Floats are linear light, and by
// EXR's convention already multiplied by alpha.
typedef enum SampleType { SAMPLE_U8, SAMPLE_U16, SAMPLE_F32 } SampleType;

// An EXR's overscan: how many of its pixels lie beyond each side of the picture.
typedef struct Margins {
    uint32_t left, top, right, bottom;
} Margins;

// Always RGBA, tightly packed, top row first.
typedef struct Image {
    uint32_t width, height;
    SampleType type;
    bool has_alpha; // if not, alpha is 1 everywhere and is not written to files
    void *pixels;
    bool is_half;   // SAMPLE_F32 only: the file held 16-bit floats, and image_write stores them so
    bool is_linear; // integers only: they hold linear light, not sRGB
    unsigned orientation; // EXIF's, by which image_read turns it upright; 0 or 1 for none
    struct Color *color;  // its own, see color.h; NULL if its file says nothing
    Margins margins;
    float pixel_aspect; // a pixel's width over its height; 0 for 1
} Image;

// Zeroed pixels. Refuses a size beyond the limits.
bool image_create(Image *image, uint32_t width, uint32_t height, SampleType type, Error *error);
void image_destroy(Image *image);
size_t image_byte_count(const Image *image);
size_t image_pixel_size(SampleType type);
// Sample `at`, four to a pixel. Integers are scaled to [0, 1].
float image_sample(const Image *image, size_t at);
void image_set_sample(Image *image, size_t at, float value);

// Refuses a size beyond the limits.
bool image_check_size(uint64_t width, uint64_t height, Error *error);
// Refuses a size that `file_size` bytes cannot hold at the format's best compression.
bool image_check_claim(uint64_t width, uint64_t height, size_t file_size,
                       double most_pixels_per_byte, Error *error);
// The same for formats with no bound on their compression.
bool image_check_plausible(uint64_t width, uint64_t height, SampleType type, size_t file_size,
                           Error *error);
// Applies an EXIF orientation, 1 to 8, to pixels of any `size`. From 5 up, the sides change places.
void pixels_orient(const void *pixels, uint32_t width, uint32_t height, size_t size,
                   unsigned orientation, void *upright);

// Overrules the tags of integers: they are sRGB, or linear light with its primaries.
bool image_assume_transfer(Image *image, bool is_linear, Error *error);
// Makes the tags hold, and sets `is_linear`.
bool image_interpret_tags(Image *image, Error *error);

// Changes the sample type by scaling alone, with no transfer curve.
bool image_rescale_samples(Image *image, SampleType type, Error *error);
float srgb_to_linear(float encoded);
float linear_to_srgb(float linear);

// PNG, JPEG, WebP, EXR, Radiance .hdr, BMP and TGA, told apart by content. Safe to call from
// several threads. image_decode leaves the pixels as stored and their colour tags without effect,
// as glTF asks. image_read honours the orientation and the tags, and its errors name the file.
bool image_decode(const uint8_t *bytes, size_t size, Image *image, Error *error);
bool image_read(const char *path, Image *image, Error *error);

// What integers hold.
typedef enum Transfer { TRANSFER_TAGGED = -1, TRANSFER_SRGB, TRANSFER_LINEAR } Transfer;

typedef struct ImageRequest {
    const char *layer; // of an EXR; NULL is the finished picture
    bool with_margins;
    Transfer transfer;
} ImageRequest;

bool image_read_as(const char *path, ImageRequest request, Image *image, Error *error);

typedef enum ImageFormat { IMAGE_PNG, IMAGE_JPEG, IMAGE_EXR } ImageFormat;

// From the extension. An unknown one is a usage error; one that this build lacks names the package.
bool image_format_for(const char *path, ImageFormat *format, Error *error);

// PNG takes SAMPLE_U8 or SAMPLE_U16, JPEG SAMPLE_U8, and EXR SAMPLE_F32. The first two keep
// the colour tags. The write is atomic.
bool image_write(const char *path, const Image *image, Error *error);

// One channel of an EXR file: `stride` floats lie between one pixel and the next.
typedef struct ExrChannel {
    const char *name;
    const float *first;
    size_t stride;
    bool as_half;
} ExrChannel;

// Of a SAMPLE_F32 image: R, G, B and, if it has one, A. Returns how many.
size_t image_exr_channels(const Image *image, ExrChannel channels[4]);

bool image_write_exr(const char *path, uint32_t width, uint32_t height, const ExrChannel *channels,
                     size_t channel_count, Error *error);
// The same, and keeps the windows and the other layers of the file `source`, if that is an EXR,
// whose margins the channels must have. R, G and B also replace those of the picture's layer.
bool image_write_exr_over(const char *path, uint32_t width, uint32_t height,
                          const ExrChannel *channels, size_t channel_count, const char *source,
                          const char *layer, Error *error);
