// Reads each kind of shadow map: one that compares or holds a plain depth, flat or a cube.

export const MAPS_GLSL = /* glsl */ `
float brume_three_compare(float depth, float nearest) {
    return (depth - nearest) * (brume_three_far_depth - 0.5) > 0.0 ? 0.0 : 1.0;
}

float brume_three_is_lit(highp sampler2DShadow map, vec3 at) {
    return textureLod(map, at, 0.0);
}

float brume_three_is_lit(highp sampler2D map, vec3 at) {
    return brume_three_compare(at.z, textureLod(map, at.xy, 0.0).r);
}

float brume_three_is_lit(highp samplerCubeShadow map, vec4 at) {
    return textureGrad(map, at, vec3(0.0), vec3(0.0));
}

float brume_three_is_lit(highp samplerCube map, vec4 at) {
    return brume_three_compare(at.w, textureLod(map, at.xyz, 0.0).r);
}
`;
