// Each segment's optical depth, and its column, by the HLSL form of the mathematics.
#pragma shader_stage(compute)

#include "brume/fog.hlsl"

struct Case {
    float4 medium; // model, density, shape
    float4 plane, eye, position;
    float4 result;
};

[[vk::binding(0, 0)]] RWStructuredBuffer<Case> cases;

[numthreads(1, 1, 1)] void main(uint3 id
                                : SV_DispatchThreadID) {
    Case c = cases[id.x];
    BrumeMedium medium = brume_medium(int(c.medium.x), c.medium.y, c.medium.z);
    float g = brume_optical_depth(medium, c.plane, c.eye.xyz, c.position.xyz);
    float sky = brume_sky_optical_depth(medium, c.plane, c.eye.xyz, c.plane.xyz);
    float3 sunlight = brume_sunlight(float3(g, g, g), float3(0.5, 0.5, 0.5), float3(2, 0, -0.25));
    cases[id.x].result = float4(g, sky, sunlight.x, sunlight.z);
}
