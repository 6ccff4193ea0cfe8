// What src/library.ts calls. Each fog has an instance of the module to itself, so the state is
// static, and goes with the instance.
#include "known_light.h"

#include <brume/lit.h>
#include <brume/preset.h>

#include <stdbool.h>

#define EXPORT(name) __attribute__((export_name(#name)))

// The shader's inputs, as 32-bit words that JavaScript can read with no knowledge of padding.
typedef struct Packed {
    const char *defines;
    const float *data;
    size_t texel_count;
    const uint16_t *source;
    uint32_t source_version;
    const float *tables[BRUME_MAX_LAYERS];
    uint32_t table_versions[BRUME_MAX_LAYERS];
    const KnownLight *known_light;
} Packed;

EXPORT(error) const char *glue_error(void);
EXPORT(glsl) const char *glue_glsl(void);
EXPORT(sourceSide) int glue_source_side(void);
EXPORT(tableCells) int glue_table_cells(void);
EXPORT(read) bool glue_read(const char *json, size_t size, bool has_lists);
EXPORT(setLand)
bool glue_set_land(uint32_t width, uint32_t height, const float *heights, const double axes[4][3]);
EXPORT(pack)
const Packed *glue_pack(double time, double eye_x, double eye_y, double eye_z, double ortho_x,
                        double ortho_y, double ortho_z);

// The sky and the custom densities are too long to read in each frame, so they are kept from the
// last text that had them. A later text has stand-ins of one sample.
static BrumePreset *with_lists, *without_lists;
static BrumePacker *packer;
static BrumeLand *land;
static BrumeError error;

const char *glue_error(void) {
    return error.message;
}

const char *glue_glsl(void) {
    return brume_lit_glsl();
}

int glue_source_side(void) {
    return BRUME_LIT_SOURCE_SIDE;
}

int glue_table_cells(void) {
    return BRUME_LIT_TABLE_CELLS;
}

bool glue_read(const char *json, size_t size, bool has_lists) {
    BrumePreset *preset, **place = has_lists ? &with_lists : &without_lists;
    if (brume_preset_read(json, size, &preset, &error) != BRUME_OK)
        return false;
    brume_preset_destroy(*place);
    *place = preset;
    return true;
}

// `axes` are the origin, the two steps and up.
bool glue_set_land(uint32_t width, uint32_t height, const float *heights, const double axes[4][3]) {
    BrumeLandDesc desc = {sizeof desc, width, height, heights};
    for (int i = 0; i < 3; i++) {
        desc.origin[i] = axes[0][i];
        desc.u_step[i] = axes[1][i];
        desc.v_step[i] = axes[2][i];
        desc.up[i] = axes[3][i];
    }
    BrumeLand *made;
    if (brume_land_create(&desc, &made, &error) != BRUME_OK)
        return false;
    brume_land_destroy(land);
    land = made;
    return true;
}

static bool read_frame(BrumeFrame *frame) {
    static BrumeLayer layers[BRUME_MAX_LAYERS];
    static BrumeScattering scattering;
    BrumeFrame lists = {.struct_size = sizeof lists};
    if (brume_preset_frame(with_lists, &lists, &error) != BRUME_OK ||
        brume_preset_frame(without_lists, frame, &error) != BRUME_OK)
        return false;
    // brume_pack refuses more layers than these.
    for (size_t i = 0; i < frame->layer_count && i < BRUME_MAX_LAYERS; i++) {
        layers[i] = frame->layers[i];
        layers[i].table = i < lists.layer_count ? lists.layers[i].table : NULL;
    }
    frame->layers = layers;
    if (frame->scattering && lists.scattering) {
        scattering = *frame->scattering;
        scattering.sky = lists.scattering->sky;
        scattering.sky_width = lists.scattering->sky_width;
        scattering.sky_height = lists.scattering->sky_height;
        frame->scattering = &scattering;
    }
    return true;
}

const Packed *glue_pack(double time, double eye_x, double eye_y, double eye_z, double ortho_x,
                        double ortho_y, double ortho_z) {
    BrumeFrame frame = {.struct_size = sizeof frame};
    if (!read_frame(&frame) || (!packer && brume_packer_create(&packer, &error) != BRUME_OK))
        return NULL;
    const double eye[3] = {eye_x, eye_y, eye_z}, ortho[3] = {ortho_x, ortho_y, ortho_z};
    for (int i = 0; i < 3; i++) {
        frame.eye[i] = eye[i];
        frame.ortho_direction[i] = ortho[i];
    }
    frame.time = time;
    frame.land = land;

    BrumeLitFrame lit = {.struct_size = sizeof lit};
    static KnownLight known_light;
    if (brume_pack(packer, &frame, &lit, &error) != BRUME_OK ||
        !find_known_light(&frame, &known_light, &error))
        return NULL;
    static Packed packed;
    packed =
        (Packed){lit.defines, lit.data, lit.texel_count, lit.source, (uint32_t)lit.source_version};
    for (int i = 0; i < BRUME_MAX_LAYERS; i++) {
        packed.tables[i] = lit.tables[i];
        packed.table_versions[i] = (uint32_t)lit.table_versions[i];
    }
    packed.known_light = &known_light;
    return &packed;
}
