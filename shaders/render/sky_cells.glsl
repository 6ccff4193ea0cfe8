// The sky's shadows on opaque surfaces are smooth and dear, so they are found for one pixel in each
// cell of a coarse grid. A pixel takes them from the cells that lie on its own surface.

layout(set = 0, binding = BINDING_SKY_JOINED) uniform texture2D sky_joined_image;
layout(set = 0, binding = BINDING_SKY_CELLS) uniform texture2D sky_cells_image;

struct SkyCell {
    vec4 plane;  // of its surface
    float share; // of the sky's light
};

// The normal's length is 1 plus the share. A cell with no lit surface has a plane far from any
// point.
const vec4 NO_SKY_CELL = vec4(1.0, 0.0, 0.0, 1e30);

// One pixel's position that is not finite must not spread through the blurs.
vec4 sky_cell_texel(SkyCell cell) {
    bool has_surface = abs(cell.plane.w) < 1e29 && cell.plane.xyz != vec3(0.0);
    return has_surface ? vec4(cell.plane.xyz * (1.0 + cell.share), cell.plane.w) : NO_SKY_CELL;
}

SkyCell sky_cell(texture2D image, ivec2 cell) {
    vec4 texel = texelFetch(image, clamp(cell, ivec2(0), ivec2(view.sky_cells.xy) - 1), 0);
    float size = length(texel.xyz);
    return SkyCell(vec4(texel.xyz / size, texel.w), max(size - 1.0, 0.0));
}

ivec2 pixel_of_sky_cell(ivec2 cell, ivec2 size) {
    return min(cell * int(view.sky_cells.z), size - 1);
}

// The four cells of each 2x2 block read different directions.
int sky_part(ivec2 cell) {
    return (cell.x & 1) + 2 * (cell.y & 1);
}

// The samples of a mean take turns at reading half as much.
ivec2 sky_part_to_read(int part, int parts) {
    int turn = int(view.sky_cells.w);
    return turn == 0 ? ivec2(part, parts) : ivec2(2 * part + turn - 1, 2 * parts);
}

float sky_cell_width(vec3 position) {
    float pixel =
        length(view.right.xyz) * (FEATURE(IS_ORTHOGRAPHIC) ? 1.0 : dot(position, view.forward.xyz));
    return max(view.sky_cells.z * pixel, 1e-30);
}

// From 1 for a point in the cell's plane, to 0 for one that is `reach` off it or faces elsewhere.
float sky_likeness(SkyCell cell, vec3 position, vec3 normal, float reach) {
    float off = abs(dot(cell.plane.xyz, position) + cell.plane.w) / reach;
    return max(1.0 - off, 0.0) * clamp(2.5 * dot(cell.plane.xyz, normal) - 0.75, 0.0, 1.0);
}
