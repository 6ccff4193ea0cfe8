brume_c_test(unit image LINK brume_image)
brume_c_test(unit depth LINK brume_image)
brume_fuzz(image LINK brume_image)
brume_fuzz(depth LINK brume_image)
