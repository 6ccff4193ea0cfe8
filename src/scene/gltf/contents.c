// What the chosen scene's nodes carry. All of it is counted before any of it is built.
#include "base/memory.h"
#include "scene/gltf/import.h"
#include "scene/limits.h"

#include <stdlib.h>

typedef struct MeshUse {
    double bytes;  // of one copy; 0 until it is known
    bool weighted; // by its own default weights
    bool counted, built;
    uint32_t first; // of the primitives that its plain uses share
} MeshUse;

// One of the scene's primitives, before it is read.
typedef struct Job {
    uint32_t mesh, index;
    bool morphs;
} Job;

typedef struct Contents {
    Import *import;
    bool *shown;
    MeshUse *meshes;
    Job *jobs;
    size_t primitives, instances, offsets, lights, cameras; // as counted
    size_t job_count, offset_count;
} Contents;

// A file with no scenes shows every node.
static bool mark_shown(Contents *contents, Error *error) {
    const Gltf *gltf = &contents->import->gltf;
    const Loader *loader = contents->import->loader;
    const Rig *rig = loader->scene->rig;
    size_t chosen = gltf->default_scene < 0 ? 0 : (size_t)gltf->default_scene;
    if (loader->options->scene && !choose_by_name(gltf->scene_names, gltf->scene_count,
                                                  loader->options->scene, "scene", &chosen, error))
        return false;
    for (size_t i = 0; gltf->scene_count && i < gltf->scenes[chosen].count; i++)
        contents->shown[gltf->scenes[chosen].items[i]] = true;
    for (size_t i = 0; i < rig->node_count; i++) {
        int32_t parent = rig->nodes[rig->order[i]].parent;
        contents->shown[rig->order[i]] |= parent < 0 ? !gltf->scene_count : contents->shown[parent];
    }
    return true;
}

// Whether the node shapes its mesh in a way of its own, and so cannot share the primitives.
static bool needs_own_copy(const Import *import, size_t node) {
    const GltfNode *from = &import->gltf.nodes[node];
    bool weighted = from->weights.count || import->loader->scene->rig->nodes[node].weights_animated;
    return from->skin >= 0 || (weighted && import->gltf.meshes[from->mesh].target_count);
}

// The first of a node's instancing accessors, or NULL.
static const GltfAccessor *instancing_of(const Gltf *gltf, const GltfNode *node) {
    for (int i = 0; i < 3 && node->skin < 0; i++)
        if (node->instancing[i] >= 0)
            return &gltf->accessors[node->instancing[i]];
    return NULL;
}

static bool measure_mesh(const Import *import, int32_t index, MeshUse *use, Error *error) {
    const GltfMesh *mesh = &import->gltf.meshes[index];
    use->bytes = 1;
    for (size_t i = 0; i < mesh->weights.count; i++)
        use->weighted |= mesh->weights.items[i] != 0;
    for (size_t i = 0; i < mesh->primitive_count; i++)
        if (!gltf_primitive_bytes(import, &mesh->primitives[i], &use->bytes, error))
            return fail_within(error, "meshes[%d].primitives[%zu]", index, i);
    return true;
}

static bool count_mesh(Contents *contents, size_t node, Error *error) {
    Import *import = contents->import;
    const GltfNode *from = &import->gltf.nodes[node];
    size_t primitives = import->gltf.meshes[from->mesh].primitive_count;
    MeshUse *use = &contents->meshes[from->mesh];
    if (use->bytes == 0 && !measure_mesh(import, from->mesh, use, error))
        return false;
    bool own = needs_own_copy(import, node);
    if (own || !use->counted) {
        use->counted |= !own;
        contents->primitives += primitives;
        if (!loader_reserve(import->loader, use->bytes, error))
            return fail_within(error, "meshes[%d]", from->mesh);
    }
    const GltfAccessor *instancing = instancing_of(&import->gltf, from);
    size_t offsets = instancing ? instancing->count : 0,
           instances = primitives * (instancing ? offsets : 1);
    double bytes =
        (double)(instances * (sizeof(Instance) + sizeof(Placement)) + offsets * sizeof(Transform));
    for (int i = 0; i < 3; i++)
        bytes += gltf_scratch_bytes(import, from->instancing[i]);
    contents->offsets += offsets;
    contents->instances += instances;
    return (check_count((double)contents->instances, SCENE_MAX_INSTANCES, "instances in all",
                        error) &&
            loader_reserve(import->loader, bytes, error)) ||
           fail_within(error, "nodes[%zu]", node);
}

static bool add_primitives(Contents *contents, size_t index, bool own, Error *error) {
    Import *import = contents->import;
    Rig *rig = import->loader->scene->rig;
    const GltfNode *from = &import->gltf.nodes[index];
    const GltfMesh *mesh = &import->gltf.meshes[from->mesh];
    Node *node = &rig->nodes[index];
    bool morphs = mesh->target_count && (own || contents->meshes[from->mesh].weighted);
    if (morphs) {
        if (!(node->weights = memory_new(mesh->target_count, sizeof *node->weights, error)))
            return false;
        node->weight_count = (uint32_t)mesh->target_count;
        GltfNumbers weights = from->weights.count ? from->weights : mesh->weights;
        morphs = node->weights_animated;
        for (size_t i = 0; i < weights.count && i < node->weight_count; i++)
            morphs |= (node->weights[i] = weights.items[i]) != 0;
    }
    for (size_t i = 0; i < mesh->primitive_count; i++) {
        if (!gltf_use_material(import, mesh->primitives[i].material, error))
            return false;
        rig->deformers[contents->job_count] = (Deformer){
            .node = (uint32_t)index, .skin = from->skin < 0 ? NULL : &rig->skins[from->skin]};
        contents->jobs[contents->job_count++] = (Job){(uint32_t)from->mesh, (uint32_t)i, morphs};
    }
    return true;
}

static bool read_offsets(const Import *import, const GltfNode *node, size_t count, Transform *out,
                         Error *error) {
    static const size_t widths[] = {3, 4, 3};
    float *values[3] = {0};
    bool ok = true;
    for (int part = 0; ok && part < 3; part++)
        ok = node->instancing[part] < 0 ||
             (values[part] =
                  gltf_new_floats(import, node->instancing[part], count, widths[part], error));
    for (size_t i = 0; ok && i < count; i++) {
        double parts[3][4] = {{0, 0, 0}, {0, 0, 0, 1}, {1, 1, 1}};
        for (int part = 0; part < 3; part++)
            for (size_t c = 0; values[part] && c < widths[part]; c++)
                parts[part][c] = values[part][i * widths[part] + c];
        out[i] = transform_compose(parts[0], parts[1], parts[2]);
    }
    for (int part = 0; part < 3; part++)
        free(values[part]);
    return ok;
}

static bool add_mesh(Contents *contents, size_t node, Error *error) {
    const Import *import = contents->import;
    Scene *scene = import->loader->scene;
    const GltfNode *from = &import->gltf.nodes[node];
    MeshUse *use = &contents->meshes[from->mesh];
    bool own = needs_own_copy(import, node), builds = own || !use->built;
    uint32_t first = builds ? (uint32_t)contents->job_count : use->first;
    if (builds && !add_primitives(contents, node, own, error))
        return false;
    if (!own) {
        use->built = true;
        use->first = first;
    }
    const GltfAccessor *instancing = instancing_of(&import->gltf, from);
    size_t copies = instancing ? instancing->count : 1, offset = contents->offset_count;
    if (instancing && !read_offsets(import, from, copies, scene->rig->offsets + offset, error))
        return false;
    contents->offset_count += instancing ? copies : 0;
    for (uint32_t p = 0; p < import->gltf.meshes[from->mesh].primitive_count; p++) {
        for (size_t i = 0; i < copies; i++) {
            scene->rig->placements[scene->instance_count] =
                (Placement){(uint32_t)node, instancing ? (int32_t)(offset + i) : -1};
            scene->instances[scene->instance_count++].primitive = first + p;
        }
    }
    return true;
}

static void add_light_and_camera(const Import *import, size_t node) {
    const GltfNode *from = &import->gltf.nodes[node];
    Mount mount = {.node = (uint32_t)node, .forward = {0, 0, -1}, .up = {0, 1, 0}};
    if (from->light >= 0)
        loader_add_light(import->loader, import->gltf.lights[from->light], mount);
    if (from->camera >= 0) {
        const GltfCamera *camera = &import->gltf.cameras[from->camera];
        loader_add_camera(import->loader, camera->orthographic ? 0 : camera->yfov,
                          camera->orthographic ? 2 * fabs(camera->ymag) : 0, mount);
    }
}

static bool build_job(void *context, size_t index, Error *error) {
    const Contents *contents = context;
    const Import *import = contents->import;
    Scene *scene = import->loader->scene;
    Job job = contents->jobs[index];
    return gltf_build_primitive(import, &import->gltf.meshes[job.mesh].primitives[job.index],
                                job.morphs, &scene->primitives[index],
                                &scene->rig->deformers[index], error) ||
           fail_within(error, "meshes[%u].primitives[%u]", job.mesh, job.index);
}

bool gltf_build_contents(Import *import, Error *error) {
    Gltf *gltf = &import->gltf;
    Loader *loader = import->loader;
    Contents contents = {.import = import};
    if (!(contents.shown = gltf_allocate(gltf, gltf->node_count, sizeof(bool), error)) ||
        !(contents.meshes = gltf_allocate(gltf, gltf->mesh_count, sizeof(MeshUse), error)) ||
        !mark_shown(&contents, error))
        return false;
    for (size_t i = 0; i < gltf->node_count; i++) {
        if (!contents.shown[i])
            continue;
        contents.lights += gltf->nodes[i].light >= 0;
        contents.cameras += gltf->nodes[i].camera >= 0;
        if (gltf->nodes[i].mesh >= 0 && !count_mesh(&contents, i, error))
            return false;
    }
    if (!loader_allocate(loader, contents.primitives, contents.instances, contents.lights,
                         contents.cameras, error) ||
        !(loader->scene->rig->offsets = memory_new(contents.offsets, sizeof(Transform), error)) ||
        !(contents.jobs = gltf_allocate(gltf, contents.primitives, sizeof(Job), error)))
        return false;
    for (size_t i = 0; i < gltf->node_count; i++) {
        if (!contents.shown[i])
            continue;
        add_light_and_camera(import, i);
        if (gltf->nodes[i].mesh >= 0 && !add_mesh(&contents, i, error))
            return fail_within(error, "nodes[%zu]", i);
    }
    return loader_parallel(loader, contents.job_count, build_job, &contents, 0.3, 0.55, error);
}
