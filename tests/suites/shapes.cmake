brume_c_test(unit shapes LINK brume brume_base)
brume_cli_test(shapes AS discrete)
brume_cli_test(shade AS discrete)
brume_cli_test(thin_things AS discrete)
