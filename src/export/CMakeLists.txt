if(NOT TARGET brume_translate)
    add_subdirectory(translate)
endif()

brume_part(brume_export
    axes.c bounces.c c_source.c densities.c export.c field_values.c json.c look.c low_rank.c marks.c
    packing.c shader.c tables.c writer.c)
target_link_libraries(brume_export PUBLIC brume_shot PRIVATE brume_translate)
target_include_directories(brume_export PRIVATE
    "${PROJECT_SOURCE_DIR}/shaders" "${PROJECT_BINARY_DIR}/generated")
foreach(name comments.txt entry.glsl godot3.shader godot4.gdshader layer.glsl library.glsl
        unity.shader unreal.ush)
    brume_flatten(${name} "${PROJECT_BINARY_DIR}/generated/export/${name}.inc")
    target_sources(brume_export PRIVATE "${PROJECT_BINARY_DIR}/generated/export/${name}.inc")
endforeach()
if(BUILD_SHARED_LIBS)
    # A shared libbrume hides its table of fields.
    target_sources(brume_export PRIVATE ../fog/fields.c)
endif()
