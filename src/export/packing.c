#include "export/packing.h"

#include "render/fog_library.h"

#include <math.h>
#include <string.h>

bool packing_create(Packing *packing, Error *error) {
    BrumeError cause;
    return fog_check(brume_packer_create(&packing->packer, &cause), &cause, error);
}

void packing_destroy(Packing *packing) {
    brume_packer_destroy(packing->packer);
}

bool packing_run(Packing *packing, const BrumeFrame *frame, Error *error) {
    BrumeError cause;
    packing->lit.struct_size = sizeof packing->lit;
    if (!fog_check(brume_pack(packing->packer, frame, &packing->lit, &cause), &cause, error))
        return false;
    memcpy(&packing->data, packing->lit.data, sizeof packing->data);
    // The packer has turned these into floats.
    int *const counts[] = {&packing->data.lamp_count, &packing->data.volume_count,
                           &packing->data.lamp_pairs, &packing->data.shaft_samples};
    for (int i = 0; i < 4; i++)
        *counts[i] = (int)packing->lit.data[(size_t)(counts[i] - (int *)&packing->data)];
    return true;
}

static bool scatters(const double albedo[3]) {
    return albedo[0] + albedo[1] + albedo[2] > 0;
}

bool frame_scatters(const BrumeFrame *frame) {
    bool is_lit = false;
    for (size_t i = 0; i < frame->layer_count; i++)
        is_lit |= frame->layers[i].model != BRUME_MODEL_OFF && scatters(frame->layers[i].albedo);
    for (size_t i = 0; i < frame->volume_count; i++)
        is_lit |= !frame->volumes[i].carve && scatters(frame->volumes[i].albedo);
    return is_lit;
}

Vec3 frame_up(const BrumeFrame *frame) {
    for (size_t i = 0; i < frame->layer_count; i++) {
        const double *plane = frame->layers[i].plane;
        if (frame->layers[i].model != BRUME_MODEL_OFF)
            return vec3_unit(vec3(plane[0], plane[1], plane[2]));
    }
    return vec3(0, 1, 0);
}

Vec3 frame_sun_at(const BrumeFrame *frame, double cosine) {
    const double *sun = frame->sun_direction;
    Vec3 up = frame_up(frame), aside = vec3_cross(up, vec3(sun[0], sun[1], sun[2]));
    if (vec3_length(aside) < 1e-9)
        aside = vec3_cross(up, fabs(up.x) < 0.5 ? vec3(1, 0, 0) : vec3(0, 1, 0));
    return vec3_step(vec3_scale(up, cosine), vec3_cross(vec3_unit(aside), up),
                     sqrt(fmax(1 - cosine * cosine, 0)));
}
