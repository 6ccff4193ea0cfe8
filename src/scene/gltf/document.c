#include "scene/gltf/document.h"

#include "base/memory.h"

#include <stdlib.h>

// The header of each allocation, which links it into the document's list.
typedef union GltfBlock {
    union GltfBlock *next;
    double alignment;
} GltfBlock;

void *gltf_allocate(Gltf *gltf, size_t count, size_t size, Error *error) {
    GltfBlock *block = memory_new(1, sizeof *block + count * size, error);
    if (!block)
        return NULL;
    block->next = gltf->blocks;
    gltf->blocks = block;
    return block + 1;
}

void gltf_destroy(Gltf *gltf) {
    for (GltfBlock *block = gltf->blocks, *next; block; block = next) {
        next = block->next;
        free(block);
    }
    *gltf = (Gltf){0};
}

size_t gltf_component_size(int32_t type) {
    static const size_t sizes[] = {1, 1, 2, 2, 4, 4, 4};
    return type >= GLTF_BYTE && type <= GLTF_FLOAT ? sizes[type - GLTF_BYTE] : 0;
}

size_t gltf_element_size(const GltfAccessor *accessor) {
    size_t column = accessor->rows * gltf_component_size(accessor->component_type);
    return accessor->columns == 1 ? column : accessor->columns * ((column + 3) / 4 * 4);
}
