// NumPy's .npy: a Python dictionary that describes the array, and then its bytes.
#include "image/codecs.h"

#include "base/half.h"

#include <ctype.h>
#include <float.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_HEADER = 4096, MOST_AXES = 8 };

typedef struct Layout {
    char kind; // 'f', 'i', 'u' or 'b'
    size_t item_size;
    bool big_endian, columns_first;
    uint64_t width, height;
    size_t channels; // the length that a last axis must have, if above 1
} Layout;

bool is_npy(const uint8_t *bytes, size_t size) {
    return size >= 6 && memcmp(bytes, "\x93NUMPY", 6) == 0;
}

// What follows "'key':", or "".
static const char *value_of(const char *header, const char *key) {
    const char *at = strstr(header, key);
    return at ? at + strlen(key) + strspn(at + strlen(key), "'\": \t") : "";
}

static bool host_is_big_endian(void) {
    return *(const uint8_t *)&(const uint16_t){1} == 0;
}

static bool parse_type(const char *text, Layout *layout, Error *error) {
    const char *at = text + (*text && strchr("<>|=", *text));
    layout->big_endian = *text == '>' || (*text != '<' && host_is_big_endian());
    layout->kind = *at;
    size_t size = layout->item_size = *at ? strtoul(at + 1, NULL, 10) : 0;
    bool usual = size == 2 || size == 4 || size == 8;
    if (*at == 'f' ? usual || size == sizeof(long double)
                   : (*at == 'i' || *at == 'u' || *at == 'b') && (usual || size == 1))
        return true;
    return fail(error, "the array's type is '%.*s', and a depth map holds floats or integers",
                (int)strcspn(text, "'\""), text);
}

static bool parse_shape(const char *text, Layout *layout, Error *error) {
    uint64_t axes[MOST_AXES];
    size_t first = 0, count = 0;
    const char *at = text + strspn(text, "( ");
    while (isdigit((unsigned char)*at) && count < MOST_AXES) {
        char *end;
        axes[count++] = strtoull(at, &end, 10);
        at = end + strspn(end, "L, ");
    }
    if (layout->channels > 1 && (count < 3 || axes[--count] != layout->channels))
        return fail(error, "the array's shape is %.*s), and positions are (rows, columns, 3)",
                    (int)strcspn(text, ")\n"), text);
    // Networks wrap their result in axes of length 1, for the batch and the channel.
    while (count - first > 2 && axes[first] == 1)
        first++;
    while (count - first > 2 && axes[count - 1] == 1)
        count--;
    if (*at != ')' || count - first != 2)
        return fail(error, "the array's shape is %.*s), and a depth map's is (rows, columns)",
                    (int)strcspn(text, ")\n"), text);
    layout->height = axes[first];
    layout->width = axes[first + 1];
    return true;
}

static bool parse_header(const uint8_t *bytes, size_t size, Layout *layout, size_t *start,
                         Error *error) {
    if (size < 12)
        return fail_truncated(error);
    if (bytes[6] < 1 || bytes[6] > 3)
        return fail(error, "the .npy format's version is %d, and only 1 to 3 are read", bytes[6]);
    size_t text_at = bytes[6] == 1 ? 10 : 12, length = read_integer(bytes + 8, text_at - 8, false);
    if (length > size - text_at)
        return fail_truncated(error);
    char header[MOST_HEADER] = {0};
    memcpy(header, bytes + text_at, length < MOST_HEADER ? length : MOST_HEADER - 1);
    *start = text_at + length;
    const char *order = value_of(header, "fortran_order");
    layout->columns_first = strncmp(order, "True", 4) == 0;
    if (!layout->columns_first && strncmp(order, "False", 5) != 0)
        return fail(error, "the .npy file's header is damaged");
    return parse_type(value_of(header, "descr"), layout, error) &&
           parse_shape(value_of(header, "shape"), layout, error);
}

// NumPy's longdouble is whatever the machine's is.
static float load_long_double(const uint8_t *item, bool big_endian) {
    long double value;
    for (size_t i = 0; i < sizeof value; i++)
        ((uint8_t *)&value)[i] =
            item[big_endian == host_is_big_endian() ? i : sizeof value - 1 - i];
    return value > FLT_MAX || value < -FLT_MAX ? INFINITY : (float)value;
}

static float load_item(const uint8_t *item, const Layout *layout) {
    size_t size = layout->item_size;
    if (size == 4 && layout->kind == 'f')
        return float_from_bits(read_integer(item, 4, layout->big_endian));
    if (size > 8)
        return load_long_double(item, layout->big_endian);
    bool negative = layout->kind == 'i' && item[layout->big_endian ? 0 : size - 1] >= 128;
    uint64_t bits = negative ? UINT64_MAX : 0;
    for (size_t i = 0; i < size; i++)
        bits = bits << 8 | item[layout->big_endian ? i : size - 1 - i];
    if (layout->kind != 'f')
        return negative ? -(float)(0 - bits) : (float)bits;
    if (size == 2)
        return half_depth(half_to_float((uint16_t)bits));
    double value;
    memcpy(&value, &bits, sizeof value);
    return fabs(value) > FLT_MAX ? INFINITY : (float)value;
}

bool npy_decode(const uint8_t *bytes, size_t size, size_t channels, DepthMap *maps, Error *error) {
    Layout layout = {.channels = channels};
    size_t start = 0;
    if (!parse_header(bytes, size, &layout, &start, error) ||
        !image_check_size(layout.width, layout.height, error))
        return false;
    size_t item = layout.item_size, plane = layout.width * layout.height * item;
    if (size - start < channels * plane)
        return fail_truncated(error);
    size_t across = item * (layout.columns_first ? layout.height : channels);
    size_t down = item * (layout.columns_first ? 1 : layout.width * channels);
    for (size_t c = 0; c < channels; c++) {
        DepthMap *map = &maps[c];
        if (!depth_create(map, layout.width, layout.height, error))
            return false;
        map->sample_kind = layout.kind == 'f' ? DEPTH_FLOATS
                           : item == 1        ? DEPTH_BYTES
                                              : DEPTH_INTEGERS;
        const uint8_t *first = bytes + start + c * (layout.columns_first ? plane : item);
        for (size_t y = 0; y < map->height; y++)
            for (size_t x = 0; x < map->width; x++)
                map->values[y * map->width + x] = load_item(first + y * down + x * across, &layout);
    }
    return true;
}
