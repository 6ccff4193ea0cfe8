brume_part(brume_base error.c memory.c text.c vector.c)
if(UNIX)
    target_link_libraries(brume_base PUBLIC m)
endif()
