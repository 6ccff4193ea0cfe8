find_package(Threads REQUIRED)
brume_part(brume_os file.c isolate_posix.c parallel.c path.c progress.c posix.c)
target_link_libraries(brume_os PUBLIC brume_base PRIVATE Threads::Threads ${CMAKE_DL_LIBS})
