// Every dispatch that takes samples. They differ only in which ray they take and in where its light
// goes, and share a module because that of the light is large.
#version 450
#include "brume/internal/layout.h"

layout(constant_id = BRUME_ID_SAMPLING) const int SAMPLING = BRUME_SAMPLING_CELLS;

#define BRUME_CACHES_SHADE (SAMPLING != BRUME_SAMPLING_PIXELS)
#define BRUME_CACHED_SHADE cached_shade
vec3 cached_shade(int index, vec3 position);
#include "fog/own.glsl"

#include "fog/borrowing.glsl"
#include "fog/shade.glsl"

layout(OWN(BRUME_BINDING_TARGET), rgba32f) uniform writeonly image2DArray target;

// The ray of a pixel, as one of a lattice of rays.
struct Job {
    bool is_wanted;
    ivec2 pixel, place;
    int shaft_samples;
};

// lavapipe gives each thread one run of workgroups, which is a band of the picture. Fog lies in
// bands too, so there they are numbered down the columns, and each thread gets its share.
ivec2 invocation() {
    uint group = gl_WorkGroupID.y * gl_NumWorkGroups.x + gl_WorkGroupID.x,
         rows = gl_NumWorkGroups.y;
    uvec2 by_columns =
        uvec2(group / rows, group % rows) * gl_WorkGroupSize.xy + gl_LocalInvocationID.xy;
    return ivec2(BRUME_SOFTWARE ? by_columns : gl_GlobalInvocationID.xy);
}

// ---- Every pixel, where there is no grid ----

Job pixel_job() {
    ivec2 pixel = push.area.xy + invocation();
    return Job(is_in_area(pixel) && has_surface(pixel), pixel, pixel, brume_frame.shaft_samples);
}

void store_pixel(Job job, BrumeRay ray, BrumeClosedForm closed, BrumeLight light) {
    BrumeFog fog =
        brume_with_halos(ray, BrumeFog(closed.unlit.transmittance, brume_inscatter(light)));
    write_pixel(job.pixel, fogged(read_color(job.pixel), fog), fog);
}

// ---- One pixel's ray in each cell ----

Job cell_job() {
    ivec2 cell = brume_grid.cells.xy + invocation();
    return Job(all(lessThanEqual(cell, brume_grid.cells.zw)),
               into_viewport(brume_cell_pixel(cell, brume_grid.stride)), cell,
               brume_grid.cell_samples);
}

void store_cell(Job job, BrumeRay ray, BrumeClosedForm closed, BrumeLight light) {
    // A ray near a thin volume cannot stand in for any other, and so counts as meeting no fog.
    float usable = BRUME_HAS(BRUME_VOLUMES) && nears_thin_volume(ray) ? 0.0 : 1.0;
    float opacity =
        BRUME_HAS(BRUME_SHAPES) ? usable * (brume_max3(closed.guide) + 1e-4) : closed.measure;
    vec3 steady = brume_factor(HAS_SHADOWS ? light.steady : brume_inscatter(light), closed);
    imageStore(target, ivec3(job.place, STEADY_LAYER), vec4(steady, opacity));
    if (HAS_SHADOWS || BRUME_HAS(BRUME_LAMP_GLOW))
        imageStore(target, ivec3(job.place, UNSHADOWED_LAYER),
                   vec4(brume_factor(light.unshadowed, closed), lamp_word(light)));
    if (HAS_SHADOWS)
        imageStore(target, ivec3(job.place, LIT_SHARE_LAYER), vec4(light.lit_share, opacity));
    if (BRUME_HAS(BRUME_SKY_SHADOWS)) {
        imageStore(target, ivec3(job.place, SKY_LAYER),
                   vec4(brume_factor(light.sky, closed), opacity));
        imageStore(target, ivec3(job.place, SKY_SHARE_LAYER),
                   vec4(light.sky_share, 0.0, 0.0, opacity));
    }
    if (BRUME_HAS(BRUME_SHAPES)) {
        imageStore(target, ivec3(job.place, DEPTH_LAYER),
                   vec4(brume_kept_depth(closed.sampled.depth), usable * closed.measure));
        imageStore(target, ivec3(job.place, END_LAYER),
                   end_texel(ray, borrowers_ends(ray, closed), closed.sampled.end_density,
                             brume_tile_rays(ray).reach));
    }
}

// ---- The pixels that the cells could not serve: thin things, and the cores of lamps ----

Job unmatched_job() {
    uint group = gl_WorkGroupID.y * gl_NumWorkGroups.x + gl_WorkGroupID.x;
    ivec2 pixel;
    bool is_wanted = find_unmatched(group * BRUME_UNMATCHED_GROUP + gl_LocalInvocationIndex, pixel);
    return Job(is_wanted, pixel, pixel, brume_grid.own_samples);
}

// ---- A coarser grid's rays up to each slice's distance, for blended surfaces ----

Job slice_job() {
    ivec2 cell = brume_grid.slices_drawn.xy + invocation();
    return Job(all(lessThanEqual(cell, brume_grid.slices_drawn.zw)),
               into_viewport(brume_cell_pixel(cell, brume_grid.stride * BRUME_SLICE_CELLS)), cell,
               3 * brume_grid.own_samples / 2); // no blur follows
}

void store_slice(Job job, int slice, BrumeRay ray, BrumeClosedForm closed, BrumeLight light) {
    float measure = brume_may_meet_volumes(ray) ? 0.0 : brume_slice_measure(ray, closed);
    imageStore(target, ivec3(job.place, BRUME_SLICE_LAYERS * slice),
               vec4(brume_factor(brume_inscatter(light), closed), measure));
    if (BRUME_HAS(BRUME_SHAPES))
        imageStore(target, ivec3(job.place, 2 * slice + 1),
                   vec4(brume_kept_depth(closed.sampled.depth), brume_max3(closed.guide)));
}

// Neighbours on the lattice sample shadows at different places, and lamps at the same ones, so that
// their light stays smooth.
void sample_for_the_grid(Job job, inout BrumeRay ray) {
    // Roberts's R2 sequence is spread evenly along a line in any direction.
    ray.shaft_jitter = fract(dot(vec2(job.place), BRUME_R2) + brume_frame.jitter);
    ray.lamp_jitter = brume_frame.jitter;
    ray.lamp_pairs = brume_grid.lamp_pairs;
    ray.shaft_samples = job.shaft_samples;
}

void main() {
    Job job;
    if (SAMPLING == BRUME_SAMPLING_PIXELS)
        job = pixel_job();
    else if (SAMPLING == BRUME_SAMPLING_CELLS)
        job = cell_job();
    else if (SAMPLING == BRUME_SAMPLING_UNMATCHED)
        job = unmatched_job();
    else
        job = slice_job();
    if (!job.is_wanted)
        return;

    take_first_layer_from_push();
    BrumeRay ray = brume_tiled_ray(read_position(job.pixel), vec2(job.pixel));
    if (SAMPLING != BRUME_SAMPLING_PIXELS)
        sample_for_the_grid(job, ray);
    int slice = int(gl_GlobalInvocationID.z);
    if (SAMPLING == BRUME_SAMPLING_SLICES) {
        // Behind an opaque surface all is shadow, which would darken what lies just before it.
        ray.span = brume_may_meet_volumes(ray) ? 0.0 : min(ray.span, brume_slice_distance(slice));
        ray.offset = ray.span * ray.direction;
    }
    BrumeClosedForm closed = brume_closed_form(ray);
    BrumeLight light = brume_light(ray, closed);

    if (SAMPLING == BRUME_SAMPLING_CELLS)
        store_cell(job, ray, closed, light);
    else if (SAMPLING == BRUME_SAMPLING_SLICES)
        store_slice(job, slice, ray, closed, light);
    else
        store_pixel(job, ray, closed, light);
}
