// brume probe
#include "base/memory.h"
#include "commands/arguments.h"
#include "commands/probe/on_device.h"
#include "commands/probe/segments.h"
#include "os/system.h"
#include "render/fog_library.h"
#include "settings/grids.h"
#include "settings/preset.h"
#include "settings/resolve.h"
#include "shot/assets.h"
#include "shot/scene_land.h"
#include "text/lines.h"

#include <stdlib.h>

#define READ_BYTES 65536
// A segment takes at least 12 bytes, and one more may have begun in an earlier read.
#define BATCH (READ_BYTES / 12 + 2)

static const Flag flags[] = {
    {"--gpu", NULL, "Run the renderer's own GLSL, in float, in place of C in double"},
};

typedef struct Probe {
    Gpu gpu;
    bool on_gpu;
    Profiles profiles;
    Grids grids;
    SceneLand *land;
    FogMaps maps;
    Frame frame; // its fog and its time
    BrumeVolume volumes[BRUME_MAX_VOLUMES];
    SegmentReader reader;
    size_t count;
    double ends[BATCH][6], depths[BATCH][3];
    char input[READ_BYTES];
} Probe;

static bool answer_batch(Probe *probe, Error *error) {
    size_t count = probe->count;
    probe->count = 0;
    if (count == 0)
        return true;
    const BrumeFrame fog = fog_frame(&probe->frame, &probe->frame.fog);
    if (probe->on_gpu &&
        !fog_probe(&probe->gpu, &fog, &probe->ends[0][0], count, &probe->depths[0][0], error))
        return false;
    for (size_t i = 0; i < count && !probe->on_gpu; i++)
        brume_frame_optical_depth(&fog, probe->ends[i], probe->ends[i] + 3, probe->depths[i]);
    const int digits = probe->on_gpu ? 9 : 17; // all that a float or a double has
    for (size_t i = 0; i < count; i++)
        printf("%.*g %.*g %.*g\n", digits, probe->depths[i][0], digits, probe->depths[i][1], digits,
               probe->depths[i][2]);
    return command_flush_output(error);
}

static bool take_line(void *context, char *line, size_t number, Error *error) {
    (void)number;
    Probe *probe = context;
    bool found;
    if (!segment_parse(&probe->reader, line, probe->ends[probe->count], &found, error))
        return false;
    probe->count += found;
    return true;
}

// The lines before a bad one are still answered.
static bool answer_after(Probe *probe, bool read_well, Error *error) {
    Error later;
    return answer_batch(probe, read_well ? error : &later) && read_well;
}

// All that has arrived is answered before the next wait, so another program can converse with us.
static bool answer_input(Probe *probe, Error *error) {
    Lines lines = {.name = "standard input", .visit = take_line, .context = probe};
    for (;;) {
        size_t size;
        if (!system_read_input(probe->input, sizeof probe->input, &size, error))
            return false;
        if (size == 0)
            return answer_after(probe, lines_finish(&lines, error), error);
        if (!answer_after(probe, lines_feed(&lines, probe->input, size, error), error))
            return false;
    }
}

// With no scene to size a built-in preset to, no preset means the fixed defaults.
static bool read_settings(const Arguments *arguments, Settings *settings, Error *error) {
    const Subject nominal = {{{-100, 0, -100}, {100, 50, 100}},
                             {{0, 100, 250}, {0, 25, 0}, {0, 1, 0}, 50, 0}};
    bool has_preset = arguments->recipe.preset.text[0];
    if (!recipe_settings(&arguments->recipe, has_preset ? &nominal : NULL, settings, error))
        return false;
    if (!has_preset)
        settings_add_layer(settings, 0);
    return true;
}

// A scene sizes a built-in preset, and has the land. If a layer follows that, the valley stands in.
static bool read_scene(Probe *probe, const Arguments *arguments, Settings *settings, Error *error) {
    const Recipe *recipe = &arguments->recipe;
    const char *path = arguments->operand_count ? arguments->operands[0] : "";
    if (!*path && !scene_land_is_followed(settings))
        return true;
    Box bounds;
    atomic_int percent;
    Scene *scene =
        assets_load_scene(path, settings, recipe->outside_buffers, &bounds, &percent, error);
    bool ok = scene &&
              (!*path || !recipe_builtin(recipe) ||
               (recipe_settings(recipe, NULL, settings, error) &&
                assets_fit_preset(recipe, scene, bounds, settings, error))) &&
              scene_land_for(settings, scene, NULL, &probe->land, error);
    assets_free_scene(scene);
    return ok;
}

static bool upload_maps(Probe *probe, Error *error) {
    const VoxelStack stack = grids_stack(&probe->grids);
    return (!probe->land ||
            fog_maps_set_land(&probe->gpu, &probe->maps, &probe->land->map, error)) &&
           (!stack.count || fog_maps_set_voxels(&probe->gpu, &probe->maps, &stack, error));
}

static bool prepare(Probe *probe, const Arguments *arguments, Error *error) {
    Settings settings;
    Path folder;
    probe->on_gpu = arguments_has(arguments, "--gpu");
    if (!read_settings(arguments, &settings, error) ||
        !arguments_check_save_preset(arguments, error) ||
        !arguments_preset_folder(arguments, &folder, error) ||
        !read_scene(probe, arguments, &settings, error) ||
        !grids_update(&probe->grids, &settings, folder.text, error))
        return false;
    // A profile is GLSL, so even the CPU's table is sampled on the device.
    if ((probe->on_gpu || profiles_are_used(&settings)) &&
        !gpu_create(&probe->gpu, &arguments->gpu, error))
        return false;
    if (!profiles_update(&probe->profiles, &probe->gpu, &settings, folder.text, error) ||
        (probe->on_gpu && !upload_maps(probe, error)))
        return false;
    probe->frame = (Frame){.fog = resolve_fog(&settings, &probe->profiles),
                           .time = settings.scene.time,
                           .land = probe->land ? probe->land->made : NULL,
                           .maps = probe->maps.given.struct_size ? &probe->maps.given : NULL};
    resolve_volumes(&settings, probe->volumes, &probe->frame);
    grids_fill_volumes(&probe->grids, &settings, probe->volumes);
    return !arguments->save_preset || preset_write(arguments->save_preset, &settings, error);
}

static bool run(const Arguments *arguments, Error *error) {
    Probe *probe = memory_new(1, sizeof *probe, error);
    if (!probe)
        return false;
    bool ok = prepare(probe, arguments, error) && answer_input(probe, error);
    profiles_destroy(&probe->profiles, &probe->gpu);
    fog_maps_destroy(&probe->gpu, &probe->maps);
    grids_release(&probe->grids, NULL);
    scene_land_destroy(probe->land);
    ok = gpu_destroy(&probe->gpu, ok ? error : NULL) && ok;
    free(probe);
    return ok;
}

const Command probe_command = {
    .name = "probe",
    .usage = "[SCENE] [--gpu]",
    .summary = "Print the optical depth of each segment on standard input",
    .details = "Each line holds the two ends, cx cy cz px py pz, and gets the red, green and blue "
               "optical depths. A scene sizes a built-in preset, and has the land for a layer to "
               "follow.",
    .max_operands = 1,
    .flags = flags,
    .flag_count = COUNT_OF(flags),
    .run = run,
};
