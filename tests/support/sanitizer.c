// Linked into every program of a sanitized build, so that leak reports are about our own code.

int dlclose(void *library);
const char *__lsan_default_suppressions(void);
const char *__lsan_default_options(void);

// An unloaded driver's globals look like leaks, and leave no name to suppress them by.
int dlclose(void *library) {
    (void)library;
    return 0;
}

// assimp's FBX reader leaks on a damaged file, and the others at every run. Vulkan objects that we
// fail to destroy are reported by the validation layer instead.
const char *__lsan_default_suppressions(void) {
    return "leak:libassimp\nleak:libvulkan_lvp\nleak:libVkLayer\nleak:librenderdoc\n";
}

const char *__lsan_default_options(void) {
    return "print_suppressions=0";
}
