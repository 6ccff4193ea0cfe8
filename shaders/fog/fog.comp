// The fog pass, for fog that needs no samples: one pixel's closed form, from its position.
#version 450
#include "fog/pass.glsl"

void main() {
    ivec2 pixel = push.area.xy + ivec2(gl_GlobalInvocationID.xy);
    if (!is_in_area(pixel) || !has_surface(pixel))
        return;

    vec4 position = read_position(pixel);
    take_first_layer_from_push();

    BrumeRay ray = brume_ray(position, vec2(pixel));
    BrumeClosedForm closed = brume_closed_form(ray);
    BrumeFog fog = brume_with_halos(ray, BrumeFog(closed.unlit.transmittance, closed.guide));

    vec4 color = read_color(pixel);
    write_pixel(pixel, fogged(color, fog), fog);
}
