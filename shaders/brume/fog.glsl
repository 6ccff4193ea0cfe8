// Exact halfspace fog: the mathematics, after Lengyel (2007) and Walker (2016). published.glsl has
// their formulas as they print them, and the numbers in brackets are the equations of docs/fog.md.
//
// This file stands alone in GLSL 330, GLSL ES 300 (with highp floats) and Vulkan GLSL, and fog.hlsl
// reads it as HLSL. For one unlit layer:
//
//     BrumeMedium medium = brume_medium(BRUME_EXPONENTIAL, density, sharpness);
//     float g = brume_optical_depth(medium, plane, eye, position);
//     color = mix(fog_color, color, exp(-g));
//
// Notation: x is depth below the plane, D the density far inside, S the density's slope at the
// plane, g an optical depth. The column at x is the density's integral from clear air down to x.
// A ray's slope is the depth that it gains per unit length.
//
// Every function has one exit: early returns, once inlined, crash some releases of spirv-opt.
#ifndef BRUME_FOG_GLSL
#define BRUME_FOG_GLSL

// Large and finite, since an infinity may not survive on a GPU. A ray of length BRUME_FAR gives
// the sky's limits, so the sky and far geometry share one formula and meet with no seam.
#define BRUME_FAR 1e15
#define BRUME_DENSEST 1e18
#define BRUME_OPAQUE 1e20
#define BRUME_TINY 1e-30

// Keeps a compiler from regrouping a sum. Define it yourself where another way is needed.
#ifndef BRUME_PRECISE
#if __VERSION__ >= 320 && __VERSION__ != 330
#define BRUME_PRECISE precise
#else
#define BRUME_PRECISE
#endif
#endif

struct BrumeMedium {
    int model;     // make it a constant, and the other models compile away
    float density; // D
    float rate;    // scales depth to the y of the model's formula
    int table;     // the index of a custom density's first cell
};

// What a segment needs to know of one of its ends. Segments that share an end share this work.
struct BrumeEnd {
    float depth;
    float density; // above a plane that bounds the fog, the density just below it
    float fill;    // the model's costliest term at this depth, which only its own block reads
    vec2 column;   // of a table, in two parts
};

// (9) 1 - (1 - exp(-h)) / h, which cancels as written. Good to float precision for |h| below 0.5.
float brume_ramp(float h) {
    // In pairs of terms, which need not wait for each other.
    float hh = h * h, first = 0.5 - h * (1.0 / 6.0), second = 1.0 / 24.0 - h * (1.0 / 120.0);
    float third = 1.0 / 720.0 - h * (1.0 / 5040.0) + hh * (1.0 / 40320.0);
    return h * (first + hh * second) + h * hh * hh * third;
}

// (1 - exp(-h)) / h, the mean of exp(-s) over [0, h].
float brume_decay(float h) {
    float series = 1.0 - brume_ramp(h), direct = (1.0 - exp(-h)) * (1.0 / h);
    return h < 0.5 ? series : direct;
}

vec3 brume_decay(vec3 h) {
    return vec3(brume_decay(h.x), brume_decay(h.y), brume_decay(h.z));
}

// (7) The fraction of a segment that lies below the plane, from its ends' depths.
float brume_fraction_inside(float a, float b) {
    float crossing = (max(a, 0.0) + max(b, 0.0)) / (abs(a - b) + BRUME_TINY);
    return min(a, b) > 0.0 ? 1.0 : crossing;
}

// ======== The density models ========
//
// Each block gives what the table after them asks of it:
//
//     _fill      the term that BrumeEnd keeps
//     _density   (2) from that term
//     _mean      (8) the mean density over the part of a segment that is in the fog
//     _column    (10)
//     _inverse   (11) how far a ray in the fog goes to gather g, from an end with this column
//
// An inverse solves column(x) = column + slope g. The distance (x - x0) / slope is 0/0 on a level
// ray, so the closed forms are divided differences in which the slope has cancelled.

#define BRUME_OFF 0

// ---- Constant: D. Uniform, OpenGL's classic fog, is the same on both sides of the plane. ----
#define BRUME_CONSTANT 1
#define BRUME_UNIFORM 5

float brume_constant_column(BrumeMedium medium, BrumeEnd end) {
    return max(end.depth, 0.0) * medium.density;
}

float brume_constant_inverse(BrumeMedium medium, float g) {
    return g * (1.0 / medium.density);
}

// ---- Linear: y, with y = S x. The density itself is kept. ----
#define BRUME_LINEAR 2

float brume_linear_fill(BrumeMedium medium, float depth) {
    return min(medium.rate * max(depth, 0.0), BRUME_DENSEST);
}

float brume_linear_mean(BrumeEnd a, BrumeEnd b) {
    return 0.5 * (a.density + b.density);
}

float brume_linear_column(BrumeEnd end) {
    return 0.5 * max(end.depth, 0.0) * end.density;
}

float brume_linear_inverse(BrumeMedium medium, BrumeEnd near, float slope, float g) {
    float far_density_squared = near.density * near.density + 2.0 * medium.rate * slope * g;
    return 2.0 * g / (near.density + sqrt(abs(far_density_squared)) + 1e-18);
}

// ---- Rational: D (1 - (1 + y)^-2), with y = S x / 2D. f = y / (1 + y) is kept. ----
#define BRUME_RATIONAL 3

float brume_rational_fill(BrumeMedium medium, float depth) {
    float y = medium.rate * max(depth, 0.0);
    return y / (1.0 + y);
}

float brume_rational_density(BrumeMedium medium, float f) {
    return medium.density * (f * (2.0 - f));
}

float brume_rational_mean(BrumeMedium medium, BrumeEnd a, BrumeEnd b) {
    return medium.density * (a.fill + b.fill * (1.0 - a.fill));
}

float brume_rational_column(BrumeMedium medium, BrumeEnd end) {
    return brume_constant_column(medium, end) * end.fill;
}

// In units of D / rate the column is c = y^2 / (1 + y), a quadratic in y.
float brume_rational_inverse(BrumeMedium medium, float column, float slope, float g) {
    float scale = medium.rate * (1.0 / medium.density);
    float c0 = min(column * scale, 1e9), c1 = min(abs(column * scale + slope * scale * g), 1e9);
    float roots = sqrt(c0 * (c0 + 4.0)) + sqrt(c1 * (c1 + 4.0));
    return brume_constant_inverse(medium, g) * (0.5 + 0.5 * (c0 + c1 + 4.0) / (roots + 1e-18));
}

// ---- Exponential: D f, with f = 1 - exp(-y) and y = S x / D. f is kept. ----
#define BRUME_EXPONENTIAL 4

float brume_exponential_fill(BrumeMedium medium, float depth) {
    float y = medium.rate * max(depth, 0.0);
    float series = y - y * brume_ramp(y), direct = 1.0 - exp(-y);
    return y < 0.5 ? series : direct;
}

float brume_exponential_mean(BrumeMedium medium, BrumeEnd a, BrumeEnd b) {
    // ramp holds for a falling depth too, so only one end's f has to be precise.
    float y = medium.rate * max(b.depth, 0.0);
    float h = medium.rate * (max(b.depth, 0.0) - max(a.depth, 0.0));
    float series = a.fill + (1.0 - a.fill) * brume_ramp(h);
    float direct = 1.0 - (1.0 - a.fill - exp(-y)) * (1.0 / h);
    return medium.density * (abs(h) < 0.5 ? series : direct);
}

float brume_exponential_column(BrumeMedium medium, BrumeEnd end) {
    float y = medium.rate * max(end.depth, 0.0);
    float series = brume_ramp(y), direct = 1.0 - end.fill / y;
    return brume_constant_column(medium, end) * (y < 0.5 ? series : direct);
}

// In units of D / rate the column is c = y - 1 + exp(-y), which has no elementary inverse. So
// exp(y) is taken as a quartic P in s = sqrt(2c), with the coefficients of (12).
float brume_exponential_inverse(BrumeMedium medium, float column, float slope, float g) {
    float scale = medium.rate * (1.0 / medium.density);
    float c0 = column * scale, c1 = c0 + slope * scale * g;
    float a = sqrt(2.0 * min(c0, 1e6)), b = sqrt(2.0 * min(abs(c1), 1e6));
    const vec3 k = vec3(0.7956, -0.0920, 0.5767);
    // Synthetic division gives P(a), and then (P(b) - P(a)) / (b - a).
    float q2 = k.y + a * k.z, q1 = k.x + a * q2, q0 = 1.0 + a * q1, at_a = 1.0 + a * q0;
    float quotient = q0 + b * (q1 + b * (q2 + b * k.z));
    float at_b = 1.0 + b * (1.0 + b * (k.x + b * (k.y + b * k.z)));
    return brume_constant_inverse(medium, g) *
           (1.0 + 2.0 * quotient / ((a + b) * at_a * at_b + 1e-18));
}

// ---- Height: D below the plane and D exp(y) above it, with y = x / falloff. exp(y) is kept. ----
#define BRUME_HEIGHT 6

float brume_height_fill(BrumeMedium medium, float depth) {
    return exp(medium.rate * min(depth, 0.0));
}

float brume_height_mean(BrumeMedium medium, BrumeEnd a, BrumeEnd b) {
    float below = brume_fraction_inside(a.depth, b.depth);
    float low = min(a.fill, b.fill), high = max(a.fill, b.fill);
    float h = medium.rate * abs(min(a.depth, 0.0) - min(b.depth, 0.0));
    float series = high - high * brume_ramp(h), direct = (high - low) * (1.0 / h);
    return medium.density * (below + (1.0 - below) * (h < 0.5 ? series : direct));
}

float brume_height_column(BrumeMedium medium, BrumeEnd end) {
    return brume_constant_column(medium, end) + end.density / medium.rate;
}

// In units of D / rate the column is c = exp(y) above the plane, and 1 + y below it.
float brume_height_inverse(BrumeMedium medium, BrumeEnd near, float slope, float g) {
    float c0 = near.fill + medium.rate * max(near.depth, 0.0);
    float gain = slope * g * medium.rate / medium.density, c1 = c0 + gain;
    float y = c1 > 1.0 ? c1 - 1.0 : log(max(c1, BRUME_TINY));
    float span = c1 > 0.0 ? (y / medium.rate - near.depth) / slope : BRUME_FAR;
    // A density that changes by under 0.4% is taken as even, which is off by half of that.
    bool is_even = abs(gain) <= 0.004 * near.fill || min(c0, c1) >= 1.0;
    return is_even ? g / max(near.density, 1e-18) : span;
}

// ---- Custom: a straight line in each cell of a table. y, the place in cells, is kept. ----
#define BRUME_CUSTOM 7

// Define BRUME_TABLE(i) to read cell i as a vec4: the column at the cell's top in two parts whose
// sum is exact, the density there, and its change across the cell. Columns are in cells, not
// lengths. One more cell, after the last, has no bottom.
#define BRUME_TABLE_CELLS 16000
#ifndef BRUME_TABLE
#define BRUME_TABLE(i) vec4(0.0, 0.0, 0.0, 0.0)
#endif

// Over less than this much of a cell, a difference of two columns is mostly rounding.
#define BRUME_SLIVER (1.0 / 64.0)

BrumeEnd brume_custom_end(BrumeMedium medium, BrumeEnd end) {
    int index = int(min(end.fill, float(BRUME_TABLE_CELLS)));
    vec4 cell = BRUME_TABLE(medium.table + index);
    float within = end.fill - float(index);
    end.density = cell.z + within * cell.w;
    end.column = vec2(cell.x, cell.y + within * 0.5 * (cell.z + end.density));
    return end;
}

// The column from a down to b. The large parts must cancel before the small ones are added.
float brume_custom_gain(vec2 a, vec2 b) {
    BRUME_PRECISE float gain = (b.x - a.x) + (b.y - a.y);
    return gain;
}

float brume_custom_mean(BrumeEnd a, BrumeEnd b) {
    float cells = abs(a.fill - b.fill);
    float direct = abs(brume_custom_gain(a.column, b.column)) * (1.0 / cells);
    return cells < BRUME_SLIVER ? brume_linear_mean(a, b) : direct;
}

float brume_custom_column(BrumeMedium medium, BrumeEnd end) {
    return (end.column.x + end.column.y) / medium.rate;
}

// A binary search for the cell, and then linear fog's inverse within it.
float brume_custom_inverse(BrumeMedium medium, BrumeEnd near, float slope, float g) {
    float gain = slope * g * medium.rate;
    int index = 0, stride = 8192;
    do {
        int next = min(index + stride, BRUME_TABLE_CELLS);
        vec4 tried = BRUME_TABLE(medium.table + next);
        index = brume_custom_gain(near.column, tried.xy) <= gain ? next : index;
        stride /= 2;
    } while (stride > 0);
    vec4 cell = BRUME_TABLE(medium.table + index);
    float rest = gain - brume_custom_gain(near.column, cell.xy);
    float density = 0.5 * (cell.z + sqrt(max(cell.z * cell.z + 2.0 * cell.w * rest, 0.0)));
    BRUME_PRECISE float cells = (float(index) - near.fill) + rest / max(density, 1e-18);
    float span = rest < 0.0 ? BRUME_FAR : abs(cells / (slope * medium.rate));
    return abs(gain) <= near.density * BRUME_SLIVER ? g / max(near.density, 1e-18) : span;
}

// ======== The table of models ========
//
// Each function has a line for each model. A model with no line is clear air.

// A shader that knows which models it never uses may say so here, and is built sooner.
#ifndef BRUME_USES
#define BRUME_USES(which) true
#endif
#define BRUME_IS(medium, which) (BRUME_USES(which) && medium.model == which)

// clang-format off

// Whether the air above the plane is clear.
bool brume_is_bounded(BrumeMedium medium) {
    return medium.model != BRUME_UNIFORM && medium.model != BRUME_HEIGHT;
}

// `shape` is S; for BRUME_HEIGHT it is the falloff, and for BRUME_CUSTOM the table's range.
BrumeMedium brume_medium(int model, float density, float shape) {
    float D = min(density, BRUME_DENSEST), rate = 0.0;
    if (model == BRUME_LINEAR)      rate = shape;
    if (model == BRUME_RATIONAL)    rate = 0.5 * min(shape, BRUME_DENSEST) / max(D, 1e-18);
    if (model == BRUME_EXPONENTIAL) rate = min(shape, BRUME_DENSEST) / max(D, 1e-18);
    if (model == BRUME_HEIGHT)      rate = 1.0 / max(shape, 1e-18);
    if (model == BRUME_CUSTOM)      rate = float(BRUME_TABLE_CELLS) / max(shape, 1e-18);
    BrumeMedium medium;
    medium.model = model;
    medium.density = D;
    medium.rate = min(rate, BRUME_DENSEST);
    medium.table = 0;
    return medium;
}

float brume_fill(BrumeMedium medium, float depth) {
    float fill = 0.0;
    if (BRUME_IS(medium, BRUME_LINEAR))      fill = brume_linear_fill(medium, depth);
    if (BRUME_IS(medium, BRUME_RATIONAL))    fill = brume_rational_fill(medium, depth);
    if (BRUME_IS(medium, BRUME_EXPONENTIAL)) fill = brume_exponential_fill(medium, depth);
    if (BRUME_IS(medium, BRUME_HEIGHT))      fill = brume_height_fill(medium, depth);
    if (BRUME_IS(medium, BRUME_CUSTOM))      fill = brume_linear_fill(medium, depth);
    return fill;
}

// `fill` is brume_fill at this depth. The eye's is the same for every pixel.
BrumeEnd brume_end(BrumeMedium medium, float depth, float fill) {
    BrumeEnd end;
    end.depth = depth;
    end.density = 0.0;
    end.fill = fill;
    end.column = vec2(0.0, 0.0);
    if (BRUME_IS(medium, BRUME_CONSTANT))    end.density = medium.density;
    if (BRUME_IS(medium, BRUME_LINEAR))      end.density = fill;
    if (BRUME_IS(medium, BRUME_RATIONAL))    end.density = brume_rational_density(medium, fill);
    if (BRUME_IS(medium, BRUME_EXPONENTIAL)) end.density = medium.density * fill;
    if (BRUME_IS(medium, BRUME_UNIFORM))     end.density = medium.density;
    if (BRUME_IS(medium, BRUME_HEIGHT))      end.density = medium.density * fill;
    if (BRUME_IS(medium, BRUME_CUSTOM))      end = brume_custom_end(medium, end);
    return end;
}

// (8) The mean density over the part of the segment that is in the fog.
float brume_mean_inside(BrumeMedium medium, BrumeEnd a, BrumeEnd b) {
    float mean = 0.0;
    if (BRUME_IS(medium, BRUME_CONSTANT))    mean = medium.density;
    if (BRUME_IS(medium, BRUME_LINEAR))      mean = brume_linear_mean(a, b);
    if (BRUME_IS(medium, BRUME_RATIONAL))    mean = brume_rational_mean(medium, a, b);
    if (BRUME_IS(medium, BRUME_EXPONENTIAL)) mean = brume_exponential_mean(medium, a, b);
    if (BRUME_IS(medium, BRUME_UNIFORM))     mean = medium.density;
    if (BRUME_IS(medium, BRUME_HEIGHT))      mean = brume_height_mean(medium, a, b);
    if (BRUME_IS(medium, BRUME_CUSTOM))      mean = brume_custom_mean(a, b);
    return mean;
}

// (10)
float brume_column(BrumeMedium medium, BrumeEnd end) {
    float column = 0.0;
    if (BRUME_IS(medium, BRUME_CONSTANT))    column = brume_constant_column(medium, end);
    if (BRUME_IS(medium, BRUME_LINEAR))      column = brume_linear_column(end);
    if (BRUME_IS(medium, BRUME_RATIONAL))    column = brume_rational_column(medium, end);
    if (BRUME_IS(medium, BRUME_EXPONENTIAL)) column = brume_exponential_column(medium, end);
    if (BRUME_IS(medium, BRUME_UNIFORM))     column = BRUME_OPAQUE;
    if (BRUME_IS(medium, BRUME_HEIGHT))      column = brume_height_column(medium, end);
    if (BRUME_IS(medium, BRUME_CUSTOM))      column = brume_custom_column(medium, end);
    return min(column, BRUME_OPAQUE);
}

// (11) How far a ray goes, once it is in the fog, to gather the optical depth g. `column` is
// near's. If a ray in height or custom fog never gathers that much, this is BRUME_FAR.
float brume_inverse_depth(BrumeMedium medium, BrumeEnd near, float column, float slope, float g) {
    float t = BRUME_FAR;
    if (BRUME_IS(medium, BRUME_CONSTANT))    t = brume_constant_inverse(medium, g);
    if (BRUME_IS(medium, BRUME_LINEAR))      t = brume_linear_inverse(medium, near, slope, g);
    if (BRUME_IS(medium, BRUME_RATIONAL))    t = brume_rational_inverse(medium, column, slope, g);
    if (BRUME_IS(medium, BRUME_EXPONENTIAL)) t = brume_exponential_inverse(medium, column, slope, g);
    if (BRUME_IS(medium, BRUME_UNIFORM))     t = brume_constant_inverse(medium, g);
    if (BRUME_IS(medium, BRUME_HEIGHT))      t = brume_height_inverse(medium, near, slope, g);
    if (BRUME_IS(medium, BRUME_CUSTOM))      t = brume_custom_inverse(medium, near, slope, g);
    return t;
}

// clang-format on

// ======== Optical depth ========

// (1) The fog lies where this is positive. The plane's normal is a unit vector.
float brume_depth(vec4 plane, vec3 position) {
    return -(dot(plane.xyz, position) + plane.w);
}

BrumeEnd brume_end(BrumeMedium medium, float depth) {
    return brume_end(medium, depth, brume_fill(medium, depth));
}

// (2)
float brume_density(BrumeMedium medium, BrumeEnd end) {
    return end.depth > 0.0 || !brume_is_bounded(medium) ? end.density : 0.0;
}

// The mean density over the whole segment.
float brume_mean_density(BrumeMedium medium, BrumeEnd a, BrumeEnd b) {
    float inside = brume_is_bounded(medium) ? brume_fraction_inside(a.depth, b.depth) : 1.0;
    return inside * brume_mean_inside(medium, a, b);
}

// (6) The published form (5) is 0/0 for a level ray and cancels near one. This is the same value:
// the length, times the fraction of it that is in fog, times the mean density there.
float brume_optical_depth(BrumeMedium medium, BrumeEnd a, BrumeEnd b, float span) {
    return min(span * brume_mean_density(medium, a, b), BRUME_OPAQUE);
}

// Far from the origin, pass positions less the eye, and a plane that was moved to match in double.
float brume_optical_depth(BrumeMedium medium, vec4 plane, vec3 eye, vec3 position) {
    return brume_optical_depth(medium, brume_end(medium, brume_depth(plane, eye)),
                               brume_end(medium, brume_depth(plane, position)),
                               distance(eye, position));
}

// `direction` is a unit vector.
float brume_sky_optical_depth(BrumeMedium medium, vec4 plane, vec3 eye, vec3 direction) {
    float depth = brume_depth(plane, eye), slope = -dot(plane.xyz, direction);
    return brume_optical_depth(medium, brume_end(medium, depth),
                               brume_end(medium, depth + slope * BRUME_FAR), BRUME_FAR);
}

// ======== Colour ========

// (14) 1 - transmittance, for fog that never hides more than `max_opacity`, which is above 0.
vec3 brume_opacity(vec3 g, float max_opacity) {
    return g * brume_decay(g / max_opacity);
}

// The optical depth that has that opacity: -log(1 - o), by the series of 2 atanh where it cancels.
float brume_capped(float g, float max_opacity) {
    float o = min(g * brume_decay(g / max_opacity), max_opacity), z = o / (2.0 - o), zz = z * z;
    float series = 2.0 * z * (1.0 + zz * (1.0 / 3.0 + zz * (0.2 + zz * (1.0 / 7.0))));
    float capped = o < 0.25 ? series : -log(max(1.0 - o, BRUME_TINY));
    return max_opacity < 1.0 ? capped : g;
}

vec3 brume_capped(vec3 g, float max_opacity) {
    return vec3(brume_capped(g.x, max_opacity), brume_capped(g.y, max_opacity),
                brume_capped(g.z, max_opacity));
}

// ======== Light: these numbers are those of docs/lighting.md ========

// (2) Henyey-Greenstein, of the angle between the view ray and the direction toward the light.
float brume_phase(float anisotropy, float cosine) {
    // 1 + G^2 - 2 G cosine, as a sum of terms that are not negative.
    float size = abs(anisotropy), toward = anisotropy < 0.0 ? -cosine : cosine;
    float root = inversesqrt((1.0 - size) * (1.0 - size) + 2.0 * size * max(1.0 - toward, 0.0));
    return (0.25 / 3.14159265) * (1.0 - size) * (1.0 + size) * root * root * root;
}

// (5) The sunlight that a ray gathers, per unit of albedo x phase x irradiance. The light's whole
// path, from the sun to a point and on to the eye, has an optical depth that is linear in the ray's
// own. It is `shade` at the near end, and has grown by `gain` at the far end. With mu the cosine
// between the plane's normal and the sun:
//
//     shade = dimming column(eye) / mu        gain = g (1 + dimming slope / mu)
vec3 brume_sunlight(vec3 g, vec3 shade, vec3 gain) {
    return g * exp(-max(shade + min(gain, 0.0), 0.0)) * brume_decay(abs(gain));
}

#endif
