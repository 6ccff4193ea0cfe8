#include "render/projection.h"

static bool same_point(Vec3 a, Vec3 b) {
    return a.x == b.x && a.y == b.y && a.z == b.z;
}

bool camera_same(Camera a, Camera b) {
    return same_point(a.eye, b.eye) && same_point(a.target, b.target) && same_point(a.up, b.up) &&
           a.fov == b.fov && a.ortho_height == b.ortho_height;
}

CameraAxes camera_axes(const Camera *camera) {
    Vec3 forward = vec3_unit(vec3_sub(camera->target, camera->eye));
    Vec3 right = vec3_cross(forward, vec3_unit(camera->up));
    if (vec3_length(right) < 1e-9)
        right = vec3_cross(forward, fabs(forward.z) < 0.9 ? vec3(0, 0, -1) : vec3(0, 1, 0));
    right = vec3_unit(right);
    return (CameraAxes){right, vec3_cross(right, forward), forward};
}

double camera_pixel_size(const Camera *camera, VkExtent2D size) {
    double height =
        camera->ortho_height > 0 ? camera->ortho_height : 2 * tan(camera->fov * PI / 360);
    return height / size.height;
}

void camera_ray(const Camera *camera, VkExtent2D size, double x, double y, Vec3 *origin,
                Vec3 *direction) {
    CameraAxes axes = camera_axes(camera);
    double pixel = camera_pixel_size(camera, size);
    Vec3 across = vec3_step(vec3_scale(axes.right, (x - size.width / 2.0) * pixel), axes.up,
                            (size.height / 2.0 - y) * pixel);
    bool parallel = camera->ortho_height > 0;
    *origin = parallel ? vec3_add(camera->eye, across) : camera->eye;
    *direction = parallel ? axes.forward : vec3_unit(vec3_add(axes.forward, across));
}

void row_range(Row row, Box box, double *least, double *most) {
    Vec3 n = row.normal, size = vec3_sub(box.high, box.low);
    double middle = row_at(row, box_centre(box));
    double reach = (fabs(n.x) * size.x + fabs(n.y) * size.y + fabs(n.z) * size.z) / 2;
    *least = middle - reach;
    *most = middle + reach;
}

static Row row_step(Row a, Row b, double factor) {
    return (Row){vec3_step(a.normal, b.normal, factor), a.offset + b.offset * factor};
}

Box box_from_eye(Box box, Vec3 eye) {
    return (Box){vec3_sub(box.low, eye), vec3_sub(box.high, eye)};
}

double box_distance(Box box) {
    return vec3_length(vec3(clamp(0, box.low.x, box.high.x), clamp(0, box.low.y, box.high.y),
                            clamp(0, box.low.z, box.high.z)));
}

Projection camera_projection(const Camera *camera, VkExtent2D size, const double jitter[2],
                             Box bounds) {
    CameraAxes axes = camera_axes(camera);
    double nearest = 0, farthest = 1, radius = box_radius(bounds);
    if (radius > 0)
        row_range((Row){axes.forward, 0}, box_from_eye(bounds, camera->eye), &nearest, &farthest);
    else
        radius = 1;

    Projection p;
    if (camera->ortho_height > 0) {
        double start = fmax(0, nearest - 0.01 * radius), end = fmax(farthest, 0) + 0.01 * radius;
        p.z = (Row){vec3_scale(axes.forward, -1 / (end - start)), end / (end - start)};
        p.w = (Row){.offset = 1};
    } else {
        // Reversed float depth loses nothing to a close near plane.
        p.z = (Row){.offset = fmax(fmin(1e-4 * radius, 0.05), nearest / 2)};
        p.w = (Row){axes.forward, 0};
    }
    double pixel = camera_pixel_size(camera, size);
    p.x = row_step((Row){vec3_scale(axes.right, 2 / (pixel * size.width)), 0}, p.w,
                   -2 * jitter[0] / size.width);
    p.y = row_step((Row){vec3_scale(axes.up, -2 / (pixel * size.height)), 0}, p.w,
                   -2 * jitter[1] / size.height);
    return p;
}

Box box_project(const Projection *p, Box box) {
    Box seen;
    row_range(p->x, box, &seen.low.x, &seen.high.x);
    row_range(p->y, box, &seen.low.y, &seen.high.y);
    row_range(p->z, box, &seen.low.z, &seen.high.z);
    return seen;
}

static Row near_plane(const Projection *p) {
    return row_step(p->w, p->z, -1);
}

bool box_is_ahead(const Projection *p, Box box) {
    double least, most;
    row_range(near_plane(p), box, &least, &most);
    return least > 0;
}

bool projection_sees(const Projection *p, Box box) {
    const Row sides[] = {row_step(p->w, p->x, 1), row_step(p->w, p->x, -1), row_step(p->w, p->y, 1),
                         row_step(p->w, p->y, -1), near_plane(p)};
    for (size_t i = 0; i < sizeof sides / sizeof sides[0]; i++) {
        double least, most;
        row_range(sides[i], box, &least, &most);
        if (most < 0)
            return false;
    }
    return true;
}

// Sobol's first two dimensions, shifted so that the first sample is next to the centre.
void sample_jitter(uint32_t index, uint32_t count, double jitter[2]) {
    uint32_t bits[2] = {1u << 31, 1u << 31};
    for (uint32_t x = 1u << 31, y = 1u << 31; index; index >>= 1, x >>= 1, y ^= y >> 1) {
        bits[0] ^= index & 1 ? x : 0;
        bits[1] ^= index & 1 ? y : 0;
    }
    double half_stratum = count > 1 ? 0.5 / exp2(ceil(log2(count))) : 0;
    for (int i = 0; i < 2; i++)
        jitter[i] = ldexp(bits[i], -32) + half_stratum - 0.5;
}
