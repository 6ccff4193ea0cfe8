brume_find(imgui HEADER imgui.h SUFFIXES imgui LIBRARIES imgui PACKAGE libimgui-dev
    SOURCES imgui.cpp imgui_draw.cpp imgui_tables.cpp imgui_widgets.cpp FOR "the window's panel")
brume_part(brume_panel gizmo.c grab.c scale.c)
target_link_libraries(brume_panel PUBLIC brume_workbench)
if(NOT BRUME_HAVE_IMGUI)
    target_sources(brume_panel PRIVATE absent.c)
    return()
endif()

target_sources(brume_panel PRIVATE
    browser.c drawn_handles.c fog_page.c form.c handles.c overlays.c pages.c panel.c placed_pages.c
    plots.c rows.c sidebar.c timeline_card.c
    pass.c ui_context.cpp ui_widgets.cpp)
brume_shader(brume_panel panel_vert panel/panel.vert)
brume_shader(brume_panel panel_frag panel/panel.frag)
target_link_libraries(brume_panel PRIVATE dep::imgui)

# Debian's ImGui leaves its font rasteriser to the system's stb.
find_library(IMGUI_STB_LIBRARY stb)
if(IMGUI_imgui_LIBRARY AND IMGUI_STB_LIBRARY)
    target_link_libraries(brume_panel PRIVATE "${IMGUI_STB_LIBRARY}")
endif()

# A shared ImGui that holds its Vulkan back end must find those functions in the loader, since
# volk's pointers have the same names.
if(IMGUI_imgui_LIBRARY MATCHES "\\.so$")
    file(STRINGS "${IMGUI_imgui_LIBRARY}" calls_vulkan REGEX "^vkCreate" LIMIT_COUNT 1)
    if(calls_vulkan)
        target_link_libraries(brume_panel PRIVATE
            "-Wl,--push-state,--no-as-needed,-lvulkan,--pop-state")
    endif()
endif()
