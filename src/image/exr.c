// Which channels of an EXR file are its picture, and which its depth.
#include "base/memory.h"
#include "base/text.h"
#include "image/codecs.h"
#include "image/exr_file.h"

#include <stdlib.h>
#include <string.h>

bool is_exr(const uint8_t *bytes, size_t size) {
    return size >= 4 && read_integer(bytes, 4, false) == 20000630;
}

// The name without its layer.
static const char *last_word(const char *name) {
    const char *dot = strrchr(name, '.');
    return dot ? dot + 1 : name;
}

// Finds the channel `word` in the same layer and part as `beside`.
static bool find_sibling(const ExrContents *exr, size_t beside, const char *word, size_t *found) {
    const ExrChannelInfo *known = &exr->channels[beside];
    size_t layer_length = (size_t)(last_word(known->name) - known->name);
    for (size_t i = 0; i < exr->channel_count; i++) {
        const ExrChannelInfo *other = &exr->channels[i];
        if (other->part == known->part && strncmp(other->name, known->name, layer_length) == 0 &&
            text_same(other->name + layer_length, word)) {
            *found = i;
            return true;
        }
    }
    return false;
}

// Whether `wanted` is the channel's whole name, or a layer that holds it.
static bool lies_in(const char *name, const char *wanted) {
    size_t length = strlen(wanted);
    return strncmp(name, wanted, length) == 0 && (name[length] == '.' || name[length] == '\0');
}

// Ends the error's message with the channels that `ranks` gives as `rank`; with NULL, all of them.
static bool fail_listing(const ExrContents *exr, const int *ranks, int rank, Error *error) {
    const char *between = " ";
    for (size_t i = 0; i < exr->channel_count; i++) {
        if (ranks && ranks[i] != rank)
            continue;
        size_t used = strlen(error->message);
        snprintf(error->message + used, sizeof error->message - used, "%s%s", between,
                 exr->channels[i].name);
        between = ", ";
    }
    return false;
}

// Higher for the layers in which renderers put the finished picture.
static size_t layer_rank(const char *name) {
    static const char *const rising[] = {"beauty", "rgba.", "Combined.", "Composite.Combined."};
    size_t rank = 1;
    for (size_t i = 0; i < COUNT_OF(rising); i++)
        if (text_contains(name, rising[i]))
            rank = i + 2;
    return strchr(name, '.') ? rank : SIZE_MAX;
}

// Returns how many colour channels there are: 3, 1 for grey, or 0.
static size_t choose_colour(const ExrContents *exr, const char *layer, size_t chosen[3]) {
    size_t best_rank = 0, count = exr->channel_count == 1 && !layer;
    chosen[0] = 0;
    for (size_t i = 0; i < exr->channel_count; i++) {
        const char *name = exr->channels[i].name;
        if (layer && !lies_in(name, layer))
            continue;
        size_t green, blue;
        if (text_same(last_word(name), "R") && layer_rank(name) > best_rank &&
            find_sibling(exr, i, "G", &green) && find_sibling(exr, i, "B", &blue)) {
            best_rank = layer_rank(name);
            chosen[0] = i, chosen[1] = green, chosen[2] = blue;
            count = 3;
        } else if (strcmp(name, "Y") == 0 && count == 0) {
            chosen[0] = i;
            count = 1;
        }
    }
    return count;
}

static bool read_picture(ExrFile *file, const ExrContents *exr, const char *layer, Image *image,
                         Error *error) {
    size_t chosen[4], colours = choose_colour(exr, layer, chosen), chroma;
    if (colours == 0) {
        error_set(error, false, "the EXR has no R, G and B in %s%s; its channels are",
                  layer ? "the layer " : "any layer", layer ? layer : "");
        return fail_listing(exr, NULL, 0, error);
    }
    if (!image_create(image, exr->width, exr->height, SAMPLE_F32, error))
        return false;
    ColorTags tags = {0};
    memcpy(tags.chromaticities, exr->chromaticities, sizeof tags.chromaticities);
    if (!(image->color = color_create(tags, 3, error)))
        return false;
    image->margins = exr->margins;
    image->pixel_aspect = exr->pixel_aspect;
    image->is_half = exr->channels[chosen[0]].is_half;
    image->has_alpha =
        exr->channel_count > 1 && find_sibling(exr, chosen[0], "A", &chosen[colours]);
    bool has_chroma = colours == 1 && find_sibling(exr, chosen[0], "RY", &chroma);
    if (has_chroma ? !exr_read_chroma(file, image->pixels, error)
                   : !exr_read(file, chosen, colours + image->has_alpha, image->pixels, 4, error))
        return false;
    float *pixel = image->pixels;
    for (size_t left = (size_t)exr->width * exr->height; left--; pixel += 4) {
        if (colours == 1 && !has_chroma) {
            pixel[3] = pixel[1];
            pixel[1] = pixel[2] = pixel[0];
        }
        if (!image->has_alpha)
            pixel[3] = 1;
    }
    return true;
}

bool exr_decode(const uint8_t *bytes, size_t size, Image *image, Error *error) {
    return exr_decode_as(bytes, size, (ImageRequest){0}, image, error);
}

bool exr_decode_as(const uint8_t *bytes, size_t size, ImageRequest request, Image *image,
                   Error *error) {
    ExrContents contents;
    ExrFile *file = exr_open(bytes, size, request.with_margins, &contents, error);
    bool ok = file && read_picture(file, &contents, request.layer, image, error);
    exr_close(file);
    return ok;
}

// Higher for a channel that is more plainly the depth, and 0 for one that is not.
static int depth_rank(const ExrContents *exr, size_t index, const char *wanted) {
    const char *name = exr->channels[index].name, *word = last_word(name);
    size_t other;
    if (wanted && !lies_in(name, wanted))
        return 0;
    if (wanted ? strcmp(name, wanted) == 0 : exr->channel_count == 1 || text_same(name, "Z"))
        return 5;
    // Beside an X, a Z belongs to a normal or a position. Blender's mist is a Z too, and its
    // denoiser has a depth of its own.
    if (text_same(word, "Z") && !text_contains(name, ".mist.") &&
        !find_sibling(exr, index, "X", &other))
        return text_contains(name, "depth.") && !text_contains(name, "denoising") ? 4 : 2;
    bool is_first = !text_same(word, "G") && !text_same(word, "B") && !text_same(word, "A");
    if (text_contains(name, "depth") && is_first)
        return 3;
    return is_first && (wanted || text_same(name, "R") || text_same(name, "Y"));
}

static bool choose_depth(const ExrContents *exr, const char *wanted, size_t *chosen, Error *error) {
    int *ranks = memory_new(exr->channel_count, sizeof *ranks, error);
    if (!ranks)
        return false;
    size_t ties = 0;
    *chosen = 0;
    for (size_t i = 0; i < exr->channel_count; i++) {
        ranks[i] = depth_rank(exr, i, wanted);
        if (ranks[i] > ranks[*chosen])
            *chosen = i, ties = 0;
        ties += ranks[i] == ranks[*chosen];
    }
    bool ok = ranks[*chosen] > 0 && ties == 1;
    if (ranks[*chosen] == 0 && wanted)
        error_set(error, false, "the EXR has no channel '%s'; it has", wanted);
    else if (!ok)
        error_set(error, false, "which channel is the depth? --depth-channel picks one of");
    ok = ok || fail_listing(exr, ranks, ranks[*chosen], error);
    free(ranks);
    return ok;
}

static bool read_map(ExrFile *file, const ExrContents *exr, size_t channel, DepthMap *map,
                     Error *error) {
    if (!depth_create(map, exr->width, exr->height, error))
        return false;
    map->margins = exr->margins;
    return exr_read(file, &channel, 1, map->values, 1, error);
}

// A compositor saves a depth pass as grey, but a picture's red is no depth.
static bool check_grey(ExrFile *file, size_t green, const DepthMap *map, Error *error) {
    DepthMap other;
    bool ok = depth_create(&other, map->width, map->height, error) &&
              exr_read(file, &green, 1, other.values, 1, error) &&
              (memcmp(map->values, other.values, sizeof(float) * map->width * map->height) == 0 ||
               fail(error, "the EXR is a picture in colour with no channel Z; if one of its "
                           "channels is the depth, name it with --depth-channel"));
    depth_destroy(&other);
    return ok;
}

bool exr_decode_depth(const uint8_t *bytes, size_t size, const char *channel, DepthMap *map,
                      Error *error) {
    ExrContents exr;
    ExrFile *file = exr_open(bytes, size, true, &exr, error);
    size_t chosen = 0, green;
    bool ok = file && choose_depth(&exr, channel, &chosen, error) &&
              read_map(file, &exr, chosen, map, error);
    if (ok && !channel && text_same(last_word(exr.channels[chosen].name), "R") &&
        find_sibling(&exr, chosen, "G", &green))
        ok = check_grey(file, green, map, error);
    if (ok && exr.channels[chosen].is_half)
        for (size_t i = 0, count = (size_t)map->width * map->height; i < count; i++)
            map->values[i] = half_depth(map->values[i]);
    exr_close(file);
    return ok;
}

// Finds X, Y and Z, or R, G and B, if the channel `first` is the first of such a three.
static bool find_vector(const ExrContents *exr, size_t first, size_t axes[3]) {
    const char *word = last_word(exr->channels[first].name);
    bool is_color = text_same(word, "R");
    axes[0] = first;
    return (is_color || text_same(word, "X")) &&
           find_sibling(exr, first, is_color ? "G" : "Y", &axes[1]) &&
           find_sibling(exr, first, is_color ? "B" : "Z", &axes[2]);
}

static bool choose_positions(const ExrContents *exr, const char *layer, size_t axes[3],
                             Error *error) {
    size_t count = 0, found[3];
    for (size_t i = 0; i < exr->channel_count; i++) {
        const char *name = exr->channels[i].name;
        bool fits = layer ? lies_in(name, layer)
                          : exr->channel_count <= 4 || text_contains(name, "position.") ||
                                lies_in(name, "P");
        if (fits && find_vector(exr, i, found) && count++ == 0)
            memcpy(axes, found, sizeof found);
    }
    if (count == 1)
        return true;
    error_set(error, false, "which layer holds the positions? --depth-channel picks the layer of");
    return fail_listing(exr, NULL, 0, error);
}

bool exr_decode_positions(const uint8_t *bytes, size_t size, const char *layer, DepthMap axes[3],
                          Error *error) {
    ExrContents exr;
    ExrFile *file = exr_open(bytes, size, true, &exr, error);
    size_t chosen[3];
    bool ok = file && choose_positions(&exr, layer, chosen, error);
    for (int i = 0; ok && i < 3; i++)
        ok = read_map(file, &exr, chosen[i], &axes[i], error);
    exr_close(file);
    return ok;
}

bool exr_encode(Output *output, const Image *image, Error *error) {
    ExrChannel channels[4];
    size_t count = image_exr_channels(image, channels);
    return exr_write(output, image->width, image->height, channels, count, NULL, error);
}

size_t image_exr_channels(const Image *image, ExrChannel channels[4]) {
    static const char *const names[] = {"R", "G", "B", "A"};
    for (size_t c = 0; c < 4; c++)
        channels[c] = (ExrChannel){names[c], (const float *)image->pixels + c, 4, image->is_half};
    return image->has_alpha ? 4 : 3;
}

// Adds R, G and B again under the name of the picture's own layer, so that it is not left stale.
// A grey picture's channel is dropped for the same reason.
static size_t replace_picture(ExrFile *file, const ExrContents *exr, const char *layer,
                              ExrChannel *channels, size_t count) {
    size_t chosen[3], colours = choose_colour(exr, layer, chosen), given = count;
    if (colours == 1)
        exr_leave_out(file, chosen[0]);
    for (size_t c = 0; colours == 3 && c < 3; c++) {
        const char *name = exr->channels[chosen[c]].name;
        for (size_t i = 0; strchr(name, '.') && i < given; i++) {
            if (text_same(channels[i].name, last_word(name))) {
                channels[count] = channels[i];
                channels[count++].name = name;
                break;
            }
        }
    }
    return count;
}

bool exr_encode_over(Output *output, uint32_t width, uint32_t height, const ExrChannel *channels,
                     size_t channel_count, Bytes source, const char *layer, Error *error) {
    if (!is_exr(source.data, source.size))
        return exr_write(output, width, height, channels, channel_count, NULL, error);
    ExrContents exr;
    ExrFile *file = exr_open(source.data, source.size, true, &exr, error);
    ExrChannel *all = file ? memory_new(channel_count + 3, sizeof *all, error) : NULL;
    bool ok = all && ((exr.width == width && exr.height == height) ||
                      fail(error, "%s: its source has changed its size", output->path.text));
    if (ok) {
        memcpy(all, channels, channel_count * sizeof *all);
        size_t count = replace_picture(file, &exr, layer, all, channel_count);
        ok = exr_write(output, width, height, all, count, file, error);
    }
    free(all);
    exr_close(file);
    return ok;
}
