// Spreads the sources' light. Each level gathers it from a ring of its own cells, and the coarsest
// from all that lies beyond. The numbers are those of docs/glow.md. It needs IS_WIDE, which
// is true for the coarsest.

// Fills the coarser levels' sources from the finest.
Merger merge_cells(ivec2 cell, int level) {
    Merger sum = NO_SOURCES;
    for (int k = 0; k < 1 << 2 * level; k++)
        merge(sum, read_source((cell << level) + ivec2(k & (1 << level) - 1, k >> level), 0));
    return sum;
}

// How far a level's ring reaches, in its own cells.
float ring_radius(int level) {
    return level == 0 ? 2.5 : 4.0;
}

// How far it reaches to each side in a row, less the corners, which have under 1% of a share.
int ring_width(int level, int row) {
    float radius = 0.95 * ring_radius(level), gap = abs(float(row)) - 0.5;
    return int(sqrt(max(radius * radius - gap * gap, 0.0)) + 0.5);
}

// The share of a source's light that this level and the finer ones take, from the square of its
// distance in the finest cells. The rings overlap smoothly, and add up to 1.
float taken_by(int level, float apart2) {
    float radius = ring_radius(level) * exp2(float(level));
    float inside = level < 0 ? 0.0 : max(1.0 - apart2 / (radius * radius), 0.0);
    return inside * inside;
}

// A source as one ray passes it. Lengths are shares of the source's distance.
struct Passing {
    float miss2, cosine;
    float depth, lever; // of the ray's fog, up to its point nearest the source
    float blur;         // of the cells, as an angle
};

// (8) The light that scatters once from a source of 1, where the ray's fog has an optical depth of
// 1. That fog is even, over a stretch that starts at the source or ends at the eye.
float once(Passing passing, float width) {
    float G = 1.0 / (1.0 + width + 0.5 * width * width),
          miss2 = passing.miss2 + passing.blur * passing.blur;
    vec2 z = passing.cosine * clamp(2.0 * passing.lever - vec2(1.0, 0.0), 0.0, 1.0);
    vec2 r = sqrt(z * z + miss2);
    vec2 ends = inversesqrt(2.0 * (1.0 - G) * (1.0 - G) * r * (r + z) + 4.0 * G * miss2);
    return (1.0 + G) * (ends.x - ends.y) / (6.2831853 * (1.0 - G) * (z.y - z.x));
}

// The same for light that makes `turns` on average, through a lobe of this width.
float any_turns(Passing passing, float turns, float width) {
    // A wide turn near the source or the eye leaves the halo the shape of the first scattering.
    float wide = 1.0 - 1.0 / (1.0 + width + 0.5 * width * width);
    // A narrower lobe would fall between the cells.
    width = length(vec2(width, 1.5 * passing.blur / passing.lever));
    float first =
        1.0 / (1.0 + turns * (0.5 + turns * (1.0 / 6.0 + turns * (0.03 + 0.018 * turns))));
    float later_width =
        0.85 * width * passing.lever * (turns + 2.0 / (1.0 + turns * (0.33 + 0.14 * turns)));
    float G = 1.0 / (1.0 + later_width + 0.5 * later_width * later_width);
    float later = brume_phase(G, 1.0 - 0.5 * passing.miss2 / (0.5 + 0.5 * passing.cosine));
    return mix(later, once(passing, width) * (1.0 + 0.75 * turns * wide * wide), first);
}

void add_level_fog(int i, BrumeRay ray, inout vec2 sums) {
    vec2 fog = level_fog(i, ray);
    if (!BRUME_IS_UNEVEN(i))
        sums += brume_max3(brume_seen_depth(i, fog.x)) * vec2(1.0, fog.y);
}

// A ray that passes far from a source may meet other fog than the source's own.
void find_own_fog(vec3 point, Source source, inout Passing passing) {
    float distance = distance_of(source.nearness) * passing.cosine;
    BrumeRay ray = ray_to(point, distance);
    vec2 sums = vec2(0.0);
    BRUME_EACH_LAYER(i, add_level_fog(i, ray, sums))
    float excess = max(source.excess, 0.0) + 1e-6;
    passing.lever =
        clamp((sums.y / distance + excess * source.lever) / (sums.x + excess), 1e-3, 0.99);
    // What it has beyond that also dims the light.
    float gain = max(sums.x + source.excess, 0.0) - source.depth;
    passing.depth = source.depth + (gain > 0.0 ? 1.0 - exp(-gain) : gain);
}

void add_source(inout Glow glow, Source source, vec3 point, float blur, float share) {
    vec3 apart = point_at(source.pixel) - point;
    Passing passing = Passing(dot(apart, apart), 1.0, source.depth, source.lever, blur);
    if (BRUME_ORTHO) {
        float scale = 1.0 / distance_of(source.nearness);
        passing.miss2 *= scale * scale;
        passing.blur *= scale;
    } else {
        passing.cosine = max(1.0 - 0.5 * passing.miss2, 0.05);
        passing.miss2 *= 0.5 + 0.5 * passing.cosine;
    }
    if (IS_WIDE)
        find_own_fog(point, source, passing);

    float G = max(source.anisotropy, 0.02), width = (1.0 - G) * inversesqrt(G), kernel;
    if (BRUME_HAS_EXTRA(BRUME_DROPLETS)) {
        // The share of the scattered light that only diffraction has turned.
        float turns = max(source.turns, 1e-3), diffracted = turns * source.peak;
        float narrow = (exp(diffracted - turns) - exp(-turns)) / (1.0 - exp(-turns));
        kernel = mix(any_turns(passing, turns - diffracted, width),
                     any_turns(passing, diffracted, brume_halos.peak_width), narrow);
        width = mix(width, brume_halos.peak_width, narrow);
    } else {
        kernel = any_turns(passing, source.turns, width);
    }
    vec3 light = source.light * (share * passing.depth * kernel);
    // (9) The closer a ray passes, the more of that scatters right beside the source.
    float beside = 0.44 * width * min(passing.lever, 1.0 - passing.lever);
    float angle = sqrt(passing.miss2 + passing.blur * passing.blur);
    glow.light += light;
    glow.places += brume_max3(abs(light)) * vec3(1.0, brume_glow_place(passing.depth),
                                                 (angle + beside) / (2.0 * angle + beside));
}

Glow gather(ivec2 cell, int level) {
    float stride = float(brume_halos.cells.z);
    vec2 pixel = (vec2(cell) + 0.5) * stride * exp2(float(level));
    vec3 point = point_at(pixel);
    float blur = 0.7 * stride * pixel_width(pixel);
    int reach = int(ring_radius(level));
    ivec2 last = IS_WIDE ? level_size(level) - 1 : cell + ivec2(ring_width(level, reach), reach);
    ivec2 at = IS_WIDE ? ivec2(0) : 2 * cell - last;
    Glow glow = Glow(vec3(0.0), vec3(0.0));
    if (!IS_WIDE)
        glow = coarser_glow(cell, level + 1);
    BRUME_WHILE(at.y <= last.y, {
        Source source = read_source(at, level);
        vec2 apart = (source.pixel - pixel) / stride;
        float apart2 = dot(apart, apart);
        float share = (IS_WIDE ? 1.0 : taken_by(level, apart2)) - taken_by(level - 1, apart2);
        add_source(glow, source, point, blur, share);
        at.x++;
        if (at.x > last.x) {
            at.y++;
            last.x = IS_WIDE ? last.x : cell.x + ring_width(level, at.y - cell.y);
            at.x = IS_WIDE ? 0 : 2 * cell.x - last.x;
        }
    });
    return glow;
}
