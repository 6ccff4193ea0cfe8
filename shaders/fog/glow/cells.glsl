// What the steps of surfaces' glow share: levels of cells, each half as fine as the one before.
// docs/glow.md has the method.
//
// This file, sources.glsl, gather.glsl and finish.glsl have no bindings and keep to GLSL ES 300,
// since the three.js package runs them too. They need brume_halos, and from dispatch.glsl or its
// like, read_cell, point_at and ray_to.

// What shines in one cell.
struct Source {
    vec3 light;  // (6) that reaches the eye after any turns, for each unit of optical depth
    float depth; // the optical depth before it, in the densest channel
    vec2 pixel;  // its centre
    float lever; // the fog's mean distance from it, as a share of its own
    float anisotropy;
    float turns;    // that its light makes, on average
    float nearness; // its distance to the power -1/4, whose mean a much nearer thing cannot swamp
    float excess;   // of `depth` over that of level layers
    float peak;     // the share of the turns that are droplets' diffraction
};

// Three layers hold the sources. Two hold the glow that the cells of each level have gathered, with
// that of the coarser ones.
const int SOURCE_LAYER = 0, GLOW_LAYER = 3, PLACE_LAYER = 4;

// The glow along a ray. `places` sums its size, and that times: the brume_glow_place at which it
// ends, and the mean share of the way there at which it scatters.
struct Glow {
    vec3 light, places;
};

ivec2 level_size(int level) {
    return (brume_halos.cells.xy + (1 << level) - 1) >> level;
}

// It is dark outside the picture.
Source read_source(ivec2 cell, int level) {
    ivec2 inside = clamp(cell, ivec2(0), level_size(level) - 1);
    vec4 a = read_cell(inside, level, SOURCE_LAYER), b = read_cell(inside, level, SOURCE_LAYER + 1);
    vec4 c = read_cell(inside, level, SOURCE_LAYER + 2);
    vec3 light = all(equal(inside, cell)) ? a.rgb : vec3(0.0);
    return Source(light, a.w, b.xy, b.z, b.w, c.x, c.y, c.z, c.w);
}

// From the next coarser level. Done level after level, this tends to a quadratic B-spline.
Glow coarser_glow(ivec2 cell, int coarser) {
    Glow glow = Glow(vec3(0.0), vec3(0.0));
    for (int k = 0; k < 4; k++) {
        ivec2 away = ivec2(k & 1, k >> 1);
        ivec2 at =
            clamp((cell >> 1) + away * (2 * (cell & 1) - 1), ivec2(0), level_size(coarser) - 1);
        float weight = (0.75 - 0.5 * float(away.x)) * (0.75 - 0.5 * float(away.y));
        glow.light += weight * read_cell(at, coarser, GLOW_LAYER).rgb;
        glow.places += weight * read_cell(at, coarser, PLACE_LAYER).rgb;
    }
    return glow;
}

// Sources add up to one, which scatters as much light as they do.
struct Merger {
    vec4 light; // w sums the size
    vec4 first, second;
    float depth, weight;
};

const Merger NO_SOURCES = Merger(vec4(0.0, 0.0, 0.0, BRUME_TINY), vec4(0.0), vec4(0.0), 0.0, 0.0);

void merge(inout Merger sum, Source source) {
    // One with no fog before it may still light the fog beside it.
    float size = brume_max3(abs(source.light)), weight = size * (source.depth + 0.1) + 1e-25;
    sum.light += vec4(source.light, size);
    sum.first += weight * vec4(source.pixel, source.lever, source.anisotropy);
    sum.second += weight * vec4(source.turns, source.nearness, source.excess, source.peak);
    sum.depth += size * source.depth;
    sum.weight += weight;
}

// What read_source finds in one of its three layers.
vec4 source_texel(Merger sum, int layer) {
    return layer == 0 ? vec4(sum.light.rgb, sum.depth / sum.light.w)
                      : (layer == 1 ? sum.first : sum.second) / sum.weight;
}

// A pixel's width, as an angle, or if orthographic a length.
float pixel_width(vec2 pixel) {
    vec3 point = point_at(pixel);
    return 0.25 * sqrt(length(cross(point_at(pixel + vec2(4.0, 0.0)) - point,
                                    point_at(pixel + vec2(0.0, 4.0)) - point)));
}

float distance_of(float nearness) {
    return min(pow(max(nearness, 1e-4), -4.0), BRUME_FAR);
}

// Past this optical depth, nothing is left even of a glow.
const float DEEPEST = 40.0;

// A level layer's optical depth along a ray, and the distance from the ray's end to half of it.
vec2 level_fog(int i, BrumeRay ray) {
    BrumeLayerRay along = brume_layer_ray(i, ray);
    float g =
        min(brume_whole_depth(i, ray), DEEPEST / (brume_min3(brume_layer_extinction(i)) + 1e-9));
    float entry = brume_layer_ray_inside(i, along).x;
    BrumeEnd near = along.near;
    near.depth = entry > along.start ? 0.0 : near.depth;
    float middle =
        entry + brume_inverse_depth(brume_layer_medium(i), near, brume_layer_ray_column(i, along),
                                    along.slope, 0.5 * g);
    return vec2(g, max(ray.span - middle, 0.0));
}
