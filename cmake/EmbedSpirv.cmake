# Script: writes STEM.spv as the array NAME_spirv in STEM.h.
file(READ "${STEM}.spv" hex HEX)
string(REGEX REPLACE "(..)(..)(..)(..)" "0x\\4\\3\\2\\1,\n" words "${hex}")
file(WRITE "${STEM}.h" "#include <stdint.h>\nstatic const uint32_t ${NAME}_spirv[] = {\n${words}};\n")
