#include "scene/texels.h"

const uint8_t *texel_under(const Image *image, const Image *grid, size_t x, size_t y) {
    static const uint8_t white[4] = {255, 255, 255, 255};
    if (!image->pixels)
        return white;
    size_t column = x * image->width / grid->width, row = y * image->height / grid->height;
    return (const uint8_t *)image->pixels + 4 * (row * image->width + column);
}

static void find_shares(const Image *image, int channel, double shares[256]) {
    Image grid = {image->width < 256 ? image->width : 256,
                  image->height < 256 ? image->height : 256};
    for (size_t y = 0; y < grid.height; y++)
        for (size_t x = 0; x < grid.width; x++)
            shares[texel_under(image, &grid, x, y)[channel]] += 1.0 / (grid.width * grid.height);
}

double texel_mean(const Image *image, int channel) {
    double shares[256] = {0}, mean = 0;
    find_shares(image, channel, shares);
    for (int value = 0; value < 256; value++)
        mean += shares[value] * value / 255;
    return mean;
}

double texel_share(const Image *image, int channel, int low, int high) {
    double shares[256] = {0}, share = 0;
    find_shares(image, channel, shares);
    for (int value = low; value <= high; value++)
        share += shares[value];
    return share;
}
