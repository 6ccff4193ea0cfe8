#include "shot/film.h"

#include "base/memory.h"
#include "base/text.h"
#include "settings/implied.h"
#include "settings/keyframes.h"

#include <errno.h>
#include <string.h>

typedef struct Container {
    const char *name, *encoder, *quality, *pixel_format;
    const char *options[6];
} Container;

// Dark fog bands in 8 bits, yet players take no deeper H.264. So that gets its dither, and its
// third mode of adaptive quantisation, which favours dark parts, keeps most of it.
static const Container containers[] = {
    {"mp4",
     "libx264",
     "16",
     "yuv420p",
     {"-movflags", "+faststart", "-tune", "film", "-aq-mode", "3"}},
    {"webm", "libvpx-vp9", "20", "yuv420p10le", {"-b:v", "0", "-cpu-used", "4", "-row-mt", "1"}},
};

// swscale dithers only what comes to it in more than 8 bits. From ffmpeg 7.1 on, a film's tags are
// those of its frames.
#define FILTERS                                                                                 \
    "format=rgb48le,scale=out_color_matrix=bt709:flags=accurate_rnd+full_chroma_inp,format=%s," \
    "setparams=range=tv:colorspace=bt709:color_primaries=bt709:color_trc=iec61966-2-1"

static const Container *container_of(const char *path) {
    for (size_t i = 0; i < COUNT_OF(containers); i++)
        if (text_same(path_extension(path), containers[i].name))
            return &containers[i];
    return NULL;
}

bool film_is_named(const char *path) {
    return container_of(path) != NULL;
}

static bool start(Process *ffmpeg, const char *const *words, const char *path, Error *error) {
    if (process_start(ffmpeg, words))
        return true;
    if (errno != ENOENT)
        return fail(error, "%s: cannot start ffmpeg: %s", path, strerror(errno));
    return fail(error,
                "%s: a film needs the ffmpeg program, which is not on the PATH; install the "
                "package ffmpeg, or write a sequence such as f_%%04d.png",
                path);
}

static bool fail_with(char *said, const char *path, Error *error) {
    said[strcspn(said, "\r\n")] = '\0';
    return fail(error, "%s: ffmpeg failed%s%s", path, *said ? ": " : "", said);
}

static bool has_encoder(const Container *container, const char *path, bool *has, Error *error) {
    char topic[32], said[512];
    snprintf(topic, sizeof topic, "encoder=%s", container->encoder);
    Process ffmpeg;
    if (!start(&ffmpeg, (const char *const[]){"ffmpeg", "-hide_banner", "-h", topic, NULL}, path,
               error))
        return false;
    if (!process_finish(&ffmpeg, said, sizeof said))
        return fail_with(said, path, error);
    *has = !strstr(said, "is not recognized");
    return true;
}

// NULL if there is none.
static const Container *first_writable(void) {
    bool has = false;
    Error unused;
    for (size_t i = 0; i < COUNT_OF(containers); i++)
        if (has_encoder(&containers[i], "", &has, &unused) && has)
            return &containers[i];
    return NULL;
}

bool film_check(const char *path, Error *error) {
    bool has = false;
    if (!has_encoder(container_of(path), path, &has, error))
        return false;
    if (has)
        return true;
    const Container *other = first_writable();
    return fail(error, "%s: this build of ffmpeg lacks the encoder %s%s%s", path,
                container_of(path)->encoder, other ? "; end the name in ." : "",
                other ? other->name : "");
}

const char *film_extension(void) {
    const Container *container = first_writable();
    return (container ? container : containers)->name;
}

VkExtent2D film_size(const Settings *settings) {
    double sides[4];
    settings_get_implied(settings, KEY(FILM_SIZE), sides);
    return (VkExtent2D){(uint32_t)sides[0], (uint32_t)sides[1]};
}

double film_frame_count(const Shot *shot, double start, double fps) {
    double end = keyframes_end(&shot->settings);
    if (end > 0)
        return end < start ? 0 : ceil((end - start) * fps - 1e-6) + 1;
    return ceil(shot->scene->duration * fps - 1e-6);
}

// Players want colour at half the resolution, and so even sides.
static uint32_t even(uint32_t side) {
    return side + side % 2;
}

bool film_open(Film *film, const char *path, VkExtent2D size, double fps, Error *error) {
    if (!output_open(&film->output, path, error))
        return false;
    char sides[32], rate[32], file[sizeof(Path) + 8], filters[sizeof FILTERS + 16];
    snprintf(sides, sizeof sides, "%ux%u", even(size.width), even(size.height));
    snprintf(rate, sizeof rate, "%.9g", fps);
    // With the prefix, no name is taken for a flag or a protocol.
    snprintf(file, sizeof file, "file:%s", film->output.temporary.text);
    const Container *to = container_of(path);
    snprintf(filters, sizeof filters, FILTERS, to->pixel_format);
    // clang-format off
    const char *const words[] = {
        "ffmpeg", "-v", "error", "-xerror", "-y",
        "-f", "rawvideo", "-pixel_format", "rgb0", "-video_size", sides, "-framerate", rate,
        "-i", "pipe:0",
        "-vf", filters, "-c:v", to->encoder, "-crf", to->quality,
        to->options[0], to->options[1], to->options[2], to->options[3],
        to->options[4], to->options[5], "-f", to->name, file, NULL};
    // clang-format on
    return start(&film->ffmpeg, words, path, error);
}

// An odd side gets its last row or column twice.
bool film_add(Film *film, const Image *picture, Error *error) {
    FILE *pipe = film->ffmpeg.input;
    size_t width = picture->width;
    bool ok = true;
    for (size_t y = 0; ok && y < even(picture->height); y++) {
        const uint32_t *row =
            (const uint32_t *)picture->pixels + (y < picture->height ? y : y - 1) * width;
        ok = fwrite(row, sizeof *row, width, pipe) == width &&
             (width % 2 == 0 || fwrite(row + width - 1, sizeof *row, 1, pipe) == 1);
    }
    if (ok)
        return true;
    char said[512];
    process_finish(&film->ffmpeg, said, sizeof said);
    return fail_with(said, film->output.path.text, error);
}

bool film_commit(Film *film, Error *error) {
    char said[512];
    // Some releases of ffmpeg exit with 0 when the disk fills as they close the file.
    if (!process_finish(&film->ffmpeg, said, sizeof said) || strstr(said, "Error "))
        return fail_with(said, film->output.path.text, error);
    return output_commit(&film->output, error);
}

void film_abandon(Film *film) {
    char unused[1];
    if (film->ffmpeg.handle) {
        process_kill();
        process_finish(&film->ffmpeg, unused, sizeof unused);
    }
    output_abandon(&film->output);
}
