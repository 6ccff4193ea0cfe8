// glTF keeps times and no frame rate, but an exporter puts its keys on frames.
#include "base/memory.h"
#include "scene/rig.h"

// Below this, evenly spaced keys are more likely an animator's than one for each frame.
#define LEAST_BAKED_RATE 8

static bool moves_node(const Rig *rig, const Channel *channel, int32_t node) {
    while (node >= 0 && (uint32_t)node != channel->node)
        node = rig->nodes[node].parent;
    return node >= 0 && channel->path != PATH_WEIGHTS && channel->key_count > 1;
}

// `slack` is in frames, beside what a float cannot hold.
static bool lies_on_frames(const Channel *channel, double rate, double slack) {
    for (size_t i = 0; i < channel->key_count; i++) {
        double frame = channel->times[i] * rate;
        if (fabs(frame - round(frame)) > slack + 3e-7 * fabs(frame))
            return false;
    }
    return true;
}

// The rate of a channel that has a key on every frame, or 0.
static double baked_rate(const Channel *channel) {
    size_t steps = channel->key_count - 1;
    double rate = (double)steps / (channel->times[steps] - channel->times[0]);
    if (steps < 2 || !(rate > LEAST_BAKED_RATE - 0.5 && rate < 1e4))
        return 0;
    // Some exporters round times to milliseconds.
    const double rates[] = {round(rate), round(rate * 1.001) / 1.001, rate};
    for (size_t i = 0; i < COUNT_OF(rates); i++)
        if (lies_on_frames(channel, rates[i], i < 2 ? 0.00051 * rate : 0.002))
            return rates[i];
    return 0;
}

// The one usual rate whose frames hold every key, leaving its multiples aside; or 0.
static double usual_rate(const Rig *rig, int32_t node) {
    static const double rates[] = {24, 25, 30, 48, 50, 60, 24 / 1.001, 30 / 1.001, 60 / 1.001};
    double found = 0;
    for (size_t r = 0; r < COUNT_OF(rates); r++) {
        bool fits = true;
        for (size_t i = 0; i < rig->channel_count; i++)
            fits &= !moves_node(rig, &rig->channels[i], node) ||
                    lies_on_frames(&rig->channels[i], rates[r], 0.002);
        double times = found > 0 ? rates[r] / found : 0;
        if (fits && found > 0 && fabs(times - round(times)) > 0.01)
            return 0;
        found = fits && found == 0 ? rates[r] : found;
    }
    return found;
}

bool scene_frame_rate(const Scene *scene, size_t camera, double *rate) {
    const Rig *rig = scene->rig;
    int32_t node = rig ? (int32_t)rig->camera_mounts[camera].node : -1;
    const Channel *densest = NULL;
    for (size_t i = 0; rig && i < rig->channel_count; i++)
        if (moves_node(rig, &rig->channels[i], node) &&
            (!densest || rig->channels[i].key_count > densest->key_count))
            densest = &rig->channels[i];
    if (!densest)
        return true;
    double found = baked_rate(densest);
    found = found > 0 ? found : usual_rate(rig, node);
    *rate = found > 0 ? found : *rate;
    return found != 0;
}
