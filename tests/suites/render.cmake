brume_c_test(unit render LINK brume_render)
brume_c_test(gpu renderer LINK brume_render)
brume_cli_test(shading LABELS gpu)
brume_cli_test(renderdoc)
