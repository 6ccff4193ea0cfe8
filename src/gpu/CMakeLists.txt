brume_find(vulkan HEADER vulkan/vulkan_core.h PACKAGE libvulkan-dev)
brume_find(volk HEADER volk.h SUFFIXES volk Volk PACKAGE libvulkan-volk-dev)
brume_find(renderdoc HEADER renderdoc_app.h SUFFIXES include PACKAGE librenderdoc-dev FOR "render --capture")

# Some packages of volk hold its source, others a static library.
if(EXISTS "${VOLK_INCLUDE_DIR}/volk.c")
    add_library(brume_volk STATIC "${VOLK_INCLUDE_DIR}/volk.c")
    target_link_libraries(brume_volk PUBLIC dep::volk dep::vulkan ${CMAKE_DL_LIBS})
else()
    find_library(VOLK_LIBRARY volk REQUIRED)
    add_library(brume_volk INTERFACE)
    target_link_libraries(brume_volk INTERFACE "${VOLK_LIBRARY}" dep::volk dep::vulkan ${CMAKE_DL_LIBS})
endif()

brume_part(brume_gpu
    allocator.c barrier.c choose.c commands.c debug.c device.c instance.c loader.c pipeline.c
    pipeline_cache.c resource.c sets.c transfer.c)
if(BRUME_PROGRAM)
    target_sources(brume_gpu PRIVATE capture.c swapchain.c timer.c)
endif()
target_compile_definitions(brume_gpu PUBLIC VK_NO_PROTOTYPES)
target_link_libraries(brume_gpu PUBLIC brume_volk brume_os PRIVATE dep::renderdoc)
