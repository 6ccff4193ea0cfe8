# What can be known of real GPUs without one, and what the library costs a host.
find_package(Vulkan REQUIRED)
add_executable(registers hardware/registers.c)
brume_defaults(registers)
target_link_libraries(registers PRIVATE brume brume_os Vulkan::Vulkan)

add_executable(least_host hardware/least_host.c)
brume_defaults(least_host)
target_link_libraries(least_host PRIVATE brume)
target_link_options(least_host PRIVATE -s LINKER:--gc-sections)

# brume_hardware_test(<name>) runs hardware/test_<name>.py. Sanitizers change what it measures.
function(brume_hardware_test name)
    add_test(NAME hardware.${name} COMMAND "${BRUME_TEST_PYTHON}" -B -m unittest test_${name}
        WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}/tests/hardware")
    set_tests_properties(hardware.${name} PROPERTIES LABELS hardware TIMEOUT 600
        DISABLED ${BRUME_SANITIZE} ENVIRONMENT "BRUME_BUILD=${PROJECT_BINARY_DIR}")
endfunction()
brume_hardware_test(registers)
brume_hardware_test(size)

add_executable(benchmark_froxels
    benchmarks/froxels/froxels.c benchmarks/froxels/main.c benchmarks/froxels/stage.c)
brume_defaults(benchmark_froxels)
target_include_directories(benchmark_froxels PRIVATE "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(benchmark_froxels PRIVATE brume_commands)
foreach(step light sum read)
    brume_shader(benchmark_froxels froxels_${step} ../tests/benchmarks/froxels/${step}.comp)
endforeach()
