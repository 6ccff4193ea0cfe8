// JPEG through libjpeg-turbo, which reports failure by a long jump.
#include "image/codecs.h"

bool is_jpeg(const uint8_t *bytes, size_t size) {
    return size >= 3 && bytes[0] == 0xff && bytes[1] == 0xd8 && bytes[2] == 0xff;
}

#if BRUME_HAVE_JPEG

#include <errno.h>
#include <setjmp.h>
#include <stdlib.h>
#include <string.h>

#include <jpeglib.h>
// After jpeglib.h, which it needs.
#include <jerror.h>

// Each scan of a progressive file costs a pass over the image. Encoders write about ten.
enum { MOST_SCANS = 200, QUALITY = 95 };

typedef struct Escape {
    struct jpeg_error_mgr manager;
    jmp_buf target;
    Error *error;
} Escape;

static void on_error(j_common_ptr jpeg) {
    Escape *escape = (Escape *)jpeg->err;
    char message[JMSG_LENGTH_MAX];
    jpeg->err->format_message(jpeg, message);
    if (jpeg->err->msg_code == JWRN_JPEG_EOF)
        (void)fail_truncated(escape->error);
    else if (jpeg->is_decompressor)
        error_set(escape->error, false, "cannot read the JPEG: %s", message);
    else
        error_set(escape->error, false, "cannot write: %s",
                  jpeg->err->msg_code == JERR_FILE_WRITE ? strerror(errno) : message);
    longjmp(escape->target, 1);
}

// Where data is missing the library only warns, and paints grey.
static void on_message(j_common_ptr jpeg, int level) {
    int code = jpeg->err->msg_code;
    if (level < 0 && (code == JWRN_JPEG_EOF || code == JWRN_HIT_MARKER ||
                      code == JWRN_HUFF_BAD_CODE || code == JWRN_MUST_RESYNC))
        on_error(jpeg);
}

static void on_progress(j_common_ptr jpeg) {
    if (((j_decompress_ptr)jpeg)->input_scan_number <= MOST_SCANS)
        return;
    Escape *escape = (Escape *)jpeg->err;
    error_set(escape->error, false, "the JPEG has more scans than the limit of %d", MOST_SCANS);
    longjmp(escape->target, 1);
}

static struct jpeg_error_mgr *escape_to(Escape *escape, Error *error) {
    jpeg_std_error(&escape->manager);
    escape->manager.error_exit = on_error;
    escape->manager.emit_message = on_message;
    escape->error = error;
    return &escape->manager;
}

// The colour profile goes to `tags`, for the caller to release after a long jump too.
static unsigned read_tags(struct jpeg_decompress_struct *jpeg, ColorTags *tags) {
    unsigned size = 0;
    jpeg_read_icc_profile(jpeg, &tags->profile.data, &size);
    tags->profile.size = size;
    for (jpeg_saved_marker_ptr marker = jpeg->marker_list; marker; marker = marker->next)
        if (marker->data_length >= 5 && memcmp(marker->data, "Exif", 5) == 0)
            return exif_read(marker->data, marker->data_length, tags);
    return 0;
}

static bool read_rows(struct jpeg_decompress_struct *jpeg, size_t size, Image *image,
                      ColorTags *tags, Error *error) {
    jpeg_save_markers(jpeg, JPEG_APP0 + 1, UINT16_MAX); // EXIF
    jpeg_save_markers(jpeg, JPEG_APP0 + 2, UINT16_MAX); // ICC
    jpeg_read_header(jpeg, TRUE);
    // A block of 64 pixels takes at least one bit.
    if (!image_check_claim(jpeg->image_width, jpeg->image_height, size, 64 * 8, error) ||
        !image_create(image, jpeg->image_width, jpeg->image_height, SAMPLE_U8, error))
        return false;
    image->orientation = read_tags(jpeg, tags);
    // Adobe's files, which are the ones in use, store each ink inverted.
    bool has_inks = jpeg->out_color_space == JCS_CMYK;
    if (!has_inks)
        jpeg->out_color_space = JCS_EXT_RGBA;
    jpeg_start_decompress(jpeg);
    for (size_t y = 0; y < image->height; y++) {
        JSAMPROW row = (JSAMPROW)image->pixels + y * image->width * 4;
        jpeg_read_scanlines(jpeg, &row, 1);
    }
    if (has_inks)
        return color_from_inks(image->pixels, (size_t)image->width * image->height, tags->profile,
                               error);
    image->color = color_create(*tags, jpeg->num_components, error);
    return image->color != NULL;
}

static bool try_decode(struct jpeg_decompress_struct *jpeg, struct jpeg_progress_mgr *progress,
                       const uint8_t *bytes, size_t size, Image *image, ColorTags *tags) {
    Escape *escape = (Escape *)jpeg->err;
    if (setjmp(escape->target))
        return false;
    jpeg_create_decompress(jpeg);
    jpeg->progress = progress;
    jpeg_mem_src(jpeg, bytes, (unsigned long)size);
    return read_rows(jpeg, size, image, tags, escape->error);
}

bool jpeg_decode(const uint8_t *bytes, size_t size, Image *image, Error *error) {
    Escape escape;
    struct jpeg_progress_mgr progress = {.progress_monitor = on_progress};
    struct jpeg_decompress_struct jpeg = {.err = escape_to(&escape, error)};
    ColorTags tags = {0};
    bool ok = try_decode(&jpeg, &progress, bytes, size, image, &tags);
    free(tags.profile.data);
    jpeg_destroy_decompress(&jpeg);
    return ok;
}

static void write_rows(struct jpeg_compress_struct *jpeg, const Image *image) {
    jpeg->image_width = image->width;
    jpeg->image_height = image->height;
    jpeg->input_components = 4;
    jpeg->in_color_space = JCS_EXT_RGBX;
    jpeg_set_defaults(jpeg);
    jpeg_set_quality(jpeg, QUALITY, TRUE);
    // Chroma at full resolution, or the fog's colour would bleed across silhouettes.
    jpeg->comp_info[0].h_samp_factor = jpeg->comp_info[0].v_samp_factor = 1;
    jpeg_start_compress(jpeg, TRUE);
    Bytes profile = color_profile(image->color);
    if (profile.data)
        jpeg_write_icc_profile(jpeg, profile.data, (unsigned)profile.size);
    for (size_t y = 0; y < image->height; y++) {
        JSAMPROW row = (JSAMPROW)image->pixels + y * image->width * 4;
        jpeg_write_scanlines(jpeg, &row, 1);
    }
    jpeg_finish_compress(jpeg);
}

static bool try_encode(struct jpeg_compress_struct *jpeg, FILE *stream, const Image *image) {
    if (setjmp(((Escape *)jpeg->err)->target))
        return false;
    jpeg_create_compress(jpeg);
    jpeg_stdio_dest(jpeg, stream);
    write_rows(jpeg, image);
    return true;
}

bool jpeg_encode(Output *output, const Image *image, Error *error) {
    Escape escape;
    struct jpeg_compress_struct jpeg = {.err = escape_to(&escape, error)};
    bool ok = try_encode(&jpeg, output->stream, image);
    jpeg_destroy_compress(&jpeg);
    return ok || fail_within(error, "%s", output->path.text);
}

bool jpeg_available(Error *error) {
    (void)error;
    return true;
}

#else

bool jpeg_available(Error *error) {
    return fail_lacking(error, "JPEG", "libjpeg-dev");
}

bool jpeg_decode(const uint8_t *bytes, size_t size, Image *image, Error *error) {
    (void)bytes, (void)size, (void)image;
    return jpeg_available(error);
}

bool jpeg_encode(Output *output, const Image *image, Error *error) {
    (void)output, (void)image;
    return jpeg_available(error);
}

#endif
