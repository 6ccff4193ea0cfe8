#include "image/image.h"

#include "base/memory.h"
#include "image/color.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool image_check_size(uint64_t width, uint64_t height, Error *error) {
    if (width == 0 || height == 0)
        return fail(error, "the image has no pixels");
    if (width > IMAGE_MAX_SIDE || height > IMAGE_MAX_SIDE || width * height > IMAGE_MAX_PIXELS)
        return fail(error, "the image is %llux%llu, and the limit is %d a side and %d pixels",
                    (unsigned long long)width, (unsigned long long)height, IMAGE_MAX_SIDE,
                    IMAGE_MAX_PIXELS);
    return true;
}

bool image_check_claim(uint64_t width, uint64_t height, size_t file_size,
                       double most_pixels_per_byte, Error *error) {
    if (!image_check_size(width, height, error))
        return false;
    return (double)(width * height) <= (double)file_size * most_pixels_per_byte ||
           fail(error,
                "%zu bytes are too few for %llux%llu pixels: the file is truncated or damaged",
                file_size, (unsigned long long)width, (unsigned long long)height);
}

bool image_check_plausible(uint64_t width, uint64_t height, SampleType type, size_t file_size,
                           Error *error) {
    // One flat colour packs into almost nothing, so up to 256 MiB any file is believed.
    if (!image_check_size(width, height, error))
        return false;
    return width * height * image_pixel_size(type) <= 256 << 20 ||
           image_check_claim(width, height, file_size, 4096, error);
}

size_t image_pixel_size(SampleType type) {
    return type == SAMPLE_U8 ? 4 : type == SAMPLE_U16 ? 8 : 16;
}

bool image_create(Image *image, uint32_t width, uint32_t height, SampleType type, Error *error) {
    *image = (Image){0};
    if (!image_check_size(width, height, error))
        return false;
    void *pixels = memory_new((size_t)width * height, image_pixel_size(type), error);
    if (!pixels)
        return false;
    *image = (Image){.width = width, .height = height, .type = type, .pixels = pixels};
    return true;
}

void image_destroy(Image *image) {
    color_destroy(image->color);
    free(image->pixels);
    *image = (Image){0};
}

size_t image_byte_count(const Image *image) {
    return (size_t)image->width * image->height * image_pixel_size(image->type);
}

bool image_interpret_tags(Image *image, Error *error) {
    return color_interpret(image->color, (int)image_pixel_size(image->type) * 2, &image->is_linear,
                           error);
}

bool image_assume_transfer(Image *image, bool is_linear, Error *error) {
    color_destroy(image->color);
    image->color = color_create((ColorTags){.gamma = is_linear}, 3, error);
    image->is_linear = false;
    return image->color && image_interpret_tags(image, error);
}

float srgb_to_linear(float encoded) {
    return (float)(encoded <= 0.04045f ? encoded / 12.92 : pow((encoded + 0.055) / 1.055, 2.4));
}

float linear_to_srgb(float linear) {
    return (float)(linear <= 0.0031308f ? linear * 12.92 : 1.055 * pow(linear, 1 / 2.4) - 0.055);
}

static size_t sample_count(const Image *image) {
    return (size_t)image->width * image->height * 4;
}

float image_sample(const Image *image, size_t at) {
    if (image->type == SAMPLE_U8)
        return (float)((const uint8_t *)image->pixels)[at] / 255;
    if (image->type == SAMPLE_U16)
        return (float)((const uint16_t *)image->pixels)[at] / 65535;
    return ((const float *)image->pixels)[at];
}

void image_set_sample(Image *image, size_t at, float value) {
    double unit = value > 0 ? (value < 1 ? value : 1) : 0;
    if (image->type == SAMPLE_U8)
        ((uint8_t *)image->pixels)[at] = (uint8_t)lrint(unit * 255);
    else if (image->type == SAMPLE_U16)
        ((uint16_t *)image->pixels)[at] = (uint16_t)lrint(unit * 65535);
    else
        ((float *)image->pixels)[at] = value;
}

bool image_rescale_samples(Image *image, SampleType type, Error *error) {
    if (image->type == type)
        return true;
    Image scaled;
    if (!image_create(&scaled, image->width, image->height, type, error))
        return false;
    for (size_t i = 0, count = sample_count(image); i < count; i++)
        image_set_sample(&scaled, i, image_sample(image, i));
    free(image->pixels);
    image->pixels = scaled.pixels;
    image->type = type;
    image->is_half = false;
    return true;
}

void pixels_orient(const void *pixels, uint32_t width, uint32_t height, size_t size,
                   unsigned orientation, void *upright) {
    bool transposed = orientation >= 5;
    bool from_right = orientation == 2 || orientation == 3 || orientation >= 7;
    bool from_bottom = orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
    const char *from = pixels;
    for (size_t y = 0; y < height; y++) {
        size_t v = from_bottom ? height - 1 - y : y;
        for (size_t x = 0; x < width; x++, from += size) {
            size_t u = from_right ? width - 1 - x : x;
            size_t to = transposed ? u * height + v : v * width + u;
            memcpy((char *)upright + to * size, from, size);
        }
    }
}
