brume_c_test(unit bounces LINK brume)
brume_cli_test(bounces LABELS gpu)

add_executable(benchmark_solve benchmarks/solve.c)
brume_defaults(benchmark_solve)
target_link_libraries(benchmark_solve PRIVATE brume brume_base)

add_executable(benchmark_trace benchmarks/trace/main.c benchmarks/trace/surfaces.c)
brume_defaults(benchmark_trace)
target_include_directories(benchmark_trace PRIVATE "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(benchmark_trace PRIVATE brume_settings brume_render)
