#include "commands/check/reference.h"

#include "base/memory.h"

#include <string.h>

#define SKY 1e12

static Vec3 from_doubles(const double v[3]) {
    return vec3(v[0], v[1], v[2]);
}

static double depth_of(const BrumeLayer *layer, Vec3 point) {
    return brume_depth(layer, (const double[]){point.x, point.y, point.z});
}

// Five-point Gauss-Legendre.
static double panel_mean(const BrumeLayer *layer, double low, double high) {
    static const double nodes[] = {-0.906179845938664, -0.538469310105683, 0, 0.538469310105683,
                                   0.906179845938664};
    static const double weights[] = {0.236926885056189, 0.478628670499366, 0.568888888888889,
                                     0.478628670499366, 0.236926885056189};
    double mean = 0;
    for (size_t i = 0; i < COUNT_OF(nodes); i++)
        mean += weights[i] / 2 * brume_density(layer, low + (high - low) * (1 + nodes[i]) / 2);
    return mean;
}

// Panels shrink toward the plane, where a density changes fastest.
double reference_optical_depth(const BrumeLayer *layer, Vec3 from, Vec3 to) {
    double a = depth_of(layer, from), b = depth_of(layer, to);
    double low = fmin(a, b), high = fmax(a, b), length = vec3_length(vec3_sub(to, from));
    if (low == high)
        return length * brume_density(layer, low);
    double finest = 1e-7 * fmin(fmax(-low, high), 1), column = 0, x = low;
    while (x < high) {
        double step = fmax(0.25 * fabs(x), finest);
        if (layer->model == BRUME_MODEL_HEIGHT && x < 0)
            step = fmin(step, fmax(layer->falloff, (-x - 40 * layer->falloff) / 2));
        double next = fmin(x + step, x < 0 ? fmin(high, 0) : high);
        column += (next - x) * panel_mean(layer, x, next);
        x = next;
    }
    return length * column / (high - low);
}

static double phase(double anisotropy, double cosine) {
    double squared = anisotropy * anisotropy, base = 1 + squared - 2 * anisotropy * cosine;
    return (1 - squared) / (4 * PI * base * sqrt(base));
}

double reference_lamp_falloff(const BrumeLamp *lamp, Vec3 point) {
    Vec3 offset = vec3_sub(point, from_doubles(lamp->position));
    double r = vec3_length(offset), share = 1;
    if (lamp->outer_cone > 0) {
        double cosine = vec3_dot(vec3_unit(from_doubles(lamp->direction)), offset) / r;
        double outer = cos(lamp->outer_cone), width = fmax(cos(lamp->inner_cone) - outer, 1e-6);
        share = pow(clamp((cosine - outer) / width, 0, 1), 2);
    }
    if (lamp->range > 0)
        share *= fmax(1 - pow(r / lamp->range, 4), 0);
    return share / (r * r);
}

typedef struct March {
    const BrumeFrame *frame;
    const float *shadows;
    Vec3 origin, direction, sun;
    double span;
    // Without start, max_opacity and wisps, which do not change the path from a light.
    BrumeLayer plain[BRUME_MAX_LAYERS];
    // Distances at which the light changes abruptly.
    double corners[2 + 2 * BRUME_MAX_LAYERS + BRUME_MAX_LAMPS];
    size_t corner_count;
} March;

static void depth_between(const BrumeLayer *layers, size_t count, Vec3 from, Vec3 to,
                          double depth[3]) {
    brume_optical_depth(layers, count, (const double[]){from.x, from.y, from.z},
                        (const double[]){to.x, to.y, to.z}, depth);
}

static bool is_shadowed(const March *march, Vec3 point) {
    const BrumeShadowMap *map = march->frame->shadow_map;
    Vec3 p = vec3_sub(point, from_doubles(march->frame->eye));
    for (uint32_t c = 0; map && c < map->cascade_count; c++) {
        const float *m = map->to_shadow[c];
        double at[3];
        for (int i = 0; i < 3; i++)
            at[i] = m[i] * p.x + m[4 + i] * p.y + m[8 + i] * p.z + m[12 + i];
        if (at[0] < 0 || at[0] >= 1 || at[1] < 0 || at[1] >= 1)
            continue;
        size_t row = (size_t)c * FIXTURE_SHADOW_SIDE + (size_t)(at[1] * FIXTURE_SHADOW_SIDE);
        double nearest =
            march->shadows[row * FIXTURE_SHADOW_SIDE + (size_t)(at[0] * FIXTURE_SHADOW_SIDE)];
        return map->reversed ? clamp(at[2], 0, 1) < nearest : clamp(at[2], 0, 1) > nearest;
    }
    return false;
}

// Dims a light by one layer or one volume, less what is carved from it.
static void shade_by(const March *march, const BrumeLayer *layer, const BrumeVolume *volume,
                     double dimming, Vec3 point, Vec3 source, double light[3]) {
    BrumeVolume volumes[BRUME_MAX_VOLUMES];
    BrumeFrame alone = {sizeof alone,
                        .layers = layer,
                        .layer_count = layer != NULL,
                        .volumes = volumes,
                        .time = march->frame->time,
                        .land = march->frame->land};
    for (size_t i = 0; i < march->frame->volume_count; i++)
        if (march->frame->volumes[i].carve || &march->frame->volumes[i] == volume)
            volumes[alone.volume_count++] = march->frame->volumes[i];
    double depth[3] = {0};
    if (dimming > 0 && light[0] + light[1] + light[2] > 0)
        brume_frame_optical_depth(&alone, (const double[]){point.x, point.y, point.z},
                                  (const double[]){source.x, source.y, source.z}, depth);
    for (int c = 0; c < 3; c++)
        light[c] *= exp(-dimming * depth[c]);
}

static void sunlight_at(const March *march, Vec3 point, double light[3]) {
    const BrumeFrame *frame = march->frame;
    bool is_lit = !is_shadowed(march, point);
    for (size_t i = 0; i < frame->layer_count; i++)
        if (march->plain[i].dimming > 0 &&
            vec3_dot(from_doubles(march->plain[i].plane), march->sun) <= 0)
            is_lit = false;
    for (int c = 0; c < 3; c++)
        light[c] = is_lit ? frame->sun_irradiance[c] : 0;
    for (size_t i = 0; i < frame->layer_count; i++)
        shade_by(march, &march->plain[i], NULL, march->plain[i].dimming, point,
                 vec3_step(point, march->sun, 1e20), light);
    for (size_t i = 0; i < frame->volume_count; i++)
        shade_by(march, NULL, &frame->volumes[i], frame->volumes[i].dimming, point,
                 vec3_step(point, march->sun, 1e3), light);
}

// Adds a light's share to the radiance of each layer, and then of each volume.
static void scatter(const March *march, Vec3 toward, const double light[3], double radiance[][3]) {
    for (size_t i = 0; i < march->frame->layer_count; i++) {
        const BrumeLayer *layer = &march->plain[i];
        double share = phase(layer->anisotropy, vec3_dot(toward, march->direction));
        for (int c = 0; c < 3; c++)
            radiance[i][c] += layer->albedo[c] * share * light[c];
    }
    for (size_t i = 0; i < march->frame->volume_count; i++) {
        const BrumeVolume *volume = &march->frame->volumes[i];
        double share = phase(volume->anisotropy, vec3_dot(toward, march->direction));
        for (int c = 0; c < 3; c++)
            radiance[BRUME_MAX_LAYERS + i][c] += volume->albedo[c] * share * light[c];
    }
}

static void lamplight_at(const March *march, const BrumeLamp *lamp, Vec3 point, double light[3]) {
    double falloff = reference_lamp_falloff(lamp, point);
    for (int c = 0; c < 3; c++)
        light[c] = lamp->intensity[c] * falloff;
    for (size_t i = 0; i < march->frame->layer_count; i++)
        shade_by(march, &march->plain[i], NULL, 1, point, from_doubles(lamp->position), light);
    for (size_t i = 0; i < march->frame->volume_count; i++)
        shade_by(march, NULL, &march->frame->volumes[i], 1, point, from_doubles(lamp->position),
                 light);
}

static void radiance_at(const March *march, Vec3 point, double radiance[][3]) {
    const BrumeFrame *frame = march->frame;
    double light[3];
    sunlight_at(march, point, light);
    scatter(march, march->sun, light, radiance);
    for (size_t i = 0; i < frame->lamp_count; i++) {
        const BrumeLamp *lamp = &frame->lamps[i];
        lamplight_at(march, lamp, point, light);
        scatter(march, vec3_unit(vec3_sub(from_doubles(lamp->position), point)), light, radiance);
    }
}

// Adds the light of a step about distance t. Returns the clearest channel's transmittance there.
static double add_step(const March *march, double t, double step, double inscatter[3]) {
    const BrumeFrame *frame = march->frame;
    Vec3 point = vec3_step(march->origin, march->direction, t);
    double kept[BRUME_MAX_LAYERS][3] = {0}, all[3] = {1, 1, 1}, radiance[BRUME_MAX_LAYERS][3] = {0};
    for (size_t i = 0; i < frame->layer_count; i++) {
        depth_between(&frame->layers[i], 1, march->origin, point, kept[i]);
        for (int c = 0; c < 3; c++)
            all[c] *= kept[i][c] = fmax(exp(-kept[i][c]), 1e-70);
    }
    radiance_at(march, point, radiance);
    for (size_t i = 0; i < frame->layer_count; i++) {
        const BrumeLayer *layer = &frame->layers[i];
        double density = t > layer->start ? brume_density(layer, depth_of(layer, point)) : 0;
        for (int c = 0; c < 3; c++) {
            // The share of its max_opacity that the layer has left.
            double left =
                layer->max_opacity < 1 ? 1 - (1 - kept[i][c]) / layer->max_opacity : kept[i][c];
            inscatter[c] += step * density * layer->extinction[c] * (left < 1e-12 ? 0 : left) *
                            all[c] / kept[i][c] * (layer->color[c] + radiance[i][c]);
        }
    }
    return fmax(all[0], fmax(all[1], all[2]));
}

static void find_corners(March *march) {
    const BrumeFrame *frame = march->frame;
    double *corner = march->corners;
    *corner++ = 0;
    *corner++ = march->span;
    for (size_t i = 0; i < frame->layer_count; i++) {
        const BrumeLayer *layer = &frame->layers[i];
        double slope = -vec3_dot(vec3_unit(from_doubles(layer->plane)), march->direction);
        *corner++ = layer->start;
        *corner++ = slope != 0 ? -depth_of(layer, march->origin) / slope : 0;
        march->plain[i] = *layer;
        march->plain[i].start = 0;
        march->plain[i].max_opacity = 1;
        march->plain[i].wisps.height = 0;
    }
    for (size_t i = 0; i < frame->lamp_count; i++)
        *corner++ = vec3_dot(vec3_sub(from_doubles(frame->lamps[i].position), march->origin),
                             march->direction);
    march->corner_count = (size_t)(corner - march->corners);
}

// Steps shrink toward each corner, and never cross one.
static double step_end(const March *march, double t, bool has_edges) {
    double step = has_edges ? 0.1 + 0.005 * t : HUGE_VAL, next = march->span;
    for (size_t i = 0; i < march->corner_count; i++) {
        step = fmin(step, 0.002 + 0.2 * fabs(march->corners[i] - t));
        if (march->corners[i] > t)
            next = fmin(next, march->corners[i]);
    }
    return fmin(t + step + 1e-9 * t, next);
}

// From the optical depth of a very short segment.
static double density_of(const March *march, BrumeFrame alone, Vec3 point) {
    Vec3 ahead = vec3_step(point, march->direction, 1e-6);
    double depths[3];
    alone.time = march->frame->time;
    alone.land = march->frame->land;
    brume_frame_optical_depth(&alone, (const double[]){point.x, point.y, point.z},
                              (const double[]){ahead.x, ahead.y, ahead.z}, depths);
    return depths[0] / 1e-6;
}

static bool is_uneven(const BrumeLayer *layer) {
    return layer->wisps.height > 0 || layer->follow > 0;
}

static double layer_density(const March *march, const BrumeLayer *layer, Vec3 point) {
    if (!is_uneven(layer))
        return brume_density(layer, depth_of(layer, point));
    BrumeLayer plain = *layer;
    plain.start = 0;
    plain.max_opacity = plain.extinction[0] = 1;
    return density_of(march, (BrumeFrame){sizeof(BrumeFrame), .layers = &plain, .layer_count = 1},
                      point);
}

static double volume_density(const March *march, const BrumeVolume *volume, Vec3 point) {
    if (volume->voxels) {
        const BrumeFrame alone = {sizeof alone, .volumes = volume, .volume_count = 1};
        return density_of(march, alone, point) / volume->extinction[0];
    }
    const double at[3] = {point.x, point.y, point.z};
    const BrumeWisps *wisps = &volume->wisps;
    BrumeLayer like = BRUME_LAYER_INIT;
    like.model = volume->model;
    like.density = volume->density;
    like.sharpness = volume->sharpness;
    double depth = brume_volume_depth(volume, at);
    if (depth > -wisps->height && wisps->height > 0)
        depth += wisps->height * brume_wisp_noise(wisps, at, march->frame->time);
    return brume_density(&like, depth);
}

// A step's optical depth, and that times the light of what has it.
typedef struct Step {
    double depth[3], light[3];
} Step;

// Returns the share of all fog that carving leaves.
static double step_through_volumes(const March *march, Vec3 point, double length,
                                   double radiance[][3], Step *step) {
    double left = 1;
    for (size_t i = 0; i < march->frame->volume_count; i++) {
        const BrumeVolume *volume = &march->frame->volumes[i];
        if (volume->carve)
            left *= fmax(1 - volume_density(march, volume, point) / volume->density, 0);
    }
    for (size_t i = 0; i < march->frame->volume_count; i++) {
        const BrumeVolume *volume = &march->frame->volumes[i];
        double g = volume->carve ? 0 : left * length * volume_density(march, volume, point);
        for (int c = 0; c < 3; c++) {
            step->depth[c] += g * volume->extinction[c];
            step->light[c] += g * volume->extinction[c] * (volume->color[c] + radiance[i][c]);
        }
    }
    return left;
}

static double capped(double g, double max_opacity) {
    return max_opacity < 1 ? -log(1 - max_opacity * (1 - exp(-g / max_opacity))) : g;
}

// `columns` holds each layer's so far. `length` is the step's, about distance t.
static Step step_through_shapes(const March *march, double t, double length, double *columns) {
    Vec3 point = vec3_step(march->origin, march->direction, t);
    Step step = {{0}};
    double radiance[BRUME_MAX_LAYERS + BRUME_MAX_VOLUMES][3];
    memset(radiance, 0, (BRUME_MAX_LAYERS + march->frame->volume_count) * sizeof *radiance);
    radiance_at(march, point, radiance);
    double left = step_through_volumes(march, point, length, radiance + BRUME_MAX_LAYERS, &step);
    for (size_t i = 0; i < march->frame->layer_count; i++) {
        const BrumeLayer *layer = &march->frame->layers[i];
        double gain = t > layer->start ? length * left * layer_density(march, layer, point) : 0;
        for (int c = 0; c < 3; c++) {
            double seen = capped((columns[i] + gain) * layer->extinction[c], layer->max_opacity) -
                          capped(columns[i] * layer->extinction[c], layer->max_opacity);
            step.depth[c] += seen;
            step.light[c] += seen * (layer->color[c] + radiance[i][c]);
        }
        columns[i] += gain;
    }
    return step;
}

// Wisps and volumes have edges anywhere, so the optical depth too is a sum of short steps.
static Reference march_through_shapes(const March *march) {
    Reference result = {{1, 1, 1}};
    double columns[BRUME_MAX_LAYERS] = {0}, *kept = result.transmittance;
    for (double t = 0, end; t < march->span && fmax(fmax(kept[0], kept[1]), kept[2]) > 1e-5;
         t = end) {
        end = fmin(step_end(march, t, true), t + 0.03 + 0.002 * t);
        Step step = step_through_shapes(march, (t + end) / 2, end - t, columns);
        for (int c = 0; c < 3; c++) {
            double hidden = -kept[c] * expm1(-step.depth[c]);
            result.inscatter[c] += hidden > 0 ? hidden * step.light[c] / step.depth[c] : 0;
            kept[c] -= hidden;
        }
    }
    return result;
}

static void aim(March *march, const float position[4]) {
    const BrumeFrame *frame = march->frame;
    Vec3 p = vec3_from_floats(position), ortho = vec3_unit(from_doubles(frame->ortho_direction));
    march->origin = from_doubles(frame->eye);
    march->direction = vec3_length(ortho) > 0 ? ortho : vec3_unit(p);
    march->span = vec3_dot(p, march->direction);
    if (vec3_length(ortho) > 0)
        march->origin = vec3_add(march->origin, vec3_step(p, ortho, -march->span));
    if (position[3] == 0)
        march->span = frame->sky_distance > 0 ? frame->sky_distance : SKY;
    march->sun = vec3_unit(from_doubles(frame->sun_direction));
}

Reference reference_bounced(const BrumeSolver *solver, const BrumeFrame *frame,
                            const float position[4]) {
    March march = {frame};
    aim(&march, position);
    double origin[3], direction[3];
    vec3_to_doubles(march.origin, origin);
    vec3_to_doubles(march.direction, direction);
    Reference result;
    brume_ray_light(solver, origin, direction, march.span, result.transmittance, result.inscatter);
    return result;
}

Reference reference_pixel(const BrumeFrame *frame, const float position[4], const float *shadows) {
    March march = {frame, shadows};
    aim(&march, position);
    find_corners(&march);
    if (frame->volume_count > 0 || is_uneven(&frame->layers[0]))
        return march_through_shapes(&march);
    // Up to here, shadows, cones or a sheet may lie between the corners.
    double detailed = frame->shadow_map || frame->lamp_count > 0 ? 1e3 : 0;
    for (size_t i = 0; i < frame->layer_count; i++)
        if (frame->layers[i].model == BRUME_MODEL_CUSTOM)
            detailed = 1e5;

    Reference result = {0};
    double t = 0, kept = 1;
    while (t < march.span && kept > 1e-9) {
        // Two Gauss points.
        double end = step_end(&march, t, t < detailed), half = (end - t) / 2;
        add_step(&march, t + half * (1 - 1 / sqrt(3)), half, result.inscatter);
        kept = add_step(&march, t + half * (1 + 1 / sqrt(3)), half, result.inscatter);
        t = end;
    }
    depth_between(frame->layers, frame->layer_count, march.origin,
                  vec3_step(march.origin, march.direction, march.span), result.transmittance);
    for (int c = 0; c < 3; c++)
        result.transmittance[c] = exp(-result.transmittance[c]);
    return result;
}
