#include "fog/medium.h"

#include "fog/table.h"

#include <math.h>

BrumeMedium brume_medium(const BrumeLayer *layer, double largest) {
    BrumeMedium medium = {layer->model, fmin(layer->density, largest), 0, layer->table};
    bool is_clear = medium.density < 1 / largest;
    switch (layer->model) {
    case BRUME_MODEL_RATIONAL:
    case BRUME_MODEL_EXPONENTIAL:
        is_clear = is_clear || layer->sharpness == 0;
        medium.rate = is_clear ? 0 : layer->sharpness / medium.density;
        if (medium.rate > largest) {
            medium.model = BRUME_MODEL_CONSTANT;
        } else if (medium.rate < 1 / largest) {
            medium.model = BRUME_MODEL_LINEAR;
            medium.rate = layer->sharpness;
        } else if (layer->model == BRUME_MODEL_RATIONAL) {
            medium.rate /= 2;
        }
        break;
    case BRUME_MODEL_LINEAR:
        medium.rate = layer->sharpness;
        is_clear = medium.rate == 0;
        break;
    case BRUME_MODEL_HEIGHT:
        if (layer->falloff < 1 / largest)
            medium.model = BRUME_MODEL_CONSTANT;
        else
            medium.rate = 1 / fmin(layer->falloff, largest);
        break;
    case BRUME_MODEL_CUSTOM:
        medium.rate = BRUME_TABLE_CELLS / layer->table->range;
        is_clear = false;
        break;
    default:
        break;
    }
    medium.rate = fmin(medium.rate, largest);
    if (is_clear)
        medium.model = BRUME_MODEL_OFF;
    return medium;
}

// 1 - (1 - exp(-h)) / h = h/2 - h^2/6 + h^3/24 - ...
static double ramp(double h) {
    if (h >= 0.5)
        return 1 + expm1(-h) / h;
    double sum = 0;
    for (int divisor = 18; divisor >= 2; divisor--)
        sum = h / divisor * (1 - sum);
    return sum;
}

double brume_fill(const BrumeMedium *medium, double depth) {
    double y = medium->rate * fmax(depth, 0);
    switch (medium->model) {
    case BRUME_MODEL_RATIONAL:
        return y / (1 + y);
    case BRUME_MODEL_EXPONENTIAL:
        return -expm1(-y);
    case BRUME_MODEL_HEIGHT:
        return exp(medium->rate * fmin(depth, 0));
    default:
        return y;
    }
}

// For 0 <= a <= b. Every sum has positive terms only.
static double mean_inside(const BrumeMedium *medium, double a, double b) {
    double fill = brume_fill(medium, a);
    switch (medium->model) {
    case BRUME_MODEL_OFF:
        return 0;
    case BRUME_MODEL_LINEAR:
        return medium->rate * (a + b) / 2;
    case BRUME_MODEL_RATIONAL:
        return medium->density * (fill + (1 - fill) * brume_fill(medium, b));
    case BRUME_MODEL_EXPONENTIAL:
        return medium->density * (fill + (1 - fill) * ramp(medium->rate * (b - a)));
    case BRUME_MODEL_CUSTOM:
        return brume_table_mean(medium->table, a, b);
    default:
        return medium->density;
    }
}

// For a <= b <= 0.
static double mean_outside(const BrumeMedium *medium, double a, double b) {
    if (medium->model == BRUME_MODEL_UNIFORM)
        return medium->density;
    if (medium->model != BRUME_MODEL_HEIGHT)
        return 0;
    double h = medium->rate * (b - a);
    return medium->density * brume_fill(medium, b) * (h > 0 ? -expm1(-h) / h : 1);
}

double brume_mean_density(const BrumeMedium *medium, double a, double b) {
    double low = fmin(a, b), high = fmax(a, b);
    if (low > 0)
        return mean_inside(medium, low, high);
    if (high <= 0)
        return mean_outside(medium, low, high);
    return high / (high - low) * mean_inside(medium, 0, high) -
           low / (high - low) * mean_outside(medium, low, 0);
}

double brume_column(const BrumeMedium *medium, double depth) {
    if (medium->model == BRUME_MODEL_UNIFORM)
        return HUGE_VAL;
    double column = depth > 0 ? depth * mean_inside(medium, 0, depth) : 0;
    if (medium->model == BRUME_MODEL_HEIGHT)
        column += medium->density * brume_fill(medium, depth) / medium->rate;
    return column;
}
