// Tables of the sunlight that other volumes let through to each small one. The grid reads them in
// place of trying every volume at every sample.
//
// A volume has one layer. Its nodes span the volume's box, with the slices along z one below
// another.

layout(OWN(BRUME_BINDING_SHADE)) uniform texture2DArray shade_image;

// The tables hold a root, which keeps carving's gains within a half float.
const float SHADE_POWER = 4.0;

vec3 cached_shade(int index, vec3 position) {
    const float side = BRUME_SHADE_SIDE;
    BrumeShapeData volume = brume_volume(index);
    vec3 unit =
        brume_in_own_axes(volume, vec4(position, 1.0)) / brume_bounding_box(volume).half_size;
    vec3 node = clamp(0.5 + 0.5 * unit, 0.0, 0.9999) * (side - 1.0);
    vec3 place =
        vec3((node.xy + 0.5 + vec2(0.0, side * floor(node.z))) / vec2(side, side * side), index);
    vec3 near = textureLod(sampler2DArray(shade_image, brume_linear), place, 0.0).rgb;
    place.y += 1.0 / side;
    vec3 far = textureLod(sampler2DArray(shade_image, brume_linear), place, 0.0).rgb;
    vec3 root = brume_channels(mix(near, far, fract(node.z)));
    return root * root * root * root;
}
