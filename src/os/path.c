#include "os/path.h"

#include "base/text.h"

#include <stdio.h>
#include <string.h>

bool path_is_separator(char c) {
#ifdef _WIN32
    if (c == '\\')
        return true;
#endif
    return c == '/';
}

bool path_set(Path *path, const char *text, Error *error) {
    if (strlen(text) >= sizeof path->text)
        return fail(error, "the path is longer than %zu bytes: %.60s...", sizeof path->text - 1,
                    text);
    return text_copy(path->text, sizeof path->text, text);
}

bool path_join(Path *path, const char *folder, const char *name, Error *error) {
    if (path_is_absolute(name) || !*folder || strcmp(folder, ".") == 0)
        return path_set(path, name, error);
    char joined[sizeof path->text + 1];
    const char *separator = path_is_separator(folder[strlen(folder) - 1]) ? "" : "/";
    if (snprintf(joined, sizeof joined, "%s%s%s", folder, separator, name) < 0)
        return fail(error, "cannot make a path of %.60s", name);
    return path_set(path, joined, error);
}

bool path_folder(Path *path, const char *file, Error *error) {
    size_t length = (size_t)(path_name(file) - file);
    if (!path_set(path, length ? file : ".", error))
        return false;
    // A root keeps its separator: / or C:/.
    const bool is_root = length == 1 || (length == 3 && file[1] == ':' && path_is_absolute(file));
    if (length)
        path->text[is_root ? length : length - 1] = '\0';
    return true;
}

bool path_is_absolute(const char *path) {
#ifdef _WIN32
    if (path[0] && path[1] == ':')
        return true;
#endif
    return path_is_separator(path[0]);
}

const char *path_name(const char *path) {
    const char *name = path + strlen(path);
    while (name > path && !path_is_separator(name[-1]))
        name--;
    return name;
}

const char *path_extension(const char *path) {
    const char *name = path_name(path), *dot = strrchr(name, '.');
    return dot ? dot + 1 : name + strlen(name);
}
