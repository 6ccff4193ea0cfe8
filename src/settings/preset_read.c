#include "settings/preset.h"

#include "os/file.h"
#include "settings/keyframes.h"
#include "settings/preset_keys.h"
#include "settings/profile/shipped.h"
#include "settings/store.h"
#include "text/lines.h"
#include "text/typed.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

typedef struct Reader {
    Settings *settings;
    Path folder;
    bool in_section;
    SectionId section;
    unsigned index;
    double time; // of the section
    // The text is read twice, so that a plain section may stand before or after its keys in time.
    bool reads_keyframes;
} Reader;

static bool is_comment(const char *at) {
    return *at == '#' || *at == ';' || (at[0] == '/' && at[1] == '/');
}

static bool check_rest(const char *rest, const char *after, Error *error) {
    rest = typed_skip_spaces(rest);
    return !*rest || is_comment(rest) ||
           fail_usage(error, "'%.60s' stands after the %s", rest, after);
}

// A comment needs a space before it, since 0;1;0 is a list and a#b a name; but no number holds a #.
static void cut_comment(char *value, bool is_numeric) {
    for (char *at = value; *at; at++) {
        size_t space = typed_space(at);
        if ((space && is_comment(at + space)) || (*at == '#' && is_numeric)) {
            *at = '\0';
            return;
        }
    }
}

// e"..." is the only form with escapes, so that the backslashes of Windows paths stay as they are.
static bool unescape(char *text, Error *error) {
    char *out = text;
    for (const char *at = text; *at; at++) {
        if (*at != '\\') {
            *out++ = *at;
            continue;
        }
        if (at[1] != 'x' || !isxdigit((unsigned char)at[2]) || !isxdigit((unsigned char)at[3]) ||
            (at[2] == '0' && at[3] == '0'))
            return fail_usage(error, "in e\"...\", a backslash starts a byte such as \\x0a");
        const char digits[] = {at[2], at[3], '\0'};
        *out++ = (char)strtoul(digits, NULL, 16);
        at += 3;
    }
    *out = '\0';
    return true;
}

// Leaves `*value` without its quotes, its comment and the spaces around it.
static bool bare_value(char **value, bool is_numeric, Error *error) {
    char *start = *value + (typed_skip_spaces(*value) - *value);
    bool escaped = start[0] == 'e' && start[1] == '"';
    const char *closing;
    size_t opening = typed_quote(start + escaped, &closing);
    if (!opening) {
        cut_comment(*value, is_numeric);
        *value = typed_trim(*value);
        return true;
    }
    *value = start + escaped + opening;
    char *end = strstr(*value, closing);
    if (!end)
        return fail_usage(error, "the quotation mark is not closed");
    if (!check_rest(end + strlen(closing), "quotation mark", error))
        return false;
    *end = '\0';
    return !escaped || unescape(*value, error);
}

static bool read_path(const Reader *reader, Key key, char *name, Error *error) {
    if (!*name || (key.id == FOG_PROFILE && shipped_profile_find(name)))
        return settings_put_file(reader->settings, key, name, true, error);
    Path path;
    if (!file_check_named(name, NULL, error) || !path_join(&path, reader->folder.text, name, error))
        return false;
    // A preset from Windows.
    if (strchr(name, '\\') && system_status(path.text).kind == FILE_ABSENT) {
        for (char *at = strchr(name, '\\'); at; at = strchr(at, '\\'))
            *at = '/';
        if (!path_join(&path, reader->folder.text, name, error))
            return false;
    }
    return settings_put_file(reader->settings, key, path.text, true, error);
}

static bool read_key(const Reader *reader, char *line, Error *error) {
    if (reader->reads_keyframes != (reader->time > 0))
        return true;
    char *equals = strpbrk(line, "=:");
    if (!equals)
        return fail_usage(error, "'%.60s' is neither a [section] nor key = value", line);
    *equals = '\0';
    char *name = typed_trim(line), *value = equals + 1;
    Key key;
    if (!(reader->in_section && !strchr(name, '.')
              ? key_find_in(reader->section, reader->index, name, &key, error)
              : key_find(name, &key, error)))
        return false;
    const Setting *setting = &setting_table[key.id];
    if (!bare_value(&value, setting_number_count(setting) > 0, error))
        return fail_within(error, "%s", key_name(key).text);
    if (reader->reads_keyframes)
        return preset_read_keyframe(reader->settings, key, reader->time, value, error);
    if (setting->type != TYPE_FILE)
        return settings_set_text(reader->settings, key, value, error);
    return read_path(reader, key, value, error) || fail_within(error, "%s", key_name(key).text);
}

static bool read_section(Reader *reader, char *line, Error *error) {
    char *end = strchr(line, ']');
    if (!end)
        return fail_usage(error, "'%.60s' lacks its ]", line);
    *end = '\0';
    char *at = strchr(line, '@');
    if (at)
        *at = '\0';
    reader->time = 0;
    if (!section_find(typed_trim(line + 1), &reader->section, &reader->index, error) ||
        (at && !preset_read_moment(typed_trim(at + 1), &reader->time, error)))
        return false;
    reader->in_section = true;
    if (reader->section == SECTION_FOG)
        settings_add_layer(reader->settings, reader->index);
    return check_rest(end + 1, "section's name", error);
}

static bool read_line(void *context, char *line, size_t number, Error *error) {
    (void)number;
    line = typed_trim(line);
    if (!*line || is_comment(line))
        return true;
    return *line == '[' ? read_section(context, line, error) : read_key(context, line, error);
}

bool preset_parse(const char *path, const void *bytes, size_t size, Settings *settings,
                  Error *error) {
    settings_init(settings);
    Reader plain = {.settings = settings}, timed = {.settings = settings, .reads_keyframes = true};
    if (!path_folder(&plain.folder, path, error) ||
        !lines_read(path, bytes, size, read_line, &plain, error) ||
        !lines_read(path, bytes, size, read_line, &timed, error))
        return false;
    keyframes_follow(settings, settings->scene.time);
    return true;
}

bool preset_read(const char *path, Settings *settings, Error *error) {
    Bytes bytes;
    if (!file_read_replaceable(path, PRESET_MAX_BYTES, &bytes, error))
        return false;
    bool ok = preset_parse(path, bytes.data, bytes.size, settings, error);
    free(bytes.data);
    return ok;
}

bool preset_is_one(const char *path) {
    Settings settings;
    Error unused;
    return preset_read(path, &settings, &unused);
}
