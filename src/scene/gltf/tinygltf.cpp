// The adapter to tinygltf: copies its model into our plain structs.
#include <tiny_gltf.h>

#include <algorithm>
#include <cmath>
#include <new>

extern "C" {
#include "base/text.h"
#include "scene/gltf/document.h"
}

namespace {

using tinygltf::Value;
const Value absent;

const Value &member(const Value &object, const char *key) {
    return object.Has(key) ? object.Get(key) : absent;
}

const Value &member(const tinygltf::ExtensionMap &extensions, const char *key) {
    auto found = extensions.find(key);
    return found == extensions.end() ? absent : found->second;
}

double number(const Value &value, double otherwise) {
    return value.IsNumber() ? value.GetNumberAsDouble() : otherwise;
}

int32_t integer(const Value &value, int32_t otherwise = -1) {
    return int32_t(number(value, otherwise));
}

int32_t integer(const std::map<std::string, int> &map, const char *key) {
    auto found = map.find(key);
    return found == map.end() ? -1 : found->second;
}

template <size_t N> void numbers(const Value &list, double (&out)[N], double otherwise) {
    for (size_t i = 0; i < N; i++)
        out[i] = i < list.ArrayLen() ? number(list.Get(int(i)), otherwise) : otherwise;
}

template <size_t N>
void numbers(const std::vector<double> &list, double (&out)[N], double otherwise) {
    for (size_t i = 0; i < N; i++)
        out[i] = i < list.size() ? list[i] : otherwise;
}

GltfTextureUse texture_use(int32_t texture, int32_t uv_set, const Value &transform) {
    GltfTextureUse use = {texture, integer(member(transform, "texCoord"), uv_set)};
    numbers(member(transform, "offset"), use.offset, 0);
    numbers(member(transform, "scale"), use.scale, 1);
    use.rotation = number(member(transform, "rotation"), 0);
    return use;
}

template <class Info> GltfTextureUse texture_use(const Info &info) {
    return texture_use(info.index, info.texCoord, member(info.extensions, "KHR_texture_transform"));
}

GltfTextureUse texture_use(const Value &info) {
    return texture_use(integer(member(info, "index")), integer(member(info, "texCoord"), 0),
                       member(member(info, "extensions"), "KHR_texture_transform"));
}

struct Copier {
    const tinygltf::Model &model;
    Gltf *gltf;
    Error *error;

    template <class To> void allocate(To *&items, size_t count) {
        if (count && !(items = static_cast<To *>(gltf_allocate(gltf, count, sizeof(To), error))))
            throw std::bad_alloc();
    }

    template <class From, class To>
    void all(const std::vector<From> &from, To *&to, size_t &count) {
        allocate(to, from.size());
        for (count = 0; count < from.size(); count++)
            copy(from[count], to[count]);
    }

    template <class Number> static void copy(const Number &from, Number &to) {
        to = from;
    }

    template <size_t N> static void copy(const std::string &from, char (&to)[N]) {
        text_copy(to, N, from.c_str());
    }

    template <class Named> static void copy(const Named &from, SceneName &to) {
        copy(from.name, to);
    }

    static void copy(const std::string &from, SceneName &to) {
        text_copy(to, sizeof to, from.c_str());
    }

    template <class Number, class List> void list(const std::vector<Number> &from, List &to) {
        all(from, to.items, to.count);
    }

    static void copy(const tinygltf::BufferView &from, GltfView &to) {
        to.plain = {from.buffer, from.byteOffset, from.byteLength,
                    uint64_t(number(from.extras, 0))};
        const Value &packed = member(from.extensions, "EXT_meshopt_compression");
        auto size = [&](const char *key) { return uint64_t(number(member(packed, key), 0)); };
        to.packed = {integer(member(packed, "buffer")), size("byteOffset"), size("byteLength"),
                     size("byteStride")};
        to.packed_count = size("count");
        copy(member(packed, "mode").Get<std::string>(), to.mode);
        copy(member(packed, "filter").Get<std::string>(), to.filter);
    }

    static void copy(const tinygltf::Accessor &from, GltfAccessor &to) {
        bool is_matrix = from.type >= TINYGLTF_TYPE_MAT2 && from.type <= TINYGLTF_TYPE_MAT4;
        int components = tinygltf::GetNumComponentsInType(uint32_t(from.type));
        int columns = is_matrix ? from.type - TINYGLTF_TYPE_MAT2 + 2 : 1;
        to = {from.bufferView, from.componentType, components / columns, columns,
              from.byteOffset, from.count,         from.normalized};
        const auto &sparse = from.sparse;
        if (sparse.isSparse)
            to.sparse = {uint64_t(sparse.count),
                         uint64_t(sparse.indices.byteOffset),
                         uint64_t(sparse.values.byteOffset),
                         sparse.indices.bufferView,
                         sparse.indices.componentType,
                         sparse.values.bufferView};
    }

    static void copy(const std::map<std::string, int> &from, GltfTarget &to) {
        for (int i = GLTF_POSITION; i <= GLTF_TANGENT; i++)
            to.attributes[i] = integer(from, gltf_attribute_name(i));
    }

    void copy(const tinygltf::Primitive &from, GltfPrimitive &to) {
        const Value &draco = member(from.extensions, "KHR_draco_mesh_compression");
        for (int i = 0; i < GLTF_ATTRIBUTE_COUNT; i++) {
            to.attributes[i] = integer(from.attributes, gltf_attribute_name(i));
            to.draco_ids[i] = integer(member(member(draco, "attributes"), gltf_attribute_name(i)));
        }
        to.draco_view = integer(member(draco, "bufferView"));
        to.indices = integer(from.extras);
        to.material = from.material;
        to.mode = from.mode;
        all(from.targets, to.targets, to.target_count);
    }

    void copy(const tinygltf::Mesh &from, GltfMesh &to) {
        all(from.primitives, to.primitives, to.primitive_count);
        for (const auto &primitive : from.primitives)
            to.target_count = std::max(to.target_count, primitive.targets.size());
        list(from.weights, to.weights);
    }

    void copy(const tinygltf::Node &from, GltfNode &to) {
        const Value &copies =
            member(member(from.extensions, "EXT_mesh_gpu_instancing"), "attributes");
        to = {from.mesh,
              from.skin,
              from.camera,
              integer(member(member(from.extensions, "KHR_lights_punctual"), "light")),
              {integer(member(copies, "TRANSLATION")), integer(member(copies, "ROTATION")),
               integer(member(copies, "SCALE"))}};
        list(from.children, to.children);
        list(from.matrix, to.matrix);
        list(from.translation, to.translation);
        list(from.rotation, to.rotation);
        list(from.scale, to.scale);
        list(from.weights, to.weights);
    }

    void copy(const tinygltf::Skin &from, GltfSkin &to) {
        to.inverse_binds = from.inverseBindMatrices;
        list(from.joints, to.joints);
    }

    void copy(const tinygltf::Scene &from, GltfIndices &to) {
        list(from.nodes, to);
    }

    void copy(const tinygltf::Texture &from, GltfTexture &to) const {
        static const tinygltf::Sampler plain;
        const tinygltf::Sampler &sampler =
            from.sampler < 0 ? plain : model.samplers.at(from.sampler);
        to = {from.source,
              integer(member(member(from.extensions, "EXT_texture_webp"), "source")),
              sampler.wrapS,
              sampler.wrapT,
              sampler.minFilter,
              sampler.magFilter};
    }

    static void copy(const tinygltf::Material &from, GltfMaterial &to) {
        const auto &pbr = from.pbrMetallicRoughness;
        copy(from.name, to.name);
        numbers(pbr.baseColorFactor, to.base_color, 1);
        numbers(from.emissiveFactor, to.emissive, 0);
        to.metallic = pbr.metallicFactor;
        to.roughness = pbr.roughnessFactor;
        to.normal_scale = from.normalTexture.scale;
        to.occlusion_strength = from.occlusionTexture.strength;
        to.alpha_cutoff = from.alphaCutoff;
        to.alpha_mode = from.alphaMode == "MASK"    ? ALPHA_MASK
                        : from.alphaMode == "BLEND" ? ALPHA_BLEND
                                                    : ALPHA_OPAQUE;
        to.double_sided = from.doubleSided;
        to.textures[TEXTURE_BASE_COLOR] = texture_use(pbr.baseColorTexture);
        to.textures[TEXTURE_METALLIC_ROUGHNESS] = texture_use(pbr.metallicRoughnessTexture);
        to.textures[TEXTURE_NORMAL] = texture_use(from.normalTexture);
        to.textures[TEXTURE_OCCLUSION] = texture_use(from.occlusionTexture);
        to.textures[TEXTURE_EMISSIVE] = texture_use(from.emissiveTexture);
        copy_extensions(from.extensions, to);
    }

    static void copy_extensions(const tinygltf::ExtensionMap &from, GltfMaterial &to) {
        const Value &glass = member(from, "KHR_materials_transmission");
        const Value &old = member(from, "KHR_materials_pbrSpecularGlossiness");
        to.unlit = from.count("KHR_materials_unlit");
        to.emissive_strength =
            number(member(member(from, "KHR_materials_emissive_strength"), "emissiveStrength"), 1);
        to.transmission = number(member(glass, "transmissionFactor"), 0);
        to.textures[GLTF_TRANSMISSION] = texture_use(member(glass, "transmissionTexture"));
        to.textures[GLTF_SPECULAR_GLOSSINESS] =
            texture_use(member(old, "specularGlossinessTexture"));
        to.specular_glossiness = from.count("KHR_materials_pbrSpecularGlossiness");
        if (!to.specular_glossiness)
            return;
        numbers(member(old, "diffuseFactor"), to.base_color, 1);
        numbers(member(old, "specularFactor"), to.specular, 1);
        to.glossiness = number(member(old, "glossinessFactor"), 1);
        to.textures[TEXTURE_BASE_COLOR] = texture_use(member(old, "diffuseTexture"));
        to.textures[TEXTURE_METALLIC_ROUGHNESS].texture = -1;
    }

    static void copy(const tinygltf::Camera &from, GltfCamera &to) {
        to = {from.type == "orthographic", from.perspective.yfov, from.orthographic.ymag};
    }

    static void copy(const tinygltf::Light &from, Light &to) {
        double color[3];
        numbers(from.color, color, 1);
        to.kind = from.type == "directional" ? LIGHT_DIRECTIONAL
                  : from.type == "spot"      ? LIGHT_SPOT
                                             : LIGHT_POINT;
        to.intensity = vec3_scale(vec3(color[0], color[1], color[2]), from.intensity);
        to.range = from.range;
        to.inner_cone = from.spot.innerConeAngle;
        to.outer_cone = from.spot.outerConeAngle;
    }

    void copy_channels() {
        size_t count = 0;
        for (const auto &clip : model.animations)
            count += clip.channels.size();
        allocate(gltf->channels, count);
        for (size_t c = 0; c < model.animations.size(); c++) {
            const auto &clip = model.animations[c];
            for (size_t i = 0; i < clip.channels.size(); i++) {
                const auto &from = clip.channels[i];
                GltfChannel &to = gltf->channels[gltf->channel_count++];
                to = {int32_t(c), int32_t(i), from.target_node, -1, -1};
                copy(from.target_path, to.path);
                if (size_t(from.sampler) >= clip.samplers.size())
                    continue;
                to.times = clip.samplers[from.sampler].input;
                to.values = clip.samplers[from.sampler].output;
                copy(clip.samplers[from.sampler].interpolation, to.interpolation);
            }
        }
    }

    void copy_model() {
        all(model.bufferViews, gltf->views, gltf->view_count);
        all(model.accessors, gltf->accessors, gltf->accessor_count);
        all(model.meshes, gltf->meshes, gltf->mesh_count);
        all(model.nodes, gltf->nodes, gltf->node_count);
        all(model.skins, gltf->skins, gltf->skin_count);
        all(model.textures, gltf->textures, gltf->texture_count);
        all(model.materials, gltf->materials, gltf->material_count);
        all(model.cameras, gltf->cameras, gltf->camera_count);
        all(model.lights, gltf->lights, gltf->light_count);
        all(model.scenes, gltf->scenes, gltf->scene_count);
        all(model.scenes, gltf->scene_names, gltf->scene_count);
        all(model.animations, gltf->clip_names, gltf->clip_count);
        all(model.extensionsUsed, gltf->extensions_used, gltf->used_count);
        all(model.extensionsRequired, gltf->extensions_required, gltf->required_count);
        copy_channels();
        copy(model.asset.version, gltf->version);
        gltf->default_scene = model.defaultScene;
    }
};

} // namespace

bool gltf_parse(const char *json, size_t size, Gltf *gltf, Error *error) {
    try {
        tinygltf::Model model;
        std::string problem, remarks;
        if (!tinygltf::TinyGLTF().LoadASCIIFromString(&model, &problem, &remarks, json,
                                                      unsigned(size), ""))
            return fail(error, "%s", problem.substr(0, problem.find('\n')).c_str());
        Copier{model, gltf, error}.copy_model();
        return true;
    } catch (const std::bad_alloc &) {
        return fail(error, "out of memory while parsing it");
    } catch (const std::exception &problem) {
        return fail(error, "cannot be parsed: %s", problem.what());
    }
}
