brume_part(brume_text builder.c encoding.c lines.c numbers.c pattern.c sequence.c suggest.c typed.c)
target_link_libraries(brume_text PUBLIC brume_os)

if(BRUME_PROGRAM)
    brume_find(jansson HEADER jansson.h LIBRARIES jansson PACKAGE libjansson-dev)
    target_sources(brume_text PRIVATE json.c)
    target_link_libraries(brume_text PUBLIC dep::jansson)
endif()
