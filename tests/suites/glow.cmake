brume_c_test(unit droplets LINK brume)
target_include_directories(unit_droplets PRIVATE "${PROJECT_SOURCE_DIR}/shaders")
brume_cli_test(glow LABELS gpu AS discrete)
