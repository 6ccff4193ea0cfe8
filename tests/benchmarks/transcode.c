// The floor for `brume apply`: transcode IMAGE DEPTH OUTPUT ... reads each image and depth map and
// writes the image, with the program's own codecs, on every core.
#include "image/depth.h"
#include "os/parallel.h"

static bool transcode(void *context, size_t index, Error *error) {
    char **paths = (char **)context + 3 * index;
    Image image = {0};
    DepthMap depth;
    bool ok = depth_read(paths[1], NULL, &depth, error) && image_read(paths[0], &image, error);
    depth_destroy(&depth);
    ok = ok && image_write(paths[2], &image, error);
    image_destroy(&image);
    return ok;
}

int main(int count, char **words) {
    Error error;
    if (parallel_for((size_t)(count - 1) / 3, transcode, words + 1, &error))
        return 0;
    error_print(&error);
    return 1;
}
