// The calls that differ between operating systems. Paths are UTF-8. Errors name the path.
#pragma once

#include "base/error.h"
#include "os/path.h"

#include <stdint.h>
#include <stdio.h>

typedef enum FileKind { FILE_ABSENT, FILE_REGULAR, FILE_FOLDER, FILE_OTHER } FileKind;

// Follows symbolic links. Any save changes at least one field, also a save by renaming.
typedef struct FileStatus {
    FileKind kind;
    uint64_t size, modified_ns, volume, index;
} FileStatus;

FileStatus system_status(const char *path);
// Absolute, with symbolic links resolved. The file must exist.
bool system_real_path(Path *out, const char *path, Error *error);
// Refuses anything but a regular file, without blocking on a pipe.
FILE *system_open_regular(const char *path, uint64_t *size, Error *error);
// Fails if the file exists; errno says why. Only its owner can read a private one.
FILE *system_create_new(const char *path, bool is_private);
// Atomic. With `replace`, the file takes the mode of any that it replaces; without, it fails if
// `to` exists. errno says why.
bool system_rename(const char *from, const char *to, bool replace);
void system_remove(const char *path);
// One level; a folder that is already there is success.
bool system_make_folder(const char *path, Error *error);
// Calls `visit` with each name but "." and "..", in no order, until it fails.
typedef bool FolderVisitor(void *context, const char *name, Error *error);
bool system_list_folder(const char *path, FolderVisitor *visit, void *context, Error *error);
// The user's folders for caches, and for what a program keeps between runs. They may not exist yet.
// False if there is none.
bool system_cache_folder(Path *out);
bool system_state_folder(Path *out);

// Call once at start. A closed pipe or a full quota becomes a write error, and `before_exit` runs
// in the signal handler when Ctrl-C or a kill ends the program. Windows also prints UTF-8.
void system_handle_signals(void (*before_exit)(void));
bool system_set_environment(const char *name, const char *value);
// A symbol of a shared library that is already in the process, or NULL.
typedef void SystemFunction(void);
SystemFunction *system_loaded_function(const char *library, const char *name);
// A symbol of a shared library under a prefix that the system does not search, or NULL: those of
// the Vulkan SDK, Homebrew and MacPorts. The library's name has no "lib". It stays loaded.
SystemFunction *system_packaged_function(const char *library, int version, const char *name);
// A symbol of the shared library at `path`, or NULL. It stays loaded.
SystemFunction *system_module_function(const char *path, const char *name, Error *error);
bool system_program_path(Path *out, Error *error);
// Waits for standard input, and gives what has arrived. `*size` is 0 at its end.
bool system_read_input(void *bytes, size_t capacity, size_t *size, Error *error);
bool system_is_terminal(FILE *stream);
uint64_t system_process_id(void);
unsigned system_core_count(void);
// Monotonic.
double system_seconds(void);
void system_sleep(double seconds);

typedef struct Thread Thread;
Thread *thread_start(void (*run)(void *context), void *context, Error *error);
// Waits for the thread and releases it. NULL is allowed.
void thread_join(Thread *thread);

typedef struct Mutex Mutex;
Mutex *mutex_create(Error *error);
void mutex_destroy(Mutex *mutex);
void mutex_lock(Mutex *mutex);
void mutex_unlock(Mutex *mutex);
