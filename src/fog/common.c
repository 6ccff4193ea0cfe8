#include "fog/common.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

uint32_t brume_version(void) {
    return BRUME_VERSION;
}

void brume_report(BrumeError *error, const char *format, ...) {
    if (!error)
        return;
    va_list arguments;
    va_start(arguments, format);
    error->vulkan_result = 0;
    (void)vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
}

void brume_report_within(BrumeError *error, const char *array, size_t index) {
    if (!error)
        return;
    BrumeError inner = *error;
    brume_report(error, "%s[%zu].%s", array, index, inner.message);
}

void *brume_allocate(size_t size, BrumeError *error) {
    void *memory = calloc(1, size);
    if (!memory)
        brume_report(error, "out of memory for %zu bytes", size);
    return memory;
}

BrumeResult brume_check_size(const uint32_t *given, size_t size, const char *name,
                             BrumeError *error) {
    if (!given)
        return brume_refuse(error, "%s is NULL", name);
    if (*given != size)
        return brume_refuse(error,
                            "the struct_size of %s is %u, not %zu: set it to the struct's sizeof, "
                            "and build with the headers of this library",
                            name, (unsigned)*given, size);
    return BRUME_OK;
}

bool brume_within(const double *values, size_t count, double low, double high) {
    for (size_t i = 0; i < count; i++)
        if (!(values[i] >= low && values[i] <= high))
            return false;
    return true;
}

float brume_clamped(double value, double low, double high) {
    return (float)fmin(fmax(value, low), high);
}

void brume_copy_clamped(float to[3], const double from[3], double low, double high) {
    for (int c = 0; c < 3; c++)
        to[c] = brume_clamped(from[c], low, high);
}

double brume_dot(const double a[3], const double b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

double brume_normalize(const double vector[3], double unit[3]) {
    double length = hypot(hypot(vector[0], vector[1]), vector[2]);
    for (int i = 0; i < 3; i++)
        unit[i] = length > 0 ? vector[i] / length : 0;
    return length;
}

uint64_t brume_hash(uint64_t hash, uint64_t bits) {
    hash = (hash ^ bits) * 0x9e3779b97f4a7c15u;
    return hash ^ hash >> 29;
}

uint64_t brume_hash_doubles(uint64_t hash, const double *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        uint64_t bits;
        memcpy(&bits, &values[i], sizeof bits);
        hash = brume_hash(hash, bits);
    }
    return hash;
}
