
#if $returns_fog
BrumeFog brume_look_fog(BrumeLook look, vec3 eye, vec3 direction, float reach, float time) {
    vec3 transmittance, inscatter;
#else
void brume_look_fog(BrumeLook look, vec3 eye, vec3 direction, float reach, float time,
                    out vec3 transmittance, out vec3 inscatter) {
#endif
    eye = brume_axes(eye);
    direction = brume_axes(direction);
#if $is_lone
#include "lone.glsl"
#else
    brume_set_frame(look, time);
    $set_layers;
    if (BRUME_HAS(BRUME_MULTIPLE))
        brume_aim_bounces(direction, brume_frame.sun_direction);
    BrumeFog fog = brume_lit_fog(eye, direction, reach, $jitter);
    transmittance = fog.transmittance;
    inscatter = fog.inscatter;
#endif
#if $returns_fog
    return BrumeFog(transmittance, inscatter);
}

BrumeFog brume_preset(vec3 eye, vec3 direction, float reach, float time) {
    return brume_look_fog(brume_look(), eye, direction, reach, time);
}
#else
}

void brume_preset(vec3 eye, vec3 direction, float reach, float time, out vec3 transmittance,
                  out vec3 inscatter) {
    brume_look_fog(brume_look(), eye, direction, reach, time, transmittance, inscatter);
}
#endif
