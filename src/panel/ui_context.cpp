// Dear ImGui's context: its fonts, its input and the triangles that it gives.
#include "panel/ui_imgui.hpp"

static_assert(sizeof(UiVertex) == sizeof(ImDrawVert) && sizeof(ImDrawIdx) == sizeof(uint16_t),
              "ImGui was configured with other vertices or indices");

namespace {

const struct {
    int glfw;
    decltype(ImGuiKey_Tab) imgui;
} keys[] = {{GLFW_KEY_TAB, ImGuiKey_Tab},
            {GLFW_KEY_LEFT, ImGuiKey_LeftArrow},
            {GLFW_KEY_RIGHT, ImGuiKey_RightArrow},
            {GLFW_KEY_HOME, ImGuiKey_Home},
            {GLFW_KEY_END, ImGuiKey_End},
            {GLFW_KEY_DELETE, ImGuiKey_Delete},
            {GLFW_KEY_BACKSPACE, ImGuiKey_Backspace},
            {GLFW_KEY_ENTER, ImGuiKey_Enter},
            {GLFW_KEY_ESCAPE, ImGuiKey_Escape},
            {GLFW_KEY_A, ImGuiKey_A},
            {GLFW_KEY_C, ImGuiKey_C},
            {GLFW_KEY_V, ImGuiKey_V},
            {GLFW_KEY_X, ImGuiKey_X},
            {GLFW_KEY_Y, ImGuiKey_Y},
            {GLFW_KEY_Z, ImGuiKey_Z}};

void set_style(float scale) {
    ImGuiStyle &style = ImGui::GetStyle();
    style.WindowPadding = {PADDING, PADDING};
    style.FramePadding = {5, 3};
    style.WindowRounding = style.PopupRounding = 2 * ROUNDING;
    style.FrameRounding = ROUNDING;
    style.WindowBorderSize = 0;
    style.WindowMinSize = {2, 2};
    style.ScrollbarSize = 9;
    style.ScaleAllSizes(scale);
    const struct {
        ImGuiCol part;
        UiColor color;
    } colors[] = {{ImGuiCol_WindowBg, INK_CARD},   {ImGuiCol_PopupBg, INK_POPUP},
                  {ImGuiCol_Border, INK_RULE},     {ImGuiCol_Text, INK_TEXT},
                  {ImGuiCol_FrameBg, INK_CONTROL}, {ImGuiCol_TextSelectedBg, INK_CHOSEN},
                  {ImGuiCol_ScrollbarBg, 0},       {ImGuiCol_ScrollbarGrab, INK_RULE},
                  {ImGuiCol_NavHighlight, 0}};
    for (const auto &entry : colors)
        style.Colors[entry.part] = ImGui::ColorConvertU32ToFloat4(packed(entry.color));
}

void connect_input() {
    ImGuiIO &io = ImGui::GetIO();
    io.ConfigInputTextCursorBlink = false; // blinking would keep the window awake
#if IMGUI_VERSION_NUM >= 18700
    io.ConfigInputTrickleEventQueue = false;
#else
    for (const auto &key : keys)
        io.KeyMap[key.imgui] = key.glfw;
#endif
    auto paste = [](auto *) { return glfwGetClipboardString(state.window); };
    auto copy = [](auto *, const char *text) { glfwSetClipboardString(state.window, text); };
#if IMGUI_VERSION_NUM >= 19110
    ImGui::GetPlatformIO().Platform_GetClipboardTextFn = paste;
    ImGui::GetPlatformIO().Platform_SetClipboardTextFn = copy;
#else
    io.GetClipboardTextFn = paste;
    io.SetClipboardTextFn = copy;
#endif
}

ImFont *add_font(const UiFontDesc &font) {
    // Latin, Greek, Cyrillic, punctuation and the minus sign.
    static const ImWchar ranges[] = {0x20,   0x17F,  0x391,  0x3C9,  0x400, 0x45F,
                                     0x2010, 0x2026, 0x2212, 0x2212, 0};
    ImFontAtlas &atlas = *ImGui::GetIO().Fonts;
    ImFontConfig config;
    config.OversampleH = font.data ? 2 : 1;
    config.PixelSnapH = !font.data;
    config.SizePixels = font.height;
    if (!font.data)
        return atlas.AddFontDefault(&config);
    void *owned = std::memcpy(IM_ALLOC(font.size), font.data, font.size);
    return atlas.AddFontFromMemoryTTF(owned, static_cast<int>(font.size), font.height, &config,
                                      ranges);
}

void feed_key(int code, int modifiers, bool down) {
    ImGuiIO &io = ImGui::GetIO();
    state.escapes = down && code == GLFW_KEY_ESCAPE;
    for (const auto &key : keys) {
        if (key.glfw != (code == GLFW_KEY_KP_ENTER ? GLFW_KEY_ENTER : code))
            continue;
#if IMGUI_VERSION_NUM >= 18700
        io.AddKeyEvent(key.imgui, down);
#else
        io.KeysDown[key.glfw] = down;
#endif
    }
    modifiers = down ? modifiers : 0;
#if IMGUI_VERSION_NUM >= 18900
    io.AddKeyEvent(ImGuiMod_Ctrl, modifiers & GLFW_MOD_CONTROL);
    io.AddKeyEvent(ImGuiMod_Shift, modifiers & GLFW_MOD_SHIFT);
    io.AddKeyEvent(ImGuiMod_Super, modifiers & GLFW_MOD_SUPER);
#elif IMGUI_VERSION_NUM >= 18700
    io.AddKeyEvent(ImGuiKey_ModCtrl, modifiers & GLFW_MOD_CONTROL);
    io.AddKeyEvent(ImGuiKey_ModShift, modifiers & GLFW_MOD_SHIFT);
    io.AddKeyEvent(ImGuiKey_ModSuper, modifiers & GLFW_MOD_SUPER);
#else
    io.KeyCtrl = modifiers & GLFW_MOD_CONTROL;
    io.KeyShift = modifiers & GLFW_MOD_SHIFT;
    io.KeySuper = modifiers & GLFW_MOD_SUPER;
#endif
}

void feed_mouse(const Event &event) {
    ImGuiIO &io = ImGui::GetIO();
    const ImVec2 cursor(static_cast<float>(event.x), static_cast<float>(event.y));
    const float scroll = static_cast<float>(event.scroll);
    bool is_button = event.kind == EVENT_BUTTON && event.code < ImGuiMouseButton_COUNT;
    if (is_button)
        state.modifiers = event.modifiers;
#if IMGUI_VERSION_NUM >= 18700
    io.AddMousePosEvent(cursor.x, cursor.y);
    io.AddMouseWheelEvent(0, scroll);
    if (is_button)
        io.AddMouseButtonEvent(event.code, event.action == GLFW_PRESS);
#else
    io.MousePos = cursor;
    io.MouseWheel = scroll;
    if (is_button)
        io.MouseDown[event.code] = event.action == GLFW_PRESS;
#endif
}

} // namespace

bool ui_create(const UiDesc *desc, UiAtlas *atlas) {
    IMGUI_CHECKVERSION();
    ImGui::CreateContext();
    state = {desc->window};
    ImGuiIO &io = ImGui::GetIO();
    io.IniFilename = io.LogFilename = nullptr;
    io.BackendFlags |= ImGuiBackendFlags_RendererHasVtxOffset;
    set_style(desc->scale);
    connect_input();
    for (int i = 0; i < FONT_COUNT; i++)
        if (!(state.fonts[i] = add_font(desc->fonts[i])))
            return false;
    unsigned char *pixels = nullptr;
    int width = 0, height = 0;
    if (io.Fonts->Build())
        io.Fonts->GetTexDataAsAlpha8(&pixels, &width, &height);
    *atlas = {pixels, static_cast<uint32_t>(width), static_cast<uint32_t>(height)};
    return pixels != nullptr;
}

void ui_destroy(void) {
    if (ImGui::GetCurrentContext())
        ImGui::DestroyContext();
}

void ui_feed(const Event *event) {
    if (event->kind == EVENT_KEY)
        feed_key(event->code, event->modifiers, event->action != GLFW_RELEASE);
    else if (event->kind == EVENT_CHARACTER)
        ImGui::GetIO().AddInputCharacter(static_cast<unsigned>(event->code));
    else
        feed_mouse(*event);
}

void ui_begin_frame(UiPoint size, float seconds_since_last) {
    ImGui::GetIO().DisplaySize = point(size);
    ImGui::GetIO().DeltaTime = seconds_since_last;
    state.is_typing = state.has_popup = false;
    ImGui::NewFrame();
}

void ui_end_frame(void) {
    ImGui::Render();
}

bool ui_wants_mouse(void) {
    return ImGui::GetIO().WantCaptureMouse;
}

bool ui_is_typing(void) {
    return state.is_typing;
}

bool ui_has_popup(void) {
    return state.has_popup;
}

bool ui_click_has_control(void) {
    return state.modifiers & GLFW_MOD_CONTROL;
}

size_t ui_list_count(void) {
    const ImDrawData *data = ImGui::GetDrawData();
    return data ? static_cast<size_t>(data->CmdListsCount) : 0;
}

UiList ui_list(size_t list) {
    const ImDrawList &source = *ImGui::GetDrawData()->CmdLists[static_cast<int>(list)];
    return {reinterpret_cast<const UiVertex *>(source.VtxBuffer.Data), source.IdxBuffer.Data,
            static_cast<size_t>(source.VtxBuffer.Size), static_cast<size_t>(source.IdxBuffer.Size),
            static_cast<size_t>(source.CmdBuffer.Size)};
}

UiBatch ui_batch(size_t list, size_t batch) {
    const ImDrawCmd &command =
        ImGui::GetDrawData()->CmdLists[static_cast<int>(list)]->CmdBuffer[static_cast<int>(batch)];
    const ImVec4 &clip = command.ClipRect;
    return {{clip.x, clip.y, clip.z - clip.x, clip.w - clip.y},
            command.VtxOffset,
            command.IdxOffset,
            command.ElemCount};
}
