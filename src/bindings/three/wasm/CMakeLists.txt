# Four WebAssembly modules, so that a page loads only what it uses.

cmake_minimum_required(VERSION 3.21)
project(brume_wasm LANGUAGES C)

set(BRUME_VULKAN OFF CACHE BOOL "")
add_subdirectory(../../../.. brume)
set_target_properties(brume PROPERTIES POSITION_INDEPENDENT_CODE OFF)
set(src "${brume_SOURCE_DIR}/src")

function(brume_wasm name)
    add_executable(${name} ${ARGN})
    brume_defaults(${name})
    set_target_properties(${name} PROPERTIES SUFFIX .wasm)
    target_include_directories(${name} PRIVATE "${src}")
    target_link_libraries(${name} PRIVATE brume::brume)
    # With the stack first, an overflow traps and spoils no data.
    target_link_options(${name} PRIVATE -mexec-model=reactor
        LINKER:--strip-all,--stack-first,-z,stack-size=1048576,--export=malloc,--export=free)
endfunction()

# libbrume's part without Vulkan.
brume_wasm(library glue.c known_light.c)
target_include_directories(library PRIVATE "${brume_SOURCE_DIR}/shaders")

# WGSL, from the GLSL.
if(NOT TARGET brume_translate)
    add_subdirectory("${src}/export/translate" translate)
endif()
brume_wasm(translator translator.c)
target_link_libraries(translator PRIVATE brume_translate)

# The two that read a scene share the program's code, of which the linker keeps what they call.
file(GLOB program CONFIGURE_DEPENDS "${src}/base/*.c" "${src}/scene/land/*.c"
    "${src}/settings/*.c" "${src}/settings/builtin/*.c")
foreach(name render/camera render/environment render/fog_library render/sky_light scene/land_map
             scene/primitive scene/scene text/numbers text/suggest text/typed)
    list(APPEND program "${src}/${name}.c")
endforeach()
add_library(program STATIC ${program})
brume_defaults(program)
target_include_directories(program PUBLIC "${src}" "${brume_SOURCE_DIR}/shaders")
target_link_libraries(program PUBLIC brume::brume)
# The program's frame names Vulkan's types. The system's own C library must stay behind WASI's.
find_path(VOLK_HEADERS volk.h PATHS /usr/include /usr/local/include ENV VULKAN_SDK
    PATH_SUFFIXES include/volk REQUIRED)
target_compile_options(program PUBLIC -Os "SHELL:-idirafter ${VOLK_HEADERS}")
target_compile_definitions(program PUBLIC VK_NO_PROTOTYPES)

# The built-in presets.
brume_wasm(looks looks.c frame_json.c given_scene.c)
target_link_libraries(looks PRIVATE program)

# A scene's land, and its shade from the sky.
brume_wasm(survey survey.c sky_grid.c given_scene.c)
target_link_libraries(survey PRIVATE program)
