brume_find(spng HEADER spng.h LIBRARIES spng PACKAGE libspng-dev)
brume_find(zlib HEADER zlib.h LIBRARIES "z|zlib" PACKAGE zlib1g-dev)
brume_find(deflate HEADER libdeflate.h LIBRARIES deflate PACKAGE libdeflate-dev
    FOR "faster PNG writing")
brume_find(jpeg HEADER jpeglib.h LIBRARIES jpeg PACKAGE libjpeg-dev FOR "JPEG images")
brume_find(webp HEADER webp/decode.h LIBRARIES "webpdemux|libwebpdemux" "webp|libwebp"
    PACKAGE libwebp-dev FOR "WebP images")
brume_find(lcms HEADER lcms2.h LIBRARIES lcms2 PACKAGE liblcms2-dev FOR "colour profiles")
brume_find(stb HEADER stb_image.h SUFFIXES stb LIBRARIES stb PACKAGE libstb-dev
    IMPLEMENTATION stb_image.c FOR "BMP and TGA images")

# OpenEXR's file names carry its version, so its own CMake package finds them.
if(NOT DEFINED BRUME_WITH_OPENEXR OR BRUME_WITH_OPENEXR)
    set(CMAKE_MESSAGE_LOG_LEVEL NOTICE) # Debian's prints a page about its absent Python bindings
    find_package(OpenEXR 3 CONFIG QUIET)
    unset(CMAKE_MESSAGE_LOG_LEVEL)
endif()
if(OpenEXR_FOUND)
    set(exr_adapter exr_file.cpp)
else()
    set(exr_adapter exr_absent.c)
    message(STATUS "brume: EXR images: off, since OpenEXR 3 was not found (libopenexr-dev)")
endif()

brume_part(brume_image bitmap.c color.c depth.c depth_files.c exif.c exr.c ${exr_adapter} files.c holes.c
    image.c jpeg.c light.c npy.c pfm.c png.c radiance.c resample.c shaper.c webp.c
    refine/background.c refine/grid.c refine/refine.c refine/sky.c refine/solve.c refine/trust.c
    refine/vote.c)
target_link_libraries(brume_image PUBLIC brume_os
    PRIVATE dep::spng dep::zlib dep::deflate dep::jpeg dep::webp dep::lcms dep::stb
            $<$<BOOL:${OpenEXR_FOUND}>:OpenEXR::OpenEXR>)
# Otherwise GCC will not vectorise a loop that compares floats.
target_compile_options(brume_image PRIVATE $<$<C_COMPILER_ID:GNU>:-fno-trapping-math>)

if(NOT BRUME_PROGRAM)
    return()
endif()
brume_find(openvdb HEADER openvdb/openvdb.h LIBRARIES openvdb "tbb|tbb12" PACKAGE libopenvdb-dev
    FOR "VDB grids")
# OpenVDB's headers include Boost's, which Debian's package of it does not bring.
brume_find(boost HEADER boost/any.hpp PACKAGE libboost-dev FOR "VDB grids")
if(NOT BRUME_HAVE_BOOST)
    set(BRUME_HAVE_OPENVDB 0 CACHE INTERNAL "")
endif()
target_sources(brume_image PRIVATE voxels.c voxels/array.c voxels/checks.c voxels/vdb.c)
set_source_files_properties(voxels/vdb.c PROPERTIES COMPILE_DEFINITIONS
    "BRUME_HAVE_OPENVDB=${BRUME_HAVE_OPENVDB};BRUME_VDB_MODULE=\"lib/brume/vdb${CMAKE_SHARED_MODULE_SUFFIX}\"")
if(BRUME_HAVE_OPENVDB)
    add_library(brume_vdb MODULE voxels/vdb_module.cpp)
    brume_defaults(brume_vdb)
    target_link_libraries(brume_vdb PRIVATE dep::openvdb dep::boost)
    set_target_properties(brume_vdb PROPERTIES PREFIX "" OUTPUT_NAME vdb WINDOWS_EXPORT_ALL_SYMBOLS ON
        LIBRARY_OUTPUT_DIRECTORY "$<1:${PROJECT_BINARY_DIR}/lib/brume>")
    if(NOT MSVC)
        # More optimisation only makes OpenVDB's templates slower to compile.
        target_compile_options(brume_vdb PRIVATE -O1)
    endif()
    add_dependencies(brume_image brume_vdb)
    if(BRUME_INSTALL)
        install(TARGETS brume_vdb LIBRARY DESTINATION lib/brume)
    endif()
endif()
