// Errors, memory and callers' structs, for the whole library.
#pragma once

#include <brume/fog.h>

#include <stdbool.h>

#if defined(__MINGW32__) && !defined(__clang__)
#define BRUME_PRINTF(at) __attribute__((format(gnu_printf, at, (at) + 1)))
#elif defined(__GNUC__)
#define BRUME_PRINTF(at) __attribute__((format(printf, at, (at) + 1)))
#else
#define BRUME_PRINTF(at)
#endif

#define BRUME_COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

// `error` may be NULL.
void brume_report(BrumeError *error, const char *format, ...) BRUME_PRINTF(2);
// Puts "<array>[<index>]." before the message.
void brume_report_within(BrumeError *error, const char *array, size_t index);

// A macro, so that the analyser sees which result it is.
#define brume_refuse(error, ...) (brume_report(error, __VA_ARGS__), BRUME_ERROR_ARGUMENT)

// The library's only source of host memory. Zeroed; release it with free().
void *brume_allocate(size_t size, BrumeError *error);

// Whether a caller's struct is there, and has our size.
#define brume_check_struct(given, name, error) \
    brume_check_size((const uint32_t *)(given), sizeof *(given), name, error)
BrumeResult brume_check_size(const uint32_t *given, size_t size, const char *name,
                             BrumeError *error);

// Whether each value lies in [low, high], which no NaN does.
bool brume_within(const double *values, size_t count, double low, double high);
// Numbers that the shaders can square without overflow.
#define BRUME_LARGEST 1e18
#define BRUME_BRIGHTEST 1e12 // of any light
#define BRUME_FAR 1e15       // as in fog.glsl

float brume_clamped(double value, double low, double high);
void brume_copy_clamped(float to[3], const double from[3], double low, double high);

double brume_dot(const double a[3], const double b[3]);
// Returns the length, and leaves a zero vector as it is.
double brume_normalize(const double vector[3], double unit[3]);

// Each mixes something more into a hash.
uint64_t brume_hash(uint64_t hash, uint64_t bits);
uint64_t brume_hash_doubles(uint64_t hash, const double *values, size_t count);
