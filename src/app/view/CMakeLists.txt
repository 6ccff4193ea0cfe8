brume_find(glfw HEADER GLFW/glfw3.h LIBRARIES "glfw|glfw3|glfw3dll" PACKAGE libglfw3-dev)

target_sources(brume_app PRIVATE
    command.c controls.c navigate.c pacing.c saving.c viewer.c window.c workbench.c)
target_link_libraries(brume_app PUBLIC dep::glfw)
