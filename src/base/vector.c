#include "base/vector.h"

#include <float.h>

Vec3 vec3_rotate(Vec3 v, Vec3 axis, double radians) {
    Vec3 along = vec3_scale(axis, vec3_dot(axis, v));
    Vec3 turned = vec3_step(along, vec3_sub(v, along), cos(radians));
    return vec3_step(turned, vec3_cross(axis, v), sin(radians));
}

Transform transform_identity(void) {
    return (Transform){.x = {1, 0, 0}, .y = {0, 1, 0}, .z = {0, 0, 1}};
}

Transform transform_multiply(const Transform *outer, const Transform *inner) {
    return (Transform){transform_vector(outer, inner->x), transform_vector(outer, inner->y),
                       transform_vector(outer, inner->z), transform_point(outer, inner->origin)};
}

static bool vec3_same(Vec3 a, Vec3 b) {
    return a.x == b.x && a.y == b.y && a.z == b.z;
}

bool transform_same(const Transform *a, const Transform *b) {
    return vec3_same(a->x, b->x) && vec3_same(a->y, b->y) && vec3_same(a->z, b->z) &&
           vec3_same(a->origin, b->origin);
}

double transform_determinant(const Transform *t) {
    return vec3_dot(t->x, vec3_cross(t->y, t->z));
}

Box box_empty(void) {
    return (Box){{DBL_MAX, DBL_MAX, DBL_MAX}, {-DBL_MAX, -DBL_MAX, -DBL_MAX}};
}

bool box_is_empty(Box box) {
    return box.low.x > box.high.x;
}

Box box_add_point(Box box, Vec3 point) {
    return box_union(box, (Box){point, point});
}

static double least(double a, double b) {
    return b < a ? b : a;
}

static double most(double a, double b) {
    return b > a ? b : a;
}

Box box_union(Box a, Box b) {
    return (Box){{least(a.low.x, b.low.x), least(a.low.y, b.low.y), least(a.low.z, b.low.z)},
                 {most(a.high.x, b.high.x), most(a.high.y, b.high.y), most(a.high.z, b.high.z)}};
}

static Vec3 magnitudes(Vec3 v) {
    return vec3(fabs(v.x), fabs(v.y), fabs(v.z));
}

Box box_transform(Box box, const Transform *t) {
    if (box_is_empty(box))
        return box;
    Transform spread = {magnitudes(t->x), magnitudes(t->y), magnitudes(t->z), {0, 0, 0}};
    Vec3 centre = transform_point(t, box_centre(box));
    Vec3 half = transform_vector(&spread, vec3_scale(vec3_sub(box.high, box.low), 0.5));
    return (Box){vec3_sub(centre, half), vec3_add(centre, half)};
}

Vec3 box_corner(Box box, int index) {
    return vec3(index & 1 ? box.high.x : box.low.x, index & 2 ? box.high.y : box.low.y,
                index & 4 ? box.high.z : box.low.z);
}

Vec3 box_centre(Box box) {
    return vec3_scale(vec3_add(box.low, box.high), 0.5);
}

double box_radius(Box box) {
    return box_is_empty(box) ? 0 : vec3_length(vec3_sub(box.high, box.low)) / 2;
}
