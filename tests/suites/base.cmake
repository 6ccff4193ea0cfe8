brume_c_test(unit base LINK brume_os)
brume_c_test(unit isolate LINK brume_os)
brume_c_test(unit gpu_choices LINK brume_gpu)
