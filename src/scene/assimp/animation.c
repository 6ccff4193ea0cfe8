// assimp's animations as the rig's channels.
#include "base/memory.h"
#include "base/text.h"
#include "scene/assimp/import.h"

#include <stdlib.h>
#include <string.h>

static void list_node_channels(const Conversion *conversion, uint32_t clip, uint32_t source,
                               Rig *rig) {
    const struct aiNodeAnim *from = conversion->from->mAnimations[clip]->mChannels[source];
    int32_t node = assimp_find_node(conversion, from->mNodeName.data);
    uint32_t key_counts[] = {from->mNumPositionKeys, from->mNumRotationKeys, from->mNumScalingKeys};
    for (ChannelPath path = PATH_TRANSLATION; node >= 0 && path <= PATH_SCALE; path++)
        if (key_counts[path])
            rig->channels[rig->channel_count++] = (Channel){clip,
                                                            (uint32_t)node,
                                                            source,
                                                            path,
                                                            .key_count = key_counts[path],
                                                            .width = path == PATH_ROTATION ? 4 : 3};
}

// Its name is the node's, then a star and a mesh's number.
static void list_morph_channel(const Conversion *conversion, uint32_t clip, uint32_t source,
                               Rig *rig) {
    const struct aiMeshMorphAnim *from =
        conversion->from->mAnimations[clip]->mMorphMeshChannels[source];
    struct aiString name = from->mName;
    char *star = strrchr(name.data, '*');
    if (star)
        *star = '\0';
    int32_t node = assimp_find_node(conversion, name.data);
    if (node >= 0 && from->mNumKeys && rig->nodes[node].weight_count)
        rig->channels[rig->channel_count++] = (Channel){clip,
                                                        (uint32_t)node,
                                                        source,
                                                        PATH_WEIGHTS,
                                                        .key_count = from->mNumKeys,
                                                        .width = rig->nodes[node].weight_count};
}

// Returns the key's time, in ticks.
static double read_key(const struct aiAnimation *clip, const Channel *channel, size_t key,
                       double *out) {
    if (channel->path == PATH_WEIGHTS) {
        const struct aiMeshMorphKey *morph = &clip->mMorphMeshChannels[channel->source]->mKeys[key];
        for (size_t i = 0; i < morph->mNumValuesAndWeights; i++)
            if (morph->mValues[i] < channel->width)
                out[morph->mValues[i]] = morph->mWeights[i];
        return morph->mTime;
    }
    const struct aiNodeAnim *from = clip->mChannels[channel->source];
    if (channel->path == PATH_ROTATION) {
        struct aiQuaternion q = from->mRotationKeys[key].mValue;
        memcpy(out, (double[]){q.x, q.y, q.z, q.w}, 4 * sizeof *out);
        return from->mRotationKeys[key].mTime;
    }
    const struct aiVectorKey *keys =
        channel->path == PATH_SCALE ? from->mScalingKeys : from->mPositionKeys;
    vec3_to_doubles(assimp_vector(keys[key].mValue), out);
    return keys[key].mTime;
}

static bool read_keys(const Conversion *conversion, Channel *channel, Error *error) {
    const struct aiAnimation *clip = conversion->from->mAnimations[channel->clip];
    size_t count = (size_t)channel->key_count * channel->width;
    if (!loader_reserve(conversion->loader, 12 * (double)count, error) ||
        !(channel->times = memory_new(channel->key_count, sizeof *channel->times, error)) ||
        !(channel->values = memory_new(count, sizeof *channel->values, error)))
        return false;
    double ticks_a_second = clip->mTicksPerSecond > 0 ? clip->mTicksPerSecond : 25, latest = -1e9;
    for (size_t key = 0; key < channel->key_count; key++) {
        double ticks = read_key(clip, channel, key, channel->values + key * channel->width);
        latest = fmin(fmax(latest, ticks / ticks_a_second), 1e9);
        channel->times[key] = (float)latest;
    }
    for (size_t i = 0; i < count; i++)
        channel->values[i] = isfinite(channel->values[i]) ? channel->values[i] : 0;
    return true;
}

bool assimp_build_animation(const Conversion *conversion, Error *error) {
    const struct aiScene *from = conversion->from;
    Rig *rig = conversion->loader->scene->rig;
    size_t most = 0;
    for (size_t i = 0; i < from->mNumAnimations; i++)
        most += 3 * (size_t)from->mAnimations[i]->mNumChannels +
                from->mAnimations[i]->mNumMorphMeshChannels;
    SceneName *names = memory_new(from->mNumAnimations, sizeof *names, error);
    bool ok = names && (rig->channels = memory_new(most, sizeof(Channel), error));
    for (uint32_t clip = 0; ok && clip < from->mNumAnimations; clip++) {
        text_copy(names[clip], sizeof *names, from->mAnimations[clip]->mName.data);
        for (uint32_t i = 0; i < from->mAnimations[clip]->mNumChannels; i++)
            list_node_channels(conversion, clip, i, rig);
        for (uint32_t i = 0; i < from->mAnimations[clip]->mNumMorphMeshChannels; i++)
            list_morph_channel(conversion, clip, i, rig);
    }
    ok = ok && rig_choose_clips(rig, names, from->mNumAnimations,
                                conversion->loader->options->animation, error);
    free(names);
    for (size_t i = 0; ok && i < rig->channel_count; i++)
        ok = read_keys(conversion, &rig->channels[i], error);
    return ok;
}
