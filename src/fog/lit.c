// A frame as shaders/brume/internal/data.glsl reads it.
#include "fog/diffuse/shapes.h"
#include "fog/pack.h"
#include "fog/table.h"

#include <brume/lit.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

_Static_assert(BRUME_LIT_MOST_TEXELS == BRUME_FRAME_TEXELS + BRUME_LAMP_TEXELS * BRUME_MAX_LAMPS +
                                            BRUME_VOLUME_TEXELS * BRUME_MAX_VOLUMES +
                                            BRUME_PHASE_TEXELS * BRUME_PHASE_SLOTS &&
                   BRUME_LIT_SOURCE_SIDE == BRUME_SOURCE_SIDE &&
                   BRUME_LIT_TABLE_CELLS == BRUME_TABLE_CELLS + 1,
               "the public header gives other sizes");
_Static_assert(BRUME_LIT_SOURCE_SIDE == BRUME_LEVELS, "the source's table is not a cube");

struct BrumePacker {
    BrumeSolver solver;
    BrumeRecords records;
    BrumeVec4 data[BRUME_LIT_MOST_TEXELS];
    char defines[320];
};

BrumeResult brume_packer_create(BrumePacker **packer, BrumeError *error) {
    if (!packer)
        return brume_refuse(error, "packer is NULL");
    *packer = brume_allocate(sizeof **packer, error);
    return *packer ? BRUME_OK : BRUME_ERROR_MEMORY;
}

void brume_packer_destroy(BrumePacker *packer) {
    free(packer);
}

static void write_defines(BrumePacker *packer, const BrumePacked *packed) {
    char *at = packer->defines, *end = at + sizeof packer->defines;
    int customs = 0;
    for (int i = 0; i < BRUME_MAX_LAYERS; i++) {
        at += snprintf(at, (size_t)(end - at), "#define BRUME_MODEL_%d %d\n", i,
                       (int)packed->models[i]);
        customs += packed->tables[i] != NULL;
    }
    (void)snprintf(at, (size_t)(end - at),
                   "#define BRUME_ORTHO %s\n#define BRUME_CUSTOM_LAYERS %d\n"
                   "#define BRUME_PACKED_FEATURES 0x%x\n#define BRUME_PACKED_EXTRAS 0x%x\n",
                   packed->is_orthographic ? "true" : "false", customs, (unsigned)packed->features,
                   (unsigned)packed->extras);
}

static size_t write_data(BrumePacker *packer, const BrumePacked *packed) {
    const BrumeFrameData *frame = &packed->data;
    const size_t lamps = BRUME_LAMP_TEXELS * (size_t)frame->lamp_count;
    const size_t volumes = BRUME_VOLUME_TEXELS * (size_t)frame->volume_count;
    BrumeVec4 *records = packer->data + BRUME_FRAME_TEXELS;
    memcpy(packer->data, frame, sizeof *frame);
    // Integers go as floats, since a texture of floats may flush their bits to zero.
    const BrumeVec4 counts = {(float)frame->lamp_count, (float)frame->volume_count,
                              (float)frame->lamp_pairs, (float)frame->shaft_samples};
    memcpy(records - 1, counts, sizeof counts);
    memcpy(records, packer->records.lamps, lamps * sizeof *records);
    memcpy(records + lamps, packer->records.volumes, volumes * sizeof *records);
    records += lamps + volumes;
    for (uint32_t i = 0; i < packed->phase_count; i++, records += BRUME_PHASE_TEXELS)
        memcpy(records, packer->records.phases[i].texels, BRUME_PHASE_TEXELS * sizeof *records);
    return (size_t)(records - packer->data);
}

BrumeResult brume_pack(BrumePacker *packer, const BrumeFrame *frame, BrumeLitFrame *lit,
                       BrumeError *error) {
    if (!packer)
        return brume_refuse(error, "packer is NULL");
    BrumeResult result = brume_check_struct(frame, "frame", error);
    if (result != BRUME_OK || (result = brume_check_struct(lit, "lit", error)) != BRUME_OK)
        return result;
    BrumePacked packed;
    BrumeProblem problem;
    result = brume_pack_frame(frame, 0, &packed, &packer->records, error);
    if (result != BRUME_OK || (result = brume_read_problem(frame, &packed, &packer->records,
                                                           &problem, error)) != BRUME_OK)
        return result;
    if (packed.voxel_count)
        return brume_refuse(error,
                            "volumes[%u].voxels is given, and only the Vulkan pass reads voxels",
                            (unsigned)packed.voxel_volumes[0]);
    packed.extras &= ~(uint32_t)(BRUME_EXTRA_HALOS | BRUME_EXTRA_MIRROR);
    packed.features &= ~(uint32_t)(BRUME_FEATURE_TILES | BRUME_FEATURE_GRID | BRUME_FEATURE_SHAFTS |
                                   BRUME_FEATURE_LAMP_SHADOWS | BRUME_FEATURE_SKY_SHADOWS);

    BrumeLitFrame own = {lit->struct_size, packed.features, packer->defines, *packer->data};
    brume_light_frame(&packer->solver, &problem, NULL, frame, &packed, packer->records.volumes);
    packed.data.brightest = 1e30f;
    if (packed.features & BRUME_FEATURE_MULTIPLE) {
        own.source = (const uint16_t *)packer->solver.tables.source;
        own.source_version = problem.hash;
    }
    for (size_t i = 0; i < BRUME_MAX_LAYERS; i++) {
        own.tables[i] = packed.tables[i] ? (const float *)packed.tables[i]->cells : NULL;
        own.table_versions[i] = packed.tables[i] ? packed.tables[i]->hash : 0;
    }
    write_defines(packer, &packed);
    own.texel_count = write_data(packer, &packed);
    *lit = own;
    return BRUME_OK;
}
