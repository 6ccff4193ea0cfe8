brume_c_test(unit shapes LINK brume brume_base)
brume_cli_test(shapes AS discrete)
