# libbrume's part without Vulkan. It needs only the C library.

add_library(brume
    common.c constants.c droplets.c fields.c json.c land.c layer.c lit.c lit_text.c medium.c models.c
    optical_depth.c pack.c pack_casters.c pack_lamps.c pack_land.c pack_layers.c pack_phases.c
    pack_volumes.c preset.c segment.c table.c volume.c voxel_cube.c voxels.c wisps.c
    diffuse/legendre.c diffuse/light.c diffuse/ordinates.c diffuse/problem.c diffuse/sky.c
    diffuse/shapes.c diffuse/slab.c diffuse/solver.c diffuse/tables.c)
add_library(brume::brume ALIAS brume)
brume_defaults(brume)
set_target_properties(brume PROPERTIES POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden
    DEFINE_SYMBOL BRUME_BUILDS_SHARED VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
target_include_directories(brume PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/src/include>"
    PRIVATE "${PROJECT_SOURCE_DIR}/shaders")

set(generated "${PROJECT_BINARY_DIR}/generated")
file(GLOB_RECURSE shaders CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/shaders/brume/*")
add_custom_command(OUTPUT "${generated}/lit_glsl.inc"
    COMMAND "${CMAKE_COMMAND}" "-DOUT=${generated}" -P "${PROJECT_SOURCE_DIR}/cmake/FlattenLit.cmake"
    DEPENDS ${shaders} "${PROJECT_SOURCE_DIR}/cmake/FlattenLit.cmake"
    COMMENT "Flattening lit.glsl" VERBATIM)
target_sources(brume PRIVATE "${generated}/lit_glsl.inc")
target_include_directories(brume PRIVATE "${generated}")

if(NOT MSVC)
    # Lets square roots and clamps vectorise, and changes no result.
    set_source_files_properties(diffuse/tables.c PROPERTIES
        COMPILE_OPTIONS "-fno-math-errno;-fno-trapping-math")
endif()
if(UNIX)
    target_link_libraries(brume PRIVATE m)
endif()
