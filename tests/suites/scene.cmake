add_executable(scene_dump support/scene_dump.c)
brume_defaults(scene_dump)
target_link_libraries(scene_dump PRIVATE brume_scene)

foreach(name scene_geometry scene_materials scene_animation scene_files scene_limits scene_formats)
    brume_cli_test(${name})
    set_property(TEST cli.${name} APPEND PROPERTY ENVIRONMENT "SCENE_DUMP=$<TARGET_FILE:scene_dump>")
    if(BRUME_SANITIZE)
        set_property(TEST cli.${name} APPEND PROPERTY ENVIRONMENT SANITIZED=1)
    endif()
endforeach()

brume_cli_test(scene_pixels LABELS gpu)
brume_cli_test(scene_faults LABELS faults)

brume_c_test(unit land_map LINK brume_scene)
brume_fuzz(gltf LINK brume_scene)
