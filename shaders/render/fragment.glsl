// What the G-buffer holds, and what shading needs.
#ifndef FRAGMENT_GLSL
#define FRAGMENT_GLSL

struct Surface {
    vec3 position, normal, base_color, emission;
    float alpha, metallic, roughness, occlusion;
};

#endif
