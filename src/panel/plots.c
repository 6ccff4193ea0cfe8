// The two live plots. Both come from the library's mathematics, in double.
#include "panel/state.h"

#include "base/memory.h"
#include "workbench/placed.h"

#define PLOT_POINTS 96
// The share of the density plot that lies on the clear side of the plane.
#define CLEAR_SHARE 0.26
// Where D lies, as a share of the plot's width.
#define FULL_SHARE 0.74
// A ray to the sky is followed for so many radii of the scene; past this depth, it is opaque.
#define SKY_RADII 1e9
#define OPAQUE_DEPTH 1e3

// Later models take the colours in turn again.
UiColor model_color(int model) {
    static const UiColor colors[] = {[BRUME_MODEL_OFF] = INK_DIM,
                                     [BRUME_MODEL_CONSTANT] = 0xF0CB74FFu,
                                     [BRUME_MODEL_LINEAR] = 0xF2957AFFu,
                                     [BRUME_MODEL_RATIONAL] = 0xBFA2F2FFu,
                                     [BRUME_MODEL_EXPONENTIAL] = INK_ACCENT,
                                     [BRUME_MODEL_UNIFORM] = 0xC9D1DAFFu,
                                     [BRUME_MODEL_HEIGHT] = 0x8AD9A0FFu,
                                     [BRUME_MODEL_CUSTOM] = 0xF293C6FFu};
    return colors[model ? 1 + (size_t)(model - 1) % (COUNT_OF(colors) - 1) : 0];
}

// Shares run right and down. A curve may leave the box, but not so far that floats suffer.
static UiPoint place(UiBox box, double across, double down) {
    return (UiPoint){box.x + box.width * (float)clamp(across, -1, 50),
                     box.y + box.height * (float)clamp(down, -1, 2)};
}

static void dashes(const Form *form, UiPoint from, UiPoint to, UiColor color) {
    float thick = form_pixels(form, 1), dash = 3 * thick;
    bool is_level = to.x > from.x;
    int count = (int)((is_level ? to.x - from.x : to.y - from.y) / (2 * dash));
    for (int i = 0; i <= count; i++) {
        float at = 2 * dash * (float)i;
        ui_fill(is_level ? (UiBox){from.x + at, roundf(from.y), dash, thick}
                         : (UiBox){roundf(from.x), from.y + at, thick, dash},
                0, color);
    }
}

// A line of small text inside the box, with its top at `y`.
static void annotate(const Form *form, UiBox box, float y, Align align, UiColor color,
                     const char *text) {
    float inset = form_pixels(form, 5), height = form_pixels(form, 15);
    UiBox line = {box.x + inset, (float)clamp(y, box.y, box.y + box.height - height),
                  box.width - 2 * inset, height};
    form_write(line, FONT_SMALL, align, color, text);
}

static const char *length_text(char text[32], double length) {
    snprintf(text, 32, fabs(length) >= 100 && fabs(length) < 1e6 ? "%.0f" : "%.3g", length);
    return text;
}

// As deep as the scene goes, but within reach of the depth over which the fog thickens.
static double plotted_depth(const Workbench *bench, const BrumeLayer *layer) {
    Box bounds = bench->shot.bounds;
    double depth = workbench_radius(bench) / 50;
    for (int i = 0; i < 8; i++) {
        const double corner[3] = {i & 1 ? bounds.high.x : bounds.low.x,
                                  i & 2 ? bounds.high.y : bounds.low.y,
                                  i & 4 ? bounds.high.z : bounds.low.z};
        depth = fmax(depth, brume_depth(layer, corner));
    }
    double onset = layer->density / layer->sharpness;
    return onset > 1e-3 * depth && onset < 1e3 * depth ? clamp(depth, 2.5 * onset, 16 * onset)
                                                       : depth;
}

typedef struct DensityAxes {
    UiBox box;
    double depth, density; // at the bottom edge, and at the right one
} DensityAxes;

static double depth_share(const DensityAxes *axes, double depth) {
    return CLEAR_SHARE + (1 - CLEAR_SHARE) * depth / axes->depth;
}

static void density_curve(const Form *form, const DensityAxes *axes, const BrumeLayer *layer,
                          bool is_chosen, bool is_pointed) {
    UiPoint points[PLOT_POINTS];
    const int clear_points = PLOT_POINTS / 4;
    for (int i = 0; i < PLOT_POINTS; i++) {
        // Two points lie at the plane, one on each side, so that a jump is drawn as one.
        double depth = i < clear_points
                           ? (i / (clear_points - 1.0) - 1) * CLEAR_SHARE / (1 - CLEAR_SHARE)
                           : 1e-9 + (i - clear_points) / (PLOT_POINTS - clear_points - 1.0);
        depth *= axes->depth;
        points[i] =
            place(axes->box, brume_density(layer, depth) / axes->density, depth_share(axes, depth));
    }
    UiColor color = model_color((int)layer->model);
    for (int i = 1; is_chosen && i < PLOT_POINTS; i++)
        ui_quad((UiPoint[]){{axes->box.x, points[i - 1].y},
                            points[i - 1],
                            points[i],
                            {axes->box.x, points[i].y}},
                WITH_ALPHA(color, 0x30));
    bool stands_out = is_chosen || is_pointed;
    ui_line(points, PLOT_POINTS, (stands_out ? 2.0f : 1.0f) * form->scale,
            stands_out ? color : WITH_ALPHA(color, 0x78));
}

static void mark_eye(const Panel *panel, const Form *form, const DensityAxes *axes,
                     const BrumeLayer *layer, UiBox frame) {
    double eye[3];
    vec3_to_doubles(workbench_camera(panel->bench).eye, eye);
    double depth = brume_depth(layer, eye), share = depth_share(axes, depth);
    char length[32], text[64];
    bool fog_is_above = layer->plane[1] < 0;
    snprintf(text, sizeof text, "eye: %s %s", length_text(length, fabs(depth)),
             (depth > 0) == fog_is_above ? "above" : "below");
    UiPoint at = place(axes->box, fmin(brume_density(layer, depth) / axes->density, 1),
                       clamp(share, 0.06, 0.94));
    if (share > 0 && share < 1)
        at.y = place(axes->box, 0, share).y;
    ui_disc(at, 3.5f * form->scale, INK_TEXT);
    float width = ui_text_size(FONT_SMALL, 0, text).x, gap = form_pixels(form, 7);
    float left = at.x + gap + width < frame.x + frame.width ? at.x + gap : at.x - gap - width;
    annotate(form, (UiBox){left - form_pixels(form, 5), frame.y, frame.width, frame.height},
             at.y - form_pixels(form, 8), ALIGN_LEFT, INK_TEXT, text);
}

void density_plot(const Panel *panel, Form *form, float height) {
    const Workbench *bench = panel->bench;
    UiBox frame = form_row(form, height);
    form_tip(form, frame,
             (Label){"Density against depth", NULL,
                     "Downward is deeper into the fog, and rightward is denser. Each model has "
                     "the colour of its number. The dot is the eye."});
    ui_fill(frame, form_pixels(form, ROUNDING), INK_WELL);
    // The shot's own settings, since only those match its tables.
    BrumeLayer layer = resolve_fog(&bench->shot.settings, &bench->shot.profiles)
                           .layers[bench->in_hand[SECTION_FOG]];
    float inset = form_pixels(form, 9);
    DensityAxes axes = {{frame.x + inset, frame.y, frame.width - inset, frame.height},
                        plotted_depth(bench, &layer),
                        layer.density > 0 ? layer.density / FULL_SHARE : 1};
    ui_push_clip(frame);
    UiPoint plane = place(axes.box, 0, CLEAR_SHARE), full = place(axes.box, FULL_SHARE, 0);
    dashes(form, (UiPoint){frame.x, plane.y}, (UiPoint){frame.x + frame.width, plane.y}, INK_RULE);
    BrumeLayer other = layer;
    other.table = bench->shot.profiles.tables[bench->in_hand[SECTION_FOG]];
    for (int model = BRUME_MODEL_CONSTANT; brume_model_info((BrumeModel)model); model++) {
        other.model = (BrumeModel)model;
        if (other.model != layer.model && (model != BRUME_MODEL_CUSTOM || other.table))
            density_curve(form, &axes, &other, false, model == panel->pointed_model);
    }
    density_curve(form, &axes, &layer, true, false);
    char length[32], text[64];
    annotate(form, frame, plane.y - form_pixels(form, 15), ALIGN_RIGHT, INK_DIM, "plane");
    annotate(form, (UiBox){full.x, frame.y, frame.width, frame.height}, frame.y, ALIGN_LEFT,
             INK_DIM, "density D");
    snprintf(text, sizeof text, "depth %s", length_text(length, axes.depth));
    annotate(form, axes.box, INFINITY, ALIGN_LEFT, INK_DIM, text);
    mark_eye(panel, form, &axes, &layer, frame);
    ui_pop_clip();
}

typedef struct Ray {
    Fog fog;
    double origin[3], direction[3];
    double length, plotted_length;
    bool leaves_shapes_out;
} Ray;

static void optical_depth_at(const Ray *ray, double distance, double depth[3]) {
    double point[3];
    for (int i = 0; i < 3; i++)
        point[i] = ray->origin[i] + distance * ray->direction[i];
    brume_optical_depth(ray->fog.layers, ray->fog.layer_count, ray->origin, point, depth);
}

static Ray sight_ray(const Panel *panel) {
    const Workbench *bench = panel->bench;
    const Settings *settings = &bench->shot.settings;
    const Sight *sight = &panel->sight;
    bool is_right = settings->compare.enabled && sight->share.x >= settings->compare.split;
    Ray ray = {(is_right ? resolve_other_fog : resolve_fog)(settings, &bench->shot.profiles)};
    // Wisps take thousands of steps along a ray, and the plot has a ray for each point.
    ray.leaves_shapes_out = placed_find(settings, SECTION_VOLUME, 0, true) < BRUME_MAX_VOLUMES;
    for (size_t i = 0; i < ray.fog.layer_count; i++) {
        ray.leaves_shapes_out |= ray.fog.layers[i].wisps.height > 0 || ray.fog.layers[i].follow > 0;
        ray.fog.layers[i].wisps.height = 0;
    }
    Camera camera = workbench_camera(bench);
    Vec3 origin, direction;
    camera_ray(&camera, bench->size, sight->share.x * (double)bench->size.width,
               sight->share.y * (double)bench->size.height, &origin, &direction);
    vec3_to_doubles(origin, ray.origin);
    vec3_to_doubles(direction, ray.direction);
    double radius = workbench_radius(bench);
    if (sight->hits) {
        ray.length = ray.plotted_length = vec3_length(vec3_sub(sight->surface, origin));
        return ray;
    }
    ray.length = fmin(settings->sky.distance, SKY_RADII * radius);
    double fades = brume_vanishing_distance(ray.fog.layers, ray.fog.layer_count, ray.origin,
                                            ray.direction, 0.005);
    ray.plotted_length = fmin(ray.length, fades > 0 && fades < 1e3 * radius ? fades : 2 * radius);
    return ray;
}

// Where the ray passes through the plane of the layer in hand.
static void mark_crossing(const Panel *panel, const Form *form, const Ray *ray, UiBox box) {
    const BrumeLayer *layer = &ray->fog.layers[panel->bench->in_hand[SECTION_FOG]];
    if (layer->model == BRUME_MODEL_OFF || layer->model == BRUME_MODEL_UNIFORM)
        return;
    double end[3];
    for (int i = 0; i < 3; i++)
        end[i] = ray->origin[i] + ray->plotted_length * ray->direction[i];
    double first = brume_depth(layer, ray->origin), last = brume_depth(layer, end);
    if ((first > 0) == (last > 0))
        return;
    double share = first / (first - last);
    UiPoint top = place(box, share, 0);
    dashes(form, top, place(box, share, 1), WITH_ALPHA(INK_DIM, 0xA0));
    bool is_left = share > 0.5;
    UiBox side = {is_left ? top.x - box.width : top.x, box.y, box.width, box.height};
    annotate(form, side, box.y + box.height / 4, is_left ? ALIGN_RIGHT : ALIGN_LEFT, INK_DIM,
             "plane");
}

static void transmittance_curves(const Form *form, const Ray *ray, UiBox box) {
    static const UiColor channels[] = {0xF28B82FFu, 0x8AD9A0FFu, 0x7CA9F7FFu};
    UiPoint points[3][PLOT_POINTS];
    bool is_grey = true;
    for (int i = 0; i < PLOT_POINTS; i++) {
        double share = i / (PLOT_POINTS - 1.0), depth[3];
        optical_depth_at(ray, share * ray->plotted_length, depth);
        is_grey &= depth[0] == depth[1] && depth[1] == depth[2];
        for (int c = 0; c < 3; c++)
            points[c][i] = place(box, share, 1 - 0.88 * exp(-depth[c]));
    }
    const UiPoint *green = points[1];
    for (int i = 1; i < PLOT_POINTS; i++)
        ui_quad((UiPoint[]){green[i - 1],
                            green[i],
                            {green[i].x, box.y + box.height},
                            {green[i - 1].x, box.y + box.height}},
                WITH_ALPHA(INK_ACCENT, 0x28));
    for (int c = 0; c < (is_grey ? 1 : 3); c++)
        ui_line(points[c], PLOT_POINTS, (is_grey ? 2.0f : 1.5f) * form->scale,
                is_grey ? INK_ACCENT : channels[c]);
}

static void figure(Form *form, UiBox row, size_t index, const char *value, const char *name) {
    UiBox cell = form_cell(form, row, index, 3);
    cell.height = roundf(cell.height / 2);
    form_write(cell, FONT_BOLD, (Align)index, INK_TEXT, value);
    cell.y += cell.height;
    form_write(cell, FONT_SMALL, (Align)index, INK_DIM, name);
}

void sight_plot(const Panel *panel, Form *form, float height) {
    Ray ray = sight_ray(panel);
    form_write(form_row(form, 15), FONT_SMALL, ALIGN_LEFT, INK_DIM,
               ray.leaves_shapes_out ? "The cursor's ray, through flat layers only"
                                     : "Transmittance along the cursor's ray");
    UiBox box = form_row(form, height);
    form_tip(form, box,
             (Label){"Transmittance against distance", NULL,
                     "The share of light that reaches the eye from each point of the ray under "
                     "the cursor. It is exp(-optical depth), and the fog's own colour makes up "
                     "the rest. The figures are for green light."});
    ui_fill(box, form_pixels(form, ROUNDING), INK_WELL);
    ui_push_clip(box);
    transmittance_curves(form, &ray, box);
    mark_crossing(panel, form, &ray, box);
    char length[32], text[32];
    annotate(form, box, INFINITY, ALIGN_LEFT, INK_DIM, "eye");
    // In the corner that the curve leaves free.
    double depth[3];
    optical_depth_at(&ray, ray.plotted_length, depth);
    annotate(form, box, exp(-depth[1]) > 0.5 ? INFINITY : box.y, ALIGN_RIGHT, INK_DIM,
             panel->sight.hits ? "surface" : length_text(length, ray.plotted_length));
    ui_pop_clip();

    optical_depth_at(&ray, ray.length, depth);
    UiBox row = form_row(form, 32);
    figure(form, row, 0, panel->sight.hits ? length_text(length, ray.length) : "sky", "distance");
    snprintf(text, sizeof text, "%.2f", depth[1]);
    figure(form, row, 1, depth[1] < OPAQUE_DEPTH ? text : "opaque", "optical depth");
    snprintf(text, sizeof text, "%.0f%%", 100 * exp(-depth[1]));
    figure(form, row, 2, text, "gets through");
}
