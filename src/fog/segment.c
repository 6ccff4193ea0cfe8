// Each piece takes the closed form, with every depth linear along it, and is halved until that
// changes nothing.
#include "fog/segment.h"

#include "fog/land.h"
#include "fog/wisps.h"

#include <math.h>
#include <string.h>

#define PIECES_IN_A_WISP 32
#define LEAST_PIECES 8
// Past either of these, the rest of a stretch among wisps is known from a sample of it.
#define MOST_PIECES 1000000
#define OPAQUE 50
#define SAMPLED_PIECES 4096

// What is integrated: a volume, or else a layer.
typedef struct Integrand {
    const BrumeSegment *segment;
    const BrumeBody *body;
    BrumeMedium medium;
    BrumeWisps wisps;
    BrumeBand band;
    double near, far, slope; // of the plane's depth
    double follow;
    // The volumes that carve the present stretch.
    size_t carver_count;
    uint8_t carvers[BRUME_MAX_VOLUMES];
} Integrand;

typedef struct Knot {
    double distance, depth;
} Knot;

void brume_segment_between(BrumeSegment *segment, const double from[3], const double to[3]) {
    const double offset[3] = {to[0] - from[0], to[1] - from[1], to[2] - from[2]};
    memcpy(segment->origin, from, sizeof segment->origin);
    segment->length = brume_normalize(offset, segment->unit);
}

static void point_at(const BrumeSegment *segment, double distance, double point[3]) {
    for (int i = 0; i < 3; i++)
        point[i] = segment->origin[i] + distance * segment->unit[i];
}

static double depth_in_body(const BrumeBody *body, const BrumeSegment *segment, double distance) {
    const BrumeWisps *wisps = &body->volume.wisps;
    double point[3];
    point_at(segment, distance, point);
    return brume_body_depth(body, point) +
           (wisps->height > 0 ? wisps->height * brume_wisp_noise(wisps, point, segment->time) : 0);
}

static double lift_at(const Integrand *f, double distance) {
    double point[3];
    point_at(f->segment, distance, point);
    return f->follow != 0 ? f->follow * brume_land_height(f->segment->land, point) : 0;
}

static double voxel_between(const BrumeBody *body, const BrumeSegment *segment, Knot a, Knot b) {
    double middle[3];
    point_at(segment, (a.distance + b.distance) / 2, middle);
    return brume_body_voxel(body, middle);
}

static Knot knot_at(const Integrand *f, double distance) {
    if (f->body)
        return (Knot){distance, depth_in_body(f->body, f->segment, distance)};
    double point[3];
    point_at(f->segment, distance, point);
    double depth = f->near + f->slope * distance + lift_at(f, distance);
    return (Knot){distance,
                  brume_shifted_depth(&f->wisps, f->band, depth, point, f->segment->time)};
}

static double piece(const Integrand *f, Knot a, Knot b) {
    double column = (b.distance - a.distance) * brume_mean_density(&f->medium, a.depth, b.depth);
    if (f->body)
        column *= voxel_between(f->body, f->segment, a, b);
    for (size_t i = 0; i < f->carver_count && column > 0; i++) {
        const BrumeBody body = brume_body(&f->segment->volumes[f->carvers[i]]);
        double mean = brume_mean_density(&body.medium, depth_in_body(&body, f->segment, a.distance),
                                         depth_in_body(&body, f->segment, b.distance));
        mean *= voxel_between(&body, f->segment, a, b);
        column *= fmax(1 - mean / fmin(body.volume.density, BRUME_LARGEST), 0);
    }
    return column;
}

// The error falls as the square of a piece's length, so Richardson's rule takes most of it out.
static double refined(const Integrand *f, Knot a, Knot b, double tolerance) {
    enum { MOST_HALVINGS = 20 };
    Knot ends[MOST_HALVINGS + 1] = {b};
    double sum = 0;
    for (int level = 0; level >= 0;) {
        Knot end = ends[level], middle = knot_at(f, (a.distance + end.distance) / 2);
        double halves = piece(f, a, middle) + piece(f, middle, end);
        double change = halves - piece(f, a, end);
        if (fabs(change) > tolerance * (halves + 1e-5) && level < MOST_HALVINGS) {
            ends[++level] = middle;
            continue;
        }
        sum += fmax(halves + change / 3, 0);
        a = ends[level--];
    }
    return sum;
}

static double sampled(const Integrand *f, double from, double to, double step) {
    double sum = 0, stride = (to - from) / SAMPLED_PIECES;
    for (int i = 0; i < SAMPLED_PIECES; i++) {
        Knot a = knot_at(f, from + (i + 0.5) * stride);
        Knot b = knot_at(f, a.distance + fmax(step, 1e-12 * a.distance));
        sum += piece(f, a, b) * stride / (b.distance - a.distance);
    }
    return sum;
}

// `fine` is the longest piece that shows all this stretch's detail, or HUGE_VAL.
static double integrate(const Integrand *f, double from, double to, double fine) {
    double sum = 0;
    double count = fmax(ceil((to - from) / fine), f->body || f->carver_count ? LEAST_PIECES : 1);
    double step = (to - from) / count, tolerance = fine < HUGE_VAL ? 3e-3 : 1e-5;
    Knot a = knot_at(f, from);
    for (int i = 1; i <= count; i++) {
        if (count - i > SAMPLED_PIECES && (i > MOST_PIECES || sum > OPAQUE))
            return sum + sampled(f, a.distance, to, step);
        Knot b = knot_at(f, i < count ? from + i * step : to);
        sum += refined(f, a, b, tolerance);
        a = b;
    }
    return sum;
}

// `body` is NULL for a layer.
static double finest_piece(const BrumeWisps *wisps, const BrumeBody *body) {
    return fmin(wisps->height > 0 ? brume_wisp_size(wisps) / PIECES_IN_A_WISP : HUGE_VAL,
                body ? brume_body_cell(body) / 2 : HUGE_VAL);
}

// Lowers `to` to the next of two boundaries after `from`. Returns whether that lies between them.
static bool stop_at(const double boundaries[2], double from, double *to) {
    if (from >= boundaries[1])
        return false;
    *to = fmin(*to, boundaries[from >= boundaries[0]]);
    return from >= boundaries[0];
}

// Lists the volumes that carve the stretch that starts at `from`. Returns their finest piece.
static double find_carvers(Integrand *f, double from, double *to) {
    const BrumeSegment *segment = f->segment;
    double fine = HUGE_VAL;
    f->carver_count = 0;
    for (size_t i = 0; i < segment->volume_count; i++) {
        if (!segment->volumes[i].carve)
            continue;
        const BrumeBody body = brume_body(&segment->volumes[i]);
        double chord[2] = {0, segment->length};
        if (body.medium.model != BRUME_MODEL_OFF &&
            brume_body_chord(&body, segment->origin, segment->unit, chord) &&
            stop_at(chord, from, to)) {
            f->carvers[f->carver_count++] = (uint8_t)i;
            fine = fmin(fine, finest_piece(&body.volume.wisps, &body));
        }
    }
    return fine;
}

// The distances between which the layer's depth is shifted.
static void find_band(const Integrand *f, double between[2]) {
    double slope = f->slope == 0 ? 1e-200 : f->slope;
    double top = (-f->band.highest - f->wisps.height - f->near) / slope;
    double bottom = (f->band.deepest + f->wisps.height - f->near) / slope;
    between[0] = fmin(top, bottom);
    between[1] = fmax(top, bottom);
}

// The distances between which the land's relief matters: near the map, and in the range of heights
// in which the density changes. Elsewhere the land counts as one slope.
static void find_shell(const Integrand *f, double between[2]) {
    const BrumeLand *land = f->segment->land;
    double base = brume_dot(land->origin, land->up), away[3];
    double most = f->follow * (base + (f->follow > 0 ? land->highest : land->lowest));
    double slope = f->slope == 0 ? 1e-200 : f->slope;
    double top = (-2 * f->band.highest - most - f->near) / slope;
    for (int i = 0; i < 3; i++)
        away[i] = land->origin[i] - f->segment->origin[i];
    double nearest = brume_dot(away, f->segment->unit);
    double reach = 4 * land->width + land->highest - land->lowest + fabs(land->highest);
    between[0] = fmax(slope > 0 ? top : 0, nearest - reach);
    between[1] = fmax(fmin(slope > 0 ? HUGE_VAL : top, fmax(nearest, 0) + reach), between[0]);
}

// From one distance to another. The plane's depth is shifted only in `band`.
static double column_of(Integrand *f, double start, double end, const double band[2]) {
    const double length = f->segment->length;
    double sum = 0, to = start;
    while (to < end) {
        double from = to;
        to = end;
        bool is_shifted = stop_at(band, from, &to);
        double fine = find_carvers(f, from, &to);
        if (is_shifted)
            fine = fmin(fmin(fine, finest_piece(&f->wisps, f->body)),
                        f->follow != 0 ? f->segment->land->cell : HUGE_VAL);
        if (is_shifted || f->carver_count) {
            sum += integrate(f, from, to, fine);
        } else {
            double a = f->near + (f->far - f->near) * (from / length);
            double b = to < length ? f->near + (f->far - f->near) * (to / length) : f->far;
            sum += (to - from) *
                   brume_mean_density(&f->medium, a + lift_at(f, from), b + lift_at(f, to));
        }
    }
    return sum;
}

double brume_body_column(const BrumeBody *body, const BrumeSegment *segment) {
    double chord[2] = {0, segment->length};
    if (body->medium.model == BRUME_MODEL_OFF ||
        !brume_body_chord(body, segment->origin, segment->unit, chord))
        return 0;
    Integrand f = {segment, body, body->medium, body->volume.wisps};
    return column_of(&f, chord[0], chord[1], chord);
}

double brume_layer_column(const BrumeLayer *layer, const BrumeSegment *segment, double near,
                          double far, double start) {
    // Products of three such numbers still fit a double.
    const double largest = 1e90;
    Integrand f = {segment, NULL, brume_medium(layer, largest), .near = near, .far = far};
    if (f.medium.model == BRUME_MODEL_OFF || start >= segment->length)
        return 0;
    f.slope = (far - near) / segment->length;
    double band[2] = {0};
    f.follow = brume_following(layer, segment->land);
    if (brume_is_wispy(layer) || f.follow != 0) {
        f.wisps = layer->wisps;
        f.band = brume_band(layer, &f.medium);
        (f.follow != 0 ? find_shell : find_band)(&f, band);
    }
    return column_of(&f, start, segment->length, band);
}

double brume_capped(double g, double max_opacity) {
    if (max_opacity >= 1)
        return g;
    return max_opacity > 0 ? -log1p(max_opacity * expm1(-g / max_opacity)) : 0;
}
