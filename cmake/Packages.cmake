# Finding the system's libraries.

# Compiles a dependency that came without a library. Its warnings are not ours.
function(brume_compile_dependency name folder)
    add_library(brume_${name} STATIC ${ARGN})
    target_include_directories(brume_${name} SYSTEM PRIVATE "${folder}")
    target_compile_options(brume_${name} PRIVATE $<IF:$<BOOL:${MSVC}>,/w$<SEMICOLON>/bigobj,-w>)
    set_target_properties(brume_${name} PROPERTIES CXX_STANDARD 17 EXPORT_COMPILE_COMMANDS OFF)
    message(STATUS "brume: compiling ${name} from ${folder}")
endfunction()

# brume_find(<name> HEADER <file> [LIBRARIES <name>...] [SUFFIXES <folder>...]
#            [SOURCES <file>... | IMPLEMENTATION <file>]
#            PACKAGE <Debian package> [FOR <feature>])
#
# Makes the target dep::<name>. Without FOR the library is required. With it, an absent library
# turns that feature off. BRUME_HAVE_<NAME> is 1 or 0, in CMake and in code that links the target.
# -DBRUME_WITH_<NAME>=OFF builds as if an optional library were absent.
# -D<NAME>_ROOT names a checkout or a prefix to look in first.
#
# Where there is no library, SOURCES beside the header are compiled, or else IMPLEMENTATION: a file
# in cmake/implementations that includes a header-only library.
function(brume_find name)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "HEADER;PACKAGE;FOR;IMPLEMENTATION"
        "LIBRARIES;SUFFIXES;SOURCES")
    string(TOUPPER ${name} upper)
    set(hints)
    foreach(root IN LISTS ${upper}_ROOT)
        list(APPEND hints "${root}" "${root}/include" "${root}/lib")
    endforeach()
    find_path(${upper}_INCLUDE_DIR ${arg_HEADER} HINTS ${hints} PATH_SUFFIXES ${arg_SUFFIXES})
    set(found 1)
    set(files)
    if(NOT ${upper}_INCLUDE_DIR OR (DEFINED BRUME_WITH_${upper} AND NOT BRUME_WITH_${upper}))
        set(found 0)
    endif()
    set(folder "${${upper}_INCLUDE_DIR}")
    set(sources ${arg_SOURCES})
    list(TRANSFORM sources PREPEND "${folder}/")
    if(arg_IMPLEMENTATION)
        set(sources "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/implementations/${arg_IMPLEMENTATION}")
    endif()
    # The system's library may be of another version than the headers under a root.
    set(where)
    if(sources AND ${upper}_ROOT)
        set(where NO_DEFAULT_PATH)
    endif()
    set(has_libraries 1)
    foreach(library IN LISTS arg_LIBRARIES)
        string(REPLACE "|" ";" spellings ${library})
        list(GET spellings 0 first)
        find_library(${upper}_${first}_LIBRARY NAMES ${spellings} HINTS ${hints} ${where})
        if(NOT ${upper}_${first}_LIBRARY)
            set(has_libraries 0)
        endif()
        list(APPEND files ${${upper}_${first}_LIBRARY})
    endforeach()
    if(NOT has_libraries)
        if(NOT sources)
            set(found 0)
        endif()
        foreach(source IN LISTS sources)
            if(NOT EXISTS "${source}")
                set(found 0)
            endif()
        endforeach()
        if(found)
            brume_compile_dependency(${name} "${folder}" ${sources})
            set(files brume_${name})
        endif()
    endif()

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
