// Choosing a depth map's format.
#include "image/codecs.h"

#include <stdlib.h>
#include <string.h>

static float stored_sample(const Image *image, size_t at) {
    if (image->type == SAMPLE_F32)
        return ((const float *)image->pixels)[at];
    if (image->type == SAMPLE_U16)
        return ((const uint16_t *)image->pixels)[at];
    return ((const uint8_t *)image->pixels)[at];
}

static bool copy_grey(const Image *image, DepthMap *map, Error *error) {
    if (!depth_create(map, image->width, image->height, error))
        return false;
    map->sample_kind = image->type == SAMPLE_F32  ? DEPTH_FLOATS
                       : image->type == SAMPLE_U8 ? DEPTH_BYTES
                                                  : DEPTH_INTEGERS;
    map->orientation = image->orientation;
    for (size_t i = 0, count = (size_t)map->width * map->height; i < count; i++) {
        float red = stored_sample(image, 4 * i);
        if (!isnan(red) &&
            (red != stored_sample(image, 4 * i + 1) || red != stored_sample(image, 4 * i + 2)))
            return fail(error,
                        "this is a picture in colour, and a depth map has one number a pixel");
        map->values[i] = red;
    }
    return true;
}

static bool decode_any(const uint8_t *bytes, size_t size, const char *channel, DepthMap *map,
                       Error *error) {
    if (is_exr(bytes, size))
        return exr_decode_depth(bytes, size, channel, map, error);
    if (is_npy(bytes, size))
        return npy_decode(bytes, size, 1, map, error);
    if (is_pfm(bytes, size))
        return pfm_decode(bytes, size, map, error);
    if (is_grey_png(bytes, size))
        return png_decode_depth(bytes, size, map, error);
    if (size >= 4 && memcmp(bytes, "PK\3\4", 4) == 0)
        return fail(error,
                    "this is a zip archive, such as an .npz; save the array with numpy.save");
    if (!is_image(bytes, size))
        return fail_unrecognized(bytes, size, "an EXR, PNG, PFM or .npy depth map", error);
    Image image;
    bool ok = image_decode(bytes, size, &image, error) && copy_grey(&image, map, error);
    image_destroy(&image);
    return ok;
}

bool depth_decode(const uint8_t *bytes, size_t size, const char *channel, DepthMap *map,
                  Error *error) {
    *map = (DepthMap){0};
    if (decode_any(bytes, size, channel, map, error))
        return true;
    depth_destroy(map);
    return false;
}

bool depth_read(const char *path, const char *channel, DepthMap *map, Error *error) {
    *map = (DepthMap){0};
    Bytes file;
    if (!file_read(path, IMAGE_MAX_FILE_SIZE, &file, error))
        return false;
    bool ok = depth_decode(file.data, file.size, channel, map, error);
    free(file.data);
    if (ok && (map->orientation <= 1 || depth_orient(map, map->orientation, error)))
        return true;
    depth_destroy(map);
    return fail_within(error, "%s", path);
}

bool positions_read(const char *path, const char *layer, DepthMap axes[3], Error *error) {
    memset(axes, 0, 3 * sizeof *axes);
    Bytes file;
    if (!file_read(path, IMAGE_MAX_FILE_SIZE, &file, error))
        return false;
    bool ok = is_exr(file.data, file.size)
                  ? exr_decode_positions(file.data, file.size, layer, axes, error)
              : is_npy(file.data, file.size)
                  ? npy_decode(file.data, file.size, 3, axes, error)
                  : fail_unrecognized(file.data, file.size, "an EXR or .npy of positions", error);
    free(file.data);
    for (int i = 0; !ok && i < 3; i++)
        depth_destroy(&axes[i]);
    return ok || fail_within(error, "%s", path);
}
