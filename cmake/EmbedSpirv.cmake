# Script: writes STEM.spv as the array NAME_spirv in STEM.h, or if PACKED as NAME_packed.
file(READ "${STEM}.spv" hex HEX)
string(REGEX REPLACE "(..)(..)(..)(..)" "0x\\4\\3\\2\\1," words "${hex}")
# Eight to a line: GCC stops tracking columns, and says so, after too many lines.
string(REPEAT "." 88 line)
string(REGEX REPLACE "(${line})" "\\1\n" words "${words}")
set(array "uint32_t ${NAME}_spirv")
if(PACKED)
    # src/fog_pass/unpack.c has the form.
    string(REGEX REPLACE "0x0000([0-7]...)," "#\\1," words "${words}")
    string(REGEX REPLACE "0x00([0-3].)00(..)," "32768|#\\1\\2," words "${words}")
    string(REGEX REPLACE "0x(....)(....)," "#ffff,#\\1,#\\2," words "${words}")
    string(REPLACE "#" "0x" words "${words}")
    set(array "uint16_t ${NAME}_packed")
endif()
# clang-tidy would spend a minute on the numbers.
file(WRITE "${STEM}.h" "#include <stdint.h>\nstatic const ${array}[] = {\n"
    "#ifdef __clang_analyzer__\n0\n#else\n${words}\n#endif\n};\n")

# glslc lists what it read relative to this folder, and the build tool needs whole paths.
file(READ "${STEM}.relative.d" rule)
string(REGEX REPLACE "^.*: " "" includes "${rule}")
string(REPLACE "${BUILD}/" "<build>/" includes "${includes}") # it may have spaces
string(REGEX MATCHALL "[^ \n]+" includes "${includes}")
list(TRANSFORM includes PREPEND "${CMAKE_CURRENT_SOURCE_DIR}/" REGEX "^[^<]")
list(TRANSFORM includes REPLACE "^<build>" "${BUILD}")
list(PREPEND includes "${STEM}.spv:")
list(TRANSFORM includes REPLACE "([ #])" "\\\\\\1")
list(JOIN includes " " rule)
file(WRITE "${STEM}.d" "${rule}\n")
