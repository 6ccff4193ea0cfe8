#include "render/bands.h"

#include "render/fog_library.h"
#include "render/slot.h"
#include "render/targets.h"
#include "render/work.h"

#include <string.h>

// How many times over blended surfaces are taken to cover the picture.
#define BLENDED_COVER 2

static double pixel_work(const Drawing *d, Pass pass) {
    double most = 0;
    for (uint32_t i = 0; i < d->side_count; i++) {
        const BrumeFrame frame = fog_frame(d->frame, d->sides[i].fog);
        double light = lighting_work(&frame, d->sides[i].binding.features),
               fog = fog_work(&frame, d->sides[i].binding.features);
        most = fmax(most, pass == PASS_LIGHTING ? light
                          : pass == PASS_FOG    ? fog
                                                : BLENDED_COVER * (light + fog));
    }
    return most;
}

// The slot's two command buffers take turns, so the device has one to run while we fill the other.
static bool submit_so_far(Drawing *d, Error *error) {
    Gpu *gpu = d->gpu;
    Slot *slot = d->slot;
    if ((!slot->spare.buffer && !gpu_commands_create(gpu, &slot->spare, "bands", error)) ||
        !gpu_commands_begin(gpu, &slot->spare, error))
        return false;
    bool ok = gpu_commands_submit(gpu, &slot->commands, VK_NULL_HANDLE, VK_NULL_HANDLE, error);
    const GpuCommands submitted = slot->commands;
    slot->commands = slot->spare;
    slot->spare = submitted;
    d->commands = slot->commands.buffer;
    d->bound = VK_NULL_HANDLE;
    d->work = 0;
    d->is_in_spare = !d->is_in_spare;
    return ok;
}

bool bands_pause(Drawing *d, Error *error) {
    return d->work <= d->most_work / 2 || submit_so_far(d, error);
}

bool draw_in_bands(Drawing *d, Pass pass, bool (*draw)(Drawing *, Error *), Error *error) {
    const VkExtent2D size = d->targets->size;
    const double budget = d->most_work;
    const double row_work = size.width * pixel_work(d, pass);
    const uint32_t most_rows =
        row_work * size.height <= budget ? size.height : rows_within(budget, row_work);
    const uint32_t first_instance = d->instances_used;
    Side whole[MAX_SIDES];
    memcpy(whole, d->sides, sizeof whole);
    bool ok = true;
    for (uint32_t top = 0; ok && top < size.height; top += most_rows) {
        uint32_t rows = size.height - top < most_rows ? size.height - top : most_rows;
        for (uint32_t i = 0; i < d->side_count; i++) {
            d->sides[i].area.offset.y = (int32_t)top;
            d->sides[i].area.extent.height = rows;
        }
        // Each band writes the same instances to the same place.
        d->instances_used = first_instance;
        ok = (d->work == 0 || d->work + rows * row_work <= budget || submit_so_far(d, error)) &&
             draw(d, error);
        d->work += rows * row_work;
    }
    memcpy(d->sides, whole, sizeof whole);
    return ok;
}

bool bands_finish(Drawing *d, Error *error) {
    return !d->is_in_spare || submit_so_far(d, error);
}
