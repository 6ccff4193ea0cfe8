// Every format of image, with the choice of an EXR's depth channel and the tags.
#include "fuzz/fuzz.h"

#include "image/codecs.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Error error;
    Image image;
    if (image_decode(data, size, &image, &error) && image_interpret_tags(&image, &error) &&
        color_is_foreign(image.color))
        color_to_light(image.color, (float[3]){0.2f, 0.5f, 1}, 1, 3);
    if (image.orientation > 8)
        abort();
    image_destroy(&image);
    DepthMap map;
    if (depth_decode(data, size, NULL, &map, &error))
        depth_destroy(&map);
    return 0;
}
