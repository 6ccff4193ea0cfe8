// The part of Dear ImGui that the panel uses, for C. All lengths are the picture's pixels, and no
// text is ever a format or an identifier. There is one context at a time.
#pragma once

#include "workbench/event.h"
#include "workbench/font_desc.h"

#include <stddef.h>
#include <stdint.h>

typedef struct UiPoint {
    float x, y;
} UiPoint;

typedef struct UiBox {
    float x, y, width, height;
} UiBox;

typedef uint32_t UiColor; // 0xRRGGBBAA, in sRGB

typedef struct UiDesc {
    GLFWwindow *window; // for the clipboard
    float scale;
    const UiFontDesc *fonts; // FONT_COUNT of them
} UiDesc;

// One byte of coverage a texel.
typedef struct UiAtlas {
    const uint8_t *pixels;
    uint32_t width, height;
} UiAtlas;

// False if the fonts cannot be built. Call ui_destroy then too.
bool ui_create(const UiDesc *desc, UiAtlas *atlas);
void ui_destroy(void);

// Give a frame at most one event.
void ui_feed(const Event *event);
void ui_begin_frame(UiPoint size, float seconds_since_last);
void ui_end_frame(void);
// These tell of the last frame.
bool ui_wants_mouse(void);
bool ui_is_typing(void);
bool ui_has_popup(void);
bool ui_click_has_control(void);

typedef enum UiSheet {
    SHEET_CARD,     // as tall as its content, up to the box's height; then it scrolls
    SHEET_SIDEBAR,  // a card that stays behind the others
    SHEET_HANDLE,   // unseen, behind a sidebar that was begun before it, and takes the mouse
    SHEET_BACKDROP, // the same, but lets the mouse through
} UiSheet;

// Each gives the place and the width of its content, and is ended with the height that was used.
UiBox ui_begin_sheet(const char *id, UiSheet kind, UiBox box);
void ui_end_sheet(UiBox content);
// A part of a sheet that scrolls by itself.
UiBox ui_begin_list(const char *id, UiBox box);
void ui_end_list(UiBox content);
void ui_open_popup(const char *id);
// End it only if it is open. It hangs below `anchor`.
bool ui_begin_popup(const char *id, UiBox anchor, float width, UiBox *content);
void ui_close_popup(void);
void ui_end_popup(UiBox content);
// Beside the current sheet, level with `subject`, if there is room; otherwise at the cursor.
void ui_tooltip(UiBox subject, const char *title, const char *text, float width);

// Identifiers need differ only within one scope.
void ui_push_scope(int number);
void ui_pop_scope(void);

typedef struct UiTouch {
    bool hovered, pressed, held, clicked;
    bool shifted; // when the button went down
    UiPoint cursor;
} UiTouch;

UiTouch ui_touch(const char *id, UiBox box);
// Whether the cursor is over this part of the current sheet, with no button down.
bool ui_points_at(UiBox box);
// Shows `text`. Once the user has typed another and left the field, gives that, and true.
bool ui_value_field(const char *id, UiBox box, char *text, size_t size);
// Edits `text` in place, and takes the keyboard when its popup opens or it `focuses`. True on
// Enter.
bool ui_name_field(const char *id, UiBox box, char *text, size_t size, bool focuses);
bool ui_color_picker(UiBox box, float srgb[3]);

void ui_fill(UiBox box, float rounding, UiColor color);
void ui_disc(UiPoint centre, float radius, UiColor color);
void ui_line(const UiPoint *points, size_t count, float thickness, UiColor color);
// Convex, and clockwise.
void ui_polygon(const UiPoint *points, size_t count, UiColor color);
// With hard edges, so that neighbours leave no seam.
void ui_quad(const UiPoint corners[4], UiColor color);
// A `wrap` of 0 keeps each line whole.
void ui_text(UiFont font, UiPoint corner, float wrap, UiColor color, const char *text);
UiPoint ui_text_size(UiFont font, float wrap, const char *text);
void ui_push_clip(UiBox box);
void ui_pop_clip(void);

// What the last frame drew.
typedef struct UiVertex {
    float position[2], uv[2];
    uint8_t color[4];
} UiVertex;

typedef struct UiList {
    const UiVertex *vertices;
    const uint16_t *indices;
    size_t vertex_count, index_count, batch_count;
} UiList;

typedef struct UiBatch {
    UiBox clip;
    uint32_t first_vertex, first_index, index_count;
} UiBatch;

size_t ui_list_count(void);
UiList ui_list(size_t list);
UiBatch ui_batch(size_t list, size_t batch);
