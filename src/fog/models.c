// The numbers in brackets are the equations of docs/fog.md. Every sum has positive terms only.
#include "fog/models.h"

#include "fog/table.h"

#include <math.h>

// (9) 1 - (1 - exp(-h)) / h = h/2 - h^2/6 + h^3/24 - ...
static double ramp(double h) {
    if (h >= 0.5)
        return 1 + expm1(-h) / h;
    double sum = 0;
    for (int divisor = 18; divisor >= 2; divisor--)
        sum = h / divisor * (1 - sum);
    return sum;
}

// ---- Constant: D. Off has a D of 0, and uniform has the same D above the plane. ----

static void off_settle(const BrumeLayer *layer, double largest, BrumeMedium *medium) {
    (void)layer, (void)largest;
    *medium = (BrumeMedium){BRUME_MODEL_OFF};
}

static void constant_settle(const BrumeLayer *layer, double largest, BrumeMedium *medium) {
    if (medium->density < 1 / largest)
        off_settle(layer, largest, medium);
}

static double constant_mean(const BrumeMedium *medium, double a, double b) {
    (void)a, (void)b;
    return medium->density;
}

static double uniform_column(const BrumeMedium *medium, double depth) {
    (void)medium, (void)depth;
    return HUGE_VAL;
}

// ---- Linear: y, with y = S x ----

static void linear_settle(const BrumeLayer *layer, double largest, BrumeMedium *medium) {
    medium->rate = layer->sharpness;
    if (layer->sharpness == 0)
        off_settle(layer, largest, medium);
}

static double linear_fill(const BrumeMedium *medium, double depth) {
    return medium->rate * fmax(depth, 0);
}

static double linear_mean(const BrumeMedium *medium, double a, double b) {
    return medium->rate * (a + b) / 2;
}

// For a density that rises from 0 to D. A huge S / D makes it constant, and a tiny one linear.
static void smooth_settle(const BrumeLayer *layer, double largest, double scale,
                          BrumeMedium *medium) {
    if (medium->density < 1 / largest || layer->sharpness == 0) {
        off_settle(layer, largest, medium);
        return;
    }
    double ratio = layer->sharpness / medium->density;
    medium->model = ratio > largest       ? BRUME_MODEL_CONSTANT
                    : ratio < 1 / largest ? BRUME_MODEL_LINEAR
                                          : medium->model;
    medium->rate = medium->model == BRUME_MODEL_LINEAR ? layer->sharpness : scale * ratio;
}

// ---- Rational: D (1 - (1 + y)^-2), with y = S x / 2D ----

static void rational_settle(const BrumeLayer *layer, double largest, BrumeMedium *medium) {
    smooth_settle(layer, largest, 0.5, medium);
}

static double rational_fill(const BrumeMedium *medium, double depth) {
    double y = medium->rate * fmax(depth, 0);
    return y / (1 + y);
}

static double rational_mean(const BrumeMedium *medium, double a, double b) {
    double f = rational_fill(medium, a);
    return medium->density * (f + (1 - f) * rational_fill(medium, b));
}

// ---- Exponential: D (1 - exp(-y)), with y = S x / D ----

static void exponential_settle(const BrumeLayer *layer, double largest, BrumeMedium *medium) {
    smooth_settle(layer, largest, 1, medium);
}

static double exponential_fill(const BrumeMedium *medium, double depth) {
    return -expm1(-medium->rate * fmax(depth, 0));
}

static double exponential_mean(const BrumeMedium *medium, double a, double b) {
    double f = exponential_fill(medium, a);
    return medium->density * (f + (1 - f) * ramp(medium->rate * (b - a)));
}

// ---- Height: D below the plane and D exp(y) above it, with y = x / falloff ----

static void height_settle(const BrumeLayer *layer, double largest, BrumeMedium *medium) {
    if (layer->falloff < 1 / largest)
        medium->model = BRUME_MODEL_CONSTANT;
    else
        medium->rate = 1 / fmin(layer->falloff, largest);
    constant_settle(layer, largest, medium);
}

static double height_fill(const BrumeMedium *medium, double depth) {
    return exp(medium->rate * fmin(depth, 0));
}

static double height_mean_above(const BrumeMedium *medium, double a, double b) {
    double h = medium->rate * (b - a);
    return medium->density * height_fill(medium, b) * (h > 0 ? -expm1(-h) / h : 1);
}

static double height_column_above(const BrumeMedium *medium, double depth) {
    return medium->density * height_fill(medium, depth) / medium->rate;
}

// ---- Custom: from a table, with y the place in its cells ----

static void custom_settle(const BrumeLayer *layer, double largest, BrumeMedium *medium) {
    (void)largest;
    medium->table = layer->table;
    medium->rate = BRUME_TABLE_CELLS / layer->table->range;
}

static double custom_mean(const BrumeMedium *medium, double a, double b) {
    return brume_table_mean(medium->table, a, b);
}

// ---- The table ----

enum { D = BRUME_TRAIT_DENSITY, S = BRUME_TRAIT_SHARPNESS };

// clang-format off
static const BrumeModelRow models[] = {
    [BRUME_MODEL_OFF] = {
        {"off", "0", "No fog.", 0},
        off_settle, NULL, constant_mean, BRUME_THICKEST_STRETCH},
    [BRUME_MODEL_CONSTANT] = {
        {"constant", "D", "Full density right from the plane down: a hard edge, like water.", D},
        constant_settle, NULL, constant_mean, BRUME_THICKEST_STRETCH},
    [BRUME_MODEL_LINEAR] = {
        {"linear", "S x", "Clear at the plane, and thicker with every step down, without end.", S},
        linear_settle, linear_fill, linear_mean, BRUME_THICKEST_STRETCH},
    [BRUME_MODEL_RATIONAL] = {
        {"rational", "D (1 - (1 + S x / 2D)^-2)",
         "Clear at the plane, and creeping slowly up to full density.", D | S},
        rational_settle, rational_fill, rational_mean, BRUME_THICKEST_STRETCH},
    [BRUME_MODEL_EXPONENTIAL] = {
        {"exponential", "D (1 - exp(-S x / D))",
         "Clear at the plane, and soon at full density: soft-edged mist.", D | S},
        exponential_settle, exponential_fill, exponential_mean, BRUME_THICKEST_STRETCH},
    [BRUME_MODEL_UNIFORM] = {
        {"uniform", "D, on both sides",
         "The same everywhere, as in classic OpenGL. It ignores the plane.", D | BRUME_TRAIT_NO_TOP},
        constant_settle, NULL, constant_mean, BRUME_THICKEST_STRETCH, constant_mean, uniform_column},
    [BRUME_MODEL_HEIGHT] = {
        {"height", "D below, D exp(x / falloff) above",
         "Full density below the plane, fading above it, as in game engines.",
         D | BRUME_TRAIT_FALLOFF},
        height_settle, height_fill, constant_mean, 0.5f, height_mean_above, height_column_above},
    [BRUME_MODEL_CUSTOM] = {
        {"custom", "density(x, D, S)", "Your own function of the depth.", BRUME_TRAIT_TABLE},
        custom_settle, linear_fill, custom_mean, 0.2f},
};
// clang-format on

const BrumeModelRow *brume_model_row(BrumeModel model) {
    return (size_t)model < BRUME_COUNT_OF(models) ? &models[model] : NULL;
}

const BrumeModelInfo *brume_model_info(BrumeModel model) {
    const BrumeModelRow *row = brume_model_row(model);
    return row ? &row->info : NULL;
}

const char *brume_model_name(BrumeModel model) {
    const BrumeModelInfo *info = brume_model_info(model);
    return info ? info->name : NULL;
}
