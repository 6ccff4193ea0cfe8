// Every format of image, with the choice of an EXR's depth channel and a JPEG's orientation.
#include "fuzz/fuzz.h"

#include "image/codecs.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    unsigned orientation = exif_orientation(data, size);
    if (orientation < 1 || orientation > 8)
        abort();
    Error error;
    Image image;
    if (image_decode(data, size, &image, &error))
        image_destroy(&image);
    DepthMap map;
    if (depth_decode(data, size, NULL, &map, &error))
        depth_destroy(&map);
    return 0;
}
