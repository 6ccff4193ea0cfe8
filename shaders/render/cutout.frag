#version 450
// The shadow of an alpha-masked surface.
#include "render/material.glsl"

void main() {
    if (is_cut_out(base_color().a))
        discard;
}
