#version 450
// The occluders must leave no depth where the G-buffer will write no surface.
#include "render/software/slivers.glsl"

void main() {
    if (has_no_area())
        discard;
}
