#include "export/export.h"

#include "base/memory.h"
#include "export/axes.h"
#include "export/c_source.h"
#include "export/json.h"
#include "export/packing.h"
#include "export/shader.h"
#include "os/file.h"
#include "render/fog_library.h"
#include "settings/builtin_presets.h"
#include "settings/keyframes.h"

#include <stdlib.h>
#include <string.h>

// clang-format off
const ExportFormat export_formats[EXPORT_TARGET_COUNT] = {
    [EXPORT_GODOT4] = {"godot4", "gdshader", "Godot 4", "A shader for a quad over the screen."},
    [EXPORT_GODOT]  = {"godot", "shader", "Godot 3", "A shader for a quad over the screen."},
    [EXPORT_UNITY]  = {"unity", "shader", "Unity", "A shader for a full-screen pass in URP."},
    [EXPORT_UNREAL] = {"unreal", "ush", "Unreal", "A function for a post-process material."},
    [EXPORT_C]      = {"c", "c", "C", "A frame for libbrume."},
    [EXPORT_JSON]   = {"json", "json", "JSON", "For brume_preset_read, and the three.js package."},
    [EXPORT_GLSL]   = {"glsl", "glsl", "GLSL", "A function for OpenGL, WebGL 2 and Vulkan."},
    [EXPORT_HLSL]   = {"hlsl", "hlsl", "HLSL", "A function in Direct3D's language."},
    [EXPORT_WGSL]   = {"wgsl", "wgsl", "WGSL", "A function for WebGPU."},
};
// clang-format on

typedef struct Export {
    ExportTarget target;
    const char *name;
    char plain_name[128];
    bool is_z_up, has_shafts;
    Settings settings;
    BrumeFrame frame;
    FogScattering scattering;
    ZUpFrame turned;
    const char *notes[12];
    size_t note_count;
} Export;

static bool is_shader(ExportTarget target) {
    return target != EXPORT_C && target != EXPORT_JSON;
}

static void note(Export *export, bool applies, const char *text) {
    if (applies)
        export->notes[export->note_count++] = text;
}

static void find_notes(Export *export, const Shot *shot, const Frame *frame) {
    bool follows = false, has_table = false, has_wisps = false,
         is_lit = frame_scatters(&export->frame), is_code = is_shader(export->target);
    for (size_t i = 0; i < frame->fog.layer_count; i++) {
        follows |= frame->fog.layers[i].model != BRUME_MODEL_OFF && frame->fog.layers[i].follow > 0;
        has_table |= frame->fog.layers[i].model == BRUME_MODEL_CUSTOM;
        has_wisps |= frame->fog.layers[i].wisps.height > 0;
    }
    for (size_t i = 0; i < frame->fog.volume_count; i++)
        has_wisps |= frame->fog.volumes[i].wisps.height > 0;
    note(export,
         is_code && !export->has_shafts && frame->shafts && frame->sun.shadows && is_lit &&
             vec3_length(frame->sun.irradiance) > 0,
         "the sun's shafts are left out; with --shafts they ask your shadow map");
    note(export, is_code && frame->lamp_shadows && frame->lamp_count,
         "the lamps' shadows are left out, since they need shadow maps");
    note(export, is_code && frame->sky.shadows > 0 && frame->fog.multiple,
         "the sky's shadows are left out, since they need shadow maps");
    note(export, is_code && is_lit && frame->fog.glow,
         "surfaces' glow is left out, since it needs the whole picture; lamps keep theirs");
    note(export, export->settings.fog[0].follow != shot->settings.fog[0].follow,
         "the first layer is level, since an export has no land for it to follow");
    note(export, follows, "a layer follows the land, which its host must give");
    note(export, is_code && has_table, "a custom profile is cut to 250 steps over its range");
    note(export, keyframes_end(&shot->settings) > 0,
         "keys in time are left out: the settings are those at scene.time, and only wisps move");
    note(export, frame->exposure != 0, "the light is linear, and image.exposure is left out");
    note(export, !is_code && export->is_z_up && has_wisps,
         "with Z up the wisps are others of the same kind");
}

// Only characters that can end neither a comment nor a string, nor join it to the next line.
static void find_plain_name(Export *export) {
    for (size_t i = 0; export->name[i] && i + 1 < sizeof export->plain_name; i++) {
        char own = export->name[i];
        bool is_letter = (own | 0x20) >= 'a' && (own | 0x20) <= 'z';
        export->plain_name[i] = (char)(is_letter || strchr("0123456789 ._+-", own) ? own : '_');
    }
}

static void write_heading(Writer *out, const Export *export) {
    writer_add(out, "// The fog of \"%s\", from `brume export`. %c is up.\n", export->plain_name,
               export->is_z_up || export->target == EXPORT_UNREAL ? 'Z' : 'Y');
    for (size_t i = 0; i < export->note_count; i++)
        writer_add(out, "// Note: %s.\n", export->notes[i]);
}

static bool write_target(Writer *out, Export *export) {
    const BrumeFrame *frame = &export->frame;
    if (export->is_z_up && !is_shader(export->target))
        frame = frame_with_z_up(frame, &export->turned);
    if (export->target == EXPORT_JSON)
        return json_write(out, frame, export->name);
    write_heading(out, export);
    if (is_shader(export->target))
        return shader_write(out, frame,
                            &(ShaderOptions){export->target, export->plain_name, export->is_z_up,
                                             export->has_shafts});
    writer_add(out, "\n");
    return c_source_write(out, frame);
}

// A file holds neither the scene's land nor a grid's values. The three.js package finds the land
// itself, so JSON may follow it.
static bool check_stands_alone(const Export *export, const Fog *fog, Error *error) {
    const Settings *settings = &export->settings;
    for (unsigned i = 0; i < BRUME_MAX_LAYERS && export->target != EXPORT_JSON; i++)
        if (fog->layers[i].model != BRUME_MODEL_OFF && settings->fog[i].follow > 0)
            return fail_usage(error, "%s: an export has no land for a layer to follow; set it to 0",
                              key_name(KEY_AT(FOG_FOLLOW, i)).text);
    for (unsigned i = 0; i < BRUME_MAX_VOLUMES; i++)
        if (settings->volume[i].grid)
            return fail_usage(error,
                              "%s: an export cannot hold a grid; only the Vulkan pass draws one",
                              key_name(KEY_AT(VOLUME_GRID, i)).text);
    return true;
}

static bool write_file(Shot *shot, ExportTarget target, bool has_shafts, const char *path,
                       Error *error) {
    Export *export = memory_new(1, sizeof *export, error);
    if (!export)
        return false;
    Frame frame = shot_frame(shot);
    export->settings = shot->settings;
    builtin_preset_level(&export->settings);
    frame.fog.layers[0] = resolve_fog(&export->settings, &shot->profiles).layers[0];
    frame.land = NULL;
    frame.sky.panorama = renderer_sky_light(shot->renderer);
    frame.camera.ortho_height = 0; // the camera is the host's
    const BuiltinPreset *builtin = recipe_builtin(&shot->recipe);
    export->target = target;
    export->name = builtin ? builtin->name : path_name(shot->recipe.preset.text);
    find_plain_name(export);
    // An engine turns a Z-up scene upright, as brume does.
    export->is_z_up = shot->settings.scene.up == 1 && target > EXPORT_UNREAL;
    export->has_shafts = has_shafts;
    export->frame = fog_frame(&frame, &frame.fog);
    export->frame.scattering = fog_scattering(&frame, &frame.fog, &export->scattering);
    find_notes(export, shot, &frame);

    Writer out = {.error = error};
    bool ok = check_stands_alone(export, &frame.fog, error) && write_target(&out, export) &&
              file_write(path, out.built.text, out.built.length, error);
    for (size_t i = 0; ok && i < export->note_count; i++)
        warning("%s", export->notes[i]);
    free(out.built.text);
    free(export);
    return ok;
}

bool export_write(Shot *shot, ExportTarget target, const char *path, Error *error) {
    return write_file(shot, target, false, path, error);
}

bool export_write_with_shafts(Shot *shot, ExportTarget target, const char *path, Error *error) {
    return write_file(shot, target, true, path, error);
}
