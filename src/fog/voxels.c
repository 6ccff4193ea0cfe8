#include "fog/voxels.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SIDE = BRUME_CUBE_SIDE };

static const size_t node_strides[3] = {1, SIDE, (size_t)SIDE *SIDE};

static BrumeResult check_values(const float *values, const uint32_t size[3], BrumeError *error) {
    if (!values || !size)
        return brume_refuse(error, "%s is NULL", values ? "size" : "values");
    for (int i = 0; i < 3; i++)
        if (size[i] < 1 || size[i] > BRUME_MAX_VOXELS_SIDE)
            return brume_refuse(error, "size is %ux%ux%u, but each side must be from 1 to %d",
                                (unsigned)size[0], (unsigned)size[1], (unsigned)size[2],
                                BRUME_MAX_VOXELS_SIDE);
    for (size_t i = 0; i < (size_t)size[0] * size[1] * size[2]; i++)
        if (!(values[i] >= 0 && values[i] <= FLT_MAX))
            return brume_refuse(error, "values must be finite and not negative: %zu, %zu, %zu",
                                i % size[0], i / size[0] % size[1], i / size[0] / size[1]);
    return BRUME_OK;
}

double brume_voxels_read(const BrumeVoxels *voxels, const double place[3]) {
    size_t first = 0, steps[3], stride = 1;
    double within[3], sum = 0;
    for (int i = 0; i < 3; i++) {
        double cell = fmin(fmax(place[i] * voxels->size[i] - 0.5, 0), voxels->size[i] - 1);
        within[i] = cell - floor(cell);
        first += (size_t)cell * stride;
        steps[i] = within[i] > 0 ? stride : 0;
        stride *= voxels->size[i];
    }
    for (int corner = 0; corner < 8; corner++) {
        double weight = 1;
        size_t index = first;
        for (int i = 0; i < 3; i++) {
            weight *= corner >> i & 1 ? within[i] : 1 - within[i];
            index += corner >> i & 1 ? steps[i] : 0;
        }
        sum += weight * voxels->values[index];
    }
    return sum;
}

// The cells that show within half a step of a node, and each one's weight in its mean.
typedef struct Reach {
    uint32_t first, last;
    double centre, half_width;
} Reach;

static Reach reach_of(int node, uint32_t cells) {
    double step = (double)cells / (SIDE - 1);
    Reach reach = {.centre = fmin(fmax(node * step - 0.5, 0), cells - 1), .half_width = step / 2};
    reach.first = (uint32_t)fmax(floor(reach.centre - reach.half_width), 0);
    reach.last = (uint32_t)fmin(ceil(reach.centre + reach.half_width), cells - 1);
    return reach;
}

// A box of the node's width, but never sharper than the cells' own interpolation.
static double weight_of(const Reach *reach, uint32_t cell) {
    return fmin(fmax(fmax(reach->half_width, 0.5) + 0.5 - fabs(cell - reach->centre), 0), 1);
}

static void fill_node(BrumeVoxels *voxels, size_t node, const Reach *const reach[3]) {
    double sum = 0, total = 0;
    bool has_fog = false;
    for (uint32_t z = reach[2]->first; z <= reach[2]->last; z++) {
        for (uint32_t y = reach[1]->first; y <= reach[1]->last; y++) {
            const float *row = voxels->values + ((size_t)z * voxels->size[1] + y) * voxels->size[0];
            double weight = weight_of(reach[2], z) * weight_of(reach[1], y);
            for (uint32_t x = reach[0]->first; x <= reach[0]->last; x++) {
                double own = x > reach[0]->first + 1 && x + 1 < reach[0]->last
                                 ? weight
                                 : weight * weight_of(reach[0], x);
                sum += own * row[x];
                total += own;
                has_fog |= row[x] > 0;
            }
        }
    }
    voxels->means[node] = (float)(sum / total);
    voxels->gaps[node] = has_fog ? 0 : SIDE;
}

// Chebyshev's distance is found one axis after another.
static void spread_gaps(uint8_t *gaps) {
    for (int axis = 0; axis < 3; axis++) {
        for (size_t line = 0; line < (size_t)SIDE * SIDE; line++) {
            uint8_t before[SIDE], *first = gaps + line % SIDE * node_strides[(axis + 1) % 3] +
                                           line / SIDE * node_strides[(axis + 2) % 3];
            for (size_t i = 0; i < SIDE; i++)
                before[i] = first[i * node_strides[axis]];
            for (int i = 0; i < SIDE; i++) {
                int gap = before[i];
                for (int apart = 1; apart < gap; apart++) {
                    int low = i >= apart ? before[i - apart] : SIDE;
                    int high = i + apart < SIDE ? before[i + apart] : SIDE;
                    int other = low < high ? low : high;
                    gap = other >= gap ? gap : other > apart ? other : apart;
                }
                first[(size_t)i * node_strides[axis]] = (uint8_t)gap;
            }
        }
    }
}

static void summarise(BrumeVoxels *voxels) {
    double sum = DBL_MIN, squares = 0;
    uint64_t hash = 1;
    for (size_t row = 0; row < (size_t)SIDE * SIDE; row++) {
        double mean = 0;
        for (size_t node = row * SIDE; node < (row + 1) * SIDE; node++) {
            uint32_t bits;
            memcpy(&bits, &voxels->means[node], sizeof bits);
            hash = brume_hash(hash, (uint64_t)bits << 8 | voxels->gaps[node]);
            mean += (double)voxels->means[node] / SIDE;
        }
        sum += mean;
        squares += mean * mean;
    }
    voxels->hash = hash;
    voxels->filled = brume_clamped(squares / sum, 0, BRUME_LARGEST);
}

BrumeResult brume_voxels_create(const float *values, const uint32_t size[3], BrumeVoxels **voxels,
                                BrumeError *error) {
    if (!voxels)
        return brume_refuse(error, "voxels is NULL");
    *voxels = NULL;
    BrumeResult result = check_values(values, size, error);
    if (result != BRUME_OK)
        return result;
    BrumeVoxels *made = brume_allocate(sizeof *made, error);
    if (!made)
        return BRUME_ERROR_MEMORY;
    made->values = values;
    memcpy(made->size, size, sizeof made->size);
    Reach reaches[3][SIDE];
    for (int axis = 0; axis < 3; axis++)
        for (int node = 0; node < SIDE; node++)
            reaches[axis][node] = reach_of(node, size[axis]);
    for (size_t node = 0; node < BRUME_CUBE_NODES; node++)
        fill_node(made, node,
                  (const Reach *const[]){&reaches[0][node % SIDE], &reaches[1][node / SIDE % SIDE],
                                         &reaches[2][node / SIDE / SIDE]});
    spread_gaps(made->gaps);
    summarise(made);
    *voxels = made;
    return BRUME_OK;
}

void brume_voxels_destroy(BrumeVoxels *voxels) {
    free(voxels);
}
