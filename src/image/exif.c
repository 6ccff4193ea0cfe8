// Finds the orientation tag, and nothing else, in a JPEG's EXIF block.
#include "image/codecs.h"

#include <string.h>

enum { UPRIGHT = 1 };

static unsigned tiff_orientation(const uint8_t *tiff, size_t size) {
    enum { ORIENTATION_TAG = 0x112, ENTRY_SIZE = 12 };
    if (size < 8)
        return UPRIGHT;
    bool big_endian = tiff[0] == 'M';
    size_t at = read_integer(tiff + 4, 4, big_endian);
    if (at > size - 2)
        return UPRIGHT;
    uint32_t count = read_integer(tiff + at, 2, big_endian);
    for (at += 2; count > 0 && size - at >= ENTRY_SIZE; count--, at += ENTRY_SIZE) {
        uint32_t value = read_integer(tiff + at + 8, 2, big_endian);
        if (read_integer(tiff + at, 2, big_endian) == ORIENTATION_TAG && value >= 1 && value <= 8)
            return value;
    }
    return UPRIGHT;
}

unsigned exif_orientation(const uint8_t *jpeg, size_t size) {
    enum { APP1 = 0xe1, START_OF_SCAN = 0xda };
    if (!is_jpeg(jpeg, size))
        return UPRIGHT;
    for (size_t at = 2; size - at >= 4 && jpeg[at] == 0xff && jpeg[at + 1] != START_OF_SCAN;) {
        if (jpeg[at + 1] == 0xff) { // padding
            at++;
            continue;
        }
        size_t length = read_integer(jpeg + at + 2, 2, true);
        if (length > size - at - 2)
            break;
        if (jpeg[at + 1] == APP1 && length >= 8 && memcmp(jpeg + at + 4, "Exif", 5) == 0)
            return tiff_orientation(jpeg + at + 10, length - 8);
        at += 2 + length;
    }
    return UPRIGHT;
}
