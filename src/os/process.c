#define _XOPEN_SOURCE 700
#include "os/process.h"

#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <string.h>

static atomic_intptr_t running;

#ifndef _WIN32

#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

static FILE *open_log(void) {
    return tmpfile();
}

static int spawn(pid_t *child, const char *const *words, int input, int log) {
    posix_spawn_file_actions_t actions;
    int cause = posix_spawn_file_actions_init(&actions);
    if (cause)
        return cause;
    cause = posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    for (int to = STDOUT_FILENO; !cause && to <= STDERR_FILENO; to++)
        cause = posix_spawn_file_actions_adddup2(&actions, log, to);
    if (!cause)
        cause = posix_spawnp(child, words[0], &actions, NULL, (char *const *)words, environ);
    posix_spawn_file_actions_destroy(&actions);
    return cause;
}

// Returns 0 or an errno.
static int launch(Process *process, const char *const *words) {
    int ends[2];
    if (pipe(ends) != 0)
        return errno;
    // With its own copy of our end, it would never see the input end.
    if (fcntl(ends[1], F_SETFD, FD_CLOEXEC) == 0)
        process->input = fdopen(ends[1], "wb");
    pid_t child = 0;
    int cause = process->input ? spawn(&child, words, ends[0], fileno(process->log)) : errno;
    if (!process->input)
        close(ends[1]);
    close(ends[0]);
    process->handle = cause ? 0 : child;
    return cause;
}

static bool succeeds(intptr_t handle) {
    int status = 0;
    while (waitpid((pid_t)handle, &status, 0) < 0)
        if (errno != EINTR)
            return false;
    return WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

void process_kill(void) {
    intptr_t handle = atomic_load(&running);
    if (handle)
        kill((pid_t)handle, SIGKILL);
}

#else

#define WIN32_LEAN_AND_MEAN
#include <io.h>
#include <windows.h>

// tmpfile would write in the drive's root, where few users may.
static FILE *open_log(void) {
    char folder[MAX_PATH + 1], path[MAX_PATH];
    errno = EIO;
    return GetTempPathA(sizeof folder, folder) && GetTempFileNameA(folder, "log", 0, path)
               ? fopen(path, "w+bD")
               : NULL;
}

// Windows takes one line, which the program's C library splits again. No word of ours holds a
// quotation mark or ends in a backslash, since no file's name can.
static bool join_words(char *line, size_t size, const char *const *words) {
    for (size_t used = 0; *words; words++, used = strlen(line))
        if (strchr(*words, '"') ||
            (size_t)snprintf(line + used, size - used, "\"%s\" ", *words) >= size - used)
            return false;
    return true;
}

static HANDLE inherited(int descriptor) {
    HANDLE handle = (HANDLE)_get_osfhandle(descriptor);
    return SetHandleInformation(handle, HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT) ? handle : NULL;
}

static int launch(Process *process, const char *const *words) {
    char line[8192];
    int ends[2];
    if (!join_words(line, sizeof line, words))
        return EINVAL;
    if (_pipe(ends, 1 << 16, _O_BINARY | _O_NOINHERIT) != 0)
        return errno;
    process->input = _fdopen(ends[1], "wb");
    HANDLE log = inherited(_fileno(process->log));
    STARTUPINFOA start = {sizeof start, .dwFlags = STARTF_USESTDHANDLES,
                          .hStdInput = inherited(ends[0]), .hStdOutput = log, .hStdError = log};
    PROCESS_INFORMATION child;
    int cause = process->input && log && start.hStdInput ? 0 : EIO;
    if (!cause && !CreateProcessA(NULL, line, NULL, NULL, TRUE, 0, NULL, NULL, &start, &child))
        cause = GetLastError() == ERROR_FILE_NOT_FOUND ? ENOENT : EIO;
    if (!process->input)
        _close(ends[1]);
    _close(ends[0]);
    if (!cause) {
        CloseHandle(child.hThread);
        process->handle = (intptr_t)child.hProcess;
    }
    return cause;
}

static bool succeeds(intptr_t handle) {
    DWORD code = 1;
    bool ended = WaitForSingleObject((HANDLE)handle, INFINITE) == WAIT_OBJECT_0 &&
                 GetExitCodeProcess((HANDLE)handle, &code);
    CloseHandle((HANDLE)handle);
    return ended && code == 0;
}

void process_kill(void) {
    intptr_t handle = atomic_load(&running);
    if (handle)
        TerminateProcess((HANDLE)handle, 1);
}

#endif

bool process_start(Process *process, const char *const *words) {
    *process = (Process){.log = open_log()};
    // ENOENT is kept for a program that is missing.
    int cause = process->log ? launch(process, words) : errno == ENOENT ? EIO : errno;
    atomic_store(&running, process->handle);
    char unused[1];
    if (cause)
        process_finish(process, unused, sizeof unused);
    errno = cause;
    return cause == 0;
}

bool process_finish(Process *process, char *said, size_t size) {
    bool ok = process->input && fclose(process->input) == 0;
    ok = process->handle && succeeds(process->handle) && ok;
    atomic_store(&running, 0);
    size_t length = 0;
    if (process->log) {
        length = fseek(process->log, 0, SEEK_SET) == 0 ? fread(said, 1, size - 1, process->log) : 0;
        fclose(process->log);
    }
    said[length] = '\0';
    *process = (Process){0};
    return ok;
}
