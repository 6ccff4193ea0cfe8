// Most pictures go through the library's pass once. Where a pixel needs more than its own ray, the
// pass gives the fog's parts, and they are mixed and applied here.
#include "apply/composite.h"

#include "apply/horizon.h"
#include "apply/plane_grid.h"
#include "apply/soft_edges.h"
#include "base/memory.h"
#include "image/color.h"
#include "image/light.h"

#include <stdlib.h>
#include <string.h>

static size_t pixel_count(const Image *image) {
    return (size_t)image->width * image->height;
}

static bool copy_light(const Image *image, Image *light, Error *error) {
    if (!image_copy_as_light(image, light, error))
        return false;
    float *pixel = light->pixels;
    bool is_straight = image->has_alpha && image->type != SAMPLE_F32;
    for (size_t left = is_straight ? pixel_count(image) : 0; left--; pixel += 4)
        for (int c = 0; c < 3; c++)
            pixel[c] *= pixel[3];
    return true;
}

// Fog lies only on the part of a pixel that is covered.
static void cover_inscatter(const Layers *layers) {
    const float *clear = layers->clear.pixels;
    for (size_t i = 0; layers->clear.has_alpha && i < 3 * pixel_count(&layers->clear); i++)
        layers->parts.inscatter[i] *= fmaxf(clear[i / 3 * 4 + 3], 0);
}

// Floats keep their primaries, and the fog is converted to those. So the parts still add up in the
// file, and a pixel with no fog keeps its very value.
static bool has_own_primaries(const Image *image) {
    return image->type == SAMPLE_F32 && color_is_foreign(image->color);
}

static void convert_parts(const Image *image, FogParts parts) {
    size_t count = pixel_count(image);
    color_from_light(image->color, parts.inscatter, count, 3);
    // What is lost is converted, and not what is left, since 0 converts exactly.
    for (size_t i = 0; i < 3 * count; i++)
        parts.transmittance[i] = 1 - parts.transmittance[i];
    color_from_light(image->color, parts.transmittance, count, 3);
    for (size_t i = 0; i < 3 * count; i++)
        parts.transmittance[i] = fmaxf(1 - parts.transmittance[i], 0);
}

static bool make_layers(TilePass *tile_pass, const FogJob *job, const Composition *how,
                        const Horizon *horizon, const Image *image, Layers *layers, Error *error) {
    size_t count = pixel_count(image);
    FogParts *parts = &layers->parts;
    bool ok = copy_light(image, &layers->clear, error) &&
              (parts->transmittance = memory_new(count, 3 * sizeof(float), error)) &&
              (parts->inscatter = memory_new(count, 3 * sizeof(float), error)) &&
              tile_pass_parts(tile_pass, job, NULL, count, *parts, error) &&
              (horizon->count == 0 ||
               horizon_smooth(tile_pass, job, horizon, how->samples, *parts, error)) &&
              (!how->soft_edges || soften_edges(&layers->clear, job->distances, *parts, error));
    if (ok && has_own_primaries(image))
        convert_parts(image, *parts);
    if (ok)
        cover_inscatter(layers);
    return ok;
}

static bool join_layers(const Layers *layers, Image *light, Error *error) {
    if (!image_copy_as_light(&layers->clear, light, error))
        return false;
    float *pixel = light->pixels;
    for (size_t i = 0; i < pixel_count(light); i++, pixel += 4)
        for (size_t c = 0; c < 3; c++)
            pixel[c] = pixel[c] * layers->parts.transmittance[3 * i + c] +
                       layers->parts.inscatter[3 * i + c];
    return true;
}

// The pass, with no fog, grades the light and stores it.
static bool store_layers(TilePass *tile_pass, FogJob job, const Layers *layers, Image *result,
                         Error *error) {
    Image light = {0};
    bool ok = join_layers(layers, &light, error) && plane_grids_draw(&job, &light, error);
    if (ok && result->type == SAMPLE_F32) {
        memcpy(result->pixels, light.pixels, image_byte_count(result));
    } else if (ok) {
        const Frame *frame = job.frame;
        const Frame graded = {.camera = frame->camera,
                              .tone_map = frame->tone_map,
                              .exposure = frame->exposure,
                              .dither = frame->dither};
        job.frame = &graded;
        ok = tile_pass_run(tile_pass, &job, &light, result, error);
    }
    image_destroy(&light);
    return ok;
}

// Whether the result can have the image's colours, and not sRGB. Linear light would show bands in
// fewer bits.
static bool suits_type(const Image *image, SampleType type) {
    return color_is_writable(image->color) &&
           (type == image->type ||
            (type != SAMPLE_F32 && image->type != SAMPLE_F32 && !image->is_linear));
}

bool composite(FogLane *lane, const Frame *frame, const Composition *how, Picture *picture,
               Layers *layers, Error *error) {
    TilePass *tile_pass = lane->device->tile_pass;
    Image *image = &picture->image, converted = {0};
    bool keeps_color = suits_type(image, how->type);
    const Rays rays = picture_rays(picture);
    GlowSources glow = {0};
    const FogJob job = {lane->index, frame, &rays, &picture->depth, &glow};
    Horizon horizon = {0};
    bool ok = (!frame->fog.glow || glow_sources_create(&glow, (VkExtent2D){TILE_WIDTH, TILE_HEIGHT},
                                                       image, &rays, &picture->depth, error)) &&
              (how->samples <= 1 || horizon_find(&job, &horizon, error)) &&
              (keeps_color || image->type != SAMPLE_F32 || image_linearize(image, error)) &&
              ((keeps_color && how->type == image->type) ||
               image_create(&converted, image->width, image->height, how->type, error));
    converted.has_alpha = image->has_alpha;
    converted.color = keeps_color ? image->color : NULL;
    Image *result = converted.pixels ? &converted : image;
    bool mixes_rays =
        horizon.count > 0 || how->soft_edges || frame->shown_planes || has_own_primaries(image);
    if (ok && (mixes_rays || how->keeps_parts))
        ok = make_layers(tile_pass, &job, how, &horizon, image, layers, error);
    if (ok)
        ok = mixes_rays ? store_layers(tile_pass, job, layers, result, error)
                        : tile_pass_run(tile_pass, &job, image, result, error);
    free(horizon.pixels);
    glow_sources_destroy(&glow);
    if (converted.pixels) {
        image->color = keeps_color ? NULL : image->color;
        image_destroy(image);
        *image = converted;
    }
    return ok;
}

void layers_destroy(Layers *layers) {
    image_destroy(&layers->clear);
    free(layers->parts.transmittance);
    free(layers->parts.inscatter);
    *layers = (Layers){0};
}
