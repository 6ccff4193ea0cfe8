brume_c_test(unit base LINK brume_os)
brume_c_test(unit isolate LINK brume_os)
brume_c_test(unit gpu_choices LINK brume_gpu)

# We have no Windows machine, so this only shows that its system layer compiles.
find_program(BRUME_MINGW x86_64-w64-mingw32-gcc)
add_test(NAME unit.windows_compiles
    COMMAND "${BRUME_MINGW}" -std=c11 -Wall -Wextra -Werror -fsyntax-only -I .
            os/windows.c os/isolate_absent.c os/lock.c os/file.c os/inputs.c os/path.c
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}/src")
