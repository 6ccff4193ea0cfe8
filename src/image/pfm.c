// Portable float map: "Pf" or "PF", the size, a number whose sign gives the byte order, and then
// floats from the bottom row up.
#include "image/codecs.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

bool is_pfm(const uint8_t *bytes, size_t size) {
    return size >= 3 && bytes[0] == 'P' && (bytes[1] == 'f' || bytes[1] == 'F') &&
           isspace(bytes[2]);
}

static bool next_number(char **at, double *number) {
    while (*(*at += strspn(*at, " \t\r\n")) == '#')
        *at += strcspn(*at, "\n");
    const char *start = *at;
    *number = strtod(start, at);
    return *at != start && isspace((unsigned char)**at);
}

static bool is_count(double number) {
    return number >= 0 && number < 1e15 && number == floor(number);
}

bool pfm_decode(const uint8_t *bytes, size_t size, DepthMap *map, Error *error) {
    char header[1024] = {0};
    memcpy(header, bytes, size < sizeof header ? size : sizeof header - 1);
    char *at = header + 2;
    double width, height, scale;
    if (!next_number(&at, &width) || !next_number(&at, &height) || !next_number(&at, &scale) ||
        !is_count(width) || !is_count(height) || !(scale < 0 || scale > 0))
        return fail(error, "the PFM's header does not give a width, a height and a scale");
    if (!image_check_size((uint64_t)width, (uint64_t)height, error))
        return false;
    size_t pixel_size = bytes[1] == 'F' ? 12 : 4, start = (size_t)(at - header) + 1;
    uint64_t needed = (uint64_t)(width * height) * pixel_size;
    if (size - start < needed)
        return fail_truncated(error);
    // One byte of space ends the header, or two where a Windows program wrote it.
    if (size - start > needed && memcmp(at, "\r\n", 2) == 0)
        start++;
    if (!depth_create(map, (uint64_t)width, (uint64_t)height, error))
        return false;
    const uint8_t *from = bytes + start;
    for (size_t y = map->height; y-- > 0;) {
        for (size_t x = 0; x < map->width; x++, from += pixel_size) {
            if (pixel_size == 12 && memcmp(from, from + 4, 8) != 0)
                return fail(error,
                            "the PFM has three channels that differ, and a depth map has one");
            map->values[y * map->width + x] = float_from_bits(read_integer(from, 4, scale > 0));
        }
    }
    return true;
}
