find_package(Threads REQUIRED)
brume_part(brume_os file.c inputs.c lock.c parallel.c path.c process.c progress.c)
target_link_libraries(brume_os PUBLIC brume_base PRIVATE Threads::Threads ${CMAKE_DL_LIBS})
if(WIN32)
    target_sources(brume_os PRIVATE windows.c isolate_absent.c
        INTERFACE $<IF:$<BOOL:${MSVC}>,${CMAKE_CURRENT_SOURCE_DIR}/windows.manifest,${CMAKE_CURRENT_SOURCE_DIR}/windows.rc>)
    # Paths and settings are large values, and the default stack is 1 MB.
    target_link_options(brume_os INTERFACE $<IF:$<BOOL:${MSVC}>,/STACK:8388608,LINKER:--stack=8388608>)
else()
    target_sources(brume_os PRIVATE posix.c isolate_posix.c)
endif()
