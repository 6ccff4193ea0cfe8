// It fills in the texts of shaders/export, translates them, and puts the result in its wrapper.
#include "export/shader.h"

#include "base/memory.h"
#include "export/bounces.h"
#include "export/look.h"
#include "export/tables.h"
#include "export/translate/translate.h"

#include <math.h>
#include <stdlib.h>

// clang-format off
static const char library_text[] = {
#include "export/library.glsl.inc"
0}, layer_text[] = {
#include "export/layer.glsl.inc"
0}, entry_text[] = {
#include "export/entry.glsl.inc"
0}, comments_text[] = {
#include "export/comments.txt.inc"
0}, godot3_text[] = {
#include "export/godot3.shader.inc"
0}, godot4_text[] = {
#include "export/godot4.gdshader.inc"
0}, unity_text[] = {
#include "export/unity.shader.inc"
0}, unreal_text[] = {
#include "export/unreal.ush.inc"
0};

typedef struct Host {
    Language language;
    const char *wrapper;
    HostAxes axes;
    bool is_engine;
    const char *prefix; // of the uniforms that hold the look, if any do
} Host;

#define OWN_AXES {{0, 1, 2}, {1, 1, 1}}
static const HostAxes z_up = {{0, 2, 1}, {1, 1, -1}};
static const Host hosts[] = {
    [EXPORT_GLSL]   = {LANGUAGE_GLSL, "precision highp float; precision highp int;\n\n$code", OWN_AXES},
    [EXPORT_HLSL]   = {LANGUAGE_HLSL, "\n$code", OWN_AXES},
    [EXPORT_WGSL]   = {LANGUAGE_WGSL, "\n$code", OWN_AXES},
    [EXPORT_GODOT]  = {LANGUAGE_GODOT3, godot3_text, OWN_AXES, true, ""},
    [EXPORT_GODOT4] = {LANGUAGE_GODOT4, godot4_text, OWN_AXES, true, ""},
    [EXPORT_UNITY]  = {LANGUAGE_HLSL, unity_text, {{0, 1, 2}, {-1, 1, 1}}, true, "_"},
    [EXPORT_UNREAL] = {LANGUAGE_HLSL, unreal_text, {{0, 2, 1}, {1, 1, 1}}, true},
};
// clang-format on

// With no others than these, one layer has a closed form.
#define LONE_FEATURES                                                                        \
    (BRUME_FEATURE_SUN | BRUME_FEATURE_LAMPS | BRUME_FEATURE_SPOTS | BRUME_FEATURE_DIMMING | \
     BRUME_FEATURE_TINT | BRUME_FEATURE_START | BRUME_FEATURE_MAX_OPACITY |                  \
     BRUME_FEATURE_SKY_DISTANCE | BRUME_FEATURE_MULTIPLE)

typedef struct Shader {
    const Host *host;
    BrumeFrame frame;
    bool has_shafts;
    Packing packing;
    Look look;
    Marks marks;
    Writer tables, layers, source;
} Shader;

// The world's own origin and time, and all that the look may turn on later.
static void settle_frame(BrumeFrame *frame) {
    frame->eye[0] = frame->eye[1] = frame->eye[2] = frame->time = 0;
    bool is_lit = frame_scatters(frame);
    frame->pinned_features = BRUME_FEATURE_MODELS | (is_lit ? BRUME_FEATURE_SUN : 0);
    frame->scattering = is_lit ? frame->scattering : NULL;
}

static void mark_axes(const HostAxes *axes, Marks *marks) {
    HostAxes back;
    for (int i = 0; i < 3; i++) {
        back.order[axes->order[i]] = i;
        back.signs[axes->order[i]] = axes->signs[i];
    }
    for (int way = 0; way < 2; way++) {
        const HostAxes *own = way ? &back : axes;
        Writer *out = marks_open(marks, way ? "to_host_axes" : "to_own_axes");
        bool is_same = own->order[1] == 1 && own->signs[0] > 0;
        writer_add(out, "%s", is_same ? "v" : "vec3(");
        for (int i = 0; i < 3 && !is_same; i++)
            writer_add(out, "%sv.%c%s", own->signs[i] < 0 ? "-" : "", "xyz"[own->order[i]],
                       i < 2 ? ", " : ")");
    }
}

static void add_layers(Shader *shader) {
    const BrumeFrame *frame = &shader->frame;
    Marks *marks = &shader->marks;
    look_add_sun(&shader->look, frame, &shader->packing, marks);
    marks_alias(marks, "set_layers", "");
    int count = 0;
    for (size_t i = 0; i < frame->layer_count; i++) {
        if (frame->layers[i].model == BRUME_MODEL_OFF)
            continue;
        look_add_layer(&shader->look, frame, i, count++, &shader->packing, marks);
        marks_fill_in(marks, layer_text, &shader->layers);
        marks_alias(marks, "set_layers", "$set_layers brume_set_layer$ordinal(look);");
    }
    look_add_rest(&shader->look, frame, &shader->packing, shader->has_shafts, marks);
    marks_flag(marks, "is_lone",
               count == 1 && !shader->has_shafts &&
                   !(shader->packing.lit.features & ~(uint32_t)LONE_FEATURES));
}

static bool write_source(Shader *shader) {
    const BrumeFrame *frame = &shader->frame;
    Packing *packing = &shader->packing;
    Marks *marks = &shader->marks;
    if (!packing_run(packing, frame, shader->source.error))
        return false;
    const bool bounces = packing->lit.features & BRUME_FEATURE_MULTIPLE;
    shader->has_shafts &= (packing->lit.features & BRUME_FEATURE_SUN) != 0;
    writer_add(marks_open(marks, "defines"), "%s", packing->lit.defines);
    marks_flag(marks, "has_shafts", shader->has_shafts);
    marks_flag(marks, "has_bounces", bounces);
    marks_flag(marks, "returns_fog", shader->host->language == LANGUAGE_WGSL);
    marks_alias(marks, "linkage", shader->host->is_engine ? "extern" : "");
    mark_axes(&shader->look.axes, marks);
    add_layers(shader);
    look_write(&shader->look, shader->host->prefix, marks_open(marks, "look"));
    tables_write_steps(packing, marks, &shader->tables);
    tables_write_phases(packing, &shader->tables);
    if (!tables_write_records(frame, packing, marks, &shader->tables) ||
        (bounces && !bounces_fit(frame, packing, marks, &shader->tables)) ||
        shader->tables.failed || shader->layers.failed)
        return false;
    writer_add(marks_open(marks, "tables"), "%s", shader->tables.built.text);
    marks_fill_in(marks, library_text, &shader->source);
    writer_add(&shader->source, "%s", shader->layers.built.text ? shader->layers.built.text : "");
    marks_fill_in(marks, entry_text, &shader->source);
    return !shader->source.failed;
}

static void mark_unity_uniforms(const Look *look, Marks *marks) {
    const LookField *const end = look->fields + look->field_count;
    Writer *out = marks_open(marks, "properties");
    for (const LookField *field = look->fields; field < end; field++) {
        writer_add(out, "    _%s (\"%s\", %s", field->name, field->name,
                   field->size > 1 ? "Vector) = (" : "Float) = ");
        // ShaderLab's numbers have no exponents.
        for (int i = 0; i < field->size; i++) {
            double size = fmax(fabsf(field->values[i]), 1e-20);
            int places = field->values[i] == 0 ? 0 : (int)fmax(6 - floor(log10(size)), 0);
            writer_add(out, "%.*f%s", places, field->values[i], field->size > 1 ? ", " : "");
        }
        writer_add(out, "%s\n", field->size > 1 ? "0)" : "");
    }
    out = marks_open(marks, "uniforms");
    for (const LookField *field = look->fields; field < end; field++)
        writer_add(out, "float%s _%s;%s%s\n", field->size > 1 ? "3" : "", field->name,
                   field->remark ? " // " : "", field->remark ? field->remark : "");
}

static void mark_godot_uniforms(const Look *look, Marks *marks) {
    Writer *out = marks_open(marks, "uniforms");
    for (const LookField *field = look->fields; field < look->fields + look->field_count; field++) {
        bool is_vector = field->size > 1;
        writer_add(out, "uniform %s %s = %s", is_vector ? "vec3" : "float", field->name,
                   is_vector ? "vec3(" : "");
        look_write_values(field, out);
        writer_add(out, "%s;%s%s\n", is_vector ? ")" : "", field->remark ? " // " : "",
                   field->remark ? field->remark : "");
    }
}

static bool write_translation(Shader *shader, const ShaderOptions *options, Writer *out) {
    const Language language = shader->host->language;
    const char *roots = language == LANGUAGE_GODOT3 ? "brume_preset"
                        : shader->has_shafts ? "brume_look brume_look_fog brume_preset brume_jitter"
                                             : "brume_look brume_look_fog brume_preset";
    char message[TRANSLATE_MESSAGE_SIZE];
    char *code = translate(
        &(TranslateJob){shader->source.built.text, language, roots, comments_text}, message);
    if (!code)
        return fail(out->error, "cannot translate the shader: %s", message);
    writer_add(marks_open(&shader->marks, "code"), "%s", code);
    free(code);
    writer_add(marks_open(&shader->marks, "name"), "%s", options->name);
    if (shader->host->prefix)
        (language == LANGUAGE_HLSL ? mark_unity_uniforms : mark_godot_uniforms)(&shader->look,
                                                                                &shader->marks);
    marks_fill_in(&shader->marks, shader->host->wrapper, out);
    return !out->failed;
}

bool shader_write(Writer *out, const BrumeFrame *frame, const ShaderOptions *options) {
    Shader *shader = out->failed ? NULL : memory_new(1, sizeof *shader, out->error);
    if (!shader)
        return false;
    shader->host = &hosts[options->target];
    shader->frame = *frame;
    shader->has_shafts = options->has_shafts;
    shader->look.axes = options->is_z_up ? z_up : shader->host->axes;
    Writer *const writers[] = {&shader->marks.list, &shader->tables, &shader->layers,
                               &shader->source};
    for (size_t i = 0; i < COUNT_OF(writers); i++)
        writers[i]->error = out->error;
    settle_frame(&shader->frame);
    bool ok = packing_create(&shader->packing, out->error) && write_source(shader) &&
              write_translation(shader, options, out);
    for (size_t i = 0; i < COUNT_OF(writers); i++)
        free(writers[i]->built.text);
    packing_destroy(&shader->packing);
    free(shader);
    return ok;
}
