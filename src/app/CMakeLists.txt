include("${PROJECT_SOURCE_DIR}/cmake/Profiles.cmake")
brume_find_shaderc()
brume_find(stb_font HEADER stb_easy_font.h SUFFIXES stb PACKAGE libstb-dev FOR "render --compare")

# All but main, so that tests can link it.
brume_part(brume_app
    arguments.c
    command.c
    help.c
    labels.c
    looks.c
    watch.c
    commands/devices.c
    commands/probe.c
    profile/compile.c profile/guard.c profile/profile.c profile/profiles.c profile/shipped.c
    settings/names.c settings/numeric.c settings/preset_read.c settings/preset_write.c
    settings/recipe.c settings/resolve.c settings/resolve_camera.c settings/settings.c
    settings/table.c settings/textual.c
    text/builder.c text/lines.c text/numbers.c text/pattern.c text/segments.c text/suggest.c
    text/typed.c
)
brume_embed_profiles(brume_app)
target_link_libraries(brume_app PUBLIC brume_gpu brume_image brume_scene
    PRIVATE dep::shaderc dep::stb_font)
target_include_directories(brume_app PUBLIC "${PROJECT_SOURCE_DIR}/src/include")

if(TARGET brume_render)
    target_sources(brume_app PRIVATE assets.c stage.c commands/render.c)
    target_link_libraries(brume_app PUBLIC brume_render)
    target_compile_definitions(brume_app PRIVATE BRUME_HAVE_RENDER)
endif()
if(NOT TARGET brume)
    return()
endif()
target_link_libraries(brume_app PUBLIC brume)
target_sources(brume_app PRIVATE fog_probe.c)
brume_shader(brume_app fog_probe fog_probe.comp)

add_executable(brume_program main.c)
brume_defaults(brume_program)
target_compile_definitions(brume_program PRIVATE BRUME_VERSION_TEXT="${PROJECT_VERSION}")
target_link_libraries(brume_program PRIVATE brume_app)
set_target_properties(brume_program PROPERTIES OUTPUT_NAME brume
    RUNTIME_OUTPUT_DIRECTORY "$<1:${PROJECT_BINARY_DIR}>")
