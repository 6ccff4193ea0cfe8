// The look: the numbers of a frame that a host may change as the shader runs.
#pragma once

#include "export/marks.h"
#include "export/packing.h"

// brume's axis i is the host's axis `order[i]`, times `signs[i]`.
typedef struct HostAxes {
    int order[3], signs[3];
} HostAxes;

typedef struct LookField {
    char name[24];
    int size;
    float values[3];
    const char *remark;
} LookField;

typedef struct Look {
    HostAxes axes;
    LookField fields[8 + 16 * BRUME_MAX_LAYERS];
    size_t field_count;
} Look;

// Each adds its fields, and gives every number a mark: its field if it has one, and else its value.
// `packing` has the frame.
void look_add_sun(Look *look, const BrumeFrame *frame, const Packing *packing, Marks *marks);
// `index` counts the layers that are on.
void look_add_layer(Look *look, const BrumeFrame *frame, size_t layer, int index,
                    const Packing *packing, Marks *marks);
void look_add_rest(Look *look, const BrumeFrame *frame, const Packing *packing, bool has_shafts,
                   Marks *marks);

// BrumeLook and brume_look, in GLSL. With a prefix, the values are the host's uniforms, whose names
// start with that.
void look_write(const Look *look, const char *prefix, Writer *out);
// Between commas.
void look_write_values(const LookField *field, Writer *out);
