#include "gpu/capture.h"

#include "os/file.h"

#include <errno.h>
#include <string.h>

static SystemFunction *renderdoc_entry(void) {
#ifdef _WIN32
    return system_loaded_function("renderdoc.dll", "RENDERDOC_GetAPI");
#else
    return system_loaded_function("librenderdoc.so", "RENDERDOC_GetAPI");
#endif
}

bool gpu_renderdoc_attached(void) {
    return renderdoc_entry() != NULL;
}

#if BRUME_HAVE_RENDERDOC
#include <renderdoc_app.h>

static RENDERDOC_API_1_1_2 *renderdoc(Error *error) {
    pRENDERDOC_GetAPI get_api = (pRENDERDOC_GetAPI)renderdoc_entry();
    void *api = NULL;
    if (!get_api || !get_api(eRENDERDOC_API_Version_1_1_2, &api))
        error_set(error, false,
                  "--capture needs RenderDoc's Vulkan layer, which was not found (on Debian 12, "
                  "install renderdoccmd; elsewhere see docs/renderdoc.md)");
    return api;
}

bool gpu_capture_begin(Gpu *gpu, const char *path, Error *error) {
    RENDERDOC_API_1_1_2 *api = renderdoc(error);
    // RenderDoc adds an ending of its own to the name, so it writes beside the file and we rename.
    char name[64];
    snprintf(name, sizeof name, ".brume-%llu", (unsigned long long)system_process_id());
    Path stem;
    if (!api || !file_check_writable(path, error) || !path_folder(&stem, path, error) ||
        !path_join(&stem, stem.text, name, error))
        return false;
    api->SetCaptureFilePathTemplate(stem.text);
    api->StartFrameCapture(RENDERDOC_DEVICEPOINTER_FROM_VKINSTANCE(gpu->instance), NULL);
    return api->IsFrameCapturing() || fail(error, "RenderDoc did not start the capture");
}

bool gpu_capture_end(Gpu *gpu, const char *path, Error *error) {
    RENDERDOC_API_1_1_2 *api = renderdoc(error);
    if (!api)
        return false;
    Path written;
    uint32_t latest = api->GetNumCaptures(), length = 0;
    if (!api->EndFrameCapture(RENDERDOC_DEVICEPOINTER_FROM_VKINSTANCE(gpu->instance), NULL) ||
        !api->GetCapture(latest, NULL, &length, NULL) || length > sizeof written.text ||
        !api->GetCapture(latest, written.text, NULL, NULL))
        return fail(error, "%s: RenderDoc could not write the capture", path);
    if (system_rename(written.text, path, true))
        return true;
    error_set(error, false, "%s: cannot write: %s", path, strerror(errno));
    system_remove(written.text);
    return false;
}

#else

bool gpu_capture_begin(Gpu *gpu, const char *path, Error *error) {
    (void)gpu, (void)path;
    return fail(error, "--capture: this build has no RenderDoc header; install librenderdoc-dev, "
                       "or configure with -DRENDERDOC_ROOT=<RenderDoc's folder>");
}

bool gpu_capture_end(Gpu *gpu, const char *path, Error *error) {
    return gpu_capture_begin(gpu, path, error);
}

#endif
