#include "app/labels.h"

const char *labels_side_name(const Fog *fog) {
    for (size_t i = 0; i < fog->layer_count; i++)
        if (fog->layers[i].model != BRUME_MODEL_OFF)
            return brume_model_name(fog->layers[i].model);
    return "no fog";
}

#if BRUME_HAVE_STB_FONT

#include "base/text.h"

#include <stb_easy_font.h>

// In the font's own pixels.
#define TEXT_HEIGHT 9
#define PADDING 3
#define MARGIN 5

typedef struct Corner {
    float x, y, z;
    uint8_t color[4];
} Corner;

typedef struct Area {
    int left, top, right, bottom;
} Area;

static void tint(Image *picture, Area area, double level, double opacity) {
    for (int y = area.top; y < area.bottom && y < (int)picture->height; y++) {
        for (int x = area.left < 0 ? 0 : area.left; x < area.right && x < (int)picture->width;
             x++) {
            uint8_t *pixel = (uint8_t *)picture->pixels + 4 * ((size_t)y * picture->width + x);
            for (int c = 0; c < 3; c++)
                pixel[c] = (uint8_t)lround(pixel[c] + (level - pixel[c]) * opacity);
        }
    }
}

// `side` is -1 for left of the column `split`, and 1 for right of it.
static void draw_label(Image *picture, const char *name, int split, int side) {
    char text[16];
    text_copy(text, sizeof text, name);
    // Whole pixels keep the strokes crisp.
    int scale = (int)fmax(1, round(fmin(picture->height / 300.0, picture->width / 400.0)));
    int width = (stb_easy_font_width(text) - 1 + 2 * PADDING) * scale, top = MARGIN * scale;
    int left = side < 0 ? split - MARGIN * scale - width : split + MARGIN * scale;
    tint(picture, (Area){left, top, left + width, top + (TEXT_HEIGHT + 2 * PADDING - 1) * scale},
         12, 0.7);

    Corner quads[256][4];
    int count = stb_easy_font_print(PADDING, PADDING, text, NULL, quads, sizeof quads);
    for (int i = 0; i < count; i++) {
        const Corner *first = &quads[i][0], *opposite = &quads[i][2];
        tint(picture,
             (Area){left + (int)first->x * scale, top + (int)first->y * scale,
                    left + (int)opposite->x * scale, top + (int)opposite->y * scale},
             255, 1);
    }
}

bool labels_draw(Image *picture, const Frame *frame, Error *error) {
    (void)error;
    int split = (int)lround(frame->split * picture->width);
    tint(picture, (Area){split - 1, 0, split + 1, (int)picture->height}, 255, 0.8);
    stb_easy_font_spacing(0);
    draw_label(picture, labels_side_name(&frame->fog), split, -1);
    draw_label(picture, labels_side_name(&frame->other_fog), split, 1);
    return true;
}

#else

bool labels_draw(Image *picture, const Frame *frame, Error *error) {
    (void)picture, (void)frame;
    return fail(error, "--compare: this build has no font for the labels; install libstb-dev");
}

#endif
