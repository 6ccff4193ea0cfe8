// What the Python package calls through ctypes. brume/_library.py repeats these structs.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#ifdef _WIN32
#define EXPORTED __declspec(dllexport)
#else
#define EXPORTED __attribute__((visibility("default")))
#endif

// Tightly packed, top row first. `data` is NULL for one that was not given.
typedef struct Array {
    void *data;
    uint32_t width, height, channels;
} Array;

// A setting as text, and the argument that gave it.
typedef struct Assignment {
    const char *argument, *key, *value;
} Assignment;

typedef struct Reply {
    bool is_usage;
    char error[2048];
    char warnings[4096]; // each ends with a newline
} Reply;

typedef struct Call {
    Array image, depth, sky_mask, bad_mask; // all but the image in floats
    Array fogged, transmittance;            // for the results
    int32_t sample_type, depth_kind, holes; // a SampleType, a DepthKind and a Holes
    int32_t depth_sample_kind;              // a DepthSampleKind
    double depth_scale, depth_offset, depth_max;
    const double *intrinsics; // four, or NULL
    const char *preset;
    const Assignment *assignments;
    uint32_t assignment_count;
    bool is_linear, zero_is_value, has_no_sky, soft_edges, estimates_color;
} Call;

EXPORTED extern const int32_t brume_python_version[3];

// How many numbers a setting takes: 0 for text or a switch, and -1 if there is no such key.
EXPORTED int32_t brume_python_describe(const char *key, bool *is_integer, Reply *reply);

typedef struct Context Context;

// A process has one context at a time. `device` is as for --device, or NULL.
EXPORTED Context *brume_python_open(const char *device, uint32_t lane_count, Reply *reply);
// Afterwards the driver has no thread and no state left, so the process may fork.
EXPORTED void brume_python_close(Context *context);
// Calls with different lanes may overlap.
EXPORTED bool brume_python_apply(Context *context, uint32_t lane, const Call *call, Reply *reply);
