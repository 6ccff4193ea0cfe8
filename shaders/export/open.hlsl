// Made by the build from lit.glsl, which says how to use it.
#ifndef BRUME_LIT_HLSL
#define BRUME_LIT_HLSL
#define BRUME_FOG_GLSL

$numbers
#if !defined(BRUME_PACKED_FEATURES) || !defined(BRUME_DATA)
#error lit.hlsl needs the defines of brume_pack, and BRUME_DATA
#endif
#if !defined(BRUME_SOURCE) && (BRUME_PACKED_FEATURES & BRUME_MULTIPLE) != 0
#error a frame with every bounce needs BRUME_SOURCE
#elif !defined(BRUME_SOURCE)
#define BRUME_SOURCE(place) float3(0.0, 0.0, 0.0)
#endif
#if !defined(BRUME_TABLE) && BRUME_CUSTOM_LAYERS > 0
#error a frame with a custom density needs BRUME_TABLE
#elif !defined(BRUME_TABLE)
#define BRUME_TABLE(i) float4(0.0, 0.0, 0.0, 0.0)
#endif
#if !defined(BRUME_HEIGHT_AT) && (BRUME_PACKED_EXTRAS & BRUME_LAND) != 0
#error a frame with a layer that follows the land needs BRUME_HEIGHT_AT
#elif !defined(BRUME_HEIGHT_AT)
#define BRUME_HEIGHT_AT(u, v) 0.0
#endif

// Shadows are on where the host has a function for them.
static const int BRUME_FEATURES = BRUME_PACKED_FEATURES
#if defined(BRUME_SUN_VISIBILITY) && (BRUME_PACKED_FEATURES & BRUME_SUN) != 0
    | BRUME_SHAFTS | BRUME_SUN_TINT
#endif
#ifdef BRUME_LAMP_VISIBILITY
    | BRUME_LAMP_SHADOWS
#endif
#ifdef BRUME_SKY_VISIBILITY
    | BRUME_SKY_SHADOWS | (BRUME_MODEL_1 > 0 ? BRUME_MIXED : 0)
#endif
    ;

#ifndef BRUME_SUN_VISIBILITY
#define BRUME_SUN_VISIBILITY(position) 1.0
#endif
#ifndef BRUME_SUN_SHADOWED
#define BRUME_SUN_SHADOWED(origin, direction) float2(0.0, BRUME_FAR)
#endif
#ifndef BRUME_LAMP_VISIBILITY
#define BRUME_LAMP_VISIBILITY(lamp, position) 1.0
#endif
#ifndef BRUME_SKY_VISIBILITY
#define BRUME_SKY_VISIBILITY(position) 1.0
#endif

$code
#endif
