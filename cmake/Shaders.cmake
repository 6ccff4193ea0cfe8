# Compiling GLSL to SPIR-V at build time, and embedding it.

find_program(BRUME_GLSLC glslc)
if(NOT BRUME_GLSLC)
    message(FATAL_ERROR "brume needs glslc. On Debian and Ubuntu, install glslc.")
endif()

# brume_shader(<target> <name> <file under shaders/> [VULKAN <version>] [DEFINES <macro>...]
#              [NO_INLINING] [NO_SOURCE] [PACKED])
#
# The target can then #include "spirv/<name>.h", which defines `static const uint32_t
# <name>_spirv[]`. The module keeps its source, for RenderDoc, unless NO_SOURCE is given. Inlining
# makes the lit fog ten times as large, most of which a pipeline's constants then rule out. With
# PACKED the array is <name>_packed, for brume_unpack_shader.
function(brume_shader target name source)
    cmake_parse_arguments(PARSE_ARGV 3 arg "NO_INLINING;NO_SOURCE;PACKED" "VULKAN" "DEFINES")
    if(NOT arg_VULKAN)
        set(arg_VULKAN 1.1)
    endif()
    list(TRANSFORM arg_DEFINES PREPEND -D)
    set(folder generated)
    set(flags $<IF:$<OR:$<BOOL:${BRUME_DEBUG_SHADERS}>,$<BOOL:${arg_NO_INLINING}>>,-O0,-O>)
    if(arg_NO_SOURCE)
        set(folder generated/no_source)
    else()
        list(APPEND flags -g)
    endif()
    set(stem "${PROJECT_BINARY_DIR}/${folder}/spirv/${name}")
    file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/${folder}/spirv")
    target_sources(${target} PRIVATE "${stem}.h")
    target_include_directories(${target} PRIVATE "${PROJECT_BINARY_DIR}/${folder}")
    if(BRUME_SHADERS_FROM)
        configure_file("${BRUME_SHADERS_FROM}/${folder}/spirv/${name}.h" "${stem}.h" COPYONLY)
        return()
    endif()
    # Relative paths keep the builder's folders out of the embedded source.
    add_custom_command(OUTPUT "${stem}.spv" "${stem}.h"
        COMMAND "${BRUME_GLSLC}" ${flags}
                --target-env=vulkan${arg_VULKAN} -I . ${arg_DEFINES}
                $<$<BOOL:${BRUME_WERROR}>:-Werror> "${source}" -o "${stem}.spv"
                -MD -MF "${stem}.relative.d"
        COMMAND "${CMAKE_COMMAND}" -DNAME=${name} "-DSTEM=${stem}"
                "-DBUILD=${PROJECT_BINARY_DIR}" -DPACKED=${arg_PACKED}
                -P "${PROJECT_SOURCE_DIR}/cmake/EmbedSpirv.cmake"
        WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}/shaders"
        DEPFILE "${stem}.d"
        COMMENT "Compiling shader ${name}" COMMAND_EXPAND_LISTS VERBATIM)
endfunction()
