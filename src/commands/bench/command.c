// brume bench
#include "base/memory.h"
#include "base/text.h"
#include "commands/arguments.h"
#include "commands/bench/measure.h"
#include "text/suggest.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const Flag flags[] = {
    {"--json", NULL, "Print JSON in place of the table"},
    {"--rounds", "N", "How many times to run each pass and kernel (default 9)"},
    {"--kernels", "A,B,...", "Time only these kernels, and copy (default: all but lamps640)"},
};

static bool want_kernel(Bench *bench, const char *name, Error *error) {
    Suggestion suggestion = {.typed = name};
    for (Kernel kernel = 0; kernel < KERNEL_COUNT; kernel++) {
        if (text_same(name, kernel_table[kernel].name))
            return bench->wanted[kernel] = true;
        suggestion_offer(&suggestion, kernel_table[kernel].name);
    }
    return fail_usage(error, "--kernels: there is no kernel '%s'%s", name, suggestion.hint);
}

static bool read_kernels(const char *list, Bench *bench, Error *error) {
    for (Kernel kernel = 0; kernel < KERNEL_COUNT; kernel++)
        bench->wanted[kernel] = !list && kernel != KERNEL_LAMPS640;
    while (list && *(list += strspn(list, ", "))) {
        char name[64];
        size_t length = strcspn(list, ", ");
        text_copy(name, length < sizeof name ? length + 1 : sizeof name, list);
        if (!want_kernel(bench, name, error))
            return false;
        list += length;
    }
    return true;
}

// A preset's own size is for pictures: figures are compared at 1920x1080.
static VkExtent2D size_to_time(const Arguments *arguments, const Settings *settings) {
    for (size_t i = 0; i < arguments->recipe.override_count; i++)
        if (arguments->recipe.overrides[i].key.id == IMAGE_SIZE)
            return (VkExtent2D){(uint32_t)settings->image.size[0],
                                (uint32_t)settings->image.size[1]};
    return (VkExtent2D){1920, 1080};
}

static bool measure_and_print(const Arguments *arguments, Bench *bench, Error *error) {
    Shot shot;
    ShotSource source;
    if (!arguments_shot_source(arguments, &source, error))
        return false;
    bool ok = shot_open(&shot, &source, &arguments->gpu, &(RendererDesc){0}, error);
    if (ok) {
        bench->size = size_to_time(arguments, &shot.settings);
        ok = bench_measure(bench, &shot, error);
    }
    if (ok && arguments_has(arguments, "--json"))
        ok = bench_print_json(bench, &shot.gpu, error);
    else if (ok)
        bench_print_table(bench, &shot.gpu);
    return shot_close(&shot, ok, error);
}

static bool run(const Arguments *arguments, Error *error) {
    Bench *bench = memory_new(1, sizeof *bench, error);
    if (!bench)
        return false;
    bench->rounds = 9;
    bool ok = arguments_integer(arguments, "--rounds", 1, MAX_ROUNDS, &bench->rounds, error) &&
              read_kernels(arguments_text(arguments, "--kernels"), bench, error) &&
              measure_and_print(arguments, bench, error);
    free(bench);
    return ok;
}

const Command bench_command = {
    .name = "bench",
    .usage = "[SCENE] [--json]",
    .summary = "Time each pass of a frame, and each fog kernel beside a copy",
    .details = "The size is 1920x1080 unless --size is given. The passes draw the scene with its "
               "settings. The kernels run on that frame's images, in fog of their own: copy, blit, "
               "march64, each model, sun, shafts, multiple, glow, wisps, terrain, grid, volumes64, "
               "layers4, shadowed_lamps8, "
               "lamps64, lamps640 and street1000.",
    .max_operands = 1,
    .flags = flags,
    .flag_count = COUNT_OF(flags),
    .run = run,
};
