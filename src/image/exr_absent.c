// Stands in for exr_file.cpp in a build without OpenEXR.
#include "image/codecs.h"
#include "image/exr_file.h"

bool exr_available(Error *error) {
    return fail_lacking(error, "EXR", "libopenexr-dev");
}

ExrFile *exr_open(const uint8_t *bytes, size_t size, bool with_margins, ExrContents *contents,
                  Error *error) {
    (void)bytes, (void)size, (void)with_margins, (void)contents;
    exr_available(error);
    return NULL;
}

void exr_close(ExrFile *file) {
    (void)file;
}

bool exr_read(ExrFile *file, const size_t *channels, size_t count, float *out, size_t stride,
              Error *error) {
    (void)file, (void)channels, (void)count, (void)out, (void)stride;
    return exr_available(error);
}

bool exr_read_chroma(ExrFile *file, float *out, Error *error) {
    (void)file, (void)out;
    return exr_available(error);
}

bool exr_write(Output *output, uint32_t width, uint32_t height, const ExrChannel *channels,
               size_t channel_count, ExrFile *kept, Error *error) {
    (void)output, (void)width, (void)height, (void)channels, (void)channel_count, (void)kept;
    return exr_available(error);
}

void exr_leave_out(ExrFile *file, size_t channel) {
    (void)file, (void)channel;
}
