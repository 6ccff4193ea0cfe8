# The translator needs only the C library, so that the library's own build and the three.js package
# can use it too.
add_library(brume_translate STATIC EXCLUDE_FROM_ALL
    builtins.c flatten.c fold.c globals.c lower.c parse.c print.c prune.c spell.c tidy.c tokens.c
    translate.c tree.c)
brume_defaults(brume_translate)
target_include_directories(brume_translate PUBLIC "${CMAKE_CURRENT_LIST_DIR}/../..")
if(UNIX)
    target_link_libraries(brume_translate PRIVATE m)
endif()

# Makes one text of a file of shaders/export and its includes.
function(brume_flatten name output)
    set(script "${PROJECT_SOURCE_DIR}/cmake/FlattenLit.cmake")
    file(GLOB_RECURSE shaders CONFIGURE_DEPENDS
        "${PROJECT_SOURCE_DIR}/shaders/brume/*" "${PROJECT_SOURCE_DIR}/shaders/export/*")
    add_custom_command(OUTPUT "${output}"
        COMMAND "${CMAKE_COMMAND}" "-DIN=${PROJECT_SOURCE_DIR}/shaders/export/${name}"
                "-DOUT=${output}" -P "${script}"
        DEPENDS ${shaders} "${script}" COMMENT "Flattening ${name}" VERBATIM)
endfunction()
