// The most that a scene file may ask for. docs/scenes.md gives the main ones.
#pragma once

#include <stdint.h>

#define MIB (UINT64_C(1) << 20)
#define GIB (UINT64_C(1) << 30)

#define SCENE_MAX_FILE_BYTES (4 * GIB)
#define SCENE_MAX_MTL_BYTES (256 * MIB)
#define SCENE_MAX_NESTING 256       // of FBX's records and nodes
#define SCENE_MAX_NODES 2000000     // also meshes, primitives and animation channels
#define SCENE_MAX_ACCESSORS 8000000 // also buffer views
#define SCENE_MAX_OBJECTS 200000    // of each other kind, such as materials
#define SCENE_MAX_INSTANCES 8000000
#define SCENE_MAX_LIGHTS 65536
#define SCENE_MAX_JOINTS 65536       // in one skin
#define SCENE_MAX_ELEMENTS 500000000 // vertices or indices of one primitive
#define SCENE_MAX_CORNERS 10000      // of one polygon
#define SCENE_MAX_COORDINATE 1e18

// What a scene unpacks to may be this allowance plus so many times the size of its files.
#define SCENE_UNPACKED_ALLOWANCE (256 * MIB)
#define SCENE_UNPACKED_RATIO 200
#define SCENE_MAX_UNPACKED_BYTES (16 * GIB)

// Likewise, the texels of the images that converting materials makes, against those decoded.
#define SCENE_DERIVED_ALLOWANCE (32 * MIB)
#define SCENE_DERIVED_RATIO 16
#define SCENE_MAX_TEXELS (4 * GIB)
