include("${PROJECT_SOURCE_DIR}/cmake/Profiles.cmake")
brume_find_shaderc()

brume_part(brume_settings
    builtin_presets.c builtin/backlight.c builtin/beam.c builtin/depth_samples.c
    builtin/framing.c builtin/measures.c builtin/occluders.c builtin/street_lamps.c
    daylight.c defaults.c describe.c duplicate.c grids.c implied.c interpolate.c keyframes.c
    names.c numeric.c
    preset_keys.c preset_read.c preset_write.c recipe.c resolve.c resolve_camera.c settings.c
    store.c table.c textual.c
    profile/compile.c profile/limits.c profile/limits_module.c profile/profile.c profile/profiles.c
    profile/shipped.c)
brume_embed_profiles(brume_settings)
target_link_libraries(brume_settings PUBLIC brume_frame brume_text PRIVATE dep::shaderc)
if(NOT BRUME_PROGRAM)
    target_sources(brume_settings PRIVATE voxels_absent.c)
endif()
