#include "scene/loader.h"

bool assimp_import(Loader *loader, Bytes *file, const char *format, Error *error) {
    (void)loader, (void)file;
    return fail(error, "this build cannot read .%s files; install libassimp-dev and build again",
                format);
}
