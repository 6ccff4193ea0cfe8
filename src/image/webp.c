#include "image/codecs.h"

#include <string.h>
#if BRUME_HAVE_WEBP
#include <webp/decode.h>
#include <webp/demux.h>
#endif

bool is_webp(const uint8_t *bytes, size_t size) {
    return size >= 12 && memcmp(bytes, "RIFF", 4) == 0 && memcmp(bytes + 8, "WEBP", 4) == 0;
}

#if BRUME_HAVE_WEBP
// Empty if there is none.
static WebPData find_chunk(const WebPDemuxer *demuxer, const char *name) {
    WebPChunkIterator found;
    WebPData chunk = WebPDemuxGetChunk(demuxer, name, 1, &found) ? found.chunk : (WebPData){0};
    WebPDemuxReleaseChunkIterator(&found);
    return chunk;
}

static bool read_tags(const uint8_t *bytes, size_t size, Image *image, Error *error) {
    WebPDemuxer *demuxer = WebPDemux(&(WebPData){bytes, size});
    WebPData profile = find_chunk(demuxer, "ICCP"), exif = find_chunk(demuxer, "EXIF");
    WebPDemuxDelete(demuxer);
    ColorTags tags = {.profile = {(uint8_t *)profile.bytes, profile.size}};
    image->orientation = exif_read(exif.bytes, exif.size, &tags);
    return (image->color = color_create(tags, 3, error));
}
#endif

bool webp_decode(const uint8_t *bytes, size_t size, Image *image, Error *error) {
    if (read_integer(bytes + 4, 4, false) > size - 8)
        return fail_truncated(error);
#if BRUME_HAVE_WEBP
    WebPBitstreamFeatures features;
    if (WebPGetFeatures(bytes, size, &features) != VP8_STATUS_OK)
        return fail(error, "cannot read the WebP: its header is damaged");
    if (features.has_animation)
        return fail(error, "this is an animated WebP, and only still ones are read");
    uint32_t width = (uint32_t)features.width, height = (uint32_t)features.height;
    if (!image_check_plausible(width, height, SAMPLE_U8, size, error) ||
        !image_create(image, width, height, SAMPLE_U8, error) ||
        !read_tags(bytes, size, image, error))
        return false;
    image->has_alpha = features.has_alpha;
    return WebPDecodeRGBAInto(bytes, size, image->pixels, image_byte_count(image),
                              features.width * 4) ||
           fail(error, "cannot read the WebP: its data is damaged");
#else
    (void)image;
    return fail_lacking(error, "WebP", "libwebp-dev");
#endif
}
