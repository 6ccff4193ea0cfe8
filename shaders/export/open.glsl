// lit.glsl with the host's macros left open, for the translator to make lit.hlsl of. open.hlsl has
// what the preprocessor would have settled.
#define BRUME_PRECISE precise

extern int BRUME_MODEL_0, BRUME_MODEL_1, BRUME_MODEL_2, BRUME_MODEL_3;
extern int BRUME_FEATURES, BRUME_PACKED_EXTRAS;
extern bool BRUME_ORTHO;
extern vec4 BRUME_DATA(int i);
extern vec4 BRUME_TABLE(int i);
extern float BRUME_HEIGHT_AT(int u, int v);
extern vec3 BRUME_SOURCE(vec3 place);
extern vec3 BRUME_SUN_VISIBILITY(vec3 position);
extern vec2 BRUME_SUN_SHADOWED(vec3 origin, vec3 direction);
extern float BRUME_LAMP_VISIBILITY(int lamp, vec3 position);
extern float BRUME_SKY_VISIBILITY(vec3 position);

// So that lit.glsl finds them defined.
#define BRUME_PACKED_FEATURES (0)
#define BRUME_DATA BRUME_DATA
#define BRUME_TABLE BRUME_TABLE
#define BRUME_HEIGHT_AT BRUME_HEIGHT_AT
#define BRUME_SOURCE BRUME_SOURCE
#define BRUME_SUN_VISIBILITY BRUME_SUN_VISIBILITY
#define BRUME_SUN_SHADOWED BRUME_SUN_SHADOWED
#define BRUME_LAMP_VISIBILITY BRUME_LAMP_VISIBILITY
#define BRUME_SKY_VISIBILITY BRUME_SKY_VISIBILITY

#include "../brume/lit.glsl"
