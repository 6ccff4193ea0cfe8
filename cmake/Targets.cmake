# What every target of ours has in common.

function(brume_defaults target)
    set_target_properties(${target} PROPERTIES
        C_STANDARD 11 C_STANDARD_REQUIRED ON C_EXTENSIONS OFF
        CXX_STANDARD 17 CXX_STANDARD_REQUIRED ON CXX_EXTENSIONS OFF)
    target_include_directories(${target} PRIVATE "${PROJECT_SOURCE_DIR}/src")
    get_target_property(type ${target} TYPE)
    if(BRUME_SANITIZE AND type STREQUAL EXECUTABLE)
        target_sources(${target} PRIVATE "${PROJECT_SOURCE_DIR}/tests/support/sanitizer.c")
    endif()
    if(MSVC)
        target_compile_options(${target} PRIVATE /W3 /utf-8 $<$<BOOL:${BRUME_WERROR}>:/WX>)
        target_compile_options(${target} PRIVATE $<$<COMPILE_LANGUAGE:C>:/experimental:c11atomics>)
        target_compile_definitions(${target} PRIVATE _CRT_SECURE_NO_WARNINGS)
    else()
        target_compile_options(${target} PRIVATE
            -Wall -Wextra -Wpedantic -Wshadow -Wvla -Wconversion -Wno-sign-conversion -Wformat=2
            -Wno-missing-field-initializers
            $<$<COMPILE_LANGUAGE:C>:-Wstrict-prototypes -Wmissing-prototypes>
            $<$<BOOL:${BRUME_WERROR}>:-Werror>)
    endif()
    if(MINGW)
        # Its isfinite and isnan set this off for every double.
        target_compile_options(${target} PRIVATE -Wno-float-conversion)
    endif()
endfunction()

# One folder of the program, as a static library.
function(brume_part target)
    add_library(${target} STATIC ${ARGN})
    brume_defaults(${target})
endfunction()
