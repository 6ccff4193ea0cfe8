#include "export/look.h"

#include "export/bounces.h"
#include "fog/table.h"

#include <brume/scattering.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct Adder {
    Look *look;
    Marks *marks;
    size_t number; // that follows a field's name, unless it is 0
} Adder;

void look_write_values(const LookField *field, Writer *out) {
    for (int i = 0; i < field->size; i++)
        writer_add(out, "%s%s", i ? ", " : "", float_text(field->values[i]).text);
}

static void write_value(const LookField *field, Writer *out) {
    writer_add(out, "%s(", field->size > 1 ? "vec3" : "");
    look_write_values(field, out);
    writer_add(out, ")");
}

static void add(const Adder *to, const char *name, bool is_live, int size, const double *values,
                const char *remark) {
    LookField field = {.size = size, .remark = to->number ? NULL : remark};
    (void)snprintf(field.name, sizeof field.name, "%s%.0zu", name, to->number);
    for (int i = 0; i < size; i++)
        field.values[i] = (float)values[i] + 0.0f;
    if (is_live) {
        to->look->fields[to->look->field_count++] = field;
        writer_add(marks_open(to->marks, name), "look.%s", field.name);
    } else {
        write_value(&field, marks_open(to->marks, name));
    }
}

static void add_direction(const Adder *to, const char *name, bool is_live, const double own[3],
                          const char *remark) {
    double turned[3];
    for (int i = 0; i < 3; i++)
        turned[to->look->axes.order[i]] = to->look->axes.signs[i] * own[i];
    add(to, name, is_live, 3, turned, remark);
}

static void mark_vector(Marks *marks, const char *name, Vec3 v) {
    marks_vec3(marks, name, (const float[]){(float)v.x, (float)v.y, (float)v.z});
}

void look_add_sun(Look *look, const BrumeFrame *frame, const Packing *packing, Marks *marks) {
    const Adder to = {look, marks};
    bool is_lit = packing->lit.features & BRUME_FEATURE_SUN;
    add_direction(&to, "sun_direction", true, frame->sun_direction,
                  is_lit ? "toward the sun, of any length" : NULL);
    add(&to, "sun_irradiance", true, 3, frame->sun_irradiance,
        is_lit ? NULL : "no sun lights this fog");
}

static void add_density(const Adder *to, const BrumeLayer *layer, const BrumeLayerData *data,
                        uint32_t features) {
    const uint32_t traits = brume_model_info(layer->model)->traits;
    const bool is_first = !to->number, is_table = traits & BRUME_TRAIT_TABLE;
    const bool has_density = traits & BRUME_TRAIT_DENSITY || (is_table && layer->density > 0);
    const bool has_sharpness = traits & BRUME_TRAIT_SHARPNESS;
    const char *const unused = "unused by this model";
    // The packed plane is measured from the origin. A ceiling's height still counts upward.
    const bool faces_down = data->plane[1] < 0;
    const double height = faces_down ? data->plane[3] : -data->plane[3];
    add(to, "height", is_first || !(traits & BRUME_TRAIT_NO_TOP), 1, &height,
        traits & BRUME_TRAIT_NO_TOP ? unused
        : fabsf(data->plane[1]) < 1 ? "of the fog's boundary, along its normal"
                                    : "of the fog's boundary");
    add(to, "density", is_first || has_density, 1, &layer->density,
        has_density ? "D: the optical depth of a unit of length, far inside" : unused);
    add(to, "sharpness", is_first || has_sharpness, 1, &layer->sharpness,
        has_sharpness ? "S: the density's slope at the boundary; scale it with D to scale the fog"
                      : unused);
    add(to, "falloff", traits & BRUME_TRAIT_FALLOFF, 1, &layer->falloff,
        "the rise over which the density falls by a factor of e");
    const double *tint = layer->extinction;
    add(to, "extinction", features & BRUME_FEATURE_TINT, 3, tint, "times the density, by channel");

    Marks *marks = to->marks;
    marks_vec3(marks, "normal", data->plane);
    marks_alias(marks, "level", faces_down ? "(-$height)" : "$height");
    marks_alias(marks, "shape", traits & BRUME_TRAIT_FALLOFF ? "$falloff" : "$sharpness");
    marks_alias(marks, "has_fog",
                !has_sharpness ? (has_density ? "($density > 0.0)" : "true")
                : has_density  ? "(min($density, $sharpness) > 0.0)"
                               : "($sharpness > 0.0)");
    if (is_table) {
        marks_float(marks, "shape", BRUME_TABLE_CELLS / data->rate);
        marks_float(marks, "table_density", layer->density);
    }
    // The table holds the preset's density, so the look's scales it.
    if (is_table && has_density)
        marks_alias(marks, "extinction", "($extinction * ($density / $table_density))");
    marks_float(marks, "table_top", data->top);
    marks_float(marks, "table_bottom", data->bottom);
}

static void add_wisps(const Adder *to, const BrumeLayer *layer, const BrumeWispData *data) {
    const bool is_live = data->height > 0;
    add(to, "wisp_height", is_live, 1, &(double){data->height}, "how far wisps move the boundary");
    add(to, "wisp_size", is_live, 1, &(double){data->size}, NULL);
    add_direction(to, "wind", is_live, layer->wisps.wind,
                  "the wisps are moved by this times the time");
    marks_vec3(to->marks, "first", data->first);
    marks_vec3(to->marks, "second", data->second);
    marks_vec3(to->marks, "third", data->third);
    marks_vec3(to->marks, "fourth", data->fourth);
    marks_float(to->marks, "table_depth", data->deepest - data->height);
}

void look_add_layer(Look *look, const BrumeFrame *frame, size_t layer, int index,
                    const Packing *packing, Marks *marks) {
    const Adder to = {look, marks, index ? layer + 1 : 0};
    const BrumeLayer *own = &frame->layers[layer];
    const BrumeLayerData *data = &packing->data.layers[index];
    const uint32_t features = packing->lit.features;
    const bool is_lit = features & BRUME_FEATURE_SUN;
    marks_whole(marks, "index", index);
    marks_float(marks, "ground", frame->scattering ? frame->scattering->ground : 0);
    marks_whole(marks, "ordinal", index ? (int)layer + 1 : 1);
    marks_whole(marks, "model", (int)own->model);
    marks_flag(marks, "bounces",
               frame->scattering &&
                   brume_bouncing_layers(frame->layers, frame->layer_count) >> layer & 1);
    add_density(&to, own, data, features);
    // Unlit layers of one colour have a closed form together, and so keep the first one's.
    if (!index || features & (BRUME_FEATURE_MIXED | BRUME_FEATURES_OF_SHAPES))
        add(&to, "color", true, 3, own->color, "the light that opaque fog gives by itself");
    add(&to, "albedo", is_lit, 3, own->albedo, "the share of the light that it scatters");
    // Droplets have a table, and the packer's anisotropy for what lies outside their peak.
    add(&to, "anisotropy", is_lit && own->droplets == 0, 1, &(double){data->anisotropy},
        "from -1, backward, to 1, forward");
    marks_float(marks, "droplets", data->droplets);
    marks_float(marks, "peak", data->peak);
    marks_float(marks, "peak_width", data->peak_width);
    add(&to, "dimming", is_lit, 1, &own->dimming, "of the sunlight by the fog; 1 is physical");
    add(&to, "start", own->start > 0, 1, &own->start, "the distance at which the fog begins");
    add(&to, "max_opacity", own->max_opacity < 1, 1, &own->max_opacity, NULL);
    add_wisps(&to, own, &data->wisps);
}

void look_add_rest(Look *look, const BrumeFrame *frame, const Packing *packing, bool has_shafts,
                   Marks *marks) {
    const Adder to = {look, marks};
    const BrumeFrameData *data = &packing->data;
    const uint32_t features = packing->lit.features;
    const double ones[3] = {1, 1, 1},
                 *ground = frame->scattering ? frame->scattering->ground_color : ones;
    const Vec3 sky = bounces_sky_light(frame);
    bool has_sky = vec3_length(sky) > 0 && features & BRUME_FEATURE_SUN &&
                   features & (BRUME_FEATURE_MULTIPLE | BRUME_FEATURE_VOLUME_BOUNCES);
    add(&to, "sky_scale", has_sky, 3, ones, "times the light of the preset's sky");
    add(&to, "lamps_scale", features & BRUME_FEATURE_LAMP_GLOW, 1, ones, "times the lamps' light");
    add(&to, "volumes_scale", data->volume_count > 0, 1, ones, "times the volumes' density");
    add(&to, "jitter", has_shafts, 1, &(double){0.5},
        "moves the shafts' samples: brume_jitter(pixel) hides their bands");
    mark_vector(marks, "sky_light", sky);
    mark_vector(marks, "ground_color", vec3(ground[0], ground[1], ground[2]));
    mark_vector(marks, "up", frame_up(frame));
    marks_float(marks, "sky_distance", data->sky_distance);
    if (!(features & BRUME_FEATURE_SKY_DISTANCE))
        marks_alias(marks, "sky_distance", "BRUME_FAR");
    marks_float(marks, "stretch_depth", data->stretch_depth);
    marks_float(marks, "wisp_step", data->wisp_step);
    marks_whole(marks, "lamp_count", data->lamp_count);
    marks_whole(marks, "volume_count", data->volume_count);
    marks_whole(marks, "lamp_pairs", data->lamp_pairs);
    marks_whole(marks, "shaft_samples", data->shaft_samples);
}

void look_write(const Look *look, const char *prefix, Writer *out) {
    const LookField *const end = look->fields + look->field_count;
    for (const LookField *field = look->fields; field < end && prefix; field++)
        writer_add(out, "extern %s %s%s;\n", field->size > 1 ? "vec3" : "float", prefix,
                   field->name);
    writer_add(out,
               "// The fog's numbers, in the world's units. Any of them may change in each frame.\n"
               "struct BrumeLook {\n");
    for (const LookField *field = look->fields; field < end; field++) {
        const char *remark = prefix ? NULL : field->remark;
        bool shares_line = field == look->fields && !field->remark;
        writer_add(out, "%s %s%s%s%s\n",
                   field == look->fields + 1 && !look->fields->remark ? ""
                   : field->size > 1                                  ? "vec3"
                                                                      : "float",
                   field->name, shares_line ? "," : ";", remark ? " // " : "",
                   remark ? remark : "");
    }
    writer_add(out, "};\n// The %s values.\nBrumeLook brume_look() {\nBrumeLook look;\n",
               prefix ? "material's" : "preset's");
    for (const LookField *field = look->fields; field < end; field++) {
        writer_add(out, "look.%s = %s%s", field->name, prefix ? prefix : "",
                   prefix ? field->name : "");
        if (!prefix)
            write_value(field, out);
        writer_add(out, ";\n");
    }
    writer_add(out, "return look;\n}\n");
}
