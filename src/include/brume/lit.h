/* brume: a frame packed for the lit fog of lit.glsl, on any graphics API. This header needs no
 * Vulkan.
 *
 * brume/fog.h states the rules for errors and for struct_size. Calls on one packer must not
 * overlap. */
#ifndef BRUME_LIT_H
#define BRUME_LIT_H

#include <brume/frame.h>

#ifdef __cplusplus
extern "C" {
#endif

#define BRUME_LIT_MOST_TEXELS 10557 /* of `data`, with every lamp, volume and droplet */
#define BRUME_LIT_SOURCE_SIDE 48    /* of the table of every bounce, each way */
#define BRUME_LIT_TABLE_CELLS 16001 /* of each layer with a custom density */

/* What the shader reads. The packer owns it all, until its next brume_pack. */
typedef struct BrumeLitFrame {
    uint32_t struct_size;
    uint32_t features; /* the sum of BrumeFeature that is on */
    /* Lines of #define to put before the include. They change only with the models and the
     * features, so compile again when they differ. */
    const char *defines;
    /* For BRUME_DATA: texels of four floats. */
    const float *data;
    size_t texel_count;
    /* For BRUME_SOURCE: a cube of RGBA half floats, with x the fastest. NULL unless the features
     * have BRUME_FEATURE_MULTIPLE. */
    const uint16_t *source;
    /* For BRUME_TABLE: layer i's texels start at i * BRUME_LIT_TABLE_CELLS. NULL for a layer with
     * no custom density; otherwise its BrumeTable owns them. */
    const float *tables[BRUME_MAX_LAYERS];
    /* Each is the same until what it stands for changes, so upload only then. 0 with NULL. */
    uint64_t source_version, table_versions[BRUME_MAX_LAYERS];
} BrumeLitFrame;

typedef struct BrumePacker BrumePacker;

/* Takes all the memory that a packer will need, about 2 MB. */
BRUME_API BrumeResult brume_packer_create(BrumePacker **packer, BrumeError *error);
/* NULL is allowed. */
BRUME_API void brume_packer_destroy(BrumePacker *packer);

/* Set lit's struct_size first. The shader's positions are world positions less the frame's eye.
 * The frame's slot, shadows, maps and mirror are not read, since the shader asks you for shadows
 * and for the land, and takes any ray. A volume with voxels is refused. After a failure the earlier
 * BrumeLitFrame stands. */
BRUME_API BrumeResult brume_pack(BrumePacker *packer, const BrumeFrame *frame, BrumeLitFrame *lit,
                                 BrumeError *error);

/* lit.glsl as one text, for a compiler that has no #include. */
BRUME_API const char *brume_lit_glsl(void);

#ifdef __cplusplus
}
#endif

#endif
