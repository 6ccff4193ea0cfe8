// Stands in for libFuzzer: runs a fuzz target once on each file named.
#include "fuzz/fuzz.h"
#include "os/file.h"

#include <stdlib.h>

int main(int count, char **words) {
    for (int i = 1; i < count; i++) {
        Bytes bytes;
        Error error;
        if (!file_read(words[i], UINT32_MAX, &bytes, &error)) {
            error_print(&error);
            return 1;
        }
        LLVMFuzzerTestOneInput(bytes.data, bytes.size);
        free(bytes.data);
    }
    return 0;
}
