// What an export is for. The engines come first.
#pragma once

typedef enum ExportTarget {
    EXPORT_GODOT4,
    EXPORT_GODOT,
    EXPORT_UNITY,
    EXPORT_UNREAL,
    EXPORT_C,
    EXPORT_JSON,
    EXPORT_GLSL,
    EXPORT_HLSL,
    EXPORT_WGSL,
    EXPORT_TARGET_COUNT
} ExportTarget;
