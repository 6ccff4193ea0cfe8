// brume export
#include "export/export.h"
#include "base/memory.h"
#include "base/text.h"
#include "commands/arguments.h"
#include "os/path.h"

static const Flag flags[] = {
    {"--to", "LANGUAGE", "glsl, hlsl, wgsl, godot, c or json (default: by the file's ending)"},
    {"--output", "FILE", "The file to write", "-o"},
};

static bool choose_target(const Arguments *arguments, const char *output, int *target,
                          Error *error) {
    const char *names[EXPORT_TARGET_COUNT + 1] = {0};
    for (int i = 0; i < EXPORT_TARGET_COUNT; i++) {
        names[i] = export_formats[i].name;
        if (text_same(path_extension(output), export_formats[i].extension))
            *target = i;
    }
    return arguments_choice(arguments, "--to", names, target, error) &&
           (*target >= 0 ||
            fail_usage(error, "export needs --to glsl, hlsl, wgsl, godot, c or json"));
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
              export_write(&shot, (ExportTarget)target, output, error);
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
