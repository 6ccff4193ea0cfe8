# All but main, so that tests can link it.
brume_part(brume_commands
    arguments.c command.c devices.c export.c flag_values.c help.c render.c standard_output.c
    bench/baseline.c
    bench/command.c bench/kernels.c bench/measure.c bench/report.c bench/timing.c
    check/accuracy.c check/command.c check/fixture.c check/halo.c check/landscape.c
    check/maps.c check/reference.c check/setup.c
    probe/columns.c probe/command.c probe/fields.c probe/on_device.c probe/segments.c
    view/command.c view/pacing.c view/viewer.c view/window.c)
brume_shader(brume_commands fog_probe fog/probe.comp)
brume_shader(brume_commands fog_probe_shapes fog/probe_shapes.comp NO_INLINING)
brume_shader(brume_commands bench_copy fog/bench/copy.comp)
brume_shader(brume_commands bench_march fog/bench/march.comp)
target_link_libraries(brume_commands PUBLIC brume_apply brume_panel)

target_sources(brume_commands PRIVATE
    apply/batch.c apply/camera_formats.c apply/camera_keys.c apply/camera_list.c apply/cameras.c
    apply/claim.c apply/command.c apply/dataset.c apply/depth_index.c apply/earlier.c
    apply/listing.c apply/manifest.c apply/names.c apply/overwrite_check.c apply/pair_files.c
    apply/pairs.c apply/report.c apply/vary.c apply/worker.c)

add_executable(brume_program main.c)
brume_defaults(brume_program)
target_compile_definitions(brume_program PRIVATE BRUME_VERSION_TEXT="${PROJECT_VERSION}")
target_link_libraries(brume_program PRIVATE brume_commands)
set_target_properties(brume_program PROPERTIES OUTPUT_NAME brume
    RUNTIME_OUTPUT_DIRECTORY "$<1:${PROJECT_BINARY_DIR}>")
