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
    return exr_decode_layer(bytes, size, NULL, image, error);
}

bool exr_decode_layer(const uint8_t *bytes, size_t size, const char *layer, Image *image,
                      Error *error) {
    ExrContents contents;
    ExrFile *file = exr_open(bytes, size, &contents, error);
    bool ok = file && read_picture(file, &contents, layer, image, error);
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
    ExrFile *file = exr_open(bytes, size, &exr, error);
    size_t chosen = 0, green;
    bool ok = file && choose_depth(&exr, channel, &chosen, error) &&
              depth_create(map, exr.width, exr.height, error) &&
              exr_read(file, &chosen, 1, map->values, 1, error);
    if (ok && !channel && text_same(last_word(exr.channels[chosen].name), "R") &&
        find_sibling(&exr, chosen, "G", &green))
        ok = check_grey(file, green, map, error);
    if (ok && exr.channels[chosen].is_half)
        for (size_t i = 0, count = (size_t)map->width * map->height; i < count; i++)
            map->values[i] = half_depth(map->values[i]);
    exr_close(file);
    return ok;
}

bool exr_encode(Output *output, const Image *image, Error *error) {
    const float *first = image->pixels;
    const ExrChannel channels[] = {
        {"R", first, 4}, {"G", first + 1, 4}, {"B", first + 2, 4}, {"A", first + 3, 4}};
    return exr_write(output, image->width, image->height, channels, image->has_alpha ? 4 : 3,
                     image->is_half, error);
}
