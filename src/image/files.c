// Choosing a file's format: by content to read it, by extension to write it.
#include "base/memory.h"
#include "base/text.h"
#include "image/codecs.h"
#include "image/exr_file.h"

#include <stdlib.h>

// TGA has no signature, so it comes last.
static const struct {
    Recognizer *recognize;
    Decoder *decode;
} decoders[] = {
    {is_png, png_decode}, {is_jpeg, jpeg_decode},         {is_webp, webp_decode},
    {is_exr, exr_decode}, {is_radiance, radiance_decode}, {is_bmp, bmp_decode},
    {is_tga, tga_decode},
};

bool is_image(const uint8_t *bytes, size_t size) {
    for (size_t i = 0; i < COUNT_OF(decoders); i++)
        if (decoders[i].recognize(bytes, size))
            return true;
    return false;
}

bool image_decode(const uint8_t *bytes, size_t size, Image *image, Error *error) {
    *image = (Image){0};
    for (size_t i = 0; i < COUNT_OF(decoders); i++) {
        if (!decoders[i].recognize(bytes, size))
            continue;
        if (decoders[i].decode(bytes, size, image, error))
            return true;
        image_destroy(image);
        return false;
    }
    return fail_unrecognized(bytes, size, "a PNG, JPEG, WebP, EXR, Radiance, BMP or TGA image",
                             error);
}

bool fail_unrecognized(const uint8_t *bytes, size_t size, const char *expected, Error *error) {
    if (size == 0)
        return fail(error, "the file is empty");
    const char *mistake = text_download_mistake(bytes, size);
    return mistake ? fail(error, "this is %s", mistake) : fail(error, "this is not %s", expected);
}

static bool turn_upright(Image *image, Error *error) {
    if (image->orientation <= 1)
        return true;
    uint32_t width = image->width, height = image->height;
    void *upright = memory_new(image_byte_count(image), 1, error);
    if (!upright)
        return false;
    pixels_orient(image->pixels, width, height, image_pixel_size(image->type), image->orientation,
                  upright);
    free(image->pixels);
    image->pixels = upright;
    image->width = image->orientation >= 5 ? height : width;
    image->height = image->orientation >= 5 ? width : height;
    return true;
}

bool image_read(const char *path, Image *image, Error *error) {
    return image_read_as(path, (ImageRequest){.transfer = TRANSFER_TAGGED}, image, error);
}

bool image_read_as(const char *path, ImageRequest request, Image *image, Error *error) {
    *image = (Image){0};
    Bytes file;
    if (!file_read(path, IMAGE_MAX_FILE_SIZE, &file, error))
        return false;
    bool ok = is_exr(file.data, file.size)
                  ? exr_decode_as(file.data, file.size, request, image, error)
                  : image_decode(file.data, file.size, image, error);
    free(file.data);
    if (ok && turn_upright(image, error) &&
        (request.transfer == TRANSFER_TAGGED || image->type == SAMPLE_F32
             ? image_interpret_tags(image, error)
             : image_assume_transfer(image, request.transfer == TRANSFER_LINEAR, error)))
        return true;
    image_destroy(image);
    return fail_within(error, "%s", path);
}

bool image_format_for(const char *path, ImageFormat *format, Error *error) {
    const char *extension = path_extension(path);
    bool available = true;
    if (text_same(extension, "png")) {
        *format = IMAGE_PNG;
    } else if (text_same(extension, "jpg") || text_same(extension, "jpeg")) {
        *format = IMAGE_JPEG;
        available = jpeg_available(error);
    } else if (text_same(extension, "exr")) {
        *format = IMAGE_EXR;
        available = exr_available(error);
    } else {
        return fail_usage(error, "%s: an image's name must end in .png, .jpg or .exr", path);
    }
    return available || fail_within(error, "%s", path);
}

bool image_write(const char *path, const Image *image, Error *error) {
    static Encoder *const encoders[] = {
        [IMAGE_PNG] = png_encode, [IMAGE_JPEG] = jpeg_encode, [IMAGE_EXR] = exr_encode};
    ImageFormat format;
    if (!image_format_for(path, &format, error))
        return false;
    if ((format == IMAGE_EXR) != (image->type == SAMPLE_F32) ||
        (format == IMAGE_JPEG && image->type != SAMPLE_U8))
        return fail(error, "%s: this format cannot hold the image's type of sample", path);
    Output output;
    bool ok = output_open(&output, path, error) && encoders[format](&output, image, error) &&
              output_commit(&output, error);
    output_abandon(&output);
    return ok;
}

bool image_write_exr(const char *path, uint32_t width, uint32_t height, const ExrChannel *channels,
                     size_t channel_count, Error *error) {
    Output output;
    bool ok = output_open(&output, path, error) &&
              exr_write(&output, width, height, channels, channel_count, NULL, error) &&
              output_commit(&output, error);
    output_abandon(&output);
    return ok;
}

bool image_write_exr_over(const char *path, uint32_t width, uint32_t height,
                          const ExrChannel *channels, size_t channel_count, const char *source,
                          const char *layer, Error *error) {
    Bytes file = {0};
    Output output = {0};
    bool ok =
        file_read(source, IMAGE_MAX_FILE_SIZE, &file, error) && output_open(&output, path, error) &&
        exr_encode_over(&output, width, height, channels, channel_count, file, layer, error) &&
        output_commit(&output, error);
    output_abandon(&output);
    free(file.data);
    return ok;
}
