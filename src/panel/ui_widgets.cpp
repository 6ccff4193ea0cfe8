// Dear ImGui's windows, fields and shapes.
#include "panel/ui_imgui.hpp"

namespace {

ImVec2 first_corner(UiBox box) {
    return {box.x, box.y};
}

ImVec2 last_corner(UiBox box) {
    return {box.x + box.width, box.y + box.height};
}

float height_of(const ImFont *font) {
#if IMGUI_VERSION_NUM >= 19200
    return font->LegacySize;
#else
    return font->FontSize;
#endif
}

UiBox content_box() {
    ImVec2 corner = ImGui::GetCursorScreenPos();
    return {corner.x, corner.y, ImGui::GetContentRegionAvail().x, 0};
}

void claim(UiBox content) {
    ImGui::SetCursorScreenPos(first_corner(content));
    ImGui::Dummy({content.width, content.height});
}

bool text_field(const char *id, UiBox box, char *text, size_t size, ImGuiInputTextFlags flags) {
    ImGui::SetCursorScreenPos(first_corner(box));
    ImGui::SetNextItemWidth(box.width);
    ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {ImGui::GetStyle().FramePadding.x,
                                                     (box.height - ImGui::GetFontSize()) / 2});
    ImGui::PushID(id);
    bool result = ImGui::InputText("##", text, size, flags | ImGuiInputTextFlags_AutoSelectAll);
    ImGui::PopID();
    ImGui::PopStyleVar();
    if (ImGui::IsItemActive()) {
        state.is_typing = true;
        ImGui::GetWindowDrawList()->AddRect(first_corner(box), last_corner(box), packed(INK_ACCENT),
                                            ImGui::GetStyle().FrameRounding);
    }
    return result;
}

} // namespace

UiBox ui_begin_sheet(const char *id, UiSheet kind, UiBox box) {
    ImGuiWindowFlags flags = ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize |
                             ImGuiWindowFlags_NoMove | ImGuiWindowFlags_NoFocusOnAppearing;
    ImGui::SetNextWindowPos(first_corner(box));
    if (kind != SHEET_CARD)
        flags |= ImGuiWindowFlags_NoBringToFrontOnFocus;
    if (kind == SHEET_CARD || kind == SHEET_SIDEBAR) {
        ImGui::SetNextWindowSizeConstraints({box.width, 0}, {box.width, box.height});
        ImGui::Begin(id, nullptr, flags | ImGuiWindowFlags_AlwaysAutoResize);
        return content_box();
    }
    flags |= ImGuiWindowFlags_NoBackground | ImGuiWindowFlags_NoScrollbar |
             ImGuiWindowFlags_NoScrollWithMouse;
    ImGui::SetNextWindowSize({box.width, box.height});
    ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {0, 0});
    ImGui::Begin(id, nullptr, kind == SHEET_BACKDROP ? flags | ImGuiWindowFlags_NoInputs : flags);
    ImGui::PopStyleVar();
    return content_box();
}

void ui_end_sheet(UiBox content) {
    claim(content);
    ImGui::End();
}

UiBox ui_begin_list(const char *id, UiBox box) {
    ImGui::SetCursorScreenPos(first_corner(box));
    ImGui::BeginChild(id, {box.width, box.height});
    state.is_in_list = true;
    return content_box();
}

void ui_end_list(UiBox content) {
    claim(content);
    ImGui::EndChild();
    state.is_in_list = false;
}

void ui_open_popup(const char *id) {
    ImGui::OpenPopup(id);
}

bool ui_begin_popup(const char *id, UiBox anchor, float width, UiBox *content) {
    if (!ImGui::IsPopupOpen(id))
        return false;
    // One that has no room below its anchor stands above it.
    ImVec2 screen = ImGui::GetIO().DisplaySize;
    float below = screen.y - anchor.y - anchor.height;
    bool rises = below < anchor.y && below < width;
    ImGui::SetNextWindowPos({anchor.x, rises ? anchor.y - GAP : anchor.y + anchor.height + GAP},
                            ImGuiCond_Always, {0, rises ? 1.0f : 0.0f});
    ImGui::SetNextWindowSizeConstraints({width, 0}, {width, (rises ? anchor.y : below) - 2 * GAP});
    if (!ImGui::BeginPopup(id, ImGuiWindowFlags_NoMove))
        return false;
    if (state.escapes)
        ImGui::CloseCurrentPopup();
    state.has_popup = true;
    *content = content_box();
    return true;
}

void ui_close_popup(void) {
    ImGui::CloseCurrentPopup();
}

void ui_end_popup(UiBox content) {
    claim(content);
    ImGui::EndPopup();
}

void ui_tooltip(UiBox subject, const char *title, const char *text, float width) {
    UiPoint head = ui_text_size(FONT_BOLD, 0, title), body = ui_text_size(FONT_TEXT, width, text);
    ImVec2 screen = ImGui::GetIO().DisplaySize, padding = ImGui::GetStyle().WindowPadding;
    float left = ImGui::GetWindowPos().x + ImGui::GetWindowWidth() +
                 padding.x * (state.is_in_list ? 1.5f : 0.5f);
    float top = subject.y - padding.y, lowest = screen.y - 1.25f * head.y - body.y - 3 * padding.y;
    if (left + width + 2 * padding.x < screen.x)
        ImGui::SetNextWindowPos({left, top < lowest ? top : lowest});
    ImGui::BeginTooltip();
    UiBox box = content_box();
    ui_text(FONT_BOLD, {box.x, box.y}, 0, INK_ACCENT, title);
    ui_text(FONT_TEXT, {box.x, box.y + 1.25f * head.y}, width, INK_TEXT, text);
    ImGui::Dummy({head.x > body.x ? head.x : body.x, 1.25f * head.y + body.y});
    ImGui::EndTooltip();
}

void ui_push_scope(int number) {
    ImGui::PushID(number);
}

void ui_pop_scope(void) {
    ImGui::PopID();
}

UiTouch ui_touch(const char *id, UiBox box) {
    ImGui::SetCursorScreenPos(first_corner(box));
    bool clicked = ImGui::InvisibleButton(
        id, {box.width > 1 ? box.width : 1, box.height > 1 ? box.height : 1});
    ImVec2 cursor = ImGui::GetMousePos();
    return {ImGui::IsItemHovered(),
            ImGui::IsItemActivated(),
            ImGui::IsItemActive(),
            clicked,
            (state.modifiers & GLFW_MOD_SHIFT) != 0,
            {cursor.x, cursor.y}};
}

bool ui_points_at(UiBox box) {
    return ImGui::IsWindowHovered() && !ImGui::IsAnyMouseDown() &&
           ImGui::IsMouseHoveringRect(first_corner(box), last_corner(box));
}

bool ui_value_field(const char *id, UiBox box, char *text, size_t size) {
    ImGuiID own = ImGui::GetID(id);
    bool differs = text_field(id, box, text, size, 0);
    if (differs || (ImGui::IsItemActive() && state.typed_in == own)) {
        std::snprintf(state.typed, sizeof state.typed, "%s", text);
        state.typed_in = own;
    }
    if (ImGui::IsItemActive() || state.typed_in != own)
        return false;
    state.typed_in = 0;
    std::snprintf(text, size, "%s", state.typed);
    return ImGui::IsItemDeactivated() && !state.escapes;
}

bool ui_name_field(const char *id, UiBox box, char *text, size_t size, bool focuses) {
    if (focuses || ImGui::IsWindowAppearing())
        ImGui::SetKeyboardFocusHere();
    return text_field(id, box, text, size, ImGuiInputTextFlags_EnterReturnsTrue);
}

bool ui_color_picker(UiBox box, float srgb[3]) {
    ImGui::SetCursorScreenPos(first_corner(box));
    ImGui::SetNextItemWidth(box.width);
    return ImGui::ColorPicker3("##picker", srgb,
                               ImGuiColorEditFlags_NoInputs | ImGuiColorEditFlags_NoSidePreview |
                                   ImGuiColorEditFlags_NoOptions | ImGuiColorEditFlags_NoLabel |
                                   ImGuiColorEditFlags_NoSmallPreview);
}

void ui_fill(UiBox box, float rounding, UiColor color) {
    ImGui::GetWindowDrawList()->AddRectFilled(first_corner(box), last_corner(box), packed(color),
                                              rounding);
}

void ui_disc(UiPoint centre, float radius, UiColor color) {
    ImGui::GetWindowDrawList()->AddCircleFilled(point(centre), radius, packed(color), 20);
}

void ui_line(const UiPoint *points, size_t count, float thickness, UiColor color) {
    ImDrawList *list = ImGui::GetWindowDrawList();
    for (size_t i = 0; i < count; i++)
        list->PathLineTo(point(points[i]));
#if IMGUI_VERSION_NUM >= 19280
    list->PathStroke(packed(color), thickness);
#else
    list->PathStroke(packed(color), 0, thickness);
#endif
}

void ui_polygon(const UiPoint *points, size_t count, UiColor color) {
    ImDrawList *list = ImGui::GetWindowDrawList();
    for (size_t i = 0; i < count; i++)
        list->PathLineTo(point(points[i]));
    list->PathFillConvex(packed(color));
}

void ui_quad(const UiPoint corners[4], UiColor color) {
    ImDrawList *list = ImGui::GetWindowDrawList();
    ImVec2 solid = ImGui::GetFontTexUvWhitePixel();
    list->PrimReserve(6, 4);
    list->PrimQuadUV(point(corners[0]), point(corners[1]), point(corners[2]), point(corners[3]),
                     solid, solid, solid, solid, packed(color));
}

void ui_text(UiFont font, UiPoint corner, float wrap, UiColor color, const char *text) {
    ImGui::GetWindowDrawList()->AddText(state.fonts[font], height_of(state.fonts[font]),
                                        point(corner), packed(color), text, nullptr, wrap);
}

UiPoint ui_text_size(UiFont font, float wrap, const char *text) {
    ImVec2 size =
        state.fonts[font]->CalcTextSizeA(height_of(state.fonts[font]), FLT_MAX, wrap, text);
    return {size.x, size.y};
}

void ui_push_clip(UiBox box) {
    ImGui::GetWindowDrawList()->PushClipRect(first_corner(box), last_corner(box), true);
}

void ui_pop_clip(void) {
    ImGui::GetWindowDrawList()->PopClipRect();
}
