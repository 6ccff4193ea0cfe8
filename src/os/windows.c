// The program's manifest makes UTF-8 the code page, so the narrow calls take our paths as they are.
#define WIN32_LEAN_AND_MEAN
#include "os/system.h"

#include "base/memory.h"
#include "os/process.h"

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <stdlib.h>
#include <string.h>
#include <windows.h>

static void set_errno(void) {
    switch (GetLastError()) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
        errno = ENOENT;
        break;
    case ERROR_FILE_EXISTS:
    case ERROR_ALREADY_EXISTS:
        errno = EEXIST;
        break;
    case ERROR_ACCESS_DENIED:
    case ERROR_SHARING_VIOLATION:
        errno = EACCES;
        break;
    case ERROR_DISK_FULL:
        errno = ENOSPC;
        break;
    default:
        errno = EIO;
    }
}

static bool fail_on(Error *error, const char *path) {
    set_errno();
    return fail(error, "%s: %s", path, strerror(errno));
}

static HANDLE open_to_ask(const char *path) {
    return CreateFileA(path, 0, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, NULL,
                       OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, NULL);
}

static uint64_t joined(DWORD high, DWORD low) {
    return (uint64_t)high << 32 | low;
}

FileStatus system_status(const char *path) {
    HANDLE file = open_to_ask(path);
    if (file == INVALID_HANDLE_VALUE)
        return (FileStatus){.kind = FILE_ABSENT};
    FileStatus status = {.kind = FILE_OTHER};
    BY_HANDLE_FILE_INFORMATION found;
    if (GetFileType(file) == FILE_TYPE_DISK && GetFileInformationByHandle(file, &found))
        status = (FileStatus){
            found.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY ? FILE_FOLDER : FILE_REGULAR,
            joined(found.nFileSizeHigh, found.nFileSizeLow),
            100 * joined(found.ftLastWriteTime.dwHighDateTime, found.ftLastWriteTime.dwLowDateTime),
            found.dwVolumeSerialNumber, joined(found.nFileIndexHigh, found.nFileIndexLow)};
    CloseHandle(file);
    return status;
}

bool system_real_path(Path *out, const char *path, Error *error) {
    HANDLE file = open_to_ask(path);
    if (file == INVALID_HANDLE_VALUE)
        return fail_on(error, path);
    char real[sizeof out->text];
    DWORD length = GetFinalPathNameByHandleA(file, real, sizeof real, FILE_NAME_NORMALIZED);
    bool ok = (length > 4 && length < sizeof real) || fail_on(error, path);
    CloseHandle(file);
    if (!ok)
        return false;
    for (char *at = real; *at; at++)
        if (*at == '\\')
            *at = '/';
    // The name comes as //?/C:/folder, or as //?/UNC/server/share.
    bool is_share = strncmp(real, "//?/UNC/", 8) == 0;
    if (is_share)
        real[6] = '/';
    return path_set(out, real + (is_share ? 6 : 4), error);
}

FILE *system_open_regular(const char *path, uint64_t *size, Error *error) {
    FileStatus status = system_status(path);
    if (status.kind == FILE_FOLDER || status.kind == FILE_OTHER) {
        error_set(error, false, "%s: is %s", path,
                  status.kind == FILE_FOLDER ? "a folder, not a file" : "not a regular file");
        return NULL;
    }
    *size = status.size;
    FILE *file = fopen(path, "rb");
    if (!file)
        error_set(error, false, "%s: %s", path, strerror(errno));
    return file;
}

FILE *system_create_new(const char *path, bool is_private) {
    (void)is_private; // a file gets its folder's rights
    // Shared for deleting, so that Ctrl-C can remove it while it is open.
    HANDLE handle = CreateFileA(path, GENERIC_WRITE, FILE_SHARE_READ | FILE_SHARE_DELETE, NULL,
                                CREATE_NEW, FILE_ATTRIBUTE_NORMAL, NULL);
    if (handle == INVALID_HANDLE_VALUE) {
        set_errno();
        return NULL;
    }
    int descriptor = _open_osfhandle((intptr_t)handle, _O_WRONLY | _O_BINARY);
    if (descriptor < 0)
        CloseHandle(handle);
    FILE *file = descriptor < 0 ? NULL : _fdopen(descriptor, "wb");
    if (descriptor >= 0 && !file)
        _close(descriptor);
    return file;
}

bool system_rename(const char *from, const char *to, bool replace) {
    if (MoveFileExA(from, to, replace ? MOVEFILE_REPLACE_EXISTING : 0))
        return true;
    set_errno();
    return false;
}

void system_remove(const char *path) {
    DeleteFileA(path);
}

bool system_make_folder(const char *path, Error *error) {
    return system_status(path).kind == FILE_FOLDER || CreateDirectoryA(path, NULL) ||
           GetLastError() == ERROR_ALREADY_EXISTS || fail_on(error, path);
}

bool system_list_folder(const char *path, FolderVisitor *visit, void *context, Error *error) {
    Path pattern;
    if (!path_join(&pattern, path, "*", error))
        return false;
    WIN32_FIND_DATAA entry;
    HANDLE search = FindFirstFileA(pattern.text, &entry);
    if (search == INVALID_HANDLE_VALUE)
        return fail_on(error, path);
    bool ok = true;
    do
        if (strcmp(entry.cFileName, ".") != 0 && strcmp(entry.cFileName, "..") != 0)
            ok = visit(context, entry.cFileName, error);
    while (ok && FindNextFileA(search, &entry));
    ok = ok && (GetLastError() == ERROR_NO_MORE_FILES || fail_on(error, path));
    FindClose(search);
    return ok;
}

bool system_cache_folder(Path *out) {
    const char *folder = getenv("LOCALAPPDATA");
    Error unused;
    return folder && *folder && path_set(out, folder, &unused);
}

bool system_state_folder(Path *out) {
    return system_cache_folder(out);
}

static void (*clean_up)(void);

static UINT console_code_page;

// The console outlives the program.
static void restore_console(void) {
    SetConsoleOutputCP(console_code_page);
}

static BOOL WINAPI on_console_event(DWORD event) {
    (void)event;
    restore_console();
    process_kill(); // or it might make its file again
    clean_up();
    return FALSE; // the default handler then ends the program
}

void system_handle_signals(void (*before_exit)(void)) {
    clean_up = before_exit;
    SetConsoleCtrlHandler(on_console_event, TRUE);
    // What we print is UTF-8, and the same bytes as on other systems.
    console_code_page = GetConsoleOutputCP();
    if (SetConsoleOutputCP(CP_UTF8))
        (void)atexit(restore_console);
    _setmode(_fileno(stdout), _O_BINARY);
}

bool system_set_environment(const char *name, const char *value) {
    return _putenv_s(name, value) == 0;
}

SystemFunction *system_loaded_function(const char *library, const char *name) {
    HMODULE module = GetModuleHandleA(library);
    return module ? (SystemFunction *)GetProcAddress(module, name) : NULL;
}

// Drivers put their libraries where Windows looks.
SystemFunction *system_packaged_function(const char *library, int version, const char *name) {
    (void)library, (void)version, (void)name;
    return NULL;
}

SystemFunction *system_module_function(const char *path, const char *name, Error *error) {
    HMODULE module = LoadLibraryA(path);
    SystemFunction *function = module ? (SystemFunction *)GetProcAddress(module, name) : NULL;
    if (!function)
        fail_on(error, path);
    return function;
}

bool system_program_path(Path *out, Error *error) {
    Path name = {""};
    GetModuleFileNameA(NULL, name.text, sizeof name.text);
    return system_real_path(out, name.text, error);
}

bool system_read_input(void *bytes, size_t capacity, size_t *size, Error *error) {
    DWORD got = 0;
    bool ok = ReadFile(GetStdHandle(STD_INPUT_HANDLE), bytes, (DWORD)min(capacity, MAXDWORD), &got,
                       NULL) ||
              GetLastError() == ERROR_BROKEN_PIPE || fail_on(error, "standard input");
    *size = got;
    return ok;
}

// Only a console that can erase a line counts.
bool system_is_terminal(FILE *stream) {
    HANDLE console = (HANDLE)_get_osfhandle(_fileno(stream));
    DWORD mode;
    return GetConsoleMode(console, &mode) &&
           SetConsoleMode(console, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
}

uint64_t system_process_id(void) {
    return GetCurrentProcessId();
}

unsigned system_core_count(void) {
    SYSTEM_INFO info;
    GetSystemInfo(&info);
    return info.dwNumberOfProcessors;
}

double system_seconds(void) {
    LARGE_INTEGER ticks, rate;
    QueryPerformanceCounter(&ticks);
    QueryPerformanceFrequency(&rate);
    return (double)ticks.QuadPart / (double)rate.QuadPart;
}

void system_sleep(double seconds) {
    Sleep((DWORD)(seconds * 1000));
}

struct Thread {
    HANDLE handle;
    void (*run)(void *context);
    void *context;
};

static DWORD WINAPI thread_main(void *argument) {
    Thread *thread = argument;
    thread->run(thread->context);
    return 0;
}

Thread *thread_start(void (*run)(void *context), void *context, Error *error) {
    Thread *thread = memory_new(1, sizeof *thread, error);
    if (!thread)
        return NULL;
    *thread = (Thread){.run = run, .context = context};
    thread->handle = CreateThread(NULL, 0, thread_main, thread, 0, NULL);
    if (thread->handle)
        return thread;
    fail_on(error, "cannot start a thread");
    free(thread);
    return NULL;
}

void thread_join(Thread *thread) {
    if (thread) {
        WaitForSingleObject(thread->handle, INFINITE);
        CloseHandle(thread->handle);
    }
    free(thread);
}

// It is ready when zeroed.
struct Mutex {
    SRWLOCK lock;
};

Mutex *mutex_create(Error *error) {
    return memory_new(1, sizeof(Mutex), error);
}

void mutex_destroy(Mutex *mutex) {
    free(mutex);
}

void mutex_lock(Mutex *mutex) {
    AcquireSRWLockExclusive(&mutex->lock);
}

void mutex_unlock(Mutex *mutex) {
    ReleaseSRWLockExclusive(&mutex->lock);
}
