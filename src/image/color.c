// Every kind of tag becomes a profile, and Little CMS converts through that.
#include "image/color.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#if BRUME_HAVE_LCMS
#include <lcms2.h>
#endif

#define SRGB_CHROMATICITIES 0.3127, 0.329, 0.64, 0.33, 0.3, 0.6, 0.15, 0.06

struct Color {
    ColorTags tags;
    Bytes made_profile;
    void *to_light, *from_light; // transforms
    Shaper *shaper; // if the image has 8 bits, and its profile only curves and a matrix
};

static bool is_profile_of(Bytes profile, const char *space) {
    return profile.size >= 20 && memcmp(profile.data + 16, space, 4) == 0;
}

Color *color_create(ColorTags tags, int channels, Error *error) {
    Bytes given = tags.profile;
    Color *color = memory_new(1, sizeof *color, error);
    if (!color)
        return NULL;
    color->tags = tags;
    color->tags.profile = (Bytes){0};
    if (given.size == 0 || is_profile_of(given, "CMYK") ||
        (channels != 1 && is_profile_of(given, "GRAY")))
        return color;
    uint8_t *copy = memory_new(given.size, 1, error);
    if (!copy) {
        free(color);
        return NULL;
    }
    color->tags.profile = (Bytes){memcpy(copy, given.data, given.size), given.size};
    return color;
}

ColorTags color_tags(const Color *color) {
    return color ? color->tags : (ColorTags){0};
}

Bytes color_profile(const Color *color) {
    return color && color->made_profile.data ? color->made_profile : color_tags(color).profile;
}

bool color_is_foreign(const Color *color) {
    return color && color->to_light;
}

bool color_is_writable(const Color *color) {
    return !color_is_foreign(color) || color->from_light;
}

const Shaper *color_shaper(const Color *color) {
    return color->shaper;
}

// A curve of ICC's fourth kind: (a x + b)^g from x = d on, and c x below that.
typedef struct Space {
    double chromaticities[8];
    double curve[5]; // g, a, b, c, d
} Space;

static const Space SRGB = {{SRGB_CHROMATICITIES},
                           {2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045}};
static const Space LIGHT = {{SRGB_CHROMATICITIES}, {1, 1}};

static bool space_of_code_points(const uint8_t codes[4], Space *space, Error *error) {
    static const double primaries[][8] = {
        [1] = {SRGB_CHROMATICITIES},
        [9] = {0.3127, 0.329, 0.708, 0.292, 0.17, 0.797, 0.131, 0.046}, // BT.2020
        [12] = {0.3127, 0.329, 0.68, 0.32, 0.265, 0.69, 0.15, 0.06}};   // Display P3
    // Video's curves, as BT.1886 shows them.
    static const double powers[] = {
        [1] = 2.4, [4] = 2.2, [5] = 2.8, [6] = 2.4, [8] = 1, [14] = 2.4, [15] = 2.4};
    enum { SRGB_CURVE = 13 };
    if (codes[0] >= COUNT_OF(primaries) || primaries[codes[0]][0] == 0 ||
        codes[1] >= COUNT_OF(powers) || (powers[codes[1]] == 0 && codes[1] != SRGB_CURVE) ||
        !codes[3])
        return fail(error,
                    "its cICP chunk gives primaries %d, curve %d and range %d, which brume cannot "
                    "read; save HDR as EXR",
                    codes[0], codes[1], codes[3]);
    *space = codes[1] == SRGB_CURVE ? SRGB : (Space){.curve = {powers[codes[1]], 1}};
    memcpy(space->chromaticities, primaries[codes[0]], sizeof *primaries);
    return true;
}

// `space` starts as what holds without tags.
static bool space_of_tags(const ColorTags *tags, Space *space, Error *error) {
    if (tags->code_points[0])
        return space_of_code_points(tags->code_points, space, error);
    if (tags->is_srgb)
        return true;
    double off = 0;
    for (size_t i = 0; tags->chromaticities[1] != 0 && i < COUNT_OF(SRGB.chromaticities); i++)
        off += fabs(tags->chromaticities[i] - SRGB.chromaticities[i]);
    bool has_own_primaries = !(off < 2e-3);
    // Writers that know no better tag mark sRGB with a gamma of 1/2.2.
    if (tags->gamma > 0 && (has_own_primaries || fabs(tags->gamma * 2.2 - 1) > 0.01))
        *space = (Space){{SRGB_CHROMATICITIES}, {1 / tags->gamma, 1}};
    if (has_own_primaries)
        memcpy(space->chromaticities, tags->chromaticities, sizeof tags->chromaticities);
    return true;
}

static bool is_space(const Space *space, const Space *other) {
    bool same = space->curve[0] == other->curve[0] && space->curve[1] == other->curve[1];
    for (size_t i = 0; i < COUNT_OF(space->chromaticities); i++)
        same &= space->chromaticities[i] == other->chromaticities[i];
    return same;
}

#if BRUME_HAVE_LCMS

static cmsHPROFILE profile_with(const double xy[8], cmsToneCurve *curve) {
    const cmsCIExyYTRIPLE primaries = {{xy[2], xy[3], 1}, {xy[4], xy[5], 1}, {xy[6], xy[7], 1}};
    return curve ? cmsCreateRGBProfile(&(cmsCIExyY){xy[0], xy[1], 1}, &primaries,
                                       (cmsToneCurve *[]){curve, curve, curve})
                 : NULL;
}

static cmsHPROFILE profile_of_space(const Space *space) {
    // Only a plain power of 1 passes what is below 0.
    cmsToneCurve *curve =
        cmsBuildParametricToneCurve(NULL, space->curve[4] > 0 ? 4 : 1, space->curve);
    cmsHPROFILE profile = profile_with(space->chromaticities, curve);
    cmsFreeToneCurve(curve);
    return profile;
}

static void close_profile(cmsHPROFILE profile) {
    if (profile)
        cmsCloseProfile(profile);
}

static cmsToneCurve *curve_of_grey(cmsHPROFILE grey) {
    enum { STEPS = 1024 };
    cmsHPROFILE xyz = cmsCreateXYZProfile();
    cmsHTRANSFORM how = xyz ? cmsCreateTransform(grey, TYPE_GRAY_FLT, xyz, TYPE_XYZ_FLT,
                                                 INTENT_RELATIVE_COLORIMETRIC, 0)
                            : NULL;
    close_profile(xyz);
    if (!how)
        return NULL;
    cmsUInt16Number table[STEPS];
    for (int i = 0; i < STEPS; i++) {
        float code = (float)i / (STEPS - 1), light[3];
        cmsDoTransform(how, &code, light, 1);
        table[i] = (cmsUInt16Number)lrintf(65535 * fminf(fmaxf(light[1], 0), 1));
    }
    cmsDeleteTransform(how);
    return cmsBuildTabulatedToneCurve16(NULL, STEPS, table);
}

// Fog has a colour, so a grey profile lends its curve to one with three channels.
static cmsHPROFILE open_profile(Bytes bytes) {
    cmsHPROFILE profile = cmsOpenProfileFromMem(bytes.data, (cmsUInt32Number)bytes.size);
    if (!profile || !is_profile_of(bytes, "GRAY"))
        return profile;
    cmsToneCurve *curve = curve_of_grey(profile);
    cmsCloseProfile(profile);
    profile = profile_with(SRGB.chromaticities, curve);
    cmsFreeToneCurve(curve);
    return profile;
}

static cmsHTRANSFORM transform(cmsHPROFILE from, cmsHPROFILE to) {
    return from && to ? cmsCreateTransform(from, TYPE_RGB_FLT, to, TYPE_RGB_FLT,
                                           INTENT_RELATIVE_COLORIMETRIC, cmsFLAGS_NOCACHE)
                      : NULL;
}

static void drop_transforms(Color *color) {
    if (color->to_light)
        cmsDeleteTransform(color->to_light);
    if (color->from_light)
        cmsDeleteTransform(color->from_light);
    color->to_light = color->from_light = NULL;
}

// As lines of one pixel, which lets any stride pass.
static void convert(cmsHTRANSFORM how, float *pixels, size_t count, size_t stride) {
    cmsUInt32Number step = (cmsUInt32Number)(stride * sizeof *pixels);
    cmsDoTransformLineStride(how, pixels, pixels, 1, (cmsUInt32Number)count, step, step, 0, 0);
}

static void convert_with(void *how, float pixel[3]) {
    convert(how, pixel, 1, 3);
}

static bool save_profile(cmsHPROFILE profile, Bytes *bytes, Error *error) {
    enum { DATE_AT = 24 };
    cmsUInt32Number size = 0;
    if (!cmsSaveProfileToMem(profile, NULL, &size))
        return fail(error, "its colours fit no profile");
    if (!(bytes->data = memory_new(size, 1, error)))
        return false;
    cmsSaveProfileToMem(profile, bytes->data, &size);
    bytes->size = size;
    // A fixed date, so that a run gives the same bytes each time.
    memcpy(bytes->data + DATE_AT, (const uint8_t[12]){2000 >> 8, 2000 & 255, 0, 1, 0, 1}, 12);
    return true;
}

// Most profiles are sRGB's, in one of many spellings, and need no converting.
static bool acts_as_srgb(cmsHTRANSFORM to_light) {
    enum { STEPS = 6 };
    cmsToneCurve *curve = cmsBuildParametricToneCurve(NULL, 4, SRGB.curve);
    bool is_same = curve != NULL;
    for (int i = 0; is_same && i < STEPS * STEPS * STEPS; i++) {
        const int steps[3] = {i % STEPS, i / STEPS % STEPS, i / STEPS / STEPS};
        float codes[3], light[3];
        for (int c = 0; c < 3; c++)
            light[c] = codes[c] = (float)steps[c] / (STEPS - 1);
        convert(to_light, light, 1, 3);
        for (int c = 0; c < 3; c++)
            is_same &= fabsf(light[c] - cmsEvalToneCurveFloat(curve, codes[c])) < 2e-3f;
    }
    cmsFreeToneCurve(curve);
    return is_same;
}

// `space` is NULL where the file's profile holds.
static bool make_transforms(Color *color, const Space *space, int bits, bool *is_linear,
                            Error *error) {
    cmsHPROFILE own = space ? profile_of_space(space) : open_profile(color->tags.profile);
    cmsHPROFILE light = profile_of_space(&LIGHT);
    color->to_light = transform(own, light);
    color->from_light = transform(light, own);
    float grey[3] = {0.5f, 0.5f, 0.5f};
    if (color->to_light)
        convert(color->to_light, grey, 1, 3);
    bool ok = (color->to_light && isfinite(grey[1])) ||
              fail(error, "its colour %s damaged", space ? "tags are" : "profile is");
    if (ok && bits < 32 && (space || is_profile_of(color->tags.profile, "GRAY")))
        ok = save_profile(own, &color->made_profile, error);
    bool is_shaper = ok && color->from_light && cmsIsMatrixShaper(own) &&
                     !cmsIsCLUT(own, INTENT_RELATIVE_COLORIMETRIC, LCMS_USED_AS_INPUT);
    close_profile(own);
    close_profile(light);
    *is_linear = bits < 32 && fabsf(grey[1] - 0.5f) < 0.01f;
    if (ok && (space ? is_space(space, &LIGHT) : acts_as_srgb(color->to_light)))
        drop_transforms(color);
    else if (is_shaper && bits == 8)
        ok = (color->shaper =
                  shaper_create(convert_with, color->to_light, color->from_light, error));
    return ok;
}

static bool convert_inks(uint8_t *pixels, size_t count, Bytes profile, Error *error) {
    cmsHPROFILE inks = open_profile(profile), srgb = cmsCreate_sRGBProfile();
    cmsHTRANSFORM how = inks && srgb ? cmsCreateTransform(inks, TYPE_CMYK_8_REV, srgb, TYPE_RGBA_8,
                                                          INTENT_RELATIVE_COLORIMETRIC,
                                                          cmsFLAGS_BLACKPOINTCOMPENSATION)
                                     : NULL;
    close_profile(inks);
    close_profile(srgb);
    if (!how)
        return fail(error, "its colour profile is damaged");
    cmsDoTransform(how, pixels, pixels, (cmsUInt32Number)count);
    cmsDeleteTransform(how);
    return true;
}

#else

static void drop_transforms(Color *color) {
    (void)color;
}

static void convert(void *how, float *pixels, size_t count, size_t stride) {
    (void)how, (void)pixels, (void)count, (void)stride;
}

static bool fail_without_library(Error *error) {
    return fail(error,
                "this build cannot read colour profiles: install liblcms2-dev and build again");
}

static bool make_transforms(Color *color, const Space *space, int bits, bool *is_linear,
                            Error *error) {
    (void)color, (void)bits;
    *is_linear = space && is_space(space, &LIGHT);
    return *is_linear || fail_without_library(error);
}

static bool convert_inks(uint8_t *pixels, size_t count, Bytes profile, Error *error) {
    (void)pixels, (void)count, (void)profile;
    return fail_without_library(error);
}

#endif

void color_destroy(Color *color) {
    if (!color)
        return;
    drop_transforms(color);
    free(color->shaper);
    free(color->tags.profile.data);
    free(color->made_profile.data);
    free(color);
}

bool color_interpret(Color *color, int bits, bool *is_linear, Error *error) {
    const ColorTags tags = color_tags(color);
    if (tags.profile.data && !tags.code_points[0])
        return make_transforms(color, NULL, bits, is_linear, error);
    const Space *usual = bits == 32 ? &LIGHT : &SRGB;
    Space space = *usual;
    return space_of_tags(&tags, &space, error) &&
           (is_space(&space, usual) || make_transforms(color, &space, bits, is_linear, error));
}

void color_to_light(const Color *color, float *pixels, size_t count, size_t stride) {
    convert(color->to_light, pixels, count, stride);
}

void color_from_light(const Color *color, float *pixels, size_t count, size_t stride) {
    convert(color->from_light, pixels, count, stride);
}

bool color_from_inks(uint8_t *pixels, size_t count, Bytes profile, Error *error) {
    bool has_profile = is_profile_of(profile, "CMYK");
    if (has_profile && !convert_inks(pixels, count, profile, error))
        return false;
    for (; count--; pixels += 4) {
        for (int c = 0; !has_profile && c < 3; c++)
            pixels[c] = (uint8_t)((pixels[c] * pixels[3] + 127) / 255);
        pixels[3] = 255;
    }
    return true;
}
