brume_c_test(unit valley LINK brume_scene)
brume_c_test(unit survey LINK brume_app)
brume_cli_test(looks)
