// What we parse of images ourselves: EXIF, Radiance, and the lengths of BMP and TGA.
#include "fuzz/fuzz.h"

#include "image/codecs.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    unsigned orientation = exif_orientation(data, size);
    if (orientation < 1 || orientation > 8)
        abort();
    Error error;
    Image image;
    if ((is_radiance(data, size) || is_bmp(data, size) || is_tga(data, size)) &&
        image_decode(data, size, &image, &error))
        image_destroy(&image);
    return 0;
}
