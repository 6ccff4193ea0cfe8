find_package(Iconv REQUIRED)
brume_find(jansson HEADER jansson.h LIBRARIES jansson PACKAGE libjansson-dev)

brume_part(brume_text builder.c encoding.c json.c lines.c numbers.c pattern.c suggest.c typed.c)
target_link_libraries(brume_text PUBLIC brume_os dep::jansson PRIVATE Iconv::Iconv)
