// Any bytes as a preset's JSON. What is accepted must pack, into numbers.
#include "fuzz.h"

#include <brume/lit.h>
#include <brume/preset.h>

#include <math.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    BrumePreset *preset;
    BrumePacker *packer;
    BrumeError error = {0};
    if (brume_preset_read((const char *)data, size, &preset, &error) != BRUME_OK) {
        if (!error.message[0])
            abort();
        return 0;
    }
    BrumeFrame frame = {sizeof frame};
    BrumeLitFrame lit = {sizeof lit};
    static const float heights[] = {0, 1, 2, 4};
    const BrumeLandDesc hill = {sizeof hill, 2, 2, heights, .u_step = {9}, .v_step = {0, 0, 9}};
    BrumeLand *land;
    if (brume_preset_frame(preset, &frame, NULL) != BRUME_OK ||
        brume_land_create(&hill, &land, NULL) != BRUME_OK)
        abort();
    frame.land = land;
    if (brume_packer_create(&packer, NULL) != BRUME_OK ||
        brume_pack(packer, &frame, &lit, NULL) != BRUME_OK)
        abort();
    for (size_t i = 0; i < 4 * lit.texel_count; i++)
        if (isnan(lit.data[i]))
            abort();
    brume_packer_destroy(packer);
    brume_land_destroy(land);
    brume_preset_destroy(preset);
    return 0;
}
