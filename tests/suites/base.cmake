brume_c_test(unit base LINK brume_os)
