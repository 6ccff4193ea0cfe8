# Finding the system's libraries.

# brume_find(<name> HEADER <file> [LIBRARIES <name>...] [SUFFIXES <folder>...]
#            PACKAGE <Debian package> [FOR <feature>])
#
# Makes the target dep::<name>. Without FOR the library is required. With it, an absent library
# turns that feature off. BRUME_HAVE_<NAME> is 1 or 0, in CMake and in code that links the target.
# -DBRUME_WITH_<NAME>=OFF builds as if an optional library were absent.
function(brume_find name)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "HEADER;PACKAGE;FOR" "LIBRARIES;SUFFIXES")
    string(TOUPPER ${name} upper)
    find_path(${upper}_INCLUDE_DIR ${arg_HEADER} HINTS ${${upper}_ROOT} PATH_SUFFIXES ${arg_SUFFIXES})
    set(found 1)
    set(files)
    if(NOT ${upper}_INCLUDE_DIR OR (DEFINED BRUME_WITH_${upper} AND NOT BRUME_WITH_${upper}))
        set(found 0)
    endif()
    foreach(library IN LISTS arg_LIBRARIES)
        string(REPLACE "|" ";" spellings ${library})
        list(GET spellings 0 first)
        find_library(${upper}_${first}_LIBRARY NAMES ${spellings} HINTS ${${upper}_ROOT})
        if(NOT ${upper}_${first}_LIBRARY)
            set(found 0)
        endif()
        list(APPEND files ${${upper}_${first}_LIBRARY})
    endforeach()

    add_library(dep::${name} INTERFACE IMPORTED GLOBAL)
    target_compile_definitions(dep::${name} INTERFACE BRUME_HAVE_${upper}=${found})
    set(BRUME_HAVE_${upper} ${found} CACHE INTERNAL "")
    if(found)
        target_include_directories(dep::${name} INTERFACE ${${upper}_INCLUDE_DIR})
        target_link_libraries(dep::${name} INTERFACE ${files})
    elseif(arg_FOR)
        message(STATUS "brume: ${arg_FOR}: off, since ${name} was not found (${arg_PACKAGE})")
    else()
        message(FATAL_ERROR "brume needs ${name}. On Debian and Ubuntu, install ${arg_PACKAGE}.")
    endif()
endfunction()
