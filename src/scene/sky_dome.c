#include "scene/sky_dome.h"

#include "scene/primitive.h"

// These are shares of the whole scene's radius. A part of a sky is large, and keeps a gap from all
// that it holds, unlike the walls of a room with baked light. Two sides speak less for a sky, so
// they need a wider gap.
#define LEAST_RADIUS 0.3
#define GAP 0.01
#define TWO_SIDED_GAP 0.15
// The search takes the square of their number, and no sky is made of more.
#define MOST_PARTS 32

static const Primitive *primitive_of(const Scene *scene, const Instance *instance) {
    return &scene->primitives[instance->primitive];
}

static const Material *material_of(const Scene *scene, const Instance *instance) {
    return &scene->materials[primitive_of(scene, instance)->material];
}

static double radius_of(const Scene *scene, const Instance *instance) {
    return box_radius(box_transform(primitive_of(scene, instance)->bounds, &instance->to_world));
}

static bool glows(const Material *material) {
    return vec3_max(vec3_from_floats(material->unlit ? material->base_color : material->emissive)) >
           0;
}

// Whether all of `held` lies `gap` or more before each triangle. `facings` grows to hold the
// normals.
static bool faces(const Scene *scene, const Instance *instance, Box held, double gap,
                  Box *facings) {
    const Primitive *primitive = primitive_of(scene, instance);
    const double handedness = transform_determinant(&instance->to_world) < 0 ? -1 : 1;
    const Vec3 centre = box_centre(held), half = vec3_sub(held.high, centre);
    for (size_t at = 0; at < primitive->index_count; at += 3) {
        Vec3 p[3];
        for (size_t k = 0; k < 3; k++)
            p[k] = transform_point(
                &instance->to_world,
                vec3_from_floats(primitive->positions + (size_t)3 * primitive->indices[at + k]));
        const Vec3 u = vec3_sub(p[1], p[0]), v = vec3_sub(p[2], p[0]), across = vec3_cross(u, v);
        // Those at a sphere's pole are slivers, which face nowhere.
        if (vec3_length(across) <= 1e-4 * (vec3_dot(u, u) + vec3_dot(v, v)))
            continue;
        Vec3 normal = vec3_scale(vec3_unit(across), handedness);
        if (material_of(scene, instance)->double_sided &&
            vec3_dot(normal, vec3_sub(centre, p[0])) < 0)
            normal = vec3_scale(normal, -1);
        const double reach = vec3_dot(vec3(fabs(normal.x), fabs(normal.y), fabs(normal.z)), half);
        if (vec3_dot(normal, vec3_sub(centre, p[0])) - reach < gap)
            return false;
        *facings = box_add_point(*facings, normal);
    }
    return true;
}

// Gives back to the scene a part that cannot be sky, and returns false once there is none. If all
// are sky so far, the smallest is what the others hold.
static bool rule_one_out(Scene *scene, double radius, Box *facings) {
    const Box held = instances_bounds(scene);
    Instance *out = NULL;
    *facings = box_empty();
    for (Instance *at = scene->instances; at < scene->instances + scene->instance_count; at++) {
        if (!at->is_sky)
            continue;
        const double gap = radius * (material_of(scene, at)->double_sided ? TWO_SIDED_GAP : GAP);
        if ((!out || radius_of(scene, at) < radius_of(scene, out)) &&
            (box_is_empty(held) || !faces(scene, at, held, gap, facings)))
            out = at;
    }
    if (out)
        out->is_sky = false;
    return out != NULL;
}

void scene_find_sky_dome(Scene *scene) {
    const double radius = box_radius(scene->bounds);
    size_t parts = 0;
    for (size_t i = 0; i < scene->instance_count; i++) {
        Instance *instance = &scene->instances[i];
        instance->is_sky = primitive_of(scene, instance)->topology == TOPOLOGY_TRIANGLES &&
                           glows(material_of(scene, instance)) &&
                           radius_of(scene, instance) >= LEAST_RADIUS * radius;
        parts += instance->is_sky;
    }
    Box facings = box_empty();
    for (bool goes_on = parts > 0 && parts <= MOST_PARTS; goes_on;)
        goes_on = rule_one_out(scene, radius, &facings);
    // A roof or a backdrop does not stand all round.
    const bool surrounds =
        fmax(facings.low.x, facings.low.z) < -0.5 && fmin(facings.high.x, facings.high.z) > 0.5;
    for (size_t i = 0; i < scene->instance_count; i++)
        scene->instances[i].is_sky &= surrounds && !box_is_empty(facings);
    scene->bounds = instances_bounds(scene);
}
