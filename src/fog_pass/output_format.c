#include "fog_pass/output_format.h"

#include "fog_pass/spirv.h"

#include <string.h>

typedef struct OutputFormat {
    VkFormat format;
    uint32_t image_format; // SPIR-V's number for it
    bool is_extended;      // it needs the capability StorageImageExtendedFormats
    float largest;
} OutputFormat;

static const OutputFormat output_formats[] = {
    {VK_FORMAT_R32G32B32A32_SFLOAT, 1, false, 1e30f},
    {VK_FORMAT_R16G16B16A16_SFLOAT, 2, false, 65504},
    {VK_FORMAT_R8G8B8A8_UNORM, 4, false, 1},
    {VK_FORMAT_B10G11R11_UFLOAT_PACK32, 8, true, 64512},
    {VK_FORMAT_R16G16B16A16_UNORM, 10, true, 1},
    {VK_FORMAT_A2B10G10R10_UNORM_PACK32, 11, true, 1},
};

static const OutputFormat *find_format(VkFormat format) {
    for (size_t i = 0; i < BRUME_COUNT_OF(output_formats); i++)
        if (output_formats[i].format == format)
            return &output_formats[i];
    return NULL;
}

BrumeResult brume_check_format(VkFormat format, BrumeError *error) {
    if (find_format(format))
        return BRUME_OK;
    return brume_refuse(error,
                        "output_format is VkFormat %d, but must be R32G32B32A32_SFLOAT, "
                        "R16G16B16A16_SFLOAT or _UNORM, R8G8B8A8_UNORM, "
                        "B10G11R11_UFLOAT_PACK32 or A2B10G10R10_UNORM_PACK32",
                        (int)format);
}

float brume_largest_light(VkFormat format) {
    return find_format(format)->largest;
}

// A storage image's format is part of its type, where no constant can change it. Rewriting that
// one word spares a copy of the shader for each format, and asks no feature of the device. The
// pass's own images are arrays, and keep theirs.
size_t brume_with_format(uint32_t *words, size_t count, VkFormat format) {
    enum { HEADER = SPIRV_HEADER_WORDS, EXTENDED_FORMATS = 49, STORAGE = 2 };
    const OutputFormat *output = find_format(format);
    const size_t used = count + (output->is_extended ? BRUME_FORMAT_WORDS : 0);
    if (output->is_extended) {
        memmove(words + HEADER + BRUME_FORMAT_WORDS, words + HEADER,
                (count - HEADER) * sizeof *words);
        words[HEADER] = 2 << 16 | OP_CAPABILITY;
        words[HEADER + 1] = EXTENDED_FORMATS;
    }
    for (size_t at = HEADER; at < used; at += spirv_length(words + at))
        if (spirv_opcode(words + at) == OP_TYPE_IMAGE && words[at + 7] == STORAGE && !words[at + 5])
            words[at + 8] = output->image_format;
    return used;
}
