// A layer's fields: checking them.
#include "fog/layer.h"

#include "fog/wisps.h"

#include <float.h>
#include <math.h>

BrumeLayer brume_unit_layer(const BrumeLayer *given) {
    BrumeLayer layer = *given;
    double length = brume_normalize(layer.plane, layer.plane);
    layer.plane[3] = length > 0 ? layer.plane[3] / length : NAN;
    return layer;
}

BrumeResult brume_layer_check(const BrumeLayer *layer, BrumeError *error) {
    BrumeResult result = brume_check_struct(layer, "the layer", error);
    if (result != BRUME_OK)
        return result;
    BrumeLayer own = brume_unit_layer(layer);
    if (!brume_model_name(own.model))
        return brume_refuse(error, "model is %d, which is no BrumeModel", (int)own.model);
    if (own.model == BRUME_MODEL_OFF)
        return BRUME_OK;
    if (!brume_within(own.plane, 4, -DBL_MAX, DBL_MAX))
        return brume_refuse(error, "plane must be finite, with a normal that is not zero");

    const struct {
        const char *name;
        const double *values;
        size_t count;
        double most;
    } fields[] = {
        {"density", &own.density, 1, DBL_MAX},      {"sharpness", &own.sharpness, 1, DBL_MAX},
        {"falloff", &own.falloff, 1, DBL_MAX},      {"color", own.color, 3, DBL_MAX},
        {"extinction", own.extinction, 3, DBL_MAX}, {"albedo", own.albedo, 3, DBL_MAX},
        {"dimming", &own.dimming, 1, DBL_MAX},      {"start", &own.start, 1, DBL_MAX},
        {"max_opacity", &own.max_opacity, 1, 1},    {"follow", &own.follow, 1, 1},
    };
    for (size_t i = 0; i < BRUME_COUNT_OF(fields); i++)
        if (!brume_within(fields[i].values, fields[i].count, 0, fields[i].most))
            return brume_refuse(error, "%s must be %s", fields[i].name,
                                fields[i].most == 1 ? "from 0 to 1" : "finite and not negative");
    if (!(fabs(own.anisotropy) < 1))
        return brume_refuse(error, "anisotropy must be above -1 and below 1");
    if (own.droplets != 0 &&
        !brume_within(&own.droplets, 1, BRUME_SMALLEST_DROPLETS, BRUME_LARGEST_DROPLETS))
        return brume_refuse(error, "droplets must be 0, or from %d to %d micrometres",
                            BRUME_SMALLEST_DROPLETS, BRUME_LARGEST_DROPLETS);
    if (brume_model_info(own.model)->traits & BRUME_TRAIT_TABLE && !own.table)
        return brume_refuse(error, "table is NULL, and the custom model needs one");
    return brume_wisps_check(&own.wisps, error);
}
