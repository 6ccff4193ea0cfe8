// Finding the bytes of each buffer view: in the GLB, in other files, or packed by meshopt.
#include "base/memory.h"
#include "base/text.h"
#include "scene/gltf/import.h"
#include "scene/limits.h"

#include <stdlib.h>
#include <string.h>

#if BRUME_HAVE_MESHOPT
#include <meshoptimizer.h>

static bool is(const char *word, const char *wanted) {
    return strcmp(word, wanted) == 0;
}

// meshoptimizer would abort on these faults, so they are checked first.
static bool unpack(const GltfView *view, const uint8_t *packed, uint8_t *out, Error *error) {
    size_t count = view->packed_count, stride = view->packed.stride, size = view->packed.size;
    bool indices = stride == 2 || stride == 4;
    int status;
    if (is(view->mode, "ATTRIBUTES") && stride && stride % 4 == 0 && stride <= 256)
        status = meshopt_decodeVertexBuffer(out, count, stride, packed, size);
    else if (is(view->mode, "TRIANGLES") && indices && count % 3 == 0)
        status = meshopt_decodeIndexBuffer(out, count, stride, packed, size);
    else if (is(view->mode, "INDICES") && indices)
        status = meshopt_decodeIndexSequence(out, count, stride, packed, size);
    else
        return fail(error,
                    "the meshopt mode '%s' is unknown, or does not suit its byteStride and count",
                    view->mode);
    if (status != 0)
        return fail(error, "its meshopt data is damaged");
    if (is(view->filter, "OCTAHEDRAL") && (stride == 4 || stride == 8))
        meshopt_decodeFilterOct(out, count, stride);
    else if (is(view->filter, "QUATERNION") && stride == 8)
        meshopt_decodeFilterQuat(out, count, stride);
    else if (is(view->filter, "EXPONENTIAL") && stride % 4 == 0)
        meshopt_decodeFilterExp(out, count, stride);
    else if (*view->filter && !is(view->filter, "NONE"))
        return fail(error, "the meshopt filter '%s' is unknown, or does not suit its byteStride",
                    view->filter);
    return true;
}
#else
static bool unpack(const GltfView *view, const uint8_t *packed, uint8_t *out, Error *error) {
    (void)view, (void)packed, (void)out;
    return fail(
        error, "this build cannot read meshopt data; install libmeshoptimizer-dev and build again");
}
#endif

static bool unpack_job(void *context, size_t index, Error *error) {
    Import *import = context;
    const GltfView *view = &import->gltf.views[index];
    if (view->packed.buffer < 0)
        return true;
    uint8_t *out = memory_new(view->packed_count, view->packed.stride, error);
    const uint8_t *packed = import->views[index];
    import->views[index] = import->unpacked_views[index].data = out;
    return (out && unpack(view, packed, out, error)) ||
           fail_within(error, "bufferViews[%zu]", index);
}

// Any file's bytes can be drawn as vertices, and be read back from the picture. A hidden file
// counts as outside, since a scene may have been saved in the home folder.
static bool check_is_own(const Loader *loader, const char *path, Error *error) {
    Path real;
    const char *within = file_within(path, loader->folder.text, &real);
    return loader->options->outside_buffers || (within && !strstr(within, "/.")) ||
           fail(error, "%s: %s the scene's folder; if you trust the scene, give --outside-buffers",
                path, within ? "is a hidden file in" : "lies outside");
}

static bool read_buffer_file(Loader *loader, const char *uri, Bytes *bytes, Error *error) {
    Path path;
    if (!loader_find_file(loader, uri, &path, error) || !check_is_own(loader, path.text, error) ||
        !check_count((double)(loader->file_bytes + system_status(path.text).size),
                     SCENE_MAX_UNPACKED_BYTES, "bytes of buffers or more", error) ||
        !file_read(path.text, SCENE_MAX_FILE_BYTES, bytes, error))
        return false;
    loader->file_bytes += bytes->size;
    const char *mistake = text_download_mistake(bytes->data, bytes->size);
    return !mistake || fail(error, "%s: this is %s", path.text, mistake);
}

// A buffer is read when a view first needs it, so meshopt's fallback buffer is never read.
static bool load_buffer(Import *import, const Identity *identity, Span *span, Error *error) {
    const GltfFile *buffer = &import->gltf.buffers[identity->index];
    Bytes *bytes = &import->buffers[identity->first];
    if (!buffer->uri && (identity->index > 0 || !import->binary_chunk.data))
        return fail(error, "has no uri, and is not a GLB's own data");
    if (buffer->uri && !bytes->data &&
        !(is_data_uri(buffer->uri) ? data_uri_decode(buffer->uri, bytes, error)
                                   : read_buffer_file(import->loader, buffer->uri, bytes, error)))
        return false;
    *span = buffer->uri ? (Span){bytes->data, bytes->size} : import->binary_chunk;
    return span->size >= buffer->size ||
           fail(error, "%s has %zu bytes, and should have %llu",
                buffer->uri && !is_data_uri(buffer->uri) ? buffer->uri : "its data", span->size,
                (unsigned long long)buffer->size);
}

// Buffers that name one file share its bytes.
static Identity *identify_buffers(Import *import, Error *error) {
    Gltf *gltf = &import->gltf;
    Identity *identities = gltf_allocate(gltf, gltf->buffer_count, sizeof *identities, error);
    if (!identities)
        return NULL;
    for (size_t i = 0; i < gltf->buffer_count; i++)
        identities[i] = loader_identify_file(import->loader, gltf->buffers[i].uri);
    identities_match(identities, gltf->buffer_count);
    return identities;
}

bool gltf_load_views(Import *import, Error *error) {
    Gltf *gltf = &import->gltf;
    Identity *identities = identify_buffers(import, error);
    if (!identities ||
        !(import->buffers = gltf_allocate(gltf, gltf->buffer_count, sizeof(Bytes), error)) ||
        !(import->unpacked_views = gltf_allocate(gltf, gltf->view_count, sizeof(Bytes), error)) ||
        !(import->views = gltf_allocate(gltf, gltf->view_count, sizeof *import->views, error)))
        return false;
    for (size_t i = 0; i < gltf->view_count; i++) {
        const GltfView *view = &gltf->views[i];
        const GltfRange *range = view->packed.buffer < 0 ? &view->plain : &view->packed;
        Span span;
        if (!load_buffer(import, &identities[range->buffer], &span, error))
            return fail_within(error, "buffers[%d]", range->buffer);
        import->views[i] = span.data + range->offset;
    }
    bool any_packed = false;
    for (size_t i = 0; i < gltf->view_count; i++) {
        const GltfView *view = &gltf->views[i];
        any_packed |= view->packed.buffer >= 0;
        if (!loader_reserve(import->loader, (double)(view->packed_count * view->packed.stride),
                            error))
            return fail_within(error, "bufferViews[%zu]", i);
    }
    return !any_packed ||
           loader_parallel(import->loader, gltf->view_count, unpack_job, import, 0.25, 0.3, error);
}

void gltf_release_views(Import *import) {
    for (size_t i = 0; import->buffers && i < import->gltf.buffer_count; i++)
        free(import->buffers[i].data);
    for (size_t i = 0; import->unpacked_views && i < import->gltf.view_count; i++)
        free(import->unpacked_views[i].data);
}
