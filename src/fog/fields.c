#include "fog/fields.h"

#define FIELD(name, ...) \
    { #name, offsetof(OWNER, name), __VA_ARGS__ }
#define DOUBLES(name) FIELD(name, BRUME_FIELD_DOUBLES, sizeof(((OWNER *)0)->name) / sizeof(double))

// clang-format off
// NOLINTBEGIN(bugprone-sizeof-expression): a field may be one double
#define OWNER BrumeWisps
static const BrumeField wisp_fields[] = {
    DOUBLES(height), DOUBLES(size), DOUBLES(wind), FIELD(seed, BRUME_FIELD_UINT64), {0}};
static const BrumeStruct wisp_struct = {"BrumeWisps", sizeof(OWNER), NULL, wisp_fields};
#undef OWNER

#define OWNER BrumeLayer
static const BrumeField layer_fields[] = {
    FIELD(model, BRUME_FIELD_MODEL), DOUBLES(plane), DOUBLES(density), DOUBLES(sharpness),
    DOUBLES(falloff), DOUBLES(color), DOUBLES(extinction), DOUBLES(albedo), DOUBLES(anisotropy),
    DOUBLES(dimming), DOUBLES(start), DOUBLES(max_opacity), FIELD(table, BRUME_FIELD_TABLE),
    FIELD(wisps, BRUME_FIELD_STRUCT, 1, &wisp_struct), DOUBLES(droplets), DOUBLES(follow), {0}};
static const OWNER layer = BRUME_LAYER_INIT;
const BrumeStruct brume_layer_struct = {"BrumeLayer", sizeof layer, &layer, layer_fields};
#undef OWNER

#define OWNER BrumeVolume
static const BrumeField volume_fields[] = {
    FIELD(model, BRUME_FIELD_MODEL), FIELD(shape, BRUME_FIELD_SHAPE), FIELD(carve, BRUME_FIELD_FLAG),
    DOUBLES(center), DOUBLES(size), DOUBLES(rotation), DOUBLES(density), DOUBLES(sharpness),
    DOUBLES(color), DOUBLES(extinction), DOUBLES(albedo), DOUBLES(anisotropy), DOUBLES(dimming),
    FIELD(wisps, BRUME_FIELD_STRUCT, 1, &wisp_struct), DOUBLES(droplets), {0}};
static const OWNER volume = BRUME_VOLUME_INIT;
const BrumeStruct brume_volume_struct = {"BrumeVolume", sizeof volume, &volume, volume_fields};
#undef OWNER

#define OWNER BrumeLamp
static const BrumeField lamp_fields[] = {
    DOUBLES(position), DOUBLES(intensity), DOUBLES(direction), DOUBLES(inner_cone),
    DOUBLES(outer_cone), DOUBLES(range), DOUBLES(radius), {0}};
static const OWNER lamp = {sizeof lamp};
const BrumeStruct brume_lamp_struct = {"BrumeLamp", sizeof lamp, &lamp, lamp_fields};
#undef OWNER

#define OWNER BrumeScattering
static const BrumeField scattering_fields[] = {
    DOUBLES(ground), DOUBLES(ground_color), DOUBLES(sky_color), DOUBLES(sky_rotation),
    FIELD(sky_width, BRUME_FIELD_UINT32), FIELD(sky_height, BRUME_FIELD_UINT32),
    FIELD(sky, BRUME_FIELD_SKY), {0}};
static const OWNER scattering = {sizeof scattering};
const BrumeStruct brume_scattering_struct = {"BrumeScattering", sizeof scattering, &scattering,
                                             scattering_fields};
#undef OWNER

#define OWNER BrumeFrame
static const BrumeField frame_fields[] = {
    DOUBLES(eye), DOUBLES(ortho_direction), DOUBLES(time), DOUBLES(sky_distance),
    DOUBLES(sun_direction), DOUBLES(sun_irradiance), DOUBLES(negligible_irradiance),
    FIELD(shaft_samples, BRUME_FIELD_UINT32), FIELD(lamp_samples, BRUME_FIELD_UINT32),
    FIELD(quality, BRUME_FIELD_UINT32), FIELD(pinned_features, BRUME_FIELD_UINT32),
    FIELD(glow, BRUME_FIELD_FLAG), DOUBLES(sky_shade), DOUBLES(follow_smoothing),
    FIELD(layers, BRUME_FIELD_ARRAY, BRUME_MAX_LAYERS, &brume_layer_struct),
    FIELD(volumes, BRUME_FIELD_ARRAY, BRUME_MAX_VOLUMES, &brume_volume_struct),
    FIELD(lamps, BRUME_FIELD_ARRAY, BRUME_MAX_LAMPS, &brume_lamp_struct),
    FIELD(scattering, BRUME_FIELD_POINTER, 1, &brume_scattering_struct), {0}};
static const OWNER frame = {sizeof frame};
const BrumeStruct brume_frame_struct = {"BrumeFrame", sizeof frame, &frame, frame_fields};
// NOLINTEND(bugprone-sizeof-expression)
// clang-format on

_Static_assert(sizeof(BrumeModel) == 4 && sizeof(BrumeShape) == 4 && sizeof(BrumeQuality) == 4,
               "choices are read and written as uint32_t");

const char *brume_choice_name(BrumeFieldKind kind, uint32_t value) {
    static const char *const shapes[] = {"box", "ellipsoid", "cylinder"};
    if (kind == BRUME_FIELD_MODEL)
        return brume_model_name((BrumeModel)value);
    return value < BRUME_COUNT_OF(shapes) ? shapes[value] : NULL;
}
