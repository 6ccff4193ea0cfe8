include("${PROJECT_SOURCE_DIR}/cmake/Profiles.cmake")
brume_find_shaderc()
brume_find(stb_font HEADER stb_easy_font.h SUFFIXES stb LIBRARIES stb PACKAGE libstb-dev
    FOR "render --compare")

# All but main, so that tests can link it.
brume_part(brume_app
    arguments.c
    assets.c
    command.c
    fog_probe.c
    help.c
    labels.c
    looks.c
    stage.c
    watch.c
    bench/kernels.c bench/measure.c bench/report.c bench/timing.c
    check/jig.c check/march.c check/setup.c check/trials.c
    commands/bench.c
    commands/check.c
    commands/devices.c
    commands/probe.c
    commands/render.c
    looks/framing.c looks/measures.c looks/survey.c
    profile/compile.c profile/guard.c profile/guard_module.c profile/profile.c
    profile/profiles.c profile/shipped.c
    settings/names.c settings/numeric.c settings/preset_read.c settings/preset_write.c
    settings/recipe.c settings/resolve.c settings/resolve_camera.c settings/settings.c
    settings/table.c settings/textual.c
    text/builder.c text/lines.c text/numbers.c text/pattern.c text/segments.c text/suggest.c
    text/typed.c
)
brume_embed_profiles(brume_app)
brume_shader(brume_app fog_probe fog_probe.comp)
target_link_libraries(brume_app PUBLIC brume_render PRIVATE dep::shaderc dep::stb_font)

target_sources(brume_app PRIVATE
    apply/apply.c apply/batch.c apply/fogger.c apply/grade.c apply/guard.c apply/listing.c
    apply/manifest.c apply/names.c apply/pairs.c apply/partners.c apply/rays.c apply/setup.c
    apply/vary.c apply/worker.c)
brume_shader(brume_app apply_grade apply_grade.comp)

add_subdirectory(view)
add_subdirectory(panel)

add_executable(brume_program main.c)
brume_defaults(brume_program)
target_compile_definitions(brume_program PRIVATE BRUME_VERSION_TEXT="${PROJECT_VERSION}")
target_link_libraries(brume_program PRIVATE brume_app)
set_target_properties(brume_program PROPERTIES OUTPUT_NAME brume
    RUNTIME_OUTPUT_DIRECTORY "$<1:${PROJECT_BINARY_DIR}>")
