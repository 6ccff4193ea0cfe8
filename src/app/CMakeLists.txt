# All but main, so that tests can link it.
brume_part(brume_app
    command.c
    commands/devices.c
)
target_include_directories(brume_app PUBLIC "${PROJECT_SOURCE_DIR}/src/include")
target_link_libraries(brume_app PUBLIC brume_os)
foreach(part brume brume_gpu brume_image brume_scene brume_render)
    if(TARGET ${part})
        target_link_libraries(brume_app PUBLIC ${part})
    endif()
endforeach()
target_compile_definitions(brume_app PUBLIC VK_NO_PROTOTYPES)
