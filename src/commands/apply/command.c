// brume apply: fog for images that already exist.
#include "base/memory.h"
#include "commands/apply/batch.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

static const Flag flags[] = {
    {"--depth", "PATH", "the depth map, a folder of them, or a sequence"},
    {"--output", "PATH", "a .png, .jpg or .exr file, a folder, or a sequence", "-o"},
    {"--dataset", "NAME",
     "cityscapes, kitti or nyu: finds, decodes and completes the depth, and reads the cameras"},
    {"--depth-kind", "KIND", "z (the default), range, disparity or position"},
    {"--depth-scale", "K", "distance is value x K, or K / value for disparity (default 1)"},
    {"--depth-offset", "B", "added to each value first, but for 0 and infinity"},
    {"--depth-max", "DISTANCE", "this distance and all beyond it are sky"},
    {"--depth-zero", "missing|value",
     "0 and an integer's 65535 are no measurement (the default), or depths"},
    {"--depth-orientation", "upright|stored",
     "of a photograph that EXIF turns: how its depth map lies (default: by its shape)"},
    {"--depth-channel", "NAME", "which channel or layer of an EXR is the depth"},
    {"--layer", "NAME", "which layer of an EXR is the image"},
    {"--holes", "sky|fill",
     "all missing depth is sky, or its nearest neighbour's (default: by the image)"},
    {"--refine", NULL,
     "clean and complete measured depth along the image's edges, and find the sky"},
    {"--no-sky", NULL, "the image shows no sky, so none is looked for"},
    {"--sky-mask", "PATH", "an image that is bright where the sky is, a folder, or a sequence"},
    {"--bad-mask", "PATH", "the same for the pixels whose depth is wrong"},
    {"--soft-edges", NULL, "fog each side of an antialiased edge by its own depth"},
    {"--cameras", "PATH",
     "a camera for each image: a JSON or glTF file, or a folder of JSON files"},
    {"--fps", "NUMBER", "frames to a second (default: that of a glTF camera's keys, or 30)"},
    {"--intrinsics", "FX,FY,CX,CY",
     "a calibrated camera, in the image's pixels, in place of --fov"},
    {"--transfer", "srgb|linear", "what an integer image holds, whatever its tags say"},
    {"--estimate-color", NULL, "take the fog's colour from each image"},
    {"--aovs", NULL,
     "add the fog's parts to an EXR, or write the transmittance beside a PNG or JPEG"},
    {"--bits", "8|16", "a PNG's bit depth (default: the image's)"},
    {"--format", "png|jpg|exr", "for files written into a folder (default: each image's)"},
    {"--vary", "KEY=RANGE", "draw a setting for each image: LOW..HIGH, LOW..HIGH:log or A|B|C"},
    {"--seed", "N", "for --vary (default 0)"},
    {"--manifest", "FILE", "where to record what each image got (default: beside the output)"},
    {"--shard", "I/N", "do only part I of a batch that is split in N"},
    {"--resume", NULL, "leave the outputs that are already there"},
    {"--skip-unpaired", NULL, "pass over an image that has no depth map"},
    {"--jobs", "N", "images to work on at once (default: by the cores and the images' size)"},
};

// A data set gives the defaults of other flags.
static bool read_dataset(const Arguments *arguments, ApplyOptions *options, Error *error) {
    const char *names[8] = {0};
    for (size_t i = 0; dataset_at(i); i++)
        names[i] = dataset_at(i)->name;
    int index = -1;
    if (!arguments_choice(arguments, "--dataset", names, &index, error))
        return false;
    if (index < 0 || !options->image)
        return true;
    const Dataset *dataset = options->dataset = dataset_at((size_t)index);
    DatasetPlaces *places = &options->places;
    if (!dataset_find_places(dataset, options->image, places, error))
        return false;
    options->image = places->images.text;
    options->depth = options->depth ? options->depth : places->depths.text;
    if (!options->cameras && places->cameras.text[0])
        options->cameras = places->cameras.text;
    options->reading = dataset->reading;
    options->skip_unpaired |= dataset->has_unpaired_images;
    return true;
}

static bool read_holes(const Arguments *arguments, ApplyOptions *options, Error *error) {
    static const char *const choices[] = {[HOLES_SKY] = "sky", [HOLES_FILL] = "fill", NULL};
    int holes = (int)options->reading.holes;
    if (!arguments_choice(arguments, "--holes", choices, &holes, error))
        return false;
    options->reading.holes = arguments_has(arguments, "--refine") ? HOLES_REFINE : (Holes)holes;
    options->reading.has_no_sky |= arguments_has(arguments, "--no-sky");
    return true;
}

static bool read_depth_flags(const Arguments *arguments, ApplyOptions *options, Error *error) {
    static const char *const kinds[] = {[DEPTH_Z] = "z",
                                        [DEPTH_RANGE] = "range",
                                        [DEPTH_DISPARITY] = "disparity",
                                        [DEPTH_POSITION] = "position",
                                        NULL};
    static const char *const zeros[] = {"missing", "value", NULL};
    static const char *const turns[] = {[TURN_UPRIGHT] = "upright", [TURN_STORED] = "stored", NULL};
    DepthEncoding *encoding = &options->reading.encoding;
    encoding->sky_from = INFINITY;
    int kind = (int)options->reading.kind, zero = 0;
    if (!arguments_choice(arguments, "--depth-kind", kinds, &kind, error))
        return false;
    // A data set's offset is for its own kind of depth.
    encoding->offset = kind == (int)options->reading.kind ? encoding->offset : 0;
    if (!arguments_choice(arguments, "--depth-zero", zeros, &zero, error) ||
        !arguments_choice(arguments, "--depth-orientation", turns, &options->depth_turn, error) ||
        !arguments_number(arguments, "--depth-scale", -1e30, 1e30, &encoding->scale, error) ||
        !arguments_number(arguments, "--depth-offset", -1e30, 1e30, &encoding->offset, error) ||
        !arguments_numbers(arguments, "--depth-max", &encoding->sky_from, 1, error))
        return false;
    options->reading.kind = (DepthKind)kind;
    options->has_scale = arguments_has(arguments, "--depth-scale");
    encoding->zero_is_value = zero;
    return (fabs(encoding->scale) >= 1e-30 || fail_usage(error, "--depth-scale must not be 0")) &&
           (encoding->sky_from > 0 || fail_usage(error, "--depth-max must be above 0")) &&
           read_holes(arguments, options, error);
}

static bool read_intrinsics(const Arguments *arguments, Lens *lens, Error *error) {
    lens->is_calibrated = arguments_has(arguments, "--intrinsics");
    return arguments_numbers(arguments, "--intrinsics", lens->intrinsics, 4, error) &&
           (lens_is_plausible(lens) ||
            fail_usage(error,
                       "--intrinsics are in pixels: fx and fy must be at least 1, and cx and "
                       "cy within ten million"));
}

static bool read_shard(const char *text, ApplyOptions *options, Error *error) {
    options->shard = options->shard_count = 1;
    if (!text)
        return true;
    char *slash, *end = NULL;
    long long index = strtoll(text, &slash, 10);
    long long count = slash != text && *slash == '/' ? strtoll(slash + 1, &end, 10) : 0;
    if (count < 1 || count > INT_MAX || *end || index < 0 || index > count)
        return fail_usage(error, "--shard takes I/N with I from 1 to N, such as 2/8, not '%s'",
                          text);
    // Schedulers count from 0 or from 1. With 0 standing for N, either covers the batch.
    options->shard = (unsigned)(index ? index : count);
    options->shard_count = (unsigned)count;
    return true;
}

static bool read_output_flags(const Arguments *arguments, ApplyOptions *options, Error *error) {
    static const char *const formats[] = {"png", "jpg", "exr", NULL};
    static const char *const depths[] = {"8", "16", NULL};
    static const char *const transfers[] = {
        [TRANSFER_SRGB] = "srgb", [TRANSFER_LINEAR] = "linear", NULL};
    int format = -1, depth = -1;
    if (!arguments_choice(arguments, "--transfer", transfers, &options->transfer, error) ||
        !arguments_choice(arguments, "--format", formats, &format, error) ||
        !arguments_choice(arguments, "--bits", depths, &depth, error))
        return false;
    options->extension = format < 0 ? NULL : formats[format];
    options->bits = 8 * (depth + 1);
    return true;
}

static bool read_options(const Arguments *arguments, ApplyOptions *options, Error *error) {
    *options = (ApplyOptions){
        .image = arguments->operand_count ? arguments->operands[0] : NULL,
        .depth = arguments_text(arguments, "--depth"),
        .output = arguments_text(arguments, "--output"),
        .sky_mask = arguments_text(arguments, "--sky-mask"),
        .bad_mask = arguments_text(arguments, "--bad-mask"),
        .cameras = arguments_text(arguments, "--cameras"),
        .layer = arguments_text(arguments, "--layer"),
        .depth_channel = arguments_text(arguments, "--depth-channel"),
        .manifest = arguments_text(arguments, "--manifest"),
        .reading = {.encoding.scale = 1, .holes = HOLES_COMPLETE},
        .transfer = TRANSFER_TAGGED,
        .depth_turn = TURN_AUTOMATIC,
        .soft_edges = arguments_has(arguments, "--soft-edges"),
        .aovs = arguments_has(arguments, "--aovs"),
        .estimates_color = arguments_has(arguments, "--estimate-color"),
        .resume = arguments_has(arguments, "--resume"),
        .skip_unpaired = arguments_has(arguments, "--skip-unpaired"),
        .outside_buffers = arguments->recipe.outside_buffers,
    };
    if (!read_dataset(arguments, options, error))
        return false;
    const char *lacking = !options->image || !*options->image     ? "an IMAGE"
                          : !options->depth || !*options->depth   ? "--depth"
                          : !options->output || !*options->output ? "-o"
                                                                  : NULL;
    if (lacking)
        return fail_usage(error, "apply needs %s: brume apply IMAGE --depth FILE -o OUT", lacking);
    return read_depth_flags(arguments, options, error) &&
           read_intrinsics(arguments, &options->lens, error) &&
           read_output_flags(arguments, options, error) &&
           read_shard(arguments_text(arguments, "--shard"), options, error) &&
           arguments_number(arguments, "--fps", 0.001, 10000, &options->fps, error) &&
           arguments_integer(arguments, "--jobs", 1, APPLY_MAX_JOBS, &options->jobs, error) &&
           arguments_integer(arguments, "--seed", 0, INT_MAX, &options->seed, error);
}

static bool run(const Arguments *arguments, Error *error) {
    ApplyOptions options;
    return read_options(arguments, &options, error) && batch_run(arguments, &options, error);
}

const Command apply_command = {
    .name = "apply",
    .usage = "IMAGE --depth FILE -o OUT",
    .summary = "Fog an existing image, a folder or a sequence, by its depth",
    .details =
        "IMAGE is a file, a folder, or a numbered sequence such as f_%04d.png. Depth maps are\n"
        "EXR, PNG, PFM or .npy, and pair with the images by name or number.\n"
        "Without --preset, the fog is sized to the median depth and its values are printed.",
    .max_operands = 1,
    .flags = flags,
    .flag_count = COUNT_OF(flags),
    .run = run,
};
