// Finds two things in an EXIF block: the orientation, and a camera's mark for Adobe RGB.
#include "image/codecs.h"

#include <string.h>

typedef struct Tiff {
    const uint8_t *bytes;
    size_t size; // at least 8
} Tiff;

static uint32_t number_at(Tiff tiff, size_t at, size_t size) {
    return read_integer(tiff.bytes + at, size, tiff.bytes[0] == 'M');
}

// Where the tag's value lies, in the directory whose offset lies at `pointer`. 0 for none, in
// either.
static size_t find_tag(Tiff tiff, size_t pointer, uint32_t tag) {
    enum { ENTRY_SIZE = 12 };
    size_t at = number_at(tiff, pointer, 4);
    if (pointer == 0 || at > tiff.size - 2)
        return 0;
    uint32_t count = number_at(tiff, at, 2);
    for (at += 2; count > 0 && tiff.size - at >= ENTRY_SIZE; count--, at += ENTRY_SIZE)
        if (number_at(tiff, at, 2) == tag)
            return at + 8;
    return 0;
}

unsigned exif_read(const uint8_t *block, size_t size, ColorTags *tags) {
    enum { FIRST = 4, ORIENTATION = 0x112, EXIF = 0x8769, INTEROPERABILITY = 0xa005, INDEX = 1 };
    size_t prefix = size >= 6 && memcmp(block, "Exif", 5) == 0 ? 6 : 0;
    if (size < prefix + 8)
        return 0;
    const Tiff tiff = {block + prefix, size - prefix};
    size_t index =
        find_tag(tiff, find_tag(tiff, find_tag(tiff, FIRST, EXIF), INTEROPERABILITY), INDEX);
    if (index && memcmp(tiff.bytes + index, "R03", 3) == 0) {
        static const double adobe[8] = {0.3127, 0.329, 0.64, 0.33, 0.21, 0.71, 0.15, 0.06};
        memcpy(tags->chromaticities, adobe, sizeof adobe);
        tags->gamma = 256.0 / 563;
    }
    size_t at = find_tag(tiff, FIRST, ORIENTATION);
    return at && number_at(tiff, at, 2) <= 8 ? number_at(tiff, at, 2) : 0;
}
