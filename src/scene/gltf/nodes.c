// glTF's nodes, skins and animation, as a rig.
#include "base/memory.h"
#include "scene/gltf/import.h"

#include <stdlib.h>
#include <string.h>

static Transform from_columns(const double m[16]) {
    return (Transform){
        {m[0], m[1], m[2]}, {m[4], m[5], m[6]}, {m[8], m[9], m[10]}, {m[12], m[13], m[14]}};
}

static void copy_numbers(GltfNumbers numbers, double *out, size_t most) {
    for (size_t i = 0; i < numbers.count && i < most; i++)
        out[i] = numbers.items[i];
}

static bool build_nodes(const Gltf *gltf, Rig *rig, Error *error) {
    if (!rig_create_nodes(rig, gltf->node_count, error))
        return false;
    for (size_t i = 0; i < gltf->node_count; i++) {
        const GltfNode *from = &gltf->nodes[i];
        Node *node = &rig->nodes[i];
        copy_numbers(from->translation, node->translation, 3);
        copy_numbers(from->rotation, node->rotation, 4);
        copy_numbers(from->scale, node->scale, 3);
        if (from->matrix.count)
            node_set_matrix(node, from_columns(from->matrix.items));
        else
            node_compose(node);
        for (size_t c = 0; c < from->children.count; c++) {
            int32_t child = from->children.items[c], parent = rig->nodes[child].parent;
            if (parent >= 0 && parent != (int32_t)i)
                return fail(error, "nodes[%d]: has two parents, nodes[%d] and nodes[%zu]", child,
                            parent, i);
            rig->nodes[child].parent = (int32_t)i;
        }
    }
    return rig_order_nodes(rig, error);
}

static bool build_skin(Import *import, const GltfSkin *from, Skin *skin, Error *error) {
    size_t count = from->joints.count;
    if (!count)
        return fail(error, "has no joints");
    double bytes =
        gltf_scratch_bytes(import, from->inverse_binds) + (double)(count * 2 * sizeof(Transform));
    if (!loader_reserve(import->loader, bytes, error) || !skin_create(skin, count, error))
        return false;
    for (size_t i = 0; i < count; i++)
        skin->joints[i] = (uint32_t)from->joints.items[i];
    if (from->inverse_binds < 0)
        return true;
    float *matrices = gltf_new_floats(import, from->inverse_binds, count, 16, error);
    if (!matrices)
        return false;
    for (size_t i = 0; i < count; i++) {
        double columns[16];
        for (size_t c = 0; c < 16; c++)
            columns[c] = matrices[16 * i + c];
        skin->inverse_binds[i] = from_columns(columns);
    }
    free(matrices);
    return true;
}

static bool build_skins(Import *import, Rig *rig, Error *error) {
    if (!(rig->skins = memory_new(import->gltf.skin_count, sizeof(Skin), error)))
        return false;
    rig->skin_count = import->gltf.skin_count;
    for (size_t i = 0; i < rig->skin_count; i++)
        if (!build_skin(import, &import->gltf.skins[i], &rig->skins[i], error))
            return fail_within(error, "skins[%zu]", i);
    return true;
}

// 0 for a channel that drives nothing we know of.
static uint32_t channel_width(const Gltf *gltf, const GltfChannel *channel, ChannelPath *path) {
    static const char *const names[] = {"translation", "rotation", "scale", "weights"};
    if (channel->node < 0 || gltf->accessors[channel->times].count == 0)
        return 0;
    int32_t mesh = gltf->nodes[channel->node].mesh;
    uint32_t widths[] = {3, 4, 3, mesh < 0 ? 0 : (uint32_t)gltf->meshes[mesh].target_count};
    for (*path = PATH_TRANSLATION; *path <= PATH_WEIGHTS; ++*path)
        if (strcmp(channel->path, names[*path]) == 0)
            return widths[*path];
    return 0;
}

static bool list_channels(const Gltf *gltf, Rig *rig, Error *error) {
    if (!(rig->channels = memory_new(gltf->channel_count, sizeof(Channel), error)))
        return false;
    for (size_t i = 0; i < gltf->channel_count; i++) {
        const GltfChannel *from = &gltf->channels[i];
        Channel channel = {
            .clip = (uint32_t)from->clip,
            .node = (uint32_t)from->node,
            .source = (uint32_t)i,
            .interpolation = strcmp(from->interpolation, "STEP") == 0          ? INTERPOLATE_STEP
                             : strcmp(from->interpolation, "CUBICSPLINE") == 0 ? INTERPOLATE_CUBIC
                                                                               : INTERPOLATE_LINEAR,
            .key_count = (uint32_t)gltf->accessors[from->times].count};
        if ((channel.width = channel_width(gltf, from, &channel.path)))
            rig->channels[rig->channel_count++] = channel;
    }
    return true;
}

static size_t number_count(const Channel *channel) {
    return (size_t)channel->key_count * channel->width *
           (channel->interpolation == INTERPOLATE_CUBIC ? 3 : 1);
}

static bool reserve_keys(Import *import, const GltfChannel *from, Channel *channel, Error *error) {
    return loader_reserve(import->loader,
                          4.0 * channel->key_count + 12 * (double)number_count(channel) +
                              gltf_scratch_bytes(import, from->times) +
                              gltf_scratch_bytes(import, from->values),
                          error);
}

static bool read_keys(Import *import, const GltfChannel *from, Channel *channel, Error *error) {
    if (!(channel->times = gltf_new_floats(import, from->times, channel->key_count, 1, error)))
        return false;
    for (size_t i = 1; i < channel->key_count; i++)
        if (channel->times[i] < channel->times[i - 1])
            return fail(error, "accessors[%d]: the time of key %zu goes backward", from->times, i);
    size_t count = number_count(channel),
           width = channel->path == PATH_WEIGHTS ? 1 : channel->width;
    float *values = gltf_new_floats(import, from->values, count / width, width, error);
    channel->values = values ? memory_new(count, sizeof *channel->values, error) : NULL;
    for (size_t i = 0; channel->values && i < count; i++)
        channel->values[i] = values[i];
    free(values);
    return channel->values != NULL;
}

bool gltf_build_rig(Import *import, Error *error) {
    const Gltf *gltf = &import->gltf;
    Rig *rig = import->loader->scene->rig;
    if (!build_nodes(gltf, rig, error) || !build_skins(import, rig, error) ||
        !list_channels(gltf, rig, error) ||
        !rig_choose_clips(rig, gltf->clip_names, gltf->clip_count,
                          import->loader->options->animation, error))
        return false;
    for (int reading = 0; reading < 2; reading++) {
        for (size_t i = 0; i < rig->channel_count; i++) {
            const GltfChannel *from = &gltf->channels[rig->channels[i].source];
            if (!(reading ? read_keys : reserve_keys)(import, from, &rig->channels[i], error))
                return fail_within(error, "animations[%d].channels[%d]", from->clip, from->index);
        }
    }
    return true;
}
