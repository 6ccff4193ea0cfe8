// The readers of .npy and PFM, and all that is then done with a depth map.
#include "fuzz/fuzz.h"

#include "image/codecs.h"
#include "image/refine/background.h"
#include "image/refine/refine.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Error error;
    DepthMap map;
    if ((!is_npy(data, size) && !is_pfm(data, size)) ||
        !depth_decode(data, size, NULL, &map, &error))
        return 0;
    DepthEncoding encoding = {.is_inverse = size % 2,
                              .scale = 3,
                              .offset = -1,
                              .sky_from = INFINITY,
                              .zero_is_value = size % 3};
    Image image = {0};
    double median;
    depth_to_distances(&map, &encoding);
    if (depth_median(&map, &median, &error) &&
        image_create(&image, 2 * map.width, 2 * map.height, SAMPLE_U8, &error) &&
        background_find(&map, &image, &error) && depth_fit_to_image(&map, &image, &error) &&
        (size % 5 > 1
             ? depth_fill_holes(&map, &error)
             : (size % 5 ? depth_complete : depth_refine)(&map, &image, SKY_IS_SOUGHT, &error)))
        for (size_t i = 0; i < (size_t)map.width * map.height; i++)
            if (!(map.values[i] > 0))
                abort();
    image_destroy(&image);
    depth_destroy(&map);
    return 0;
}
