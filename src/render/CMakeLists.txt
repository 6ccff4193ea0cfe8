# What a frame means, with no scene and no shader. The Python package needs no more.
brume_part(brume_frame camera.c environment.c fog_library.c fog_maps.c sky_light.c work.c)
target_include_directories(brume_frame PUBLIC "${PROJECT_SOURCE_DIR}/shaders")
target_link_libraries(brume_frame PUBLIC brume brume_gpu brume_image)
if(NOT BRUME_PROGRAM)
    return()
endif()

brume_part(brume_render
    accumulate_pass.c bands.c bindings.c blended_pass.c bulb_pass.c cascades.c casters.c clearance.c
    device_scene.c draw_list.c exposure.c fog_pass.c
    gbuffer_pass.c inspect_pass.c lamp_choice.c lamp_shadow_pass.c layered_image.c
    lighting_pass.c materials.c meshes.c mipmaps.c
    panorama.c passes.c pipelines.c prepare.c readback.c renderer.c screen_area.c shadow_pass.c
    sky_balls.c sky_cells_pass.c sky_shadow_pass.c slot.c software/closed_parts.c stats.c
    still.c targets.c tone_map_pass.c view.c)
target_link_libraries(brume_render PUBLIC brume_frame brume_scene brume_shader_source)

foreach(file mesh.vert screen.vert gbuffer.frag caster.frag sky.frag sky_join.frag sky_smooth.frag
             bulb.frag glowing.frag plane.frag inspect.frag tonemap.frag accumulate.comp)
    string(REPLACE "." "_" name ${file})
    brume_shader(brume_render ${name} render/${file})
endforeach()
foreach(name sky_parts lighting blended)
    brume_shader(brume_render ${name}_frag render/${name}.frag NO_INLINING)
endforeach()
brume_shader(brume_render occluder_frag render/software/occluder.frag)
brume_shader(brume_render caster_tint_frag render/caster.frag DEFINES WITH_TINT)
brume_shader(brume_render gbuffer_emission_frag render/gbuffer.frag DEFINES WITH_EMISSION)
brume_shader(brume_render glowing_position_frag render/glowing.frag DEFINES WRITES_POSITION)
