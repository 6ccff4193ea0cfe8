// Reading accessors of any type, stride and sparseness. glTF is little-endian, as our hosts are.
#include "base/memory.h"
#include "scene/gltf/import.h"
#include "scene/primitive.h"

#include <stdlib.h>
#include <string.h>

typedef struct Elements {
    const uint8_t *first;
    size_t stride;
    uint8_t *copy; // of a sparse accessor, with its substitutions made
} Elements;

static uint32_t load_unsigned(const uint8_t *at, size_t size) {
    return size == 1 ? at[0] : size == 2 ? at[0] | (uint32_t)at[1] << 8 : little_endian_u32(at);
}

static float load_integer(const uint8_t *at, int32_t type, bool normalized) {
    size_t size = gltf_component_size(type);
    double value = load_unsigned(at, size), range = (double)(UINT64_C(1) << 8 * size);
    bool is_signed = type == GLTF_BYTE || type == GLTF_SHORT || type == GLTF_INT;
    if (is_signed && value >= range / 2)
        value -= range;
    if (!normalized)
        return (float)value;
    value /= (is_signed ? range / 2 : range) - 1;
    return value < -1 ? -1 : (float)value;
}

static bool substitute(const Import *import, const GltfAccessor *accessor, uint8_t *copy,
                       Error *error) {
    size_t size = gltf_element_size(accessor);
    size_t index_size = gltf_component_size(accessor->sparse.index_type);
    const uint8_t *indices =
        import->views[accessor->sparse.index_view] + accessor->sparse.index_offset;
    const uint8_t *values =
        import->views[accessor->sparse.value_view] + accessor->sparse.value_offset;
    for (size_t i = 0; i < accessor->sparse.count; i++) {
        uint32_t index = load_unsigned(indices + i * index_size, index_size);
        if (index >= accessor->count)
            return fail(error, "the sparse index %u is past its last element", index);
        memcpy(copy + index * size, values + i * size, size);
    }
    return true;
}

static bool open_elements(const Import *import, int32_t index, Elements *elements, Error *error) {
    static const uint8_t zeros[64];
    const GltfAccessor *accessor = &import->gltf.accessors[index];
    size_t size = gltf_element_size(accessor);
    *elements = (Elements){.first = zeros};
    if (accessor->view >= 0 && accessor->count) {
        size_t stride = import->gltf.views[accessor->view].plain.stride;
        *elements =
            (Elements){import->views[accessor->view] + accessor->offset, stride ? stride : size};
    }
    if (!accessor->sparse.count)
        return true;
    uint8_t *copy = memory_new(accessor->count, size, error);
    for (size_t i = 0; copy && elements->stride && i < accessor->count; i++)
        memcpy(copy + i * size, elements->first + i * elements->stride, size);
    if (!copy || !substitute(import, accessor, copy, error)) {
        free(copy);
        return fail_within(error, "accessors[%d]", index);
    }
    *elements = (Elements){copy, size, copy};
    return true;
}

double gltf_scratch_bytes(const Import *import, int32_t index) {
    const GltfAccessor *accessor = index < 0 ? NULL : &import->gltf.accessors[index];
    return accessor && accessor->sparse.count
               ? (double)(accessor->count * gltf_element_size(accessor))
               : 0;
}

static bool check_shape(const GltfAccessor *accessor, int32_t index, size_t least_count,
                        size_t least_width, size_t width, Error *error) {
    size_t own = (size_t)accessor->rows * accessor->columns;
    if (own < least_width || own > 4 * width || (accessor->columns > 1) != (width == 16))
        return fail(error, "accessors[%d]: its type has %zu components, and %zu are needed", index,
                    own, width);
    return accessor->count >= least_count ||
           fail(error, "accessors[%d]: has %llu elements, and %zu are needed", index,
                (unsigned long long)accessor->count, least_count);
}

bool gltf_read_floats(const Import *import, int32_t index, Selection selection, size_t least_count,
                      size_t least_width, size_t width, float *out, Error *error) {
    const GltfAccessor *accessor = &import->gltf.accessors[index];
    Elements elements;
    if (!check_shape(accessor, index, least_count, least_width, width, error) ||
        !open_elements(import, index, &elements, error))
        return false;
    int32_t type = accessor->component_type;
    size_t own = (size_t)accessor->rows * accessor->columns, taken = own < width ? own : width;
    size_t size = gltf_component_size(type);
    if (type == GLTF_FLOAT && !selection.list && own == width && elements.stride == width * size) {
        memcpy(out, elements.first, selection.count * elements.stride);
    } else {
        for (size_t i = 0; i < selection.count; i++, out += width) {
            const uint8_t *at =
                elements.first + (selection.list ? selection.list[i] : i) * elements.stride;
            for (size_t c = 0; c < taken; c++) {
                if (type == GLTF_FLOAT)
                    memcpy(out + c, at + c * size, sizeof *out);
                else
                    out[c] = load_integer(at + c * size, type, accessor->normalized);
            }
        }
    }
    free(elements.copy);
    return true;
}

float *gltf_new_floats(const Import *import, int32_t index, size_t count, size_t width,
                       Error *error) {
    float *values = memory_new(count, width * sizeof *values, error);
    if (!values || !gltf_read_floats(import, index, (Selection){NULL, count}, count, width, width,
                                     values, error)) {
        free(values);
        return NULL;
    }
    zero_wild_values(values, count * width);
    return values;
}

uint32_t *gltf_new_indices(const Import *import, int32_t index, Error *error) {
    const GltfAccessor *accessor = &import->gltf.accessors[index];
    if (accessor->rows != 1 || accessor->component_type == GLTF_FLOAT) {
        error_set(error, false, "accessors[%d]: indices must be scalar integers", index);
        return NULL;
    }
    Elements elements;
    if (!open_elements(import, index, &elements, error))
        return NULL;
    uint32_t *indices = memory_new(accessor->count, sizeof *indices, error);
    size_t size = gltf_component_size(accessor->component_type);
    for (size_t i = 0; indices && i < accessor->count; i++)
        indices[i] = load_unsigned(elements.first + i * elements.stride, size);
    free(elements.copy);
    return indices;
}
