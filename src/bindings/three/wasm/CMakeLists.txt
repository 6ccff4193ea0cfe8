# Three WebAssembly modules, so that a page loads only what it uses: libbrume's part without Vulkan,
# the translator that makes WGSL of the GLSL, and the program's built-in presets.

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
    target_include_directories(${name} PRIVATE "${src}" "${brume_SOURCE_DIR}/shaders")
    target_link_libraries(${name} PRIVATE brume::brume)
    # With the stack first, an overflow traps and spoils no data.
    target_link_options(${name} PRIVATE -mexec-model=reactor
        LINKER:--strip-all,--stack-first,-z,stack-size=1048576,--export=malloc,--export=free)
endfunction()

brume_wasm(library glue.c)

if(NOT TARGET brume_translate)
    add_subdirectory("${src}/export/translate" translate)
endif()
brume_wasm(translator translator.c)
target_link_libraries(translator PRIVATE brume_translate)

# The linker keeps only what a look calls, so no file is read and no device is used.
file(GLOB program CONFIGURE_DEPENDS "${src}/base/*.c" "${src}/settings/*.c"
    "${src}/settings/builtin/*.c")
foreach(name render/camera render/environment render/fog_library render/sky_light scene/primitive
             scene/scene text/numbers text/suggest text/typed)
    list(APPEND program "${src}/${name}.c")
endforeach()
brume_wasm(looks looks.c frame_json.c ${program})
# The program's frame names Vulkan's types. The system's own C library must stay behind WASI's.
find_path(VOLK_HEADERS volk.h PATHS /usr/include /usr/local/include ENV VULKAN_SDK
    PATH_SUFFIXES include/volk REQUIRED)
target_compile_options(looks PRIVATE -Os "SHELL:-idirafter ${VOLK_HEADERS}")
target_compile_definitions(looks PRIVATE VK_NO_PROTOTYPES)
