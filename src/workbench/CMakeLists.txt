brume_find(glfw HEADER GLFW/glfw3.h LIBRARIES "glfw|glfw3|glfw3dll" PACKAGE libglfw3-dev)
if(NOT STB_FONT_ROOT)
    set(STB_FONT_ROOT "${STB_ROOT}")
endif()
brume_find(stb_font HEADER stb_easy_font.h SUFFIXES stb LIBRARIES stb PACKAGE libstb-dev
    IMPLEMENTATION stb_truetype.c FOR "render --compare")

brume_part(brume_workbench
    controls.c filming.c folder.c fonts.c history.c in_use.c keying.c labels.c navigate.c
    object.c opening.c placed.c placing.c recovery.c saving.c selection.c timeline.c workbench.c)
target_link_libraries(brume_workbench PUBLIC brume_export dep::glfw PRIVATE dep::stb_font)
