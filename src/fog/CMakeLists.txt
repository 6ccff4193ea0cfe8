# libbrume. It needs Vulkan's headers and glslc to build, and only the C library to run.

find_path(BRUME_VULKAN_INCLUDE_DIR vulkan/vulkan_core.h)
if(NOT BRUME_VULKAN_INCLUDE_DIR)
    message(FATAL_ERROR "brume needs Vulkan's headers. On Debian and Ubuntu, install libvulkan-dev.")
endif()

add_library(brume
    common.c layer.c medium.c optical_depth.c table.c
    frame.c pass.c pass_pipeline.c pass_record.c pass_update.c unproject.c)
add_library(brume::brume ALIAS brume)
brume_defaults(brume)
set_target_properties(brume PROPERTIES POSITION_INDEPENDENT_CODE ON WINDOWS_EXPORT_ALL_SYMBOLS ON)
target_compile_definitions(brume PRIVATE VK_NO_PROTOTYPES)
target_include_directories(brume PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/src/include>")
target_include_directories(brume SYSTEM PUBLIC "$<BUILD_INTERFACE:${BRUME_VULKAN_INCLUDE_DIR}>")
if(UNIX)
    target_link_libraries(brume PRIVATE m)
endif()
brume_shader(brume fog fog.comp)
brume_shader(brume fog_one_layer fog.comp DEFINES BRUME_ONE_LAYER)
