#include "apply/tile_pass.h"

#include "apply/grade.h"
#include "base/memory.h"
#include "gpu/commands.h"
#include "image/color.h"
#include "image/light.h"
#include "render/fog_library.h"
#include "render/sky_light.h"
#include "render/work.h"

#include <stdlib.h>
#include <string.h>

// The pass treats each pixel alone, so a tile holds the image's next pixels whatever its width.
enum { TILE_PIXELS = TILE_WIDTH * TILE_HEIGHT };
#define POSITION_SIZE (4 * sizeof(float))
#define TILE_BYTES (TILE_PIXELS * POSITION_SIZE)
#define INPUT_USAGE (VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT)
#define OUTPUT_USAGE (VK_IMAGE_USAGE_STORAGE_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT)

// Halves are enough from 8 bits to 8 bits, and are half as much to move.
typedef enum Precision { PRECISION_HALF, PRECISION_FLOAT, PRECISION_COUNT } Precision;

static const VkFormat formats[PRECISION_COUNT] = {VK_FORMAT_R16G16B16A16_SFLOAT,
                                                  VK_FORMAT_R32G32B32A32_SFLOAT};

typedef struct Lane {
    GpuCommands commands;
    GpuBuffer upload, readback; // the upload holds the colours, then the positions
    GpuImage position, color[PRECISION_COUNT], output[PRECISION_COUNT];
    VkDescriptorSet grade_set;
    GpuImage parts[2]; // transmittance and inscatter
    GpuBuffer parts_readback[2];
    bool is_made, has_parts; // each when first needed
    // For frames that need more than the shared passes have room for.
    BrumePassDesc own_descs[PRECISION_COUNT];
    BrumePass *own_passes[PRECISION_COUNT];
} Lane;

struct TilePass {
    Gpu *gpu;
    Mutex *device_lock;
    BrumePass *passes[PRECISION_COUNT];
    Grade grade;
    LightTables *tables;
    Lane lanes[TILE_PASS_MAX_LANES];
};

static bool tile_create(Gpu *gpu, GpuImage *image, const char *name, Precision precision,
                        VkImageUsageFlags usage, Error *error) {
    GpuImageDesc desc = {name, formats[precision], {TILE_WIDTH, TILE_HEIGHT}, usage};
    return gpu_image_create(gpu, image, &desc, error);
}

static bool readback_create(Gpu *gpu, GpuBuffer *buffer, Error *error) {
    return gpu_buffer_create(gpu, buffer, "Tile readback", TILE_BYTES,
                             VK_BUFFER_USAGE_TRANSFER_DST_BIT, GPU_MEMORY_READBACK, error);
}

static bool lane_create_parts(Gpu *gpu, Lane *lane, Error *error) {
    for (size_t i = 0; i < COUNT_OF(lane->parts); i++)
        if (!tile_create(gpu, &lane->parts[i], "Tile part", PRECISION_FLOAT, OUTPUT_USAGE, error) ||
            !readback_create(gpu, &lane->parts_readback[i], error))
            return false;
    return true;
}

static bool lane_create(TilePass *tile_pass, Lane *lane, Error *error) {
    Gpu *gpu = tile_pass->gpu;
    for (Precision p = 0; p < PRECISION_COUNT; p++)
        if (!tile_create(gpu, &lane->color[p], "Tile colour", p, INPUT_USAGE, error) ||
            !tile_create(gpu, &lane->output[p], "Tile fogged", p, OUTPUT_USAGE, error))
            return false;
    return gpu_commands_create(gpu, &lane->commands, "Tile", error) &&
           gpu_buffer_create(gpu, &lane->upload, "Tile upload", 2 * TILE_BYTES,
                             VK_BUFFER_USAGE_TRANSFER_SRC_BIT, GPU_MEMORY_UPLOAD, error) &&
           readback_create(gpu, &lane->readback, error) &&
           tile_create(gpu, &lane->position, "Tile position", PRECISION_FLOAT, INPUT_USAGE,
                       error) &&
           grade_bind_tile(gpu, &tile_pass->grade, &lane->output[PRECISION_FLOAT], &lane->grade_set,
                           error);
}

static void lane_destroy(Gpu *gpu, Lane *lane) {
    gpu_commands_destroy(gpu, &lane->commands);
    gpu_buffer_destroy(gpu, &lane->upload);
    gpu_buffer_destroy(gpu, &lane->readback);
    gpu_image_destroy(gpu, &lane->position);
    for (Precision p = 0; p < PRECISION_COUNT; p++) {
        gpu_image_destroy(gpu, &lane->color[p]);
        gpu_image_destroy(gpu, &lane->output[p]);
        brume_pass_destroy(lane->own_passes[p]);
    }
    for (size_t i = 0; i < COUNT_OF(lane->parts); i++) {
        gpu_image_destroy(gpu, &lane->parts[i]);
        gpu_buffer_destroy(gpu, &lane->parts_readback[i]);
    }
}

static bool lane_require(TilePass *tile_pass, Lane *lane, bool with_parts, Error *error) {
    mutex_lock(tile_pass->device_lock);
    lane->is_made = lane->is_made || lane_create(tile_pass, lane, error);
    if (lane->is_made && with_parts && !lane->has_parts)
        lane->has_parts = lane_create_parts(tile_pass->gpu, lane, error);
    mutex_unlock(tile_pass->device_lock);
    return lane->is_made && (lane->has_parts || !with_parts);
}

TilePass *tile_pass_create(Gpu *gpu, Mutex *device_lock, unsigned lane_count, Error *error) {
    TilePass *tile_pass = memory_new(1, sizeof *tile_pass, error);
    if (!tile_pass)
        return NULL;
    tile_pass->gpu = gpu;
    tile_pass->device_lock = device_lock;
    tile_pass->tables = light_tables_create(error);
    bool ok = tile_pass->tables && grade_create(gpu, &tile_pass->grade, lane_count, error);
    for (Precision p = 0; ok && p < PRECISION_COUNT; p++) {
        BrumePassDesc desc = fog_pass_desc(gpu, formats[p], lane_count);
        BrumeError why;
        ok = fog_check(brume_pass_create(&desc, &tile_pass->passes[p], &why), &why, error);
    }
    if (ok)
        return tile_pass;
    tile_pass_destroy(tile_pass);
    return NULL;
}

void tile_pass_destroy(TilePass *tile_pass) {
    if (!tile_pass)
        return;
    for (size_t i = 0; i < COUNT_OF(tile_pass->lanes); i++)
        lane_destroy(tile_pass->gpu, &tile_pass->lanes[i]);
    for (Precision p = 0; p < PRECISION_COUNT; p++)
        brume_pass_destroy(tile_pass->passes[p]);
    grade_destroy(tile_pass->gpu, &tile_pass->grade);
    free(tile_pass->tables);
    free(tile_pass);
}

typedef struct Tile {
    size_t first, count; // in the image's pixels
    Precision precision;
    const Image *result; // NULL for the fog's parts
} Tile;

// With many lamps it has fewer rows, so that no submission takes too long.
static Tile tile_at(const Frame *frame, size_t first, size_t total, Precision precision,
                    const Image *result) {
    const BrumeFrame fog = fog_frame(frame, &frame->fog);
    double row_work = TILE_WIDTH * fog_work(&fog, BRUME_FEATURE_MIXED | BRUME_FEATURE_LAMP_GLOW);
    size_t rows = rows_within(SUBMISSION_WORK, row_work);
    size_t most = rows < TILE_HEIGHT ? rows * TILE_WIDTH : TILE_PIXELS;
    return (Tile){first, total - first < most ? total - first : most, precision, result};
}

static uint32_t tile_rows(Tile tile) {
    return (uint32_t)((tile.count + TILE_WIDTH - 1) / TILE_WIDTH);
}

// EXR's colours are multiplied by alpha, and fog lies only on the part of a pixel that is covered.
// A glow has light but no alpha, so dividing by a tiny one keeps it, dimmed and with no fog added.
static float coverage(float alpha) {
    return alpha > 0x1p-60f ? alpha : 0x1p-60f;
}

static bool is_premultiplied(const Image *image) {
    return image->type == SAMPLE_F32 && image->has_alpha;
}

static void load_divided(const Image *image, Tile tile, float *to) {
    const float *from = (const float *)image->pixels + 4 * tile.first;
    for (size_t i = 0; i < tile.count; i++, from += 4, to += 4) {
        for (int c = 0; c < 3; c++)
            to[c] = from[c] / coverage(from[3]);
        to[3] = from[3];
    }
}

static void multiply_by_alpha(Image *image, Tile tile) {
    float *pixel = (float *)image->pixels + 4 * tile.first;
    for (size_t i = 0; i < tile.count; i++, pixel += 4) {
        for (int c = 0; c < 3; c++) {
            float light = pixel[c] * coverage(pixel[3]);
            pixel[c] = pixel[3] <= 0 && fabsf(light) < 0x1p-40f ? 0 : light;
        }
    }
}

static void upload_colors(const TilePass *tile_pass, Lane *lane, const Image *image, Tile tile) {
    void *colors = lane->upload.allocation.mapped;
    if (tile.precision == PRECISION_HALF)
        light_load_halves(tile_pass->tables, image, tile.first, tile.count, colors);
    else if (is_premultiplied(image))
        load_divided(image, tile, colors);
    else
        light_load(tile_pass->tables, image, tile.first, tile.count, colors);
}

static void upload_positions(Lane *lane, const FogJob *job, const float *given, Tile tile) {
    float *positions = (float *)lane->upload.allocation.mapped + 4 * TILE_PIXELS;
    if (given)
        memcpy(positions, given + 4 * tile.first, tile.count * POSITION_SIZE);
    else
        rays_positions(job->rays, job->distances, tile.first, tile.count, positions);
    // The rest of the last row is fogged too, so it needs positions that are numbers.
    memset(positions + 4 * tile.count, 0,
           (tile_rows(tile) * TILE_WIDTH - tile.count) * POSITION_SIZE);
}

static void store_readback(const TilePass *tile_pass, const Lane *lane, Image *result, Tile tile) {
    const void *colors = lane->readback.allocation.mapped;
    if (tile.precision == PRECISION_HALF)
        light_store_halves(tile_pass->tables, colors, tile.first, tile.count, result);
    else
        light_store(tile_pass->tables, colors, tile.first, tile.count, result);
    if (is_premultiplied(result))
        multiply_by_alpha(result, tile);
}

// A lane's pass, and its slot there.
typedef struct LanePass {
    BrumePass *pass;
    uint32_t slot;
} LanePass;

static LanePass pass_of(const TilePass *tile_pass, unsigned lane, Precision precision) {
    BrumePass *own = tile_pass->lanes[lane].own_passes[precision];
    return own ? (LanePass){own, 0} : (LanePass){tile_pass->passes[precision], lane};
}

static bool require_pass(TilePass *tile_pass, const FogJob *job, Precision precision,
                         Error *error) {
    Lane *lane = &tile_pass->lanes[job->lane];
    BrumePassDesc desc = lane->own_passes[precision]
                             ? lane->own_descs[precision]
                             : fog_pass_desc(tile_pass->gpu, formats[precision], 1);
    if (fog_pass_fits(&desc, job->frame))
        return true;
    BrumePass *made;
    BrumeError why;
    if (!fog_check(brume_pass_create(&desc, &made, &why), &why, error))
        return false;
    brume_pass_destroy(lane->own_passes[precision]);
    lane->own_passes[precision] = made;
    lane->own_descs[precision] = desc;
    return true;
}

static bool record_update(TilePass *tile_pass, const FogJob *job, Precision precision,
                          Error *error) {
    const LanePass to = pass_of(tile_pass, job->lane, precision);
    BrumeFrame fog = fog_frame(job->frame, &job->frame->fog);
    FogScattering scattering;
    fog.scattering = fog_scattering(job->frame, &job->frame->fog, &scattering);
    fog.slot = to.slot;
    BrumeError why;
    return fog_check(
        brume_pass_update(to.pass, tile_pass->lanes[job->lane].commands.buffer, &fog, &why), &why,
        error);
}

static void copy_inputs(Lane *lane, GpuImage *color, bool has_colors) {
    VkCommandBuffer commands = lane->commands.buffer;
    if (has_colors)
        gpu_copy_to_image(commands, &lane->upload, 0, color);
    gpu_copy_to_image(commands, &lane->upload, TILE_BYTES, &lane->position);
    gpu_image_use(commands, color, GPU_USE_SAMPLED);
    gpu_image_use(commands, &lane->position, GPU_USE_SAMPLED);
}

static bool submit_glow(TilePass *tile_pass, const FogJob *job, Precision precision, Error *error) {
    Lane *lane = &tile_pass->lanes[job->lane];
    if (!gpu_commands_begin(tile_pass->gpu, &lane->commands, error) ||
        !record_update(tile_pass, job, precision, error))
        return false;
    const LanePass to = pass_of(tile_pass, job->lane, precision);
    copy_inputs(lane, &lane->color[PRECISION_FLOAT], true);
    BrumeImages images = {sizeof images, to.slot, job->glow->size,
                          .color = lane->color[PRECISION_FLOAT].view,
                          .position = lane->position.view};
    fog_set_projection(&images, &job->glow->projection);
    BrumeError why;
    return fog_check(brume_pass_spread(to.pass, lane->commands.buffer, &images, &why), &why,
                     error) &&
           gpu_commands_submit(tile_pass->gpu, &lane->commands, VK_NULL_HANDLE, VK_NULL_HANDLE,
                               error);
}

// With the glow, one update serves all the tiles, which find their halos by their rays' directions.
static bool begin_tiles(TilePass *tile_pass, const FogJob *job, Precision precision, Error *error) {
    Lane *lane = &tile_pass->lanes[job->lane];
    const bool glows = job->frame->fog.glow;
    if (glows) {
        memcpy(lane->upload.allocation.mapped, job->glow->colors, TILE_BYTES);
        memcpy((char *)lane->upload.allocation.mapped + TILE_BYTES, job->glow->positions,
               TILE_BYTES);
    }
    mutex_lock(tile_pass->device_lock);
    bool ok = require_pass(tile_pass, job, precision, error) &&
              (!glows || submit_glow(tile_pass, job, precision, error));
    mutex_unlock(tile_pass->device_lock);
    return ok && (!glows || gpu_commands_wait(tile_pass->gpu, &lane->commands, error));
}

static bool record_fog(TilePass *tile_pass, const FogJob *job, Tile tile, Error *error) {
    Lane *lane = &tile_pass->lanes[job->lane];
    const LanePass to = pass_of(tile_pass, job->lane, tile.precision);
    GpuImage *color = &lane->color[tile.precision], *output = &lane->output[tile.precision];
    VkCommandBuffer commands = lane->commands.buffer;
    copy_inputs(lane, color, tile.result != NULL); // the parts do not depend on the colour
    gpu_image_overwrite(commands, output, GPU_USE_STORAGE);
    BrumeImages images = {.struct_size = sizeof images,
                          .slot = to.slot,
                          .size = output->size,
                          .area.extent = {TILE_WIDTH, tile_rows(tile)},
                          .color = color->view,
                          .position = lane->position.view,
                          .output = output->view};
    if (!tile.result) {
        gpu_image_overwrite(commands, &lane->parts[0], GPU_USE_STORAGE);
        gpu_image_overwrite(commands, &lane->parts[1], GPU_USE_STORAGE);
        images.transmittance = lane->parts[0].view;
        images.inscatter = lane->parts[1].view;
    }
    BrumeError why;
    return (job->frame->fog.glow || record_update(tile_pass, job, tile.precision, error)) &&
           fog_check(brume_pass_record(to.pass, commands, &images, &why), &why, error);
}

static bool submit_tile(TilePass *tile_pass, const FogJob *job, Tile tile, Error *error) {
    Lane *lane = &tile_pass->lanes[job->lane];
    GpuImage *output = &lane->output[tile.precision];
    VkCommandBuffer commands = lane->commands.buffer;
    if (!gpu_commands_begin(tile_pass->gpu, &lane->commands, error) ||
        !record_fog(tile_pass, job, tile, error))
        return false;
    if (tile.result && grade_is_needed(job->frame, tile.result->type) &&
        !grade_record(tile_pass->gpu, &tile_pass->grade, commands, output, lane->grade_set,
                      job->frame, tile.result, tile.first, error))
        return false;
    if (tile.result)
        gpu_copy_to_buffer(commands, output, &lane->readback);
    for (size_t i = 0; !tile.result && i < COUNT_OF(lane->parts); i++)
        gpu_copy_to_buffer(commands, &lane->parts[i], &lane->parts_readback[i]);
    return gpu_commands_submit(tile_pass->gpu, &lane->commands, VK_NULL_HANDLE, VK_NULL_HANDLE,
                               error);
}

static bool run_tile(TilePass *tile_pass, const FogJob *job, Tile tile, Error *error) {
    mutex_lock(tile_pass->device_lock);
    bool submitted = submit_tile(tile_pass, job, tile, error);
    mutex_unlock(tile_pass->device_lock);
    return submitted &&
           gpu_commands_wait(tile_pass->gpu, &tile_pass->lanes[job->lane].commands, error);
}

bool tile_pass_run(TilePass *tile_pass, const FogJob *job, const Image *image, Image *result,
                   Error *error) {
    bool only_fog = result == image && !grade_is_needed(job->frame, result->type);
    // A device may flush tiny values and lose NaNs, so an image that needs nothing stays here.
    if (only_fog && job->frame->fog.layer_count + job->frame->fog.volume_count == 0)
        return true;
    Precision precision =
        only_fog && image->type == SAMPLE_U8 && !image->is_linear && !color_is_foreign(image->color)
            ? PRECISION_HALF
            : PRECISION_FLOAT;
    Lane *lane = &tile_pass->lanes[job->lane];
    if (!lane_require(tile_pass, lane, false, error) ||
        !begin_tiles(tile_pass, job, precision, error))
        return false;
    size_t total = (size_t)image->width * image->height;
    for (size_t first = 0; first < total;) {
        Tile tile = tile_at(job->frame, first, total, precision, result);
        upload_colors(tile_pass, lane, image, tile);
        upload_positions(lane, job, NULL, tile);
        if (!run_tile(tile_pass, job, tile, error) ||
            !gpu_buffer_invalidate(tile_pass->gpu, &lane->readback, error))
            return false;
        store_readback(tile_pass, lane, result, tile);
        first += tile.count;
    }
    return true;
}

static bool store_part(Gpu *gpu, const GpuBuffer *readback, Tile tile, float *part, Error *error) {
    if (!gpu_buffer_invalidate(gpu, readback, error))
        return false;
    const float *from = readback->allocation.mapped;
    for (size_t i = 0; i < tile.count; i++)
        memcpy(part + 3 * (tile.first + i), from + 4 * i, 3 * sizeof *part);
    return true;
}

bool tile_pass_parts(TilePass *tile_pass, const FogJob *job, const float *positions, size_t count,
                     FogParts parts, Error *error) {
    Lane *lane = &tile_pass->lanes[job->lane];
    bool ok = lane_require(tile_pass, lane, true, error) &&
              begin_tiles(tile_pass, job, PRECISION_FLOAT, error);
    for (size_t first = 0; ok && first < count;) {
        Tile tile = tile_at(job->frame, first, count, PRECISION_FLOAT, NULL);
        first += tile.count;
        upload_positions(lane, job, positions, tile);
        ok = run_tile(tile_pass, job, tile, error) &&
             store_part(tile_pass->gpu, &lane->parts_readback[0], tile, parts.transmittance,
                        error) &&
             store_part(tile_pass->gpu, &lane->parts_readback[1], tile, parts.inscatter, error);
    }
    return ok;
}
