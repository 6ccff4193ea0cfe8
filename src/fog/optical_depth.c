// What the fog does to a segment, in double.
#include "fog/layer.h"
#include "fog/segment.h"

#include <brume/frame.h>

#include <math.h>

// Products of three such numbers still fit a double.
#define LARGEST 1e90

static double depth_below(const double unit_plane[4], const double point[3]) {
    return -(brume_dot(unit_plane, point) + unit_plane[3]);
}

double brume_depth(const BrumeLayer *layer, const double point[3]) {
    BrumeLayer own = brume_unit_layer(layer);
    return depth_below(own.plane, point);
}

double brume_density(const BrumeLayer *layer, double depth) {
    BrumeLayer own = brume_unit_layer(layer);
    BrumeMedium medium = brume_medium(&own, LARGEST);
    return brume_mean_density(&medium, depth, depth);
}

static void add_layer(const BrumeLayer *layer, const BrumeSegment *segment, double near, double far,
                      double optical_depth[3]) {
    double g = brume_layer_column(layer, segment, near, far, layer->start);
    for (int c = 0; c < 3 && g > 0; c++)
        optical_depth[c] += brume_capped(g * layer->extinction[c], layer->max_opacity);
}

void brume_frame_optical_depth(const BrumeFrame *frame, const double eye[3], const double point[3],
                               double optical_depth[3]) {
    BrumeSegment segment = {.time = frame->time,
                            .volumes = frame->volumes,
                            .volume_count = frame->volume_count,
                            .land = frame->land};
    brume_segment_between(&segment, eye, point);
    double sum[3] = {0};
    for (size_t i = 0; i < frame->layer_count; i++) {
        BrumeLayer layer = brume_unit_layer(&frame->layers[i]);
        add_layer(&layer, &segment, depth_below(layer.plane, eye), depth_below(layer.plane, point),
                  sum);
    }
    for (size_t i = 0; i < frame->volume_count; i++) {
        const BrumeBody body = brume_body(&frame->volumes[i]);
        double g = body.volume.carve ? 0 : brume_body_column(&body, &segment);
        for (int c = 0; c < 3 && g > 0; c++)
            sum[c] += g * body.volume.extinction[c];
    }
    for (int c = 0; c < 3; c++)
        optical_depth[c] = sum[c];
}

void brume_optical_depth(const BrumeLayer *layers, size_t layer_count, const double eye[3],
                         const double point[3], double optical_depth[3]) {
    const BrumeFrame frame = {sizeof frame, .layers = layers, .layer_count = layer_count};
    brume_frame_optical_depth(&frame, eye, point, optical_depth);
}

void brume_transmittance(const BrumeLayer *layers, size_t layer_count, const double eye[3],
                         const double point[3], double transmittance[3]) {
    brume_optical_depth(layers, layer_count, eye, point, transmittance);
    for (int c = 0; c < 3; c++)
        transmittance[c] = exp(-transmittance[c]);
}

// Of the clearest channel.
static double depth_along(const BrumeLayer *layers, size_t layer_count, const double eye[3],
                          const double unit[3], double distance) {
    double sum[3] = {0};
    for (size_t i = 0; i < layer_count; i++) {
        BrumeLayer layer = brume_unit_layer(&layers[i]);
        double near = depth_below(layer.plane, eye);
        layer.wisps.height = 0;
        add_layer(&layer, &(BrumeSegment){.length = distance}, near,
                  near - brume_dot(layer.plane, unit) * distance, sum);
    }
    return fmin(sum[0], fmin(sum[1], sum[2]));
}

double brume_vanishing_distance(const BrumeLayer *layers, size_t layer_count, const double eye[3],
                                const double direction[3], double threshold) {
    if (threshold >= 1)
        return 0;
    double unit[3], low = 1e-60, high = 1e60;
    if (!(threshold > 0 && brume_normalize(direction, unit) > 0))
        return HUGE_VAL;
    double wanted = -log(threshold);
    if (!(depth_along(layers, layer_count, eye, unit, high) >= wanted))
        return HUGE_VAL;
    // Optical depth never falls along a ray. Halving the logarithm's range suits any scale.
    for (int step = 0; step < 62; step++) {
        double middle = sqrt(low * high);
        if (depth_along(layers, layer_count, eye, unit, middle) >= wanted)
            high = middle;
        else
            low = middle;
    }
    return high;
}
