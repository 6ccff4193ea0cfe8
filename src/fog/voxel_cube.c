#include "fog/voxel_cube.h"

#include "fog/diffuse/problem.h"
#include "fog/half.h"
#include "fog/pack_volumes.h"

#include <math.h>
#include <string.h>

enum { SIDE = BRUME_CUBE_SIDE };
// Each reading of a column between nodes blurs it, so a node's goes this many slices before that.
enum { SLICES = 4 };

static const size_t strides[3] = {1, SIDE, (size_t)SIDE *SIDE};

BrumeVoxelLight brume_voxel_light(const BrumeVolume *volume, const BrumeFrame *frame) {
    BrumeVoxelLight light = {brume_body(volume)};
    BrumeBody *body = &light.body;
    double world[2][3];
    brume_normalize(frame->sun_direction, world[0]);
    brume_find_up(frame->layers, frame->layer_count, world[1]);
    for (int i = 0; i < 6; i++)
        light.toward[i / 3][i % 3] = brume_dot(body->axes[i % 3], world[i / 3]);
    // From here on it stands at the origin, unturned.
    memset(body->volume.center, 0, sizeof body->volume.center);
    memcpy(body->axes, (const double[3][3]){{1}, {0, 1}, {0, 0, 1}}, sizeof body->axes);
    const double numbers[] = {volume->shape, body->medium.model, body->medium.rate};
    uint64_t hash = brume_hash_doubles(volume->voxels->hash, numbers, BRUME_COUNT_OF(numbers));
    for (int i = 0; i < 3; i++)
        hash = brume_hash_doubles(hash, i < 2 ? light.toward[i] : body->half, 3);
    light.hash = hash | 1;
    return light;
}

static void find_densities(const BrumeBody *body, float *densities) {
    const BrumeVoxels *voxels = body->volume.voxels;
    const double scale = 1 / (brume_cube_density(body) + 1e-300);
    for (size_t node = 0; node < BRUME_CUBE_NODES; node++) {
        densities[node] = 0;
        if (voxels->means[node] == 0)
            continue;
        double point[3];
        for (int i = 0; i < 3; i++) // just inside, where a hard edge has its full density
            point[i] =
                0.9999 * body->half[i] * ((double)(node / strides[i] % SIDE) * 2 / (SIDE - 1) - 1);
        double depth = brume_body_depth(body, point);
        densities[node] = brume_clamped(
            scale * voxels->means[node] * brume_mean_density(&body->medium, depth, depth), 0, 6e4);
    }
}

// A way that crosses one slice of nodes with each step.
typedef struct Sweep {
    size_t strides[3]; // between slices, and along their two sides
    int way;           // 1 or -1
    float drift[2];    // along those sides
    float step;        // in the table's unit of length
} Sweep;

static float read_slice(const float *slice, const Sweep *sweep, float u, float v) {
    int row = v < SIDE - 2 ? (int)v : SIDE - 2, column = u < SIDE - 2 ? (int)u : SIDE - 2;
    const size_t across = sweep->strides[1], down = sweep->strides[2];
    const float *at = slice + (size_t)column * across + (size_t)row * down;
    float near = at[0] + (u - (float)column) * (at[across] - at[0]);
    float far = at[down] + (u - (float)column) * (at[down + across] - at[down]);
    return near + (v - (float)row) * (far - near);
}

// The steps that a way can take before it leaves between two sides.
static float steps_left(int place, float drift) {
    return (float)(drift > 0 ? SIDE - 1 - place : place) / (fabsf(drift) + 1e-6f);
}

// Those of the slices that lie that way are known.
static float column_from(const BrumeVoxelCube *cube, const Sweep *sweep, const int node[3],
                         size_t index) {
    const float inside =
        fminf(steps_left(node[1], sweep->drift[0]), steps_left(node[2], sweep->drift[1]));
    const float steps = fminf(inside, (float)(sweep->way > 0 ? SIDE - 1 - node[0] : node[0]));
    float column = 0, density = cube->densities[index];
    for (int k = 1; k <= SLICES; k++) {
        if ((float)k > steps)
            return column + sweep->step * density * (steps - (float)(k - 1));
        size_t slice = (size_t)(node[0] + k * sweep->way) * sweep->strides[0];
        float u = (float)node[1] + (float)k * sweep->drift[0];
        float v = (float)node[2] + (float)k * sweep->drift[1];
        float next = read_slice(cube->densities + slice, sweep, u, v);
        column += sweep->step * (density + next) / 2;
        density = next;
        if (k == SLICES)
            column += read_slice(cube->columns + slice, sweep, u, v);
    }
    return column;
}

static void find_columns(const BrumeBody *body, const double toward[3], BrumeVoxelCube *cube) {
    double rates[3]; // nodes for each unit of length
    int axis = 0;
    for (int i = 0; i < 3; i++) {
        rates[i] = toward[i] * (SIDE - 1) / (2 * body->half[i]);
        axis = fabs(rates[i]) > fabs(rates[axis]) ? i : axis;
    }
    const double step = rates[axis] != 0 ? 1 / fabs(rates[axis]) : 0;
    const int u = axis == 0 ? 1 : 0, v = axis == 2 ? 1 : 2;
    const Sweep sweep = {{strides[axis], strides[u], strides[v]},
                         rates[axis] > 0 ? 1 : -1,
                         {(float)(rates[u] * step), (float)(rates[v] * step)},
                         (float)(step / sqrt(brume_dot(body->half, body->half)))};
    for (int i = 0; i < SIDE * SIDE * SIDE; i++) {
        const int slice = i / (SIDE * SIDE);
        const int node[3] = {sweep.way > 0 ? SIDE - 1 - slice : slice, i % SIDE, i / SIDE % SIDE};
        size_t index = 0;
        for (int k = 0; k < 3; k++)
            index += (size_t)node[k] * sweep.strides[k];
        cube->columns[index] = column_from(cube, &sweep, node, index);
    }
}

void brume_fill_voxel_cube(const BrumeVoxelLight *light, BrumeVoxelCube *cube) {
    if (cube->hash == light->hash)
        return;
    cube->hash = light->hash;
    find_densities(&light->body, cube->densities);
    for (int which = 0; which < 2; which++) {
        find_columns(&light->body, light->toward[which], cube);
        for (size_t node = 0; node < BRUME_CUBE_NODES; node++)
            cube->texels[node][which] = brume_half(cube->columns[node]);
    }
    for (size_t node = 0; node < BRUME_CUBE_NODES; node++) {
        cube->texels[node][2] = brume_half(cube->densities[node]);
        cube->texels[node][3] = brume_half(light->body.volume.voxels->gaps[node]);
    }
}
