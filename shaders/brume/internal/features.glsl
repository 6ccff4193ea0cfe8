// What is compiled in. BRUME_FEATURES is a sum of these, which are BrumeFeature of brume/frame.h.
#define BRUME_SUN 0x2
#define BRUME_SHAFTS 0x4
#define BRUME_LAMPS 0x8
#define BRUME_LAMP_GLOW 0x10
#define BRUME_SPOTS 0x20
#define BRUME_DIMMING 0x40
#define BRUME_TINT 0x80
#define BRUME_START 0x100
#define BRUME_MAX_OPACITY 0x200
#define BRUME_MIXED 0x400
#define BRUME_SKY_DISTANCE 0x800
#define BRUME_VOLUME_SHADOWS 0x1000
#define BRUME_TILES 0x2000
#define BRUME_GRID 0x4000
#define BRUME_MULTIPLE 0x8000
#define BRUME_VOLUMES 0x10000
#define BRUME_CARVING 0x20000
#define BRUME_VOLUME_WISPS 0x40000
#define BRUME_RATIONAL_VOLUMES 0x80000
#define BRUME_SHADOW_MAP_2D 0x100000
#define BRUME_SUN_TINT 0x200000
#define BRUME_LAMP_SHADOWS 0x400000
#define BRUME_SKY_SHADOWS 0x800000
#define BRUME_FITTED 0x1000000
#define BRUME_VOLUME_BOUNCES 0x2000000
#define BRUME_WISPS 0x78000000

// BRUME_EXTRAS is a sum of these, which are BrumeExtra of src/fog/packed.h.
#define BRUME_DROPLETS 0x1
#define BRUME_LAMP_BOUNCES 0x2
#define BRUME_HALOS 0x4
#define BRUME_VOXELS 0x8
#define BRUME_LAND 0xF0
#define BRUME_SMOOTH 0xF00
#define BRUME_MIRROR 0x1000

#define BRUME_SHAPES (BRUME_WISPS | BRUME_VOLUMES)
#define BRUME_MARCHED (BRUME_MIXED | BRUME_SHAPES)
#define BRUME_SAMPLED (BRUME_MARCHED | BRUME_SHAFTS | BRUME_LAMP_GLOW | BRUME_SKY_SHADOWS)

// Whether any of these is on. It is one test, since some releases of glslang miscompile the
// negation of several.
#define BRUME_HAS(features) ((BRUME_FEATURES & (features)) != 0)
#define BRUME_HAS_EXTRA(extras) ((BRUME_EXTRAS & (extras)) != 0)
// Whether a layer's boundary is no plane: it has wisps, or follows the land, or both.
#define BRUME_IS_UNEVEN(layer) (BRUME_HAS(BRUME_WISPS) && BRUME_HAS(0x8000000 << (layer)))
#define BRUME_IS_WISPY(layer) (BRUME_IS_UNEVEN(layer) && (BRUME_EXTRAS & 0x100 << (layer)) == 0)
#define BRUME_FOLLOWS(layer) (BRUME_HAS_EXTRA(BRUME_LAND) && BRUME_HAS_EXTRA(0x10 << (layer)))
// Whether only the march can find a layer's optical depth.
#define BRUME_IS_SHIFTED(layer) BRUME_HAS(0x8000000 << (layer) | BRUME_CARVING)

// For BRUME_USES of fog.glsl, in a shader that has no media but the frame's.
#define BRUME_FRAME_USES(model)                                                             \
    (((1 << BRUME_MODEL_0 | 1 << BRUME_MODEL_1 | 1 << BRUME_MODEL_2 | 1 << BRUME_MODEL_3) & \
          1 << model |                                                                      \
      BRUME_FEATURES & (model == BRUME_EXPONENTIAL ? BRUME_VOLUMES                          \
                        : model == BRUME_RATIONAL  ? BRUME_RATIONAL_VOLUMES                 \
                                                   : 0)) != 0)
