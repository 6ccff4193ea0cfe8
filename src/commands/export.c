// brume export
#include "export/export.h"
#include "base/memory.h"
#include "base/text.h"
#include "commands/arguments.h"
#include "os/path.h"

#define LANGUAGES "glsl, hlsl, wgsl, unity, unreal, godot4, godot, c or json"

static const Flag flags[] = {
    {"--to", "LANGUAGE", LANGUAGES " (default: by the file's ending)"},
    {"--shafts", NULL, "Give a shader the sun's shafts, from a shadow function that you write"},
    {"--output", "FILE", "The file to write", "-o"},
};

static bool choose_target(const Arguments *arguments, const char *output, int *target,
                          Error *error) {
    const char *names[EXPORT_TARGET_COUNT + 1] = {0};
    for (int i = 0; i < EXPORT_TARGET_COUNT; i++) {
        names[i] = export_formats[i].name;
        if (*target < 0 && text_same(path_extension(output), export_formats[i].extension))
            *target = i;
    }
    const int by_ending = *target;
    if (!arguments_choice(arguments, "--to", names, target, error))
        return false;
    // Only Godot 4 reads a file of that name.
    if (by_ending == EXPORT_GODOT4 && *target == EXPORT_GODOT)
        *target = EXPORT_GODOT4;
    if ((*target == EXPORT_C || *target == EXPORT_JSON) && arguments_has(arguments, "--shafts"))
        return fail_usage(error,
                          "--shafts is for shaders; a frame takes its shadows from its host");
    return *target >= 0 || fail_usage(error, "export needs --to " LANGUAGES);
}

static bool run(const Arguments *arguments, Error *error) {
    const char *output = arguments_text(arguments, "--output");
    int target = -1;
    ShotSource source;
    if (!output)
        return fail_usage(error, "export needs an output: -o FILE");
    if (!choose_target(arguments, output, &target, error) ||
        !arguments_check_output(arguments, output, error) ||
        !arguments_shot_source(arguments, &source, error))
        return false;
    Shot shot;
    bool ok = shot_open(&shot, &source, &arguments->gpu, &(RendererDesc){0}, error) &&
              (arguments_has(arguments, "--shafts") ? export_write_with_shafts : export_write)(
                  &shot, (ExportTarget)target, output, error);
    return shot_close(&shot, ok, error);
}

const Command export_command = {
    .name = "export",
    .usage = "[SCENE] --to LANGUAGE -o FILE",
    .summary = "Write the fog in use as a shader, as C or as JSON, for another engine",
    .details = "The scene gives built-in presets their size, and adds its own lights.",
    .max_operands = 1,
    .flags = flags,
    .flag_count = COUNT_OF(flags),
    .run = run,
};
