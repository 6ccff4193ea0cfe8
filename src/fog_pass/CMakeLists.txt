# libbrume's Vulkan pass. It needs Vulkan's headers and glslc to build, and neither to run.

find_path(BRUME_VULKAN_INCLUDE_DIR vulkan/vulkan_core.h)
if(NOT BRUME_VULKAN_INCLUDE_DIR)
    message(FATAL_ERROR "brume needs Vulkan's headers. On Debian and Ubuntu, install libvulkan-dev.")
endif()

add_library(brume_fog_pass OBJECT
    cubes.c descriptors.c device.c dispatches.c draw.c glow.c grid.c images.c known_values.c maps.c
    matrices.c output_format.c pass.c pipelines.c prune.c record.c resources.c shaders.c shadows.c
    unpack.c unproject.c update.c)
brume_defaults(brume_fog_pass)
set_target_properties(brume_fog_pass PROPERTIES POSITION_INDEPENDENT_CODE ON
    C_VISIBILITY_PRESET hidden)
target_compile_definitions(brume_fog_pass PRIVATE VK_NO_PROTOTYPES
    $<$<BOOL:${BUILD_SHARED_LIBS}>:BRUME_BUILDS_SHARED>)
target_include_directories(brume_fog_pass PRIVATE "${PROJECT_SOURCE_DIR}/src/include"
    "${PROJECT_SOURCE_DIR}/shaders")
target_include_directories(brume_fog_pass SYSTEM PRIVATE "${BRUME_VULKAN_INCLUDE_DIR}")
target_sources(brume PRIVATE $<TARGET_OBJECTS:brume_fog_pass>)
target_include_directories(brume SYSTEM PUBLIC "$<BUILD_INTERFACE:${BRUME_VULKAN_INCLUDE_DIR}>")

# brume::shader_source holds the same shaders again, with their source.
add_library(brume_shader_source STATIC shaders.c)
add_library(brume::shader_source ALIAS brume_shader_source)
brume_defaults(brume_shader_source)
set_target_properties(brume_shader_source PROPERTIES POSITION_INDEPENDENT_CODE ON
    EXPORT_NAME shader_source)
target_include_directories(brume_shader_source PRIVATE "${PROJECT_SOURCE_DIR}/src/include")
target_include_directories(brume_shader_source SYSTEM PRIVATE "${BRUME_VULKAN_INCLUDE_DIR}")
target_compile_definitions(brume_shader_source PRIVATE BRUME_SHADERS=brume_shaders_with_source)
target_compile_definitions(brume_fog_pass PRIVATE BRUME_SHADERS=brume_plain_shaders)

foreach(file outlines.comp tiles.comp fog.comp software/four_rows.comp shade.comp sample.comp
             filter.comp from_grid.comp count.comp resolve.comp glow/sources.comp
             glow/gather.comp glow/finish.comp draw.vert draw.frag)
    cmake_path(GET file FILENAME name)
    string(REPLACE "." "_" name ${name})
    brume_shader(brume_fog_pass ${name} fog/${file} NO_INLINING NO_SOURCE PACKED)
    brume_shader(brume_shader_source ${name} fog/${file} NO_INLINING PACKED)
endforeach()
