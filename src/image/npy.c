#include "image/npy.h"

#include "base/half.h"
#include "image/codecs.h"

#include <ctype.h>
#include <float.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_HEADER = 4096 };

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

static bool parse_type(const char *text, const char *what, NpyArray *array, Error *error) {
    const char *at = text + (*text && strchr("<>|=", *text));
    array->big_endian = *text == '>' || (*text != '<' && host_is_big_endian());
    array->kind = *at;
    size_t size = array->item_size = *at ? strtoul(at + 1, NULL, 10) : 0;
    bool usual = size == 2 || size == 4 || size == 8;
    if (*at == 'f' ? usual || size == sizeof(long double)
                   : (*at == 'i' || *at == 'u' || *at == 'b') && (usual || size == 1))
        return true;
    return fail(error, "the array's type is '%.*s', and %s holds floats or integers",
                (int)strcspn(text, "'\""), text, what);
}

static void parse_shape(const char *text, NpyArray *array) {
    snprintf(array->shape, sizeof array->shape, "%.*s)", (int)strcspn(text, ")\n"), text);
    const char *at = text + strspn(text, "( ");
    while (isdigit((unsigned char)*at) && array->axis_count < NPY_MOST_AXES) {
        char *end;
        array->axes[array->axis_count++] = strtoull(at, &end, 10);
        at = end + strspn(end, "L, ");
    }
    if (*at != ')')
        array->axis_count = 0;
}

bool npy_squeeze(NpyArray *array, size_t count) {
    while (array->axis_count > count && array->axes[0] == 1)
        memmove(array->axes, array->axes + 1, --array->axis_count * sizeof array->axes[0]);
    while (array->axis_count > count && array->axes[array->axis_count - 1] == 1)
        array->axis_count--;
    return array->axis_count == count;
}

bool npy_parse(const uint8_t *bytes, size_t size, const char *what, NpyArray *array, Error *error) {
    *array = (NpyArray){0};
    if (size < 12)
        return fail_truncated(error);
    if (bytes[6] < 1 || bytes[6] > 3)
        return fail(error, "the .npy format's version is %d, and only 1 to 3 are read", bytes[6]);
    size_t text_at = bytes[6] == 1 ? 10 : 12, length = read_integer(bytes + 8, text_at - 8, false);
    if (length > size - text_at)
        return fail_truncated(error);
    char header[MOST_HEADER] = {0};
    memcpy(header, bytes + text_at, length < MOST_HEADER ? length : MOST_HEADER - 1);
    array->start = text_at + length;
    const char *order = value_of(header, "fortran_order");
    array->columns_first = strncmp(order, "True", 4) == 0;
    if (!array->columns_first && strncmp(order, "False", 5) != 0)
        return fail(error, "the .npy file's header is damaged");
    parse_shape(value_of(header, "shape"), array);
    return parse_type(value_of(header, "descr"), what, array, error);
}

// NumPy's longdouble is whatever the machine's is.
static float load_long_double(const uint8_t *item, bool big_endian) {
    long double value;
    for (size_t i = 0; i < sizeof value; i++)
        ((uint8_t *)&value)[i] =
            item[big_endian == host_is_big_endian() ? i : sizeof value - 1 - i];
    return value > FLT_MAX || value < -FLT_MAX ? INFINITY : (float)value;
}

float npy_item(const NpyArray *array, const uint8_t *item) {
    size_t size = array->item_size;
    if (size == 4 && array->kind == 'f')
        return float_from_bits(read_integer(item, 4, array->big_endian));
    if (size > 8)
        return load_long_double(item, array->big_endian);
    bool negative = array->kind == 'i' && item[array->big_endian ? 0 : size - 1] >= 128;
    uint64_t bits = negative ? UINT64_MAX : 0;
    for (size_t i = 0; i < size; i++)
        bits = bits << 8 | item[array->big_endian ? i : size - 1 - i];
    if (array->kind != 'f')
        return negative ? -(float)(0 - bits) : (float)bits;
    if (size == 2)
        return half_to_float((uint16_t)bits);
    double value;
    memcpy(&value, &bits, sizeof value);
    return fabs(value) > FLT_MAX ? INFINITY : (float)value;
}

bool npy_decode(const uint8_t *bytes, size_t size, size_t channels, DepthMap *maps, Error *error) {
    NpyArray array;
    if (!npy_parse(bytes, size, "a depth map", &array, error))
        return false;
    if (channels > 1 && (array.axis_count < 3 || array.axes[--array.axis_count] != channels))
        return fail(error, "the array's shape is %s, and positions are (rows, columns, 3)",
                    array.shape);
    if (!npy_squeeze(&array, 2))
        return fail(error, "the array's shape is %s, and a depth map's is (rows, columns)",
                    array.shape);
    const uint64_t height = array.axes[0], width = array.axes[1];
    if (!image_check_size(width, height, error))
        return false;
    const size_t start = array.start, item = array.item_size, plane = width * height * item;
    const bool is_half = array.kind == 'f' && item == 2;
    if (size - start < channels * plane)
        return fail_truncated(error);
    size_t across = item * (array.columns_first ? height : channels);
    size_t down = item * (array.columns_first ? 1 : width * channels);
    for (size_t c = 0; c < channels; c++) {
        DepthMap *map = &maps[c];
        if (!depth_create(map, width, height, error))
            return false;
        map->sample_kind = array.kind == 'f' ? DEPTH_FLOATS
                           : item == 1       ? DEPTH_BYTES
                                             : DEPTH_INTEGERS;
        const uint8_t *first = bytes + start + c * (array.columns_first ? plane : item);
        for (size_t y = 0; y < map->height; y++)
            for (size_t x = 0; x < map->width; x++) {
                const float value = npy_item(&array, first + y * down + x * across);
                map->values[y * map->width + x] = is_half ? half_depth(value) : value;
            }
    }
    return true;
}
