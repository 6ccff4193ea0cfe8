// What the two files of the adapter to Dear ImGui share. They need only its core, from 1.86 on, and
// throw nothing.
#pragma once

#include <imgui.h>

#include <cstdio>
#include <cstring>

extern "C" {
#include "panel/theme.h"
#include "panel/ui.h"
}

struct UiState {
    GLFWwindow *window;
    ImFont *fonts[FONT_COUNT];
    bool is_typing, has_popup, escapes, is_in_list;
    int modifiers;    // when a button last went down or up
    ImGuiID typed_in; // ImGui does not hand a field's text over in the frame that leaves it
    char typed[4096];
};

inline UiState state;

inline ImU32 packed(UiColor c) {
    return IM_COL32(c >> 24, c >> 16 & 255, c >> 8 & 255, c & 255);
}

inline ImVec2 point(UiPoint p) {
    return {p.x, p.y};
}
