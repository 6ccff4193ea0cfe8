#include "settings/builtin/street_lamps.h"

#include "base/quantile.h"
#include "settings/builtin/backlight.h"

// The light on the ground under a lamp, from near and from afar, and the most that the backlight
// may throw on what it faces.
#define POOL 2.5
#define FAR_POOL 8
#define MOST_FLOOD 2.5
// Lengths in heights of a lamp: between one and the next along the street, and from its middle.
#define MOST_SPACING 2.2
#define MOST_ASIDE 1.6

// Where a lamp could stand.
typedef struct Site {
    Vec3 ground;
    double openness; // 0 to 1
} Site;

typedef struct Sites {
    Site items[DEPTH_SAMPLES];
    size_t count;
    bool is_on_foot; // the eye is in the street, and does not see it from afar
    double height;   // of the lamps
} Sites;

static Vec3 level(Vec3 v) {
    return vec3(v.x, 0, v.z);
}

static double distance_between(Vec3 a, Vec3 b) {
    return vec3_length(vec3_sub(a, b));
}

// The eye's height over most of the ground in view, or 0. The lowest ground may be a far valley.
static double eye_height(const Measures *m) {
    double drops[DEPTH_SAMPLES];
    size_t count = 0;
    for (size_t i = 0; i < m->samples.count; i++)
        if (!m->samples.items[i].is_steep && m->samples.items[i].point.y < m->eye.y)
            drops[count++] = m->eye.y - m->samples.items[i].point.y;
    return count > 0 ? quantile(drops, count, 0.5) : 0;
}

// 0 for a wall, a bank or a ceiling, and 1 where nothing rises or falls steeply for a lamp's height
// around. What is well over the lamp does not count. A roof is open too, but has a drop near it.
static double openness_at(const DepthSamples *samples, const DepthSample *own, double height) {
    if (own->is_steep)
        return 0;
    double room = 1, drop = 0;
    for (size_t i = 0; i < samples->count; i++) {
        const Vec3 to = vec3_scale(vec3_sub(samples->items[i].point, own->point), 1 / height);
        const double across = to.x * to.x + to.z * to.z, step = fabs(to.y) - 0.15;
        if (step <= 0 || step * step < 0.2 * across)
            continue;
        room = across < room && to.y < 1.3 ? across : room;
        drop = across < 4 && -to.y > drop ? -to.y : drop;
    }
    return sqrt(room) / (1 + drop);
}

// From afar, what matters is in the middle of the picture and beside whatever stands there, and not
// out on an empty plain.
static double interest_at(const DepthSamples *samples, Vec3 ground, Vec3 seen, double height) {
    double gap = 6 * height;
    for (size_t i = 0; i < samples->count; i++)
        if (samples->items[i].is_steep && samples->items[i].point.y > ground.y)
            gap = fmin(gap, distance_between(samples->items[i].point, ground));
    const double aside = seen.x * seen.x + seen.y * seen.y;
    return 1 / (1 + 12 * aside * aside) / (1 + pow(gap / height / 2, 2));
}

// The places where a lamp would be in the picture, and not behind anything.
static void find_sites(const Subject *subject, const Measures *m, Sites *sites) {
    const DepthSamples *samples = &m->samples;
    const CameraAxes axes = camera_axes(&subject->camera);
    Vec3 seen[DEPTH_SAMPLES];
    for (size_t i = 0; i < samples->count; i++)
        seen[i] = depth_samples_project(&subject->camera, &axes, samples->items[i].point);
    sites->count = 0;
    for (size_t i = 0; i < samples->count; i++) {
        const DepthSample *sample = &samples->items[i];
        const Vec3 lamp = depth_samples_project(
            &subject->camera, &axes, vec3_step(sample->point, vec3(0, 1, 0), sites->height));
        bool is_seen = fabs(lamp.x) < 0.9 && fabs(lamp.y) < 0.85 && lamp.z > 2.5 * sites->height;
        for (size_t k = 0; is_seen && k < samples->count; k++)
            is_seen = seen[k].z > lamp.z || fabs(seen[k].x - lamp.x) > 2.0 / DEPTH_SAMPLES_WIDTH ||
                      fabs(seen[k].y - lamp.y) > 2.0 / DEPTH_SAMPLES_HEIGHT;
        if (!is_seen)
            continue;
        double openness = openness_at(samples, sample, sites->height) + 0.01;
        if (!sites->is_on_foot)
            openness *= interest_at(samples, sample->point, lamp, sites->height);
        sites->items[sites->count++] = (Site){sample->point, openness};
    }
}

// Leaves out the sites that are far less open than the best few, which then count as 1.
static void keep_open(Sites *sites) {
    double all[DEPTH_SAMPLES];
    for (size_t i = 0; i < sites->count; i++)
        all[i] = sites->items[i].openness;
    const double best = quantile(all, sites->count, 0.97);
    size_t kept = 0;
    for (size_t i = 0; i < sites->count; i++)
        if (sites->items[i].openness >= 0.3 * best)
            sites->items[kept++] =
                (Site){sites->items[i].ground, fmin(sites->items[i].openness / best, 1)};
    sites->count = kept;
}

typedef struct Street {
    Vec3 start, along, aside; // the last two reach to its end and to one row
} Street;

// How far along `way` from `from` this share of the sites lie.
static double place_along(const Sites *sites, Vec3 from, Vec3 way, double share) {
    double places[DEPTH_SAMPLES];
    for (size_t i = 0; i < sites->count; i++)
        places[i] = vec3_dot(vec3_sub(sites->items[i].ground, from), way);
    return quantile(places, sites->count, share);
}

// The way across which the open ground is narrowest. Ahead is favoured, since rows that recede show
// the fog.
static Vec3 street_way(const Sites *sites, const Measures *m) {
    Vec3 best = m->ahead;
    double least = INFINITY;
    for (int degrees = -90; degrees < 90; degrees += 5) {
        const double turn = degrees * PI / 180;
        const Vec3 way = vec3_rotate(m->ahead, vec3(0, 1, 0), turn);
        const Vec3 across = vec3_cross(way, vec3(0, 1, 0));
        const double width =
            place_along(sites, m->eye, across, 0.95) - place_along(sites, m->eye, across, 0.05);
        const double cost = width * (1 + (sites->is_on_foot ? 2 : 0.5) * fabs(sin(turn)));
        if (cost < least) {
            least = cost;
            best = way;
        }
    }
    return best;
}

static Street find_street(const Sites *sites, const Measures *m) {
    const Vec3 way = street_way(sites, m), across = vec3_cross(way, vec3(0, 1, 0));
    const Vec3 centre = vec3_step(m->eye, way, place_along(sites, m->eye, way, 0.5));
    const double ends[2] = {place_along(sites, centre, way, 0.02),
                            place_along(sites, centre, way, 0.98)};
    const double sides[2] = {place_along(sites, centre, across, 0.1),
                             place_along(sites, centre, across, 0.9)};
    const double longest = (STREET_LAMPS - 1) * MOST_SPACING * sites->height;
    const double start = fmax(ends[0], -longest / 2), half_width = (sides[1] - sides[0]) / 2;
    // From afar the rows spread over all the ground.
    const double widest = fmax(MOST_ASIDE * sites->height, sites->is_on_foot ? 0 : half_width);
    return (Street){vec3_step(vec3_step(centre, way, start), across, (sides[0] + sides[1]) / 2),
                    vec3_scale(way, fmin(ends[1] - start, longest)),
                    vec3_scale(across, fmin(half_width, widest))};
}

// The open site nearest to `wanted` that is clear of the lamps so far, in the scene and in the
// picture. NULL if there is none.
static const Site *site_near(const Sites *sites, const Camera *camera, Vec3 wanted,
                             const StreetLamps *street) {
    const CameraAxes axes = camera_axes(camera);
    const Site *best = NULL;
    double least = INFINITY;
    for (const Site *site = sites->items; site < sites->items + sites->count; site++) {
        const Vec3 place = vec3_step(site->ground, vec3(0, 1, 0), sites->height);
        const Vec3 seen = depth_samples_project(camera, &axes, place);
        double cost =
            vec3_length(level(vec3_sub(place, wanted))) / sites->height + 2 * (1 - site->openness);
        for (size_t i = 0; i < street->count; i++) {
            const Vec3 other = depth_samples_project(camera, &axes, street->lamps[i].place);
            const double gap = distance_between(place, street->lamps[i].place) / sites->height;
            cost += gap < 1.2 ? INFINITY : 3 * fmax(2.5 - gap, 0);
            cost += 40 * fmax(0.12 - hypot(seen.x - other.x, seen.y - other.y), 0);
        }
        if (cost < least) {
            least = cost;
            best = site;
        }
    }
    return best;
}

static void add_lamp(StreetLamps *street, Vec3 place, double intensity) {
    street->lamps[street->count].place = place;
    street->lamps[street->count++].intensity = intensity;
}

static void add_rows(StreetLamps *lamps, const Subject *subject, const Measures *m, Sites *sites) {
    keep_open(sites);
    const Street street = find_street(sites, m);
    double heights[STREET_LAMPS];
    for (int i = 0; i < STREET_LAMPS; i++) {
        const Vec3 middle = vec3_step(street.start, street.along, i / (STREET_LAMPS - 1.0));
        const Site *site = site_near(sites, &subject->camera,
                                     vec3_step(middle, street.aside, i % 2 ? -1 : 1), lamps);
        if (!site)
            break;
        heights[i] = site->ground.y;
        add_lamp(lamps, vec3_step(site->ground, vec3(0, 1, 0), sites->height),
                 (sites->is_on_foot ? POOL : FAR_POOL) * sites->height * sites->height);
    }
    if (lamps->count > 0)
        lamps->mist_top = quantile(heights, lamps->count, 0.5) + 1.8 * sites->height;
}

// Bright enough for its glow to reach round what hides it, unless that would flood what is near.
static void add_backlight(StreetLamps *street, const Subject *subject, const Measures *m) {
    const Backlight back = backlight_find(subject, m);
    if (back.width == 0)
        return;
    double gaps[DEPTH_SAMPLES];
    for (size_t i = 0; i < m->samples.count; i++)
        gaps[i] = distance_between(m->samples.items[i].point, back.place);
    const double gap = quantile(gaps, m->samples.count, 0.01);
    street->backlit_distance = distance_between(back.place, m->eye);
    add_lamp(street, back.place,
             fmin(12 * back.width * street->backlit_distance, MOST_FLOOD * gap * gap));
}

StreetLamps street_lamps_place(const Subject *subject, const Measures *measures) {
    StreetLamps street = {.mist_top = measures->floor};
    const double middle = measures->middle, eye = eye_height(measures);
    Sites sites = {.is_on_foot = !subject->is_framed && eye > 0 &&
                                 (measures->is_indoors || (measures->is_deep && eye < middle / 4))};
    sites.height = sites.is_on_foot ? clamp(1.6 * eye, middle / 16, middle / 4) : middle / 18;
    find_sites(subject, measures, &sites);
    if (sites.count > 0)
        add_rows(&street, subject, measures, &sites);
    // With no ground in view, one hangs in the air ahead.
    if (street.count == 0)
        add_lamp(
            &street,
            vec3_step(measures->eye, camera_axes(&subject->camera).forward, 0.7 * measures->near),
            POOL * pow(0.3 * measures->near, 2));
    add_backlight(&street, subject, measures);
    return street;
}
