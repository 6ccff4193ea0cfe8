// Which clips play, and a channel's value at a time.
#include "base/memory.h"
#include "base/text.h"
#include "scene/rig.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool choose_by_name(SceneName *names, size_t count, const char *wanted, const char *kind,
                    size_t *chosen, Error *error) {
    SceneName cut;
    text_copy(cut, sizeof cut, wanted);
    for (*chosen = 0; *chosen < count; ++*chosen)
        if (strcmp(names[*chosen], cut) == 0)
            return true;
    for (*chosen = 0; *chosen < count; ++*chosen)
        if (text_same(names[*chosen], cut))
            return true;
    *chosen = strtoul(wanted, NULL, 10);
    if (*wanted && !wanted[strspn(wanted, "0123456789")] && *chosen < count)
        return true;
    char list[1200] = " none";
    for (size_t i = 0, used = 0; i < count && used < 1000; i++, used = strlen(list))
        snprintf(list + used, sizeof list - used, "%s %zu '%s'%s", i ? "," : "", i, names[i],
                 used > 900 ? " ..." : "");
    return fail_usage(error, "has no %s '%s'; it has%s", kind, wanted, list);
}

static uint32_t find_group(uint32_t *groups, uint32_t node) {
    while (groups[node] != node)
        node = groups[node] = groups[groups[node]];
    return node;
}

// Two clips are alternatives if they drive one node, or joints of one skeleton. The first wins.
static bool choose_compatible(const Rig *rig, bool *plays, Error *error) {
    // A node's morph weights are a group of their own, after those of the transforms.
    uint32_t *groups = memory_new(2 * rig->node_count, sizeof *groups, error);
    bool *taken = groups ? memory_new(2 * rig->node_count, sizeof *taken, error) : NULL;
    if (!taken) {
        free(groups);
        return false;
    }
    for (uint32_t i = 0; i < 2 * rig->node_count; i++)
        groups[i] = i;
    for (size_t s = 0; s < rig->skin_count; s++)
        for (size_t i = 1; i < rig->skins[s].joint_count; i++)
            groups[find_group(groups, rig->skins[s].joints[i])] =
                find_group(groups, rig->skins[s].joints[0]);
    for (size_t first = 0, end = 0; first < rig->channel_count; first = end) {
        uint32_t clip = rig->channels[first].clip;
        plays[clip] = true;
        for (int claiming = 0; claiming < 2; claiming++) {
            for (end = first; end < rig->channel_count && rig->channels[end].clip == clip; end++) {
                const Channel *channel = &rig->channels[end];
                size_t base = channel->path == PATH_WEIGHTS ? rig->node_count : 0;
                bool *group = &taken[find_group(groups, (uint32_t)base + channel->node)];
                if (claiming)
                    *group |= plays[clip];
                else
                    plays[clip] &= !*group;
            }
        }
    }
    free(groups);
    free(taken);
    return true;
}

bool rig_choose_clips(Rig *rig, SceneName *names, size_t clip_count, const char *wanted,
                      Error *error) {
    bool *plays = memory_new(clip_count, sizeof *plays, error), ok = plays != NULL;
    size_t chosen = 0, kept = 0;
    if (ok && !wanted)
        ok = choose_compatible(rig, plays, error);
    else if (ok && text_same(wanted, "all"))
        memset(plays, true, clip_count);
    else if (ok && !text_same(wanted, "none") &&
             (ok = choose_by_name(names, clip_count, wanted, "animation", &chosen, error)))
        plays[chosen] = true;
    for (size_t i = 0; ok && i < rig->channel_count; i++) {
        Channel channel = rig->channels[i];
        if (!plays[channel.clip])
            continue;
        Node *node = &rig->nodes[channel.node];
        *(channel.path == PATH_WEIGHTS ? &node->weights_animated : &node->animated) = true;
        rig->channels[kept++] = channel;
    }
    rig->channel_count = kept;
    free(plays);
    return ok;
}

// The last key at or before `time`, or else the first.
static size_t key_before(const Channel *channel, double time) {
    size_t low = 0, high = channel->key_count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        *(channel->times[middle] <= time ? &low : &high) = middle;
    }
    return low;
}

static void slerp(const double *a, const double *b, double t, double *out) {
    double dot = 0, squared_a = 0, squared_b = 0;
    for (int i = 0; i < 4; i++) {
        dot += a[i] * b[i];
        squared_a += a[i] * a[i];
        squared_b += b[i] * b[i];
    }
    double from = 1 - t, to = t, cosine = fabs(dot) / sqrt(squared_a * squared_b);
    if (cosine < 1 - 1e-12) {
        double angle = acos(cosine);
        from = sin(from * angle) / sin(angle);
        to = sin(to * angle) / sin(angle);
    }
    for (int i = 0; i < 4; i++)
        out[i] = from * a[i] + (dot < 0 ? -to : to) * b[i];
}

void channel_apply(const Channel *channel, double time, Node *node) {
    double *targets[] = {node->translation, node->rotation, node->scale, node->weights};
    double *out = targets[channel->path];
    if (!out)
        return;
    bool cubic = channel->interpolation == INTERPOLATE_CUBIC;
    size_t key = key_before(channel, time), width = channel->width,
           step = cubic ? 3 * width : width;
    const double *a = channel->values + key * step + (cubic ? width : 0);
    if (key + 1 == channel->key_count || time <= channel->times[key] ||
        channel->interpolation == INTERPOLATE_STEP) {
        memcpy(out, a, width * sizeof *out);
        return;
    }
    const double *b = a + step, *leaving = a + width, *arriving = b - width;
    double span = (double)channel->times[key + 1] - channel->times[key];
    double t = (time - channel->times[key]) / span, s = 1 - t;
    if (!cubic && channel->path == PATH_ROTATION) {
        slerp(a, b, t, out);
        return;
    }
    for (size_t i = 0; i < width; i++)
        out[i] = !cubic ? a[i] + (b[i] - a[i]) * t
                        : a[i] + (b[i] - a[i]) * t * t * (3 - 2 * t) +
                              span * s * t * (s * leaving[i] - t * arriving[i]);
}
