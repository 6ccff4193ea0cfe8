// A shot's fog as a file for another engine: a shader, C for the library, or JSON.
#pragma once

#include "export/target.h"
#include "shot/shot.h"

typedef struct ExportFormat {
    const char *name, *extension, *title, *summary;
} ExportFormat;

extern const ExportFormat export_formats[EXPORT_TARGET_COUNT];

// Writes the settings in use, and warns of each thing that the file cannot carry.
bool export_write(Shot *shot, ExportTarget target, const char *path, Error *error);
// The same, for a shader that asks its host for the sun's shadow.
bool export_write_with_shafts(Shot *shot, ExportTarget target, const char *path, Error *error);
