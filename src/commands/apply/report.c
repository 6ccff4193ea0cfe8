#include "commands/apply/report.h"

#include "apply/unused.h"
#include "base/memory.h"
#include "base/text.h"
#include "commands/apply/pair_files.h"

#include <stdlib.h>

static void print_fitted(const Worker *worker, bool colors_only) {
    const Setup *setup = &worker->shop->setup;
    for (size_t i = 0; i < worker->fitted.count; i++) {
        Key key = worker->fitted.keys[i];
        if (colors_only && key.id != FOG_COLOR && key.id != FOG_ALBEDO && key.id != VOLUME_COLOR)
            continue;
        char text[256];
        settings_get_text(&worker->settings, key, text, sizeof text);
        bool is_list = setting_number_count(&setting_table[key.id]) > 1;
        printf(is_list ? " --set '%s=%s'" : " --set %s=%s", key_name(key).text, text);
    }
    printf("%s\n", setup->estimates_color && worker->shop->makes_folders
                       ? " (the first image's; each has its own colour)"
                       : "");
    fflush(stdout);
}

static bool is_exr_name(const char *path) {
    return text_same(path_extension(path), "exr");
}

static void warn_of_unused_flags(const Arguments *arguments, const Workshop *shop, const Pair *pair,
                                 const Image *image) {
    const ApplyOptions *options = shop->options;
    bool refines = options->reading.holes == HOLES_REFINE;
    const struct {
        const char *flag;
        bool is_used;
        const char *why;
    } rules[] = {
        {"--bits", text_same(path_extension(pair->output), "png"), "the output is no PNG"},
        {"--layer", is_exr_name(pair->image), "the image is no EXR"},
        {"--depth-channel", is_exr_name(pair->inputs[INPUT_DEPTH].path), "the depth map is no EXR"},
        {"--depth-offset", options->reading.kind != DEPTH_POSITION, "positions take none"},
        {"--intrinsics", options->reading.kind != DEPTH_POSITION, "positions give their own rays"},
        {"--transfer", image->type != SAMPLE_F32, "floats are always linear"},
        {"--holes", !refines, "--refine fills them"},
        {"--no-sky", (refines || !arguments_has(arguments, "--holes")) && !options->sky_mask,
         "with --holes or a mask, no sky is looked for"},
        {"--seed", shop->variations.count > 0, "nothing is drawn without --vary"},
        {"--fps", shop->counts_time, "there is neither a batch nor a scene"},
    };
    for (size_t i = 0; i < COUNT_OF(rules); i++)
        if (!rules[i].is_used && arguments_has(arguments, rules[i].flag))
            warning("apply ignores %s: %s", rules[i].flag, rules[i].why);
}

bool report_start(const Arguments *arguments, const Worker *worker, const Pair *pair,
                  const Picture *picture, Error *error) {
    const Workshop *shop = worker->shop;
    const Setup *setup = &shop->setup;
    setup_warn_of_median(setup);
    if (!setup->recipe->preset.text[0]) {
        printf("The median depth is %g. The fog is sized to %s:",
               setup->median > 0          ? round_to_digits(setup->median, 3)
               : setup_uses_median(setup) ? STAND_IN_MEDIAN
                                          : INFINITY,
               setup_uses_median(setup) ? "it" : "its visibility");
        print_fitted(worker, false);
    } else if (setup->estimates_color) {
        printf("The fog's colour is the image's:");
        print_fitted(worker, true);
    }
    warn_of_unused_flags(arguments, shop, pair, &picture->image);
    SampleType type;
    if (!pair_output_type(pair, shop->options, &picture->image, &type, error))
        return false;
    // The draws count too, at the middle of their ranges.
    Settings *asked = memory_new(1, sizeof *asked, error);
    if (!asked)
        return false;
    *asked = setup->base;
    Uses uses = {cameras_are_a_scene(shop->cameras), type != SAMPLE_F32,
                 picture->lens.is_calibrated};
    bool ok = vary_draw(&shop->variations, NULL, asked, error) &&
              warn_of_unused(asked, &worker->settings, uses, &picture->image, error);
    free(asked);
    return ok;
}
