#include "apply/picture.h"

#include "apply/positions.h"
#include "base/memory.h"
#include "image/refine/background.h"
#include "image/refine/refine.h"

#include <stdlib.h>
#include <string.h>

static bool read_distances(Picture *picture, const DepthReading *reading, Error *error) {
    const Image *image = &picture->image;
    DepthEncoding encoding = reading->encoding;
    encoding.is_inverse = reading->kind == DEPTH_DISPARITY;
    picture->lens.depth_is_range = reading->kind == DEPTH_RANGE;
    if (reading->kind != DEPTH_POSITION) {
        depth_to_distances(&picture->depth, &encoding);
        return true;
    }
    const DepthMap *axes = picture->positions;
    if (axes->width != image->width || axes->height != image->height)
        return fail(error, "the positions are %ux%u and the image is %ux%u; they must be the same",
                    axes->width, axes->height, image->width, image->height);
    return positions_to_distances(axes, &encoding, reading->is_z_up, image, &picture->camera,
                                  &picture->lens, &picture->depth, &picture->directions, error);
}

static bool check_mask(const DepthMap *mask, const char *name, const Image *image, Error *error) {
    return !mask->values || depth_has_shape(mask, image->width, image->height) ||
           fail(error, "the %s is %ux%u and the image is %ux%u, which is another shape", name,
                mask->width, mask->height, image->width, image->height);
}

static void paint(DepthMap *map, const DepthMap *mask, float value) {
    float largest = 0;
    for (size_t i = 0; mask->values && i < (size_t)mask->width * mask->height; i++)
        largest = mask->values[i] > largest ? mask->values[i] : largest;
    for (size_t y = 0; largest > 0 && y < map->height; y++)
        for (size_t x = 0; x < map->width; x++)
            if (depth_under(mask, x, y, map->width, map->height) > largest / 2)
                map->values[y * map->width + x] = value;
}

static bool complete(Picture *picture, const DepthReading *reading, Error *error) {
    DepthMap *map = &picture->depth;
    const Image *image = &picture->image;
    if (!check_mask(&picture->sky_mask, "sky's mask", image, error) ||
        !check_mask(&picture->bad_mask, "mask of bad pixels", image, error))
        return false;
    paint(map, &picture->bad_mask, NAN);
    // The mask alone says where the sky is.
    for (size_t i = 0; picture->sky_mask.values && i < (size_t)map->width * map->height; i++)
        map->values[i] = isinf(map->values[i]) ? NAN : map->values[i];
    // So that what was measured in the sky spreads no further.
    paint(map, &picture->sky_mask, NAN);
    if (reading->holes == HOLES_SKY)
        depth_holes_to_sky(map);
    if (reading->holes == HOLES_FILL && !depth_fill_holes(map, error))
        return false;
    SkyRule sky = picture->sky_mask.values ? SKY_IS_MARKED
                  : reading->has_no_sky    ? SKY_IS_ABSENT
                                           : SKY_IS_SOUGHT;
    if ((sky == SKY_IS_SOUGHT && !background_find(map, image, error)) ||
        !depth_fit_to_image(map, image, error))
        return false;
    paint(map, &picture->sky_mask, INFINITY);
    return (reading->holes == HOLES_REFINE ? depth_refine : depth_complete)(map, image, sky, error);
}

// A Z pass has one sample a pixel, which at an object's rim may miss it. On transparent film the
// alpha shows that the object is there.
static bool cover_rims(DepthMap *map, const Image *image, Error *error) {
    size_t count = (size_t)map->width * map->height;
    bool has_film = false, has_rim = false;
    for (size_t i = 0; image->has_alpha && i < count; i++) {
        float alpha = isinf(map->values[i]) ? image_sample(image, 4 * i + 3) : 1;
        has_film |= alpha <= 0;
        has_rim |= alpha > 0 && alpha < 1;
    }
    if (!has_film || !has_rim)
        return true;
    DepthMap nearest;
    if (!depth_create(&nearest, map->width, map->height, error))
        return false;
    for (size_t i = 0; i < count; i++)
        nearest.values[i] = isinf(map->values[i]) ? NAN : map->values[i];
    bool ok = depth_fill_holes(&nearest, error);
    for (size_t i = 0; ok && i < count; i++) {
        float alpha = image_sample(image, 4 * i + 3);
        if (alpha > 0 && alpha < 1)
            map->values[i] = nearest.values[i];
    }
    depth_destroy(&nearest);
    return ok;
}

static void release_inputs(Picture *picture) {
    for (size_t i = 0; i < COUNT_OF(picture->positions); i++)
        depth_destroy(&picture->positions[i]);
    depth_destroy(&picture->sky_mask);
    depth_destroy(&picture->bad_mask);
}

bool picture_prepare(Picture *picture, const DepthReading *reading, Error *error) {
    bool ok = read_distances(picture, reading, error) && complete(picture, reading, error) &&
              cover_rims(&picture->depth, &picture->image, error);
    release_inputs(picture);
    return ok;
}

void picture_destroy(Picture *picture) {
    release_inputs(picture);
    image_destroy(&picture->image);
    depth_destroy(&picture->depth);
    free(picture->directions);
    *picture = (Picture){0};
}

Rays picture_rays(const Picture *picture) {
    Rays rays = rays_of_camera(&picture->camera, &picture->lens, &picture->image);
    rays.directions = picture->directions;
    return rays;
}
