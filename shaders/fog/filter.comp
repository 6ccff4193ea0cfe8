// Finishes the grid: takes the grain out of each cell's shadows, and marks the cells between which
// the light changes too sharply to be interpolated. The numbers are those of docs/grid.md.
#version 450
#include "fog/own.glsl"

layout(OWN(BRUME_BINDING_TARGET), rgba32f) uniform writeonly image2DArray grid_target;

vec4 read(ivec2 cell, int layer) {
    cell = clamp(cell, brume_grid.cells.xy, brume_grid.cells.zw);
    return texelFetch(samples_image, ivec3(cell, layer), 0);
}

// Perspective rays differ in direction, and orthographic ones in origin.
vec3 point_of(ivec2 pixel) {
    BrumeRay ray = brume_ray(read_position(pixel), vec2(0.0));
    return BRUME_ORTHO ? ray.origin : ray.direction;
}

// A cell's ray, and how it changes to the next cell.
struct Footprint {
    vec3 origin, view, right, down;
};

Footprint footprint_of(ivec2 cell) {
    ivec2 apart = ivec2(brume_grid.stride, 0), last = brume_grid.shift.zw;
    ivec2 pixel = into_viewport(min(brume_cell_pixel(cell, apart.x), last - apart.x));
    vec3 point = point_of(pixel);
    return Footprint(BRUME_ORTHO ? point : vec3(0.0),
                     BRUME_ORTHO ? brume_frame.ortho_direction : point,
                     point_of(min(pixel + apart.xy, last)) - point,
                     point_of(min(pixel + apart.yx, last)) - point);
}

// Every shadow runs away from its light, so shafts lie along lines through that light's image. This
// is the step along that line to the next row or column of cells.
vec2 along_shafts(ivec2 cell, Footprint footprint) {
    vec3 to_light = brume_frame.sun_direction;
    if (BRUME_HAS(BRUME_LAMP_SHADOWS)) {
        int lamp = chief_lamp_of(read(cell, UNSHADOWED_LAYER).w);
        to_light = lamp < 0 ? to_light : brume_lamp(max(lamp, 0)).position - footprint.origin;
    }
    vec3 across = cross(footprint.view, to_light);
    vec2 step = vec2(dot(across, footprint.down), -dot(across, footprint.right));
    float longer = max(abs(step.x), abs(step.y));
    return longer > BRUME_TINY ? step / longer : vec2(1.0, 0.0);
}

// Wisps and volumes change a ray's opacity from cell to cell where there is no outline.
float tolerance() {
    return (BRUME_HAS(BRUME_SHAPES) ? 3.0 : 1.0) * brume_grid.tolerance;
}

// Across a spot's edge another lamp has most of the light, and its share says nothing of this
// one's.
float light_likeness(ivec2 cell, ivec2 other) {
    const int SHADOWED_SPOTS = BRUME_LAMP_SHADOWS | BRUME_SPOTS;
    if ((BRUME_FEATURES & SHADOWED_SPOTS) != SHADOWED_SPOTS)
        return 1.0;
    float a = brume_max3(read(cell, UNSHADOWED_LAYER).rgb),
          b = brume_max3(read(other, UNSHADOWED_LAYER).rgb);
    return brume_likeness(2.0 * (a - b) / (max(a, b) + BRUME_TINY));
}

// The weighted sum of the lit share along one line of cells, and the sum of the weights.
vec4 sum_along(ivec2 cell, ivec2 aside, vec2 step, float opacity) {
    vec4 sum = vec4(0.0);
    for (int k = -BRUME_BLUR_CELLS; k <= BRUME_BLUR_CELLS; k++) {
        ivec2 at = cell + aside + ivec2(roundEven(float(k) * step));
        vec4 other = read(at, LIT_SHARE_LAYER);
        sum += vec4(other.rgb, 1.0) *
               (brume_likeness(opacity, other.w, tolerance()) * light_likeness(cell, at));
    }
    return sum;
}

// The lines on either side count too, unless they differ by more than noise would make them.
vec3 blurred_lit_share(ivec2 cell, vec2 step, float opacity) {
    // A lamp may have a third of the samples.
    float samples = float(brume_grid.cell_samples);
    if (BRUME_HAS(BRUME_LAMP_SHADOWS))
        samples *= chief_lamp_of(read(cell, UNSHADOWED_LAYER).w) < 0 ? 1.0 : 0.33;
    ivec2 aside = abs(step.x) > abs(step.y) ? ivec2(0, 1) : ivec2(1, 0);
    vec4 own = sum_along(cell, ivec2(0), step, opacity) + BRUME_TINY, sum = own;
    for (int side = -1; side <= 1; side += 2) {
        vec4 other = sum_along(cell, side * aside, step, opacity) + BRUME_TINY;
        float gap = (other.g / other.w - own.g / own.w) * samples / 2.0;
        sum += other * max(1.0 - gap * gap, 0.0);
    }
    return sum.rgb / sum.w;
}

// The sky's shadows have no edges, so their blur is wide and round.
float blurred_sky_share(ivec2 cell, float opacity) {
    vec2 sums = BRUME_TINY * vec2(read(cell, SKY_SHARE_LAYER).x, 1.0);
    const int reach = BRUME_SKY_BLUR_CELLS;
    for (int y = -reach; y <= reach; y++) {
        for (int x = -reach; x <= reach; x++) {
            vec4 other = read(cell + ivec2(x, y), SKY_SHARE_LAYER);
            sums += vec2(other.x, 1.0) * (float((reach + 1 - abs(x)) * (reach + 1 - abs(y))) *
                                          brume_likeness(opacity, other.w, tolerance()));
        }
    }
    return sums.x / sums.y;
}

// Without shadows, and so without noise. w is the opacity.
vec4 unshadowed(ivec2 cell) {
    vec4 steady = read(cell, STEADY_LAYER);
    if (BRUME_HAS(BRUME_SKY_SHADOWS))
        steady.rgb += read(cell, SKY_LAYER).rgb;
    return HAS_SHADOWS ? steady + vec4(read(cell, UNSHADOWED_LAYER).rgb, 0.0) : steady;
}

// (4) The error of interpolating along one axis. Beside an outline a pixel has this cell alone,
// and under a lamp, where that shows, the worst such pixel counts.
float error_along(ivec2 cell, ivec2 axis, vec4 own) {
    vec4 before = unshadowed(cell - axis), after = unshadowed(cell + axis);
    bool has_before = brume_likeness(own.w, before.w, 2.0 * tolerance()) > 0.0;
    bool has_after = brume_likeness(own.w, after.w, 2.0 * tolerance()) > 0.0;
    vec3 change = (has_before ? before.rgb - own.rgb : vec3(0.0)) +
                  (has_after ? after.rgb - own.rgb : vec3(0.0));
    return brume_max3(abs(change)) * (has_before && has_after      ? 0.125
                                      : BRUME_HAS(BRUME_LAMP_GLOW) ? 0.75
                                                                   : 0.25);
}

// How much more a neighbour's sampled fog hides than this cell's, if it ended where this one does.
// w is 1 if it can stand in for this one.
vec4 change_to(ivec2 cell, vec3 own, float inverse_span) {
    vec4 end = read(cell, END_LAYER), kept = read(cell, DEPTH_LAYER);
    vec3 depth = brume_depth_from_kept(kept.rgb) + brume_depth_beyond(end, 1.0 / inverse_span);
    bool is_like = kept.w > 0.0 && abs(brume_end_mismatch(end, inverse_span)) < 1.0;
    return is_like ? vec4(brume_kept_depth(max(depth, 0.0)) - own, 1.0) : vec4(0.0);
}

// The error of interpolating that, which is large only at the edge of a sharp volume.
float depth_error(ivec2 cell) {
    vec3 own = read(cell, DEPTH_LAYER).rgb;
    float inverse_span = read(cell, END_LAYER).x, error = 0.0;
    for (int k = 0; k < 2; k++) {
        ivec2 axis = ivec2(k, 1 - k);
        vec4 change =
            change_to(cell - axis, own, inverse_span) + change_to(cell + axis, own, inverse_span);
        error = max(error, brume_max3(abs(change.rgb)) * 0.125);
    }
    return error;
}

void main() {
    ivec2 cell = brume_grid.cells.xy + ivec2(gl_GlobalInvocationID.xy);
    if (any(greaterThan(cell, brume_grid.cells.zw)))
        return;

    Footprint footprint = footprint_of(cell);
    vec4 own = unshadowed(cell);
    vec3 factor = own.rgb;
    if (HAS_SHADOWS)
        factor = read(cell, STEADY_LAYER).rgb +
                 read(cell, UNSHADOWED_LAYER).rgb *
                     blurred_lit_share(cell, along_shafts(cell, footprint), own.w);
    if (BRUME_HAS(BRUME_SKY_SHADOWS))
        factor += read(cell, SKY_LAYER).rgb * blurred_sky_share(cell, own.w);

    bool is_sharp = false;
    // Wisps are soft, and a blur of one cell does them no harm.
    if (BRUME_HAS(BRUME_LAMP_GLOW) ||
        (BRUME_HAS(BRUME_SHAPES) ? BRUME_HAS(BRUME_VOLUMES) : BRUME_HAS(BRUME_MIXED))) {
        float error = max(error_along(cell, ivec2(1, 0), own), error_along(cell, ivec2(0, 1), own));
        // At a volume's rim the light changes fast, but little of it shows.
        bool has_wisps =
            BRUME_HAS(BRUME_WISPS | BRUME_VOLUME_WISPS) || BRUME_HAS_EXTRA(BRUME_VOXELS);
        if (BRUME_HAS(BRUME_SHAPES))
            error *= min(own.w, has_wisps ? 0.2 : 0.5);
        is_sharp = error > brume_grid.sharpness * brume_max3(own.rgb);
        if (BRUME_HAS(BRUME_VOLUMES))
            is_sharp =
                depth_error(cell) > brume_grid.sharpness * (has_wisps ? 1.5 : 0.2) || is_sharp;
    }
    // A small or distant core can lie between the rays, where no difference shows it.
    if (BRUME_HAS(BRUME_LAMP_GLOW))
        is_sharp = is_sharp || read(cell, UNSHADOWED_LAYER).w < length(footprint.right);
    imageStore(grid_target, ivec3(cell, FACTOR_LAYER), vec4(factor, is_sharp ? -own.w : own.w));
}
