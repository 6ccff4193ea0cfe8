brume_find(draco HEADER draco/compression/decode.h LIBRARIES draco PACKAGE libdraco-dev
    FOR "Draco meshes")
brume_find(meshopt HEADER meshoptimizer.h LIBRARIES meshoptimizer PACKAGE libmeshoptimizer-dev
    FOR "meshopt meshes")
brume_find(assimp HEADER assimp/cimport.h LIBRARIES assimp PACKAGE libassimp-dev
    FOR "OBJ, FBX, PLY and STL scenes")

brume_part(brume_scene animation.c any_case.c deform.c destroy.c frame_rate.c load.c loader.c named_file.c pose.c
    primitive.c rig.c scene.c sky_dome.c texels.c textures.c
    land_map.c land/complete.c land/draw.c land/relief.c land/things.c
    valley/buildings.c valley/forest.c valley/land.c valley/materials.c valley/meadow.c
    valley/mesh.c valley/noise.c valley/surface.c
    valley/terrain.c valley/trees.c valley/valley.c valley/village.c
    gltf/accessor.c gltf/buffers.c gltf/check.c gltf/contents.c gltf/document.c gltf/draco.cpp
    gltf/import.c gltf/material.c gltf/nodes.c gltf/primitive.c gltf/schema.c
    gltf/read.c gltf/specular_glossiness.c gltf/validate.c)
target_link_libraries(brume_scene PUBLIC brume_image
    PRIVATE brume_text dep::draco dep::meshopt dep::assimp dep::webp)
if(BRUME_HAVE_ASSIMP)
    target_sources(brume_scene PRIVATE assimp/animation.c assimp/check_fbx.c assimp/check_ply.c
        assimp/deformer.c assimp/files.c assimp/import.c assimp/material.c assimp/mesh.c
        assimp/nodes.c assimp/prepare.c assimp/respell_obj.c)
else()
    target_sources(brume_scene PRIVATE assimp/absent.c)
endif()
