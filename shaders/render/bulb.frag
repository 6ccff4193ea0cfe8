#version 450
// A lamp's bulb: an opaque ball that shines evenly.
#include "render/view.glsl"

layout(push_constant) uniform Push {
    BulbPush push;
};

layout(location = 0) out vec4 position;
layout(location = 1) out vec4 light;

void main() {
    vec3 start = position_on_ray(gl_FragCoord.xy, 0.0);
    vec3 along = -toward_eye(position_on_ray(gl_FragCoord.xy, 1.0));
    float nearest = dot(push.ball.xyz - start, along);
    vec3 aside = start + nearest * along - push.ball.xyz;
    float room = push.ball.w * push.ball.w - dot(aside, aside);
    if (room < 0.0)
        discard;
    position = vec4(start + (nearest - sqrt(room)) * along, 1.0);
    light = vec4(storable(push.light.rgb), 1.0);
    // It may lie past the scene's own range of depths, and must still hide the sky.
    gl_FragDepth =
        clamp(dot(push.to_depth[0], position) / dot(push.to_depth[1], position), 1e-30, 1.0);
}
