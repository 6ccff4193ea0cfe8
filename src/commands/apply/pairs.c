#include "commands/apply/pairs.h"

#include "base/memory.h"
#include "base/text.h"
#include "commands/apply/depth_index.h"
#include "commands/apply/names.h"
#include "os/file.h"
#include "text/pattern.h"

#include <stdlib.h>
#include <string.h>

typedef enum Form { FORM_FILE, FORM_FOLDER, FORM_SEQUENCE } Form;

static const char *const map_extensions[] = {"png", "exr", "pfm", "npy", NULL};
static const char *const camera_extensions[] = {"json", "txt", NULL};
static const char *const mask_words[] = {"masks", "mask", "sky", "bad", "invalid", NULL};
static const char *const camera_words[] = {"cameras", "camera", "cam", "intrinsics", "calib", NULL};

static const struct {
    const char *name;
    const char *const *extensions, *const *words;
} kinds[INPUT_KINDS] = {
    [INPUT_DEPTH] = {"depth map", map_extensions},
    [INPUT_SKY_MASK] = {"mask of the sky", map_extensions, mask_words},
    [INPUT_BAD_MASK] = {"mask of bad pixels", map_extensions, mask_words},
    [INPUT_CAMERA] = {"camera", camera_extensions, camera_words},
};

// NULL if the run takes none of this kind.
static const char *input_path(const ApplyOptions *options, InputKind kind) {
    const char *const paths[INPUT_KINDS] = {options->depth, options->sky_mask, options->bad_mask,
                                            options->cameras};
    return paths[kind];
}

typedef struct Sources {
    const ApplyOptions *options;
    Form image_form, input_forms[INPUT_KINDS], output_form;
    Path image_folder;
    Listing images;
    DepthIndex indexes[INPUT_KINDS];
} Sources;

static Form input_form(const char *path) {
    FileKind kind = system_status(path).kind;
    if (kind == FILE_FOLDER)
        return FORM_FOLDER;
    return kind == FILE_ABSENT && pattern_has_number(path) ? FORM_SEQUENCE : FORM_FILE;
}

static Form output_form(const char *path, Form image_form) {
    static const char *const extensions[] = {"png", "jpg", "jpeg", "exr", NULL};
    if (system_status(path).kind == FILE_FOLDER || !*path_name(path))
        return FORM_FOLDER;
    if (image_form == FORM_FILE)
        return FORM_FILE;
    if (pattern_has_number(path))
        return FORM_SEQUENCE;
    return name_has_extension(path, extensions) ? FORM_FILE : FORM_FOLDER;
}

static bool check_forms(const Sources *sources, Error *error) {
    const ApplyOptions *options = sources->options;
    const char *numbered = sources->output_form == FORM_SEQUENCE ? options->output : NULL;
    for (InputKind kind = 0; kind < INPUT_KINDS; kind++)
        if (sources->input_forms[kind] == FORM_SEQUENCE)
            numbered = input_path(options, kind);
    if (numbered && sources->image_form != FORM_SEQUENCE)
        return fail_usage(error, "%s is a numbered sequence, but %s is not", numbered,
                          options->image);
    if (sources->image_form != FORM_FILE && sources->output_form == FORM_FILE)
        return fail_usage(error, "-o %s is one file, and a batch needs a folder or a sequence",
                          options->output);
    if (sources->output_form != FORM_FOLDER && options->extension)
        return fail_usage(error, "--format is for a folder; the name %s gives its own",
                          options->output);
    if (sources->image_form == FORM_FOLDER && file_same(options->image, options->output))
        return fail_usage(error, "-o %s is the input folder, and inputs are never written over",
                          options->output);
    if (sources->image_form == FORM_SEQUENCE && !pattern_has_number(path_name(options->image)))
        return fail_usage(error, "%s: the number must be in the file's name, not in a folder's",
                          options->image);
    ImageFormat format;
    return sources->output_form == FORM_FOLDER || image_format_for(options->output, &format, error);
}

static bool list_images(Sources *sources, Error *error) {
    static const char *const extensions[] = {"png", "jpg", "jpeg", "exr", "webp",
                                             "hdr", "bmp", "tga",  NULL};
    const ApplyOptions *options = sources->options;
    if (sources->image_form == FORM_FOLDER) {
        ListingFilter filter = {
            extensions, {options->depth, options->output, options->sky_mask, options->bad_mask}};
        return path_set(&sources->image_folder, options->image, error) &&
               listing_of_folder(&sources->images, options->image, &filter, error);
    }
    const char *name = path_name(options->image);
    if (!path_folder(&sources->image_folder, options->image, error))
        return false;
    if (sources->image_form == FORM_FILE)
        return listing_add(&sources->images, name, error);
    return listing_of_sequence(&sources->images, sources->image_folder.text, name, error);
}

static bool output_in_folder(const ApplyOptions *options, const char *name, Path *path,
                             Error *error) {
    static const char *const kept[] = {"png", "jpg", "jpeg", "exr", NULL};
    static const char *const radiance[] = {"hdr", NULL};
    const char *extension = options->extension                   ? options->extension
                            : name_has_extension(name, kept)     ? path_extension(name)
                            : name_has_extension(name, radiance) ? "exr"
                                                                 : "png";
    char renamed[sizeof(Path) + 8];
    snprintf(renamed, sizeof renamed, "%.*s.%s", (int)name_stem_length(name), name, extension);
    return path_join(path, options->output, renamed, error);
}

static bool keep(char **field, const char *folder, const char *name, Error *error) {
    Path path;
    return !name || (path_join(&path, folder, name, error) &&
                     (*field = memory_copy_text(path.text, error)) != NULL);
}

static bool find_input(const Sources *sources, InputKind kind, Pair *pair, Error *error) {
    const char *given = input_path(sources->options, kind);
    Input *input = &pair->inputs[kind];
    if (sources->input_forms[kind] == FORM_FILE)
        return keep(&input->path, "", given, error);
    if (sources->input_forms[kind] == FORM_FOLDER) {
        Match match = depth_index_find(&sources->indexes[kind], pair->name);
        return keep(&input->path, given, match.name, error) &&
               keep(&input->rival, given, match.rival, error);
    }
    Path path;
    if (!pattern_expand(&path, given, pair->number, error))
        return false;
    bool is_skipped =
        sources->options->skip_unpaired && system_status(path.text).kind == FILE_ABSENT;
    return is_skipped || keep(&input->path, "", path.text, error);
}

// An EXR holds its own.
static bool name_transmittance(const ApplyOptions *options, Pair *pair, Error *error) {
    if (!options->aovs || text_same(path_extension(pair->output), "exr"))
        return true;
    char name[sizeof(Path) + 32];
    snprintf(name, sizeof name, "%.*s_transmittance.png", (int)name_stem_length(pair->output),
             pair->output);
    return keep(&pair->transmittance, "", name, error);
}

static bool fill_pair(const Sources *sources, const char *name, Pair *pair, Error *error) {
    const ApplyOptions *options = sources->options;
    pair->number = name_last_number(name);
    if (sources->image_form == FORM_SEQUENCE)
        pattern_match(path_name(options->image), name, &pair->number);
    bool is_alone = sources->image_form == FORM_FILE;
    if (!keep(&pair->image, is_alone ? "" : sources->image_folder.text,
              is_alone ? options->image : name, error))
        return false;
    pair->name = pair->image + strlen(pair->image) - strlen(name);
    Path output;
    bool ok = sources->output_form == FORM_FOLDER ? output_in_folder(options, name, &output, error)
              : sources->output_form == FORM_SEQUENCE
                  ? pattern_expand(&output, options->output, pair->number, error)
                  : path_set(&output, options->output, error);
    ok = ok && keep(&pair->output, "", output.text, error) &&
         name_transmittance(options, pair, error);
    for (InputKind kind = 0; ok && kind < INPUT_KINDS; kind++)
        ok = find_input(sources, kind, pair, error);
    return ok;
}

static void pair_destroy(Pair *pair) {
    free(pair->image);
    free(pair->output);
    free(pair->transmittance);
    for (InputKind kind = 0; kind < INPUT_KINDS; kind++) {
        free(pair->inputs[kind].path);
        free(pair->inputs[kind].rival);
    }
}

static int compare_name_to_pair(const void *name, const void *pair) {
    return strcmp(name, ((const Pair *)pair)->name);
}

// Where images and depth maps lie together, marks the "images" that are depth maps.
static void mark_depth_maps(const Pairs *pairs, const DepthIndex *depths, bool *marks) {
    for (size_t i = 0; i < pairs->count; i++) {
        NameKey key;
        name_key((Naming){0}, "", pairs->items[i].name, &key);
        marks[i] |= key.says_depth;
        const char *depth = depth_index_find(depths, pairs->items[i].name).name;
        const Pair *other = depth && !key.says_depth ? bsearch(depth, pairs->items, pairs->count,
                                                               sizeof(Pair), compare_name_to_pair)
                                                     : NULL;
        if (other && other != &pairs->items[i])
            marks[other - pairs->items] = true;
    }
}

// One depth map or mask for all may lie among the images.
static bool is_own_input(const Sources *sources, const Pair *pair) {
    for (InputKind kind = 0; sources->image_form == FORM_FOLDER && kind < INPUT_KINDS; kind++)
        if (sources->input_forms[kind] == FORM_FILE && pair->inputs[kind].path &&
            file_same(pair->image, pair->inputs[kind].path))
            return true;
    return false;
}

static bool drop_unwanted(Pairs *pairs, const Sources *sources, Error *error) {
    bool *marks = memory_new(pairs->count, sizeof *marks, error);
    if (!marks)
        return false;
    const DepthIndex *depths = &sources->indexes[INPUT_DEPTH];
    if (depths->shares_folder && sources->image_form == FORM_FOLDER)
        mark_depth_maps(pairs, depths, marks);
    size_t kept = 0;
    for (size_t i = 0; i < pairs->count; i++) {
        Pair *pair = &pairs->items[i];
        if (marks[i] || is_own_input(sources, pair) ||
            (sources->options->skip_unpaired && !pair->inputs[INPUT_DEPTH].path))
            pair_destroy(pair);
        else
            pairs->items[kept++] = *pair;
    }
    pairs->count = kept;
    free(marks);
    return kept > 0 || fail(error, "no image in %s has a depth map in %s", sources->options->image,
                            sources->options->depth);
}

static bool pair_up(Pairs *pairs, Sources *sources, Error *error) {
    const ApplyOptions *options = sources->options;
    if (!list_images(sources, error))
        return false;
    if (sources->images.count == 0)
        return fail(error, "%s: there are no images", options->image);
    for (InputKind kind = 0; kind < INPUT_KINDS; kind++) {
        DepthIndex *index = &sources->indexes[kind];
        *index =
            (DepthIndex){{kinds[kind].words, options->dataset ? options->dataset->identify : NULL},
                         kinds[kind].extensions,
                         sources->image_folder.text};
        if (sources->input_forms[kind] == FORM_FOLDER &&
            !depth_index_list(index, input_path(options, kind), options->output, error))
            return false;
    }
    pairs->items = memory_new(sources->images.count, sizeof(Pair), error);
    if (!pairs->items)
        return false;
    while (pairs->count < sources->images.count) {
        size_t index = pairs->count++;
        if (!fill_pair(sources, sources->images.names[index], &pairs->items[index], error))
            return false;
    }
    return drop_unwanted(pairs, sources, error);
}

// One message for a mistyped path, in place of one for each pair.
static bool check_present(const char *path, Form form, Error *error) {
    return !path || form != FORM_FILE || system_status(path).kind != FILE_ABSENT ||
           fail(error, "%s: there is no such file or folder", path);
}

bool pairs_list(Pairs *pairs, const ApplyOptions *options, Error *error) {
    Sources sources = {.options = options, .image_form = input_form(options->image)};
    for (InputKind kind = 0; kind < INPUT_KINDS; kind++)
        if (input_path(options, kind))
            sources.input_forms[kind] = input_form(input_path(options, kind));
    sources.output_form = output_form(options->output, sources.image_form);
    pairs->is_batch = sources.image_form != FORM_FILE;
    pairs->is_sequence = sources.image_form == FORM_SEQUENCE;
    pairs->makes_folders = sources.output_form != FORM_FILE;
    bool ok =
        check_present(options->image, sources.image_form, error) && check_forms(&sources, error);
    for (InputKind kind = 0; ok && kind < INPUT_KINDS; kind++)
        ok = check_present(input_path(options, kind), sources.input_forms[kind], error);
    ok = ok &&
         (sources.output_form == FORM_FOLDER
              ? path_set(&pairs->output_folder, options->output, error)
              : path_folder(&pairs->output_folder, options->output, error)) &&
         pair_up(pairs, &sources, error);
    listing_destroy(&sources.images);
    for (InputKind kind = 0; kind < INPUT_KINDS; kind++)
        depth_index_destroy(&sources.indexes[kind]);
    return ok;
}

void pairs_destroy(Pairs *pairs) {
    for (size_t i = 0; i < pairs->count; i++)
        pair_destroy(&pairs->items[i]);
    free(pairs->items);
    *pairs = (Pairs){0};
}

bool pair_check(const Pair *pair, const ApplyOptions *options, Error *error) {
    for (InputKind kind = 0; kind < INPUT_KINDS; kind++) {
        const Input *input = &pair->inputs[kind];
        if (input_path(options, kind) && !input->path)
            return fail(error, "%s: no %s has a matching name", pair->image, kinds[kind].name);
        if (input->rival)
            return fail(error, "%s: both %s and %s could be its %s", pair->image, input->path,
                        input->rival, kinds[kind].name);
    }
    return true;
}
