// Fitting a depth map to an image of another size. Inverse depth is linear across a plane, so that
// is what is interpolated. At a silhouette a blend would be a surface that does not exist, and
// would show as a halo of fog.
#include "image/depth.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

typedef struct Resampler {
    const DepthMap *map;
    const Image *image;
    bool *smooth; // for each cell between the two rows in use
} Resampler;

// The two samples on either side of a pixel, along one axis.
typedef struct Span {
    int64_t low;
    float fraction;
} Span;

static Span span_at(size_t pixel, uint32_t pixels, uint32_t samples) {
    double at = ((double)pixel + 0.5) * samples / pixels - 0.5;
    int64_t low = at < 0 ? -1 : (int64_t)at;
    return (Span){low, (float)(at - (double)low)};
}

static size_t within(int64_t index, uint32_t count) {
    return index < 0 ? 0 : index < count ? (size_t)index : count - 1;
}

// Whether one surface joins (x, y) to the next sample: the step is small, or it goes on as the
// slope before or after it does, which is how the ground nears the horizon.
static bool joined(const DepthMap *map, int64_t x, int64_t y, int dx, int dy) {
    float from = 1 / depth_at(map, x, y), to = 1 / depth_at(map, x + dx, y + dy);
    if (from == 0 || to == 0)
        return from == to;
    float step = to - from, allowed = fabsf(step) / 4;
    return fabsf(step) <= from / 50 ||
           fabsf(from - 1 / depth_at(map, x - dx, y - dy) - step) <= allowed ||
           fabsf(1 / depth_at(map, x + 2 * dx, y + 2 * dy) - to - step) <= allowed;
}

static void classify_cells(const Resampler *resampler, int64_t y) {
    const DepthMap *map = resampler->map;
    for (int64_t x = -1; x < map->width; x++)
        resampler->smooth[x + 1] = joined(map, x, y, 1, 0) && joined(map, x, y + 1, 1, 0) &&
                                   joined(map, x, y, 0, 1) && joined(map, x + 1, y, 0, 1);
}

static float colour_difference(const Image *image, size_t a, size_t b) {
    float sum = 0;
    for (size_t c = 0; c < 3; c++) {
        float first = image_sample(image, 4 * a + c), second = image_sample(image, 4 * b + c);
        // Linear light has no top, so its differences are relative.
        float range = image->type == SAMPLE_F32 ? fabsf(first) + fabsf(second) + 0.1f : 1;
        sum += fabsf(first - second) / range;
    }
    return isnan(sum) ? 3 : sum;
}

static float corner_weight(Span x, Span y, int corner) {
    return (corner % 2 ? x.fraction : 1 - x.fraction) * (corner / 2 ? y.fraction : 1 - y.fraction);
}

static size_t pixel_under(int64_t sample, uint32_t samples, uint32_t pixels) {
    return (2 * within(sample, samples) + 1) * pixels / (2 * (size_t)samples);
}

static float most_alike(const Resampler *resampler, size_t pixel, Span x, Span y) {
    const DepthMap *map = resampler->map;
    const Image *image = resampler->image;
    float least_cost = INFINITY, best = INFINITY;
    for (int corner = 0; corner < 4; corner++) {
        int64_t u = x.low + corner % 2, v = y.low + corner / 2;
        size_t under = pixel_under(v, map->height, image->height) * image->width +
                       pixel_under(u, map->width, image->width);
        // Between like colours, the nearest sample wins.
        float cost = colour_difference(image, pixel, under) - 0.1f * corner_weight(x, y, corner);
        if (cost < least_cost) {
            least_cost = cost;
            best = depth_at(map, u, v);
        }
    }
    return best;
}

static float blended(const DepthMap *map, Span x, Span y) {
    float inverse = 0;
    for (int corner = 0; corner < 4; corner++)
        inverse +=
            corner_weight(x, y, corner) / depth_at(map, x.low + corner % 2, y.low + corner / 2);
    return inverse > 0 ? 1 / inverse : INFINITY;
}

static void resample(const Resampler *resampler, DepthMap *out) {
    const DepthMap *map = resampler->map;
    int64_t classified = INT64_MIN;
    for (size_t row = 0, pixel = 0; row < out->height; row++) {
        Span y = span_at(row, out->height, map->height);
        if (y.low != classified)
            classify_cells(resampler, classified = y.low);
        for (size_t column = 0; column < out->width; column++, pixel++) {
            Span x = span_at(column, out->width, map->width);
            out->values[pixel] = resampler->smooth[x.low + 1] ? blended(map, x, y)
                                                              : most_alike(resampler, pixel, x, y);
        }
    }
}

bool depth_has_shape(const DepthMap *map, uint32_t width, uint32_t height) {
    enum { PATCH = 14 };
    int64_t skew = llabs((int64_t)map->width * height - (int64_t)map->height * width);
    // A vision transformer rounds each side to whole patches, after rounding it to pixels.
    if (map->width % PATCH == 0 && map->height % PATCH == 0 &&
        2 * skew <= (PATCH + 1) * ((int64_t)width + height))
        return true;
    // One side that is the same and one that is not is a crop.
    if (map->width == width || map->height == height)
        return skew == 0;
    // Scaling rounds a side, so the smaller of the two may be off by less than a pixel.
    return skew < map->width || skew < map->height || skew < width || skew < height;
}

float depth_under(const DepthMap *map, size_t x, size_t y, uint32_t width, uint32_t height) {
    return map->values[pixel_under((int64_t)y, height, map->height) * map->width +
                       pixel_under((int64_t)x, width, map->width)];
}

// Sets `filled` only if there are holes.
static bool copy_without_holes(const DepthMap *map, DepthMap *filled, Error *error) {
    if (!depth_has_holes(map))
        return true;
    if (!depth_create(filled, map->width, map->height, error))
        return false;
    memcpy(filled->values, map->values, sizeof(float) * map->width * map->height);
    return depth_fill_holes(filled, error);
}

static void copy_holes(const DepthMap *from, DepthMap *to) {
    for (size_t y = 0; y < to->height; y++)
        for (size_t x = 0; x < to->width; x++)
            if (isnan(depth_under(from, x, y, to->width, to->height)))
                to->values[y * to->width + x] = NAN;
}

bool depth_fit_to_image(DepthMap *map, const Image *image, Error *error) {
    if (map->width == image->width && map->height == image->height)
        return true;
    if (!depth_has_shape(map, image->width, image->height))
        return fail(error, "the depth map is %ux%u and the image is %ux%u, which is another shape",
                    map->width, map->height, image->width, image->height);
    DepthMap filled = {0}, fitted;
    bool *smooth = memory_new(map->width + 1, sizeof(bool), error);
    bool ok = smooth && copy_without_holes(map, &filled, error) &&
              depth_create(&fitted, image->width, image->height, error);
    if (ok) {
        resample(&(Resampler){filled.values ? &filled : map, image, smooth}, &fitted);
        if (filled.values)
            copy_holes(map, &fitted);
        depth_destroy(map);
        *map = fitted;
    }
    depth_destroy(&filled);
    free(smooth);
    return ok;
}

bool depth_match_margins(DepthMap *map, const Image *image, Error *error) {
    const Margins own = map->margins, wanted = image->margins;
    uint32_t width = image->width - wanted.left - wanted.right;
    uint32_t height = image->height - wanted.top - wanted.bottom;
    DepthMap shown = {map->width - own.left - own.right, map->height - own.top - own.bottom};
    bool is_whole = shown.width == map->width && shown.height == map->height &&
                    ((map->width == image->width && map->height == image->height) ||
                     !depth_has_shape(map, width, height));
    if (!map->values || is_whole)
        return true;
    double across = (double)shown.width / width, down = (double)shown.height / height;
    int64_t left = own.left - llround(wanted.left * across);
    int64_t top = own.top - llround(wanted.top * down);
    DepthMap framed = {(uint32_t)llround(image->width * across),
                       (uint32_t)llround(image->height * down)};
    if (left == 0 && top == 0 && framed.width == map->width && framed.height == map->height)
        return true;
    if (!depth_create(&framed, framed.width, framed.height, error))
        return false;
    for (int64_t y = 0, at = 0; y < framed.height; y++)
        for (int64_t x = 0; x < framed.width; x++)
            framed.values[at++] = depth_at(map, left + x, top + y);
    framed.sample_kind = map->sample_kind;
    depth_destroy(map);
    *map = framed;
    return true;
}
