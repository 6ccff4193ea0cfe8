// The pass's own images and buffers, which carry the grid from one dispatch to the next.
#include "fog/pass.glsl"

#define OWN(name) set = BRUME_SET_OWN, binding = name

// What each cell's ray found. Light is given as a factor on the ray's guide. w is its opacity,
// but in the unshadowed layer what lamp_word gives.
layout(OWN(BRUME_BINDING_SAMPLES)) uniform texture2DArray samples_image;
const int STEADY_LAYER = 0, UNSHADOWED_LAYER = 1, LIT_SHARE_LAYER = 2;
// Without these, all the light is steady.
#define HAS_SHADOWS \
    BRUME_HAS(BRUME_SHAFTS | BRUME_SKY_SHADOWS | BRUME_LAMP_SHADOWS | BRUME_VOLUME_SHADOWS)
// With wisps or volumes: the brume_kept_depth with the closed form's opacity, and an end_texel.
const int DEPTH_LAYER = 3, END_LAYER = 4;
// With the sky's shadows: the light that they dim, and the share of it that they leave, in x.
const int SKY_LAYER = 5, SKY_SHARE_LAYER = 6;
// Once filtered, each cell's whole factor. w is its opacity, made negative where the light is too
// sharp for it.
const int FACTOR_LAYER = 7;

// A light's lamp_miss, with its chief_lamp in the last bits.
const uint LAMP_BITS = 2u * BRUME_LAMP_SLOTS - 1u;

float lamp_word(BrumeLight light) {
    uint miss = floatBitsToUint(max(light.lamp_miss, BRUME_TINY));
    return uintBitsToFloat(miss & ~LAMP_BITS | uint(light.chief_lamp + 1));
}

int chief_lamp_of(float word) {
    return int(floatBitsToUint(word) & LAMP_BITS) - 1;
}

// The pixels that the grid cannot serve, after the arguments of the dispatch that takes them.
layout(OWN(BRUME_BINDING_UNMATCHED), std430) buffer Unmatched {
    uint groups_across, groups_down, groups_deep, count;
    // The first most_listed of them, with x in the low half. Then a bit for each pixel of the
    // picture, which marks the rest.
    uint words[];
}
unmatched;

int picture_width() {
    return brume_grid.shift.z + 1;
}

void leave_unmatched(ivec2 pixel) {
    uint place = atomicAdd(unmatched.count, 1u), index = uint(pixel.y * picture_width() + pixel.x);
    if (place < brume_grid.most_listed)
        unmatched.words[place] = uint(pixel.x) | uint(pixel.y) << 16;
    else
        atomicOr(unmatched.words[brume_grid.most_listed + index / 32], 1u << index % 32);
}

// One for each listed pixel, and if there are more, one for each pixel of the picture.
uint unmatched_invocations() {
    uint most = brume_grid.most_listed, pixels = picture_width() * (brume_grid.shift.w + 1);
    return unmatched.count > most ? most + pixels : unmatched.count;
}

// Returns whether that invocation has a pixel.
bool find_unmatched(uint invocation, out ivec2 pixel) {
    uint most = brume_grid.most_listed, index = invocation - most;
    bool is_listed = invocation < most, is_needed = invocation < unmatched_invocations();
    uint word = unmatched.words[!is_needed ? 0 : is_listed ? invocation : most + index / 32];
    pixel = is_listed ? ivec2(word & 0xFFFF, word >> 16)
                      : ivec2(index % picture_width(), index / picture_width());
    return is_needed && (is_listed || (word >> index % 32 & 1) != 0);
}
