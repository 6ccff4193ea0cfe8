// The closed parts of a mesh. Many exporters mark every material two-sided, yet from outside a
// closed surface only its fronts can show. A software driver is bound by triangles, and gains
// a tenth of a frame by leaving their backs out; no other device does so.
#pragma once

#include "scene/scene.h"

// Copies the indices of a primitive's triangles: first those of the closed parts that face outward,
// which `closed_count` counts, then the rest. Each kind keeps its order.
bool closed_parts_first(const Primitive *primitive, uint32_t *indices, uint32_t *closed_count,
                        Error *error);
