// fog.comp for fog that needs no samples, on devices of type CPU. That fog waits on its chain of
// roots, divisions and exponentials, and a CPU overlaps the chains of four pixels if each step is
// taken for all of them in turn.
#version 450
#extension GL_EXT_control_flow_attributes : require
#include "fog/pass.glsl"

#define ROWS 4
#define EACH_ROW [[unroll]] for (int row = 0; row < ROWS; row++)

void main() {
    take_first_layer_from_push();
    ivec2 first = push.area.xy + ivec2(gl_GlobalInvocationID.xy) * ivec2(1, ROWS), pixels[ROWS];
    vec4 positions[ROWS], g[ROWS], colors[ROWS];
    BrumeRay rays[ROWS];
    BrumeFog fogs[ROWS];
    EACH_ROW {
        pixels[row] = min(first + ivec2(0, row), push.area.zw);
        positions[row] = read_position(pixels[row]);
    }
    EACH_ROW rays[row] = brume_ray(positions[row], vec2(pixels[row]));
    EACH_ROW g[row] = brume_whole_depths(rays[row]);
    EACH_ROW fogs[row] = brume_unlit(g[row]);
    if (BRUME_HAS(BRUME_MULTIPLE)) {
        EACH_ROW fogs[row].inscatter +=
            brume_lone_diffuse(rays[row], g[row][0], fogs[row].transmittance);
    }
    if (BRUME_HAS(BRUME_SUN)) {
        EACH_ROW fogs[row].inscatter += brume_unshadowed_sun(rays[row], g[row][0]);
    }
    if (BRUME_HAS_EXTRA(BRUME_HALOS)) {
        BrumeHalo halos[ROWS];
        EACH_ROW halos[row] = brume_halo_along(rays[row]);
        EACH_ROW fogs[row] = brume_add_halo(halos[row], fogs[row]);
    }
    // Read last, so that it is fetched while the arithmetic is still under way.
    EACH_ROW colors[row] = fogged(read_color(pixels[row]), fogs[row]);
    EACH_ROW {
        if (is_in_area(first + ivec2(0, row)) && has_surface(pixels[row]))
            write_pixel(pixels[row], colors[row], fogs[row]);
    }
}
