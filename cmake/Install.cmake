# What `cmake --install` gives. Every path in it is relative, so the tree can be moved.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/brume")
set(shader_dir "${CMAKE_INSTALL_DATADIR}/brume/shaders")

install(TARGETS brume EXPORT brume INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
if(TARGET brume_shader_source)
    install(TARGETS brume_shader_source EXPORT brume)
endif()
install(DIRECTORY src/include/brume TYPE INCLUDE)
install(DIRECTORY shaders/brume DESTINATION "${shader_dir}")
install(FILES LICENSE TYPE DOC)

# The translator makes lit.hlsl. A build for another machine cannot run that, and takes the file from
# a build for this one.
set(hlsl "${PROJECT_BINARY_DIR}/generated/hlsl/brume/lit.hlsl")
if(BRUME_SHADERS_FROM AND EXISTS "${BRUME_SHADERS_FROM}/generated/hlsl/brume/lit.hlsl")
    configure_file("${BRUME_SHADERS_FROM}/generated/hlsl/brume/lit.hlsl" "${hlsl}" COPYONLY)
elseif(CMAKE_CROSSCOMPILING AND NOT CMAKE_CROSSCOMPILING_EMULATOR)
    message(STATUS "brume: lit.hlsl: left out, since it needs BRUME_SHADERS_FROM or an emulator")
    unset(hlsl)
else()
    if(NOT TARGET brume_translate)
        add_subdirectory(src/export/translate)
    endif()
    add_executable(brume_make_lit_hlsl src/export/translate/make_lit_hlsl.c)
    brume_defaults(brume_make_lit_hlsl)
    target_link_libraries(brume_make_lit_hlsl PRIVATE brume_translate)
    set(flat "${PROJECT_BINARY_DIR}/generated/hlsl/open.glsl")
    set(form "${PROJECT_SOURCE_DIR}/shaders/export/open.hlsl")
    file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/generated/hlsl/brume")
    brume_flatten(open.glsl "${flat}")
    add_custom_command(OUTPUT "${hlsl}" COMMAND brume_make_lit_hlsl "${flat}" "${form}" "${hlsl}"
        DEPENDS brume_make_lit_hlsl "${flat}" "${form}" COMMENT "Translating lit.glsl" VERBATIM)
    add_custom_target(brume_lit_hlsl ALL DEPENDS "${hlsl}")
endif()
install(FILES ${hlsl} DESTINATION "${shader_dir}/brume")

install(EXPORT brume NAMESPACE brume:: FILE brumeTargets.cmake DESTINATION "${package_dir}")
configure_package_config_file(cmake/brumeConfig.cmake.in package/brumeConfig.cmake
    INSTALL_DESTINATION "${package_dir}" PATH_VARS shader_dir)
write_basic_package_version_file(package/brumeConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES "${PROJECT_BINARY_DIR}/package/brumeConfig.cmake"
    "${PROJECT_BINARY_DIR}/package/brumeConfigVersion.cmake" DESTINATION "${package_dir}")

foreach(place PREFIX FULL_LIBDIR FULL_INCLUDEDIR FULL_DATADIR)
    file(RELATIVE_PATH to_${place} "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_${place}}")
endforeach()
if(UNIX)
    set(math_library " -lm")
endif()
configure_file(cmake/brume.pc.in package/brume.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/package/brume.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")

if(BRUME_PROGRAM)
    if(BUILD_SHARED_LIBS)
        file(RELATIVE_PATH to_library "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_LIBDIR}")
        set_target_properties(brume_program PROPERTIES
            INSTALL_RPATH "$<IF:$<PLATFORM_ID:Darwin>,@loader_path,$ORIGIN>/${to_library}")
    endif()
    install(TARGETS brume_program)
    install(DIRECTORY shaders/profiles DESTINATION "${CMAKE_INSTALL_DATADIR}/brume")
    install(DIRECTORY docs examples TYPE DOC)
    install(FILES README.md TYPE DOC OPTIONAL)
endif()

if(PROJECT_IS_TOP_LEVEL)
    include(cmake/Deb.cmake)
endif()
