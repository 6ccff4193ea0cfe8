// llvmpipe finds what a triangle covers from snapped vertices, and interpolates between the
// unsnapped ones. If those lie on a line, the triangle can still cover a pixel, where every input
// is NaN and the depth passes for the nearest. A GPU is spared the discard, and keeps its early
// depth test.
#include "render/layouts.h"

layout(constant_id = ID_IS_SOFTWARE) const bool IS_SOFTWARE = false;

bool has_no_area() {
    // By the exponent's bits, since a compiler may assume that no float is NaN.
    return IS_SOFTWARE && (floatBitsToUint(gl_FragCoord.w) & 0x7f800000u) == 0x7f800000u;
}
