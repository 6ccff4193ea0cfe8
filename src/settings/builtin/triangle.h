// Where a ray meets a triangle, by Moller and Trumbore's test.
#pragma once

#include "base/vector.h"

// In lengths of `direction`, from either side. 0 is a miss.
static inline double triangle_distance(const Vec3 corners[3], Vec3 origin, Vec3 direction) {
    Vec3 first = vec3_sub(corners[1], corners[0]), second = vec3_sub(corners[2], corners[0]);
    Vec3 from_corner = vec3_sub(origin, corners[0]);
    Vec3 p = vec3_cross(direction, second), q = vec3_cross(from_corner, first);
    double determinant = vec3_dot(first, p);
    if (determinant == 0)
        return 0;
    double u = vec3_dot(from_corner, p) / determinant, v = vec3_dot(direction, q) / determinant;
    return u >= 0 && v >= 0 && u + v <= 1 ? vec3_dot(second, q) / determinant : 0;
}
