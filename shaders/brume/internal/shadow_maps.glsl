// The host's shadow maps: all that sun_shadows.glsl, lamp_shadows.glsl and sky_shadows.glsl
// read.

BRUME_BINDING(BRUME_BINDING_SHADOW_MAP) uniform texture2DArray brume_cascade_images;
BRUME_BINDING(BRUME_BINDING_SHADOW_MAP_2D) uniform texture2D brume_cascade_image;
BRUME_BINDING(BRUME_BINDING_SUN_TINT) uniform texture2DArray brume_tint_images;
BRUME_BINDING(BRUME_BINDING_LAMP_MAPS) uniform texture2DArray brume_lamp_images;
BRUME_BINDING(BRUME_BINDING_SKY_MAPS) uniform texture2DArray brume_sky_images;

#define brume_shadow_map sampler2DArray(brume_cascade_images, brume_nearest)
#define brume_shadow_map_2d sampler2D(brume_cascade_image, brume_nearest)
#define brume_tint_map sampler2DArray(brume_tint_images, brume_nearest)
#define brume_lamp_maps sampler2DArray(brume_lamp_images, brume_nearest)
#define brume_sky_maps sampler2DArray(brume_sky_images, brume_nearest)

// Each `at` is u, v and a layer.
float brume_sun_map_depth(vec3 at) {
    return BRUME_HAS(BRUME_SHADOW_MAP_2D) ? textureLod(brume_shadow_map_2d, at.xy, 0.0).x
                                          : textureLod(brume_shadow_map, at, 0.0).x;
}

vec3 brume_sun_map_tint(vec3 at) {
    return textureLod(brume_tint_map, at, 0.0).rgb;
}

float brume_sun_map_side() {
    return float(BRUME_HAS(BRUME_SHADOW_MAP_2D) ? textureSize(brume_shadow_map_2d, 0).x
                                                : textureSize(brume_shadow_map, 0).x);
}

float brume_lamp_map_depth(vec3 at) {
    return textureLod(brume_lamp_maps, at, 0.0).x;
}

vec4 brume_lamp_map_depths(vec3 at) {
    return textureGather(brume_lamp_maps, at);
}

vec2 brume_lamp_maps_size() {
    return vec2(textureSize(brume_lamp_maps, 0).xy);
}

vec4 brume_sky_map_depths(vec3 at) {
    return textureGather(brume_sky_maps, at);
}

float brume_sky_map_side() {
    return float(textureSize(brume_sky_maps, 0).x);
}

// A lamp that has no map gets one of no strength.
BrumeLampMapData brume_lamp_map(BrumeLampData lamp) {
    BrumeLampMapData map =
        BrumeLampMapData(vec4(0.0), vec4(0.0), vec4(0.0), vec3(0.0), 0.0, 0.0, 0.0, 0.0, 0.0);
    if (lamp.map > 0.0) {
        int at = BRUME_LAMP_TEXELS * brume_frame.lamp_count +
                 BRUME_VOLUME_TEXELS * brume_frame.volume_count +
                 BRUME_LAMP_MAP_TEXELS * (int(lamp.map) - 1);
        vec4 faces = BRUME_RECORD(at + 3), last = BRUME_RECORD(at + 4);
        map = BrumeLampMapData(BRUME_RECORD(at), BRUME_RECORD(at + 1), BRUME_RECORD(at + 2),
                               faces.xyz, faces.w, last.x, last.y, last.z, last.w);
    }
    return map;
}
