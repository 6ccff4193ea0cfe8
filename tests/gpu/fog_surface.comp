// Calls each function of brume/surface.glsl at a point.
#version 450

#define BRUME_SET 1
#include "brume/surface.glsl"

struct Point {
    vec4 position, transmittance, inscatter, sun, sky_share, fog_light, lamplight[3], to_lamp[3];
};

layout(set = 0, binding = 0, std430) buffer Points {
    Point points[];
};

void main() {
    Point point = points[gl_WorkGroupID.x];
    BrumeFog fog = brume_fog_at(point.position.xyz, vec2(0.5));
    point.transmittance.rgb = fog.transmittance;
    point.inscatter.rgb = fog.inscatter;
    point.sun.rgb = brume_sun_transmittance(point.position.xyz);
    brume_ambient(point.position.xyz, point.sky_share.rgb, point.fog_light.rgb);
    for (int i = 0; i < brume_lamp_count(); i++)
        point.lamplight[i].rgb = brume_lamp_light(i, point.position.xyz, point.to_lamp[i].xyz);
    points[gl_WorkGroupID.x] = point;
}
