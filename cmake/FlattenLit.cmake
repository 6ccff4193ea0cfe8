# Script: makes one text of a shader and its includes.
#
# With only OUT, a folder, it writes lit.glsl there as the bytes of a C array, lit_glsl.inc, with no
# comments. With IN, that file keeps its comments, and OUT is the text, or the bytes if it ends in .inc.
cmake_minimum_required(VERSION 3.21)

function(read_flat file result)
    file(READ "${file}" text)
    get_filename_component(folder "${file}" DIRECTORY)
    string(REPLACE "\r" "" text "${text}")
    if(NOT IN)
        string(REGEX REPLACE " *//[^\n]*" "" text "${text}")
    endif()
    string(REGEX REPLACE " *\\\\\n *" " " text "${text}") # GLSL 330 cannot continue a line
    # An engine's own includes start with a capital, or lie within a line.
    string(REGEX MATCHALL "\n#include \"[a-z.][^\"]+\"" lines "${text}")
    foreach(line IN LISTS lines)
        string(REGEX REPLACE ".*\"(.+)\"" "${folder}/\\1" path "${line}")
        get_property(is_read GLOBAL PROPERTY "${path}")
        set_property(GLOBAL PROPERTY "${path}" ON)
        set(part "")
        if(NOT is_read)
            read_flat("${path}" part)
        endif()
        string(REPLACE "${line}" "\n${part}" text "${text}")
    endforeach()
    set(${result} "${text}" PARENT_SCOPE)
endfunction()

if(IN)
    read_flat("${IN}" text)
else()
    read_flat("${CMAKE_CURRENT_LIST_DIR}/../shaders/brume/lit.glsl" text)
    string(REGEX REPLACE "\n\n\n+" "\n\n" text "${text}")
    set(OUT "${OUT}/lit_glsl.inc")
endif()
if(OUT MATCHES "\\.inc$")
    string(HEX "${text}" text)
    string(REGEX REPLACE "(..)" "0x\\1," text "${text}")
    string(REPEAT "." 100 line)
    string(REGEX REPLACE "(${line})" "\\1\n" text "${text}\n")
endif()
file(WRITE "${OUT}" "${text}")
