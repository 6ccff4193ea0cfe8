// What is added to a material's fragment shader, after the lit fog.
import type { Blend } from '../blending.js';
import { SURFACE } from '../glsl/surface.js';

export const HEADING = /* glsl */ `${SURFACE}
uniform highp mat4 brume_three_view;
uniform highp vec3 brume_three_sun_direction;
uniform highp sampler2D brume_three_behind;
// Set before the material's own main runs.
vec3 brume_three_place, brume_three_sun = vec3(1.0);
BrumeFog brume_three_fog = BrumeFog(vec3(1.0), vec3(0.0));

// Not when the material is drawn without the fog.
bool brume_three_is_on() {
    return viewMatrix == brume_three_view;
}

// The sun is known among the lights by its direction.
vec3 brume_three_dimming(vec3 direction) {
    bool is_sun = dot(direction, mat3(viewMatrix) * brume_three_sun_direction) > 0.99999;
    return is_sun ? brume_three_sun : vec3(1.0);
}

vec3 brume_three_lamp_dimming(vec3 to_lamp) {
    return brume_three_is_on() ? brume_three_lamp_share(brume_three_place, to_lamp) : vec3(1.0);
}

// Glass refracts a picture that is fogged already, so the fog before the glass comes out of it.
vec4 brume_three_unfog(vec4 seen) {
    vec3 light = seen.rgb - brume_three_fog.inscatter;
    return vec4(light / max(brume_three_fog.transmittance, 1e-3), seen.a);
}
`;

export const DIMMED_SUN = /* glsl */ `
#define getDirectionalLightInfo(light, incident) \\
    getDirectionalLightInfo(light, incident); \\
    incident.color *= brume_three_dimming(incident.direction)
#define getSunLightInfo(light, incident) \\
    getSunLightInfo(light, incident); \\
    incident.color *= brume_three_dimming(incident.direction)
`;

export const DIMMED_LAMPS = /* glsl */ `
#define getPointLightInfo(light, at, incident) \\
    getPointLightInfo(light, at, incident); \\
    if (incident.visible) incident.color *= brume_three_lamp_dimming(light.position - at)
#define getSpotLightInfo(light, at, incident) \\
    getSpotLightInfo(light, at, incident); \\
    if (incident.visible) incident.color *= brume_three_lamp_dimming(light.position - at)
`;

/** How the fog changes `color`, for each way of blending it. */
const BLENDS: Record<Blend, string> = {
    straight: 'color.rgb * fog.transmittance + fog.inscatter',
    premultiplied: 'color.rgb * fog.transmittance + fog.inscatter * color.a',
    // The fog's own light is in the picture already.
    additive: 'color.rgb * fog.transmittance',
    multiply: 'mix(vec3(color.a), color.rgb, fog.transmittance)',
};

export function surfaceMain(output: string, dimsSun: boolean, blend: Blend | undefined): string {
    return /* glsl */ `
vec3 brume_three_blend(vec4 color, BrumeFog fog) {
    return ${blend ? BLENDS[blend] : 'color.rgb'};
}

void main() {
    if (brume_three_is_on()) {
        // From gl_FragCoord, so that the vertex shader can be anything.
        vec2 pixel = gl_FragCoord.xy;
        float ahead = brume_three_is_ortho > 0.0 ? brume_three_ahead(pixel, gl_FragCoord.z)
                                                 : 1.0 / max(gl_FragCoord.w, 1e-15);
        brume_three_place = brume_three_place_at(pixel, ahead);
#if ${Number(dimsSun)}
        brume_three_sun = brume_lit_sun(brume_three_place);
#endif
#if ${Number(blend !== undefined)}
        mat3 fog = brume_three_fog_at(pixel, ahead);
        brume_three_fog = BrumeFog(fog[0], fog[1]);
#endif
    }
    brume_three_main();
    ${output}.rgb = brume_three_blend(${output}, brume_three_fog);
}
`;
}
