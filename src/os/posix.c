#define _XOPEN_SOURCE 700
#define _DARWIN_C_SOURCE
#include "os/system.h"

#include "base/memory.h"
#include "os/process.h"

#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#ifdef __APPLE__
#include <mach-o/dyld.h>
#define st_mtim st_mtimespec
#endif

static bool fail_on(Error *error, const char *path) {
    return fail(error, "%s: %s", path, strerror(errno));
}

FileStatus system_status(const char *path) {
    struct stat found;
    if (stat(path, &found) != 0)
        return (FileStatus){.kind = FILE_ABSENT};
    return (FileStatus){
        .kind = S_ISREG(found.st_mode)   ? FILE_REGULAR
                : S_ISDIR(found.st_mode) ? FILE_FOLDER
                                         : FILE_OTHER,
        .size = (uint64_t)found.st_size,
        .modified_ns = (uint64_t)found.st_mtim.tv_sec * 1000000000u + found.st_mtim.tv_nsec,
        .volume = (uint64_t)found.st_dev,
        .index = found.st_ino,
    };
}

bool system_real_path(Path *out, const char *path, Error *error) {
    char *real = realpath(path, NULL);
    bool ok = real ? path_set(out, real, error) : fail_on(error, path);
    free(real);
    return ok;
}

FILE *system_open_regular(const char *path, uint64_t *size, Error *error) {
    // Opening a device can itself have effects, so look first; and again after, against a swap.
    FileKind kind = system_status(path).kind;
    if (kind == FILE_FOLDER || kind == FILE_OTHER) {
        error_set(error, false, "%s: is %s", path,
                  kind == FILE_FOLDER ? "a folder, not a file" : "not a regular file");
        return NULL;
    }
    int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC | O_NOCTTY);
    struct stat found;
    FILE *file = NULL;
    if (descriptor >= 0 && fstat(descriptor, &found) == 0) {
        errno = EINVAL;
        *size = (uint64_t)found.st_size;
        file = S_ISREG(found.st_mode) ? fdopen(descriptor, "rb") : NULL;
    }
    if (!file) {
        fail_on(error, path);
        if (descriptor >= 0)
            close(descriptor);
    }
    return file;
}

FILE *system_create_new(const char *path, bool is_private) {
    int descriptor = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, is_private ? 0600 : 0666);
    FILE *file = descriptor < 0 ? NULL : fdopen(descriptor, "wb");
    if (descriptor >= 0 && !file)
        close(descriptor);
    return file;
}

// Only root can keep another's ownership, and some file systems have no modes at all.
static void take_mode(const char *path, const char *model) {
    struct stat old;
    if (stat(model, &old) != 0)
        return;
    bool has_group =
        chown(path, old.st_uid, old.st_gid) == 0 || chown(path, (uid_t)-1, old.st_gid) == 0;
    // Another group gets no more than anybody had.
    mode_t mode = old.st_mode & 0777;
    chmod(path, has_group ? mode : (mode & 0707) | (mode & 07) << 3);
}

bool system_rename(const char *from, const char *to, bool replace) {
    if (replace) {
        take_mode(from, to);
        return rename(from, to) == 0;
    }
    if (link(from, to) == 0) {
        unlink(from);
        return true;
    }
    // Some file systems have no hard links: claim the name, then move over the claim.
    int claim = errno == EEXIST ? -1 : open(to, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    return claim >= 0 && close(claim) == 0 && rename(from, to) == 0;
}

void system_remove(const char *path) {
    unlink(path);
}

bool system_make_folder(const char *path, Error *error) {
    if (mkdir(path, 0777) == 0)
        return true;
    int cause = errno;
    return system_status(path).kind == FILE_FOLDER ||
           fail(error, "%s: cannot make the folder: %s", path, strerror(cause));
}

bool system_list_folder(const char *path, FolderVisitor *visit, void *context, Error *error) {
    DIR *folder = opendir(path);
    if (!folder)
        return fail_on(error, path);
    bool ok = true;
    while (ok) {
        errno = 0;
        const struct dirent *entry = readdir(folder);
        if (!entry) {
            ok = errno == 0 || fail_on(error, path);
            break;
        }
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0)
            ok = visit(context, entry->d_name, error);
    }
    closedir(folder);
    return ok;
}

static bool user_folder(Path *out, const char *variable, const char *usual) {
    const char *chosen = getenv(variable), *home = getenv("HOME");
    Error unused;
    if (chosen && path_is_absolute(chosen))
        return path_set(out, chosen, &unused);
    return home && *home && path_join(out, home, usual, &unused);
}

bool system_cache_folder(Path *out) {
    return user_folder(out, "XDG_CACHE_HOME", ".cache");
}

bool system_state_folder(Path *out) {
    return user_folder(out, "XDG_STATE_HOME", ".local/state");
}

static void (*clean_up)(void);

static void end_by_signal(int number) {
    process_kill(); // or it might make its file again
    clean_up();
    raise(number); // SA_RESETHAND has restored the default action
}

void system_handle_signals(void (*before_exit)(void)) {
    clean_up = before_exit;
    const struct sigaction ignore = {.sa_handler = SIG_IGN};
    const struct sigaction end = {.sa_handler = end_by_signal, .sa_flags = (int)SA_RESETHAND};
    sigaction(SIGPIPE, &ignore, NULL);
    sigaction(SIGXFSZ, &ignore, NULL);
    const int endings[] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        // nohup and background jobs ignore some of these on purpose.
        struct sigaction before;
        if (sigaction(endings[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN)
            sigaction(endings[i], &end, NULL);
    }
}

bool system_set_environment(const char *name, const char *value) {
    return setenv(name, value, 1) == 0;
}

static SystemFunction *function_in(void *handle, const char *name) {
    void *symbol = handle ? dlsym(handle, name) : NULL;
    SystemFunction *function;
    memcpy(&function, &symbol, sizeof function); // ISO C has no cast between the two
    return function;
}

SystemFunction *system_loaded_function(const char *library, const char *name) {
    return function_in(dlopen(library, RTLD_NOW | RTLD_NOLOAD), name);
}

#ifdef __APPLE__
#define LIBRARY_PATH "%s/lib/lib%s.%d.dylib"
#else
#define LIBRARY_PATH "%s/lib/lib%s.so.%d"
#endif

SystemFunction *system_packaged_function(const char *library, int version, const char *name) {
    const char *const prefixes[] = {getenv("VULKAN_SDK"), getenv("HOMEBREW_PREFIX"),
                                    "/opt/homebrew", "/usr/local", "/opt/local"};
    SystemFunction *function = NULL;
    for (size_t i = 0; !function && i < COUNT_OF(prefixes); i++) {
        Path path;
        if (prefixes[i] && *prefixes[i] &&
            snprintf(path.text, sizeof path.text, LIBRARY_PATH, prefixes[i], library, version) <
                (int)sizeof path.text)
            function = function_in(dlopen(path.text, RTLD_NOW | RTLD_LOCAL), name);
    }
    return function;
}

SystemFunction *system_module_function(const char *path, const char *name, Error *error) {
    SystemFunction *function = function_in(dlopen(path, RTLD_LAZY | RTLD_LOCAL), name);
    if (!function)
        error_set(error, false, "%s", dlerror());
    return function;
}

bool system_program_path(Path *out, Error *error) {
    Path link = {"/proc/self/exe"};
#ifdef __APPLE__
    _NSGetExecutablePath(link.text, &(uint32_t){sizeof link.text});
#endif
    return system_real_path(out, link.text, error);
}

bool system_read_input(void *bytes, size_t capacity, size_t *size, Error *error) {
    ssize_t got;
    do
        got = read(STDIN_FILENO, bytes, capacity);
    while (got < 0 && errno == EINTR);
    *size = got > 0 ? (size_t)got : 0;
    return got >= 0 || fail(error, "cannot read standard input: %s", strerror(errno));
}

bool system_is_terminal(FILE *stream) {
    return isatty(fileno(stream));
}

uint64_t system_process_id(void) {
    return (uint64_t)getpid();
}

unsigned system_core_count(void) {
    long count = sysconf(_SC_NPROCESSORS_ONLN);
    return count > 0 ? (unsigned)count : 1;
}

double system_seconds(void) {
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

void system_sleep(double seconds) {
    struct timespec span = {.tv_sec = (time_t)seconds};
    span.tv_nsec = (long)((seconds - (double)span.tv_sec) * 1e9);
    nanosleep(&span, NULL);
}

struct Thread {
    pthread_t handle;
    void (*run)(void *context);
    void *context;
};

static void *thread_main(void *argument) {
    Thread *thread = argument;
    thread->run(thread->context);
    return NULL;
}

// Paths and settings are large values, and some systems give a thread only 512 kB of stack.
static int create_thread(Thread *thread) {
    pthread_attr_t attributes;
    int cause = pthread_attr_init(&attributes);
    if (cause)
        return cause;
    cause = pthread_attr_setstacksize(&attributes, (size_t)8 << 20);
    if (!cause)
        cause = pthread_create(&thread->handle, &attributes, thread_main, thread);
    pthread_attr_destroy(&attributes);
    return cause;
}

Thread *thread_start(void (*run)(void *context), void *context, Error *error) {
    Thread *thread = memory_new(1, sizeof *thread, error);
    if (!thread)
        return NULL;
    *thread = (Thread){.run = run, .context = context};
    int cause = create_thread(thread);
    if (cause == 0)
        return thread;
    error_set(error, false, "cannot start a thread: %s", strerror(cause));
    free(thread);
    return NULL;
}

void thread_join(Thread *thread) {
    if (thread)
        pthread_join(thread->handle, NULL);
    free(thread);
}

struct Mutex {
    pthread_mutex_t lock;
};

Mutex *mutex_create(Error *error) {
    Mutex *mutex = memory_new(1, sizeof *mutex, error);
    if (mutex)
        *mutex = (Mutex){PTHREAD_MUTEX_INITIALIZER};
    return mutex;
}

void mutex_destroy(Mutex *mutex) {
    if (!mutex)
        return;
    pthread_mutex_destroy(&mutex->lock);
    free(mutex);
}

void mutex_lock(Mutex *mutex) {
    pthread_mutex_lock(&mutex->lock);
}

void mutex_unlock(Mutex *mutex) {
    pthread_mutex_unlock(&mutex->lock);
}
