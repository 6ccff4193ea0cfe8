// Which channels of an EXR file are its picture.
#include "base/memory.h"
#include "base/text.h"
#include "image/codecs.h"
#include "image/exr_file.h"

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
static size_t choose_colour(const ExrContents *exr, size_t chosen[3]) {
    size_t best_rank = 0, count = exr->channel_count == 1;
    chosen[0] = 0;
    for (size_t i = 0; i < exr->channel_count; i++) {
        const char *name = exr->channels[i].name;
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

static bool read_picture(ExrFile *file, const ExrContents *exr, Image *image, Error *error) {
    size_t chosen[4], colours = choose_colour(exr, chosen), chroma;
    if (colours == 0)
        return fail(error, "the EXR has no layer with R, G and B, and no channel Y");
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
    ExrContents contents;
    ExrFile *file = exr_open(bytes, size, &contents, error);
    bool ok = file && read_picture(file, &contents, image, error);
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
