// With BRUME_FULL_DISK set, files can be created but hold nothing. A limit on file size would not
// do, since newer lavapipe keeps device memory in files.
#define _XOPEN_SOURCE 700
#include <fcntl.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

FILE *__real_system_create_new(const char *path, bool is_private);
FILE *__wrap_system_create_new(const char *path, bool is_private);

FILE *__wrap_system_create_new(const char *path, bool is_private) {
    FILE *file = __real_system_create_new(path, is_private);
    if (file && getenv("BRUME_FULL_DISK")) {
        int full = open("/dev/full", O_WRONLY);
        if (full < 0 || dup2(full, fileno(file)) < 0 || close(full) != 0)
            abort();
    }
    return file;
}
