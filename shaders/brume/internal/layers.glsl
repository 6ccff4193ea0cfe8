// The frame's layers.

// Runs `statement` with `i` naming each layer that is on. Drivers do not unroll a loop that holds
// another, and each model must be a constant.
#define BRUME_IF_ON(i, index, model, statement) \
    if (model != BRUME_OFF) {                   \
        const int i = index;                    \
        statement;                              \
    }
#define BRUME_EACH_LAYER(i, statement)          \
    BRUME_IF_ON(i, 0, BRUME_MODEL_0, statement) \
    BRUME_IF_ON(i, 1, BRUME_MODEL_1, statement) \
    BRUME_IF_ON(i, 2, BRUME_MODEL_2, statement) \
    BRUME_IF_ON(i, 3, BRUME_MODEL_3, statement)

BrumeMedium brume_layer_medium(int i) {
    int model = i == 0   ? BRUME_MODEL_0
                : i == 1 ? BRUME_MODEL_1
                : i == 2 ? BRUME_MODEL_2
                         : BRUME_MODEL_3;
    return BrumeMedium(model, brume_frame.layers[i].density, brume_frame.layers[i].rate,
                       i * (BRUME_TABLE_CELLS + 1));
}

// Of an optical depth. With equal channels, the compiler then keeps one of each three.
vec3 brume_channels(vec3 depth) {
    return BRUME_HAS(BRUME_TINT) ? depth : depth.xxx;
}

vec3 brume_layer_extinction(int i) {
    return brume_channels(brume_frame.layers[i].extinction);
}

// A layer's depth at a position, but for its wisps.
float brume_layer_depth(int i, vec3 position) {
    float depth = brume_depth(brume_frame.layers[i].plane, position);
    if (BRUME_FOLLOWS(i))
        depth += brume_lift(i, position);
    return depth;
}

BrumeEnd brume_layer_end(int i, vec3 position) {
    return brume_end(brume_layer_medium(i), brume_layer_depth(i, position));
}

vec3 brume_depth_between(int i, BrumeEnd a, BrumeEnd b, float span) {
    return brume_optical_depth(brume_layer_medium(i), a, b, span) * brume_layer_extinction(i);
}

float brume_min3(vec3 v) {
    return min(v.x, min(v.y, v.z));
}

float brume_max3(vec3 v) {
    return max(v.x, max(v.y, v.z));
}

float brume_sum3(vec3 v) {
    return v.x + v.y + v.z;
}
