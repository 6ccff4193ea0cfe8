brume_find(cmocka HEADER cmocka.h LIBRARIES cmocka PACKAGE libcmocka-dev)
find_program(BRUME_TEST_PYTHON NAMES python3 HINTS /usr/bin REQUIRED)

brume_part(test_support support/support.c)
target_include_directories(test_support PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(test_support PUBLIC brume_os dep::cmocka)

# With AS, a test runs on a driver that imitates that device, such as discrete or apple, so that
# it takes the branches of a GPU. mocks/driver.c lists them.
set(as_device "${CMAKE_CURRENT_SOURCE_DIR}/mocks/run" "${PROJECT_BINARY_DIR}")

# brume_c_test(<unit|gpu> <name> LINK <library>... [SOURCES <file>...] [AS <device>]) runs
# <kind>/<name>.c.
function(brume_c_test kind name)
    cmake_parse_arguments(PARSE_ARGV 2 arg "" "AS" "LINK;SOURCES")
    add_executable(${kind}_${name} ${kind}/${name}.c ${arg_SOURCES})
    brume_defaults(${kind}_${name})
    target_link_libraries(${kind}_${name} PRIVATE test_support ${arg_LINK})
    if(arg_AS)
        set(launcher ${as_device} ${arg_AS})
    endif()
    add_test(NAME ${kind}.${name} COMMAND ${launcher} $<TARGET_FILE:${kind}_${name}>)
    set_tests_properties(${kind}.${name} PROPERTIES LABELS ${kind} TIMEOUT 600)
endfunction()

# brume_cli_test(<name> [LABELS <label>...] [AS <device>]) runs cli/test_<name>.py against the
# built program.
function(brume_cli_test name)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "AS" "LABELS")
    if(arg_AS)
        set(launcher ${as_device} ${arg_AS})
    endif()
    add_test(NAME cli.${name} COMMAND ${launcher} "${BRUME_TEST_PYTHON}" -B -m unittest test_${name}
        WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}/tests/cli")
    set_tests_properties(cli.${name} PROPERTIES LABELS "cli;${arg_LABELS}" TIMEOUT 900
        ENVIRONMENT "BRUME=${PROJECT_BINARY_DIR}/brume${CMAKE_EXECUTABLE_SUFFIX}")
endfunction()

# brume_fuzz(<name> LINK <library>...) builds fuzz/<name>.c. Its test replays the seeds and every
# past finding; with BRUME_FUZZ it is a libFuzzer program.
function(brume_fuzz name)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "LINK")
    add_executable(fuzz_${name} fuzz/${name}.c $<$<NOT:$<BOOL:${BRUME_FUZZ}>>:fuzz/replay.c>)
    brume_defaults(fuzz_${name})
    target_link_libraries(fuzz_${name} PRIVATE test_support ${arg_LINK})
    target_link_options(fuzz_${name} PRIVATE $<$<BOOL:${BRUME_FUZZ}>:-fsanitize=fuzzer>)
    add_test(NAME fuzz.${name}
        COMMAND "${BRUME_TEST_PYTHON}" -B fuzz/replay.py ${name} $<TARGET_FILE:fuzz_${name}>
        WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}/tests")
    set_tests_properties(fuzz.${name} PROPERTIES LABELS fuzz TIMEOUT 600)
endfunction()

# Each part of the project lists its tests in a file of its own.
file(GLOB suites CONFIGURE_DEPENDS suites/*.cmake)
foreach(suite IN LISTS suites)
    include(${suite})
endforeach()
