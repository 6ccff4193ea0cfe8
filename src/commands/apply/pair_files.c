#include "commands/apply/pair_files.h"

#include "base/memory.h"
#include "render/renderer.h"

#include <stdlib.h>
#include <string.h>

static bool is_same_when_turned(const DepthMap *map, unsigned orientation, bool *is_same,
                                Error *error) {
    size_t size = sizeof(float) * map->width * map->height;
    float *turned = memory_new(size, 1, error);
    if (!turned)
        return false;
    pixels_orient(map->values, map->width, map->height, sizeof(float), orientation, turned);
    *is_same = memcmp(turned, map->values, size) == 0;
    free(turned);
    return true;
}

// Some tools obey a photograph's EXIF orientation and some do not. Where the two shapes differ, the
// map's own tells which made it.
static bool turn_upright(DepthMap *map, const Pair *pair, Turn turn, const Image *image,
                         Error *error) {
    if (!map->values || image->orientation <= 1 || map->orientation > 1 || turn == TURN_UPRIGHT)
        return true;
    bool fits_upright = depth_has_shape(map, image->width, image->height), is_same;
    bool fits_stored =
        image->orientation >= 5 ? depth_has_shape(map, image->height, image->width) : fits_upright;
    if (turn == TURN_STORED || (fits_stored && !fits_upright))
        return depth_orient(map, image->orientation, error);
    return !fits_stored ||
           (is_same_when_turned(map, image->orientation, &is_same, error) &&
            (is_same || fail(error,
                             "%s: EXIF turns it, and its depth map fits either way; give "
                             "--depth-orientation upright, or stored if the map's maker ignored "
                             "EXIF, as PIL does",
                             pair->image)));
}

static bool read_mask(const Pair *pair, InputKind kind, DepthMap *mask, Error *error) {
    return !pair->inputs[kind].path || depth_read(pair->inputs[kind].path, NULL, mask, error);
}

static bool read_image(const Pair *pair, const ApplyOptions *options, Image *image, Error *error) {
    ImageFormat format;
    if (!image_format_for(pair->output, &format, error))
        return false;
    const ImageRequest request = {options->layer, format == IMAGE_EXR, options->transfer};
    if (!image_read_as(pair->image, request, image, error))
        return false;
    bool is_linear = options->dataset && options->dataset->deep_images_are_linear &&
                     image->type == SAMPLE_U16 && options->transfer == TRANSFER_TAGGED;
    return !is_linear || image_assume_transfer(image, true, error);
}

// A data set's units are those of its own 16-bit files.
static bool check_units(const DepthMap *map, const char *path, const ApplyOptions *options,
                        Error *error) {
    const Dataset *dataset = options->dataset;
    if (!dataset || options->has_scale)
        return true;
    if (map->sample_kind != DEPTH_INTEGERS)
        return fail(error,
                    "%s: holds %s, and the depth maps of %s hold 16-bit integers; give its units, "
                    "such as --depth-kind z --depth-scale 1 for metres",
                    path, map->sample_kind == DEPTH_BYTES ? "8-bit integers" : "floats",
                    dataset->name);
    return true;
}

bool pair_read(const Pair *pair, const ApplyOptions *options, Picture *picture, Error *error) {
    const char *depth = pair->inputs[INPUT_DEPTH].path, *channel = options->depth_channel;
    bool ok = (options->reading.kind == DEPTH_POSITION
                   ? positions_read(depth, channel, picture->positions, error)
                   : depth_read(depth, channel, &picture->depth, error)) &&
              check_units(&picture->depth, depth, options, error) &&
              read_image(pair, options, &picture->image, error) &&
              read_mask(pair, INPUT_SKY_MASK, &picture->sky_mask, error) &&
              read_mask(pair, INPUT_BAD_MASK, &picture->bad_mask, error);
    if (ok && picture->lens.goes_by_size && !picture->lens.is_calibrated)
        ok = kitti_lens(picture->image.width, picture->image.height, &picture->lens, error) ||
             fail_within(error, "%s", pair->image);
    DepthMap *const maps[] = {&picture->depth,        &picture->sky_mask,
                              &picture->bad_mask,     &picture->positions[0],
                              &picture->positions[1], &picture->positions[2]};
    for (size_t i = 0; ok && i < COUNT_OF(maps); i++)
        ok = turn_upright(maps[i], pair, options->depth_turn, &picture->image, error) &&
             depth_match_margins(maps[i], &picture->image, error);
    return ok;
}

bool pair_output_type(const Pair *pair, const ApplyOptions *options, const Image *image,
                      SampleType *type, Error *error) {
    ImageFormat format;
    if (!image_format_for(pair->output, &format, error))
        return false;
    bool is_deep = options->bits ? options->bits == 16 : image->type != SAMPLE_U8;
    *type = format == IMAGE_EXR              ? SAMPLE_F32
            : format == IMAGE_PNG && is_deep ? SAMPLE_U16
                                             : SAMPLE_U8;
    return true;
}

// Along the camera's axis, as a render's Z is.
static float *axial_depths(const Picture *picture, Error *error) {
    const DepthMap *map = &picture->depth;
    size_t count = (size_t)map->width * map->height;
    float *depths = memory_new(count, sizeof *depths, error);
    const Rays rays = picture_rays(picture);
    for (size_t i = 0; depths && i < count; i++) {
        depths[i] = isinf(map->values[i]) ? SKY_DEPTH : map->values[i];
        if (!rays.depth_is_range || isinf(map->values[i]))
            continue;
        float position[4];
        rays_positions(&rays, map, i, 1, position);
        depths[i] = (float)vec3_dot(vec3_from_floats(position), vec3_from_floats(rays.forward));
    }
    return depths;
}

static bool write_exr(const Pair *pair, const ApplyOptions *options, const Picture *picture,
                      const Layers *layers, Error *error) {
    static const char *const names[][3] = {
        {"clear.R", "clear.G", "clear.B"},
        {"transmittance.R", "transmittance.G", "transmittance.B"},
        {"inscatter.R", "inscatter.G", "inscatter.B"}};
    const Image *image = &picture->image;
    ExrChannel channels[4 + 3 * COUNT_OF(names) + 1];
    size_t count = image_exr_channels(image, channels);
    float *z = NULL;
    if (options->aovs) {
        if (!(z = axial_depths(picture, error)))
            return false;
        const float *const firsts[] = {layers->clear.pixels, layers->parts.transmittance,
                                       layers->parts.inscatter};
        for (size_t i = 0; i < COUNT_OF(names); i++)
            for (size_t c = 0; c < 3; c++)
                channels[count++] =
                    (ExrChannel){names[i][c], firsts[i] + c, i ? 3 : 4, image->is_half};
        channels[count++] = (ExrChannel){"Z", z, 1};
    }
    bool ok = image_write_exr_over(pair->output, image->width, image->height, channels, count,
                                   pair->image, options->layer, error);
    free(z);
    return ok;
}

static bool write_transmittance(const char *path, const Layers *layers, Error *error) {
    Image image;
    if (!image_create(&image, layers->clear.width, layers->clear.height, SAMPLE_U16, error))
        return false;
    for (size_t i = 0; i < (size_t)image.width * image.height; i++)
        for (size_t c = 0; c < 4; c++)
            image_set_sample(&image, 4 * i + c, c < 3 ? layers->parts.transmittance[3 * i + c] : 1);
    bool ok = image_assume_transfer(&image, true, error) && image_write(path, &image, error);
    image_destroy(&image);
    return ok;
}

bool pair_write(const Pair *pair, const ApplyOptions *options, const Picture *picture,
                const Layers *layers, Error *error) {
    if (picture->image.type == SAMPLE_F32)
        return write_exr(pair, options, picture, layers, error);
    return (!pair->transmittance || write_transmittance(pair->transmittance, layers, error)) &&
           image_write(pair->output, &picture->image, error);
}
