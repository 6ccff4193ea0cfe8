// What GLSL has and HLSL lacks. cmake/FlattenLit.cmake puts it at the top of lit.hlsl, and turns
// GLSL's names into these. Every call matches one overload exactly.
#ifndef BRUME_DIALECT_HLSL
#define BRUME_DIALECT_HLSL

#ifndef BRUME_PRECISE
#define BRUME_PRECISE precise
#endif
// A GLSL matrix's columns are an HLSL matrix's rows.
#define BRUME_TIMES(m, v) mul(v, m)
#define brume_lessThan(a, b) ((a) < (b))
#define brume_lessThanEqual(a, b) ((a) <= (b))

float2 brume_vec2(float a) { return (float2)a; }
float2 brume_vec2(float a, float b) { return float2(a, b); }
float3 brume_vec3(float a) { return (float3)a; }
float3 brume_vec3(float2 a, float b) { return float3(a, b); }
float3 brume_vec3(float a, float b, float c) { return float3(a, b, c); }
float4 brume_vec4(float a) { return (float4)a; }
float4 brume_vec4(int4 a) { return (float4)a; }
float4 brume_vec4(bool4 a) { return (float4)a; }
float4 brume_vec4(float3 a, float b) { return float4(a, b); }
float4 brume_vec4(float a, float b, float c, float d) { return float4(a, b, c, d); }
int4 brume_ivec4(int a) { return (int4)a; }
int4 brume_ivec4(uint4 a) { return (int4)a; }
int4 brume_ivec4(float4 a) { return (int4)a; }
int4 brume_ivec4(int a, int b, int c, int d) { return int4(a, b, c, d); }
float2x3 brume_mat2x3(float zero) { return (float2x3)zero; }
float2x3 brume_mat2x3(float3 a, float3 b) { return float2x3(a, b); }

float4x3 brume_outerProduct(float3 c, float4 r) {
    return float4x3(c * r.x, c * r.y, c * r.z, c * r.w);
}

float brume_mix(float a, float b, float t) { return lerp(a, b, t); }
float2 brume_mix(float2 a, float2 b, float t) { return lerp(a, b, t); }
float3 brume_mix(float3 a, float3 b, float t) { return lerp(a, b, t); }
float4 brume_mix(float4 a, float4 b, float t) { return lerp(a, b, t); }
float3 brume_mix(float3 a, float3 b, float3 t) { return lerp(a, b, t); }

float3 brume_mix(float3 a, float3 b, bool3 t) {
    return float3(t.x ? b.x : a.x, t.y ? b.y : a.y, t.z ? b.z : a.z);
}

float4 brume_mix(float4 a, float4 b, bool4 t) {
    return float4(brume_mix(a.xyz, b.xyz, t.xyz), t.w ? b.w : a.w);
}

#endif
