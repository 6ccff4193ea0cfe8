#include "commands/probe/columns.h"

#include "base/memory.h"
#include "commands/probe/fields.h"

#include <ctype.h>
#include <string.h>

// In lower case, with only its letters and digits, and without a unit in brackets.
typedef struct Name {
    char text[32];
} Name;

typedef struct Names {
    Name items[MAX_FIELDS];
    size_t count;
} Names;

static void split(const char *header, Names *names) {
    Fields fields;
    char separator = fields_separator(header);
    fields_split(header, separator, &fields);
    names->count = 0;
    for (size_t i = 0; i < fields.count; i++) {
        Name *name = &names->items[names->count];
        *name = (Name){""};
        const char *text = fields.items[i].text;
        for (size_t at = 0, length = 0; at < fields.items[i].length && !strchr("([", text[at]);
             at++)
            if (isalnum((unsigned char)text[at]) && length < sizeof name->text - 1)
                name->text[length++] = (char)tolower((unsigned char)text[at]);
        // Among spaces, a unit or a sign is no column.
        names->count += separator != ' ' || name->text[0];
    }
}

// -1 for a name of the eye's end, 1 for one of the point's, and 0 if it does not say.
static int end_named(const char *label) {
    static const char *const words[][2] = {{"eye", "point"}, {"cam", "target"},  {"start", "end"},
                                           {"from", "to"},   {"origin", "dest"}, {"c", "p"}};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        for (int end = 0; end < 2; end++)
            if (strncmp(label, words[i][end], strlen(words[i][end])) == 0)
                return end ? 1 : -1;
    return 0;
}

static bool point_comes_first(const char *first, const char *second) {
    size_t a = strcspn(first, "0123456789"), b = strcspn(second, "0123456789");
    if (first[a] && second[b])
        return strcmp(first + a, second + b) > 0;
    return end_named(first) > end_named(second);
}

// Three columns whose names differ only in x, y and z.
typedef struct End {
    Name label;
    size_t fields[3];
} End;

// Takes one letter of a name as its axis, and the rest as its label.
static bool find_end(const Names *names, size_t first, size_t at, End *end) {
    Name name = names->items[first];
    size_t length = strlen(name.text);
    if (name.text[at] != 'x')
        return false;
    for (size_t axis = 0; axis < 3; axis++, name.text[at]++) {
        size_t found = 0;
        for (size_t i = 0; i < names->count; i++)
            if (strcmp(names->items[i].text, name.text) == 0 && !found++)
                end->fields[axis] = i;
        if (found != 1)
            return false;
    }
    memmove(name.text + at, name.text + at + 1, length - at);
    end->label = name;
    return true;
}

// With `known`, only ends that end_named knows count, as where a normal has columns too.
static size_t find_ends(const Names *names, bool known, End ends[2]) {
    size_t count = 0;
    for (size_t i = 0; i < names->count; i++) {
        End end;
        bool found = false;
        for (size_t offset = 0; !found && names->items[i].text[offset]; offset++)
            found = find_end(names, i, offset, &end);
        if (found && (!known || end_named(end.label.text)) && count++ < 2)
            ends[count - 1] = end;
    }
    return count;
}

static size_t leftmost(const End *end) {
    size_t field = end->fields[0] < end->fields[1] ? end->fields[0] : end->fields[1];
    return field < end->fields[2] ? field : end->fields[2];
}

bool columns_read(const char *header, Columns *columns) {
    Names names;
    End ends[2];
    split(header, &names);
    if (find_ends(&names, false, ends) != 2 && find_ends(&names, true, ends) != 2)
        return false;
    size_t eye = leftmost(&ends[1]) < leftmost(&ends[0]);
    eye ^= point_comes_first(ends[eye].label.text, ends[!eye].label.text);
    *columns = (Columns){fields_separator(header), names.count};
    for (size_t i = 0; i < 6; i++)
        columns->fields[i] = ends[eye ^ i / 3].fields[i % 3];
    // An empty name after the six is only a separator too many.
    for (size_t i = 6; i < names.count; i++)
        columns->has_others |= names.items[i].text[0] != '\0';
    return true;
}

bool columns_check_unread(const char *header, Error *error) {
    static const char *const usual[] = {"cx", "cy", "cz", "px", "py", "pz"};
    Names names;
    split(header, &names);
    // A row of units may be all px.
    size_t units = 0;
    for (size_t i = 0; i < names.count; i++)
        units += strcmp(names.items[i].text, "px") == 0;
    for (size_t i = 0; i < names.count && names.count >= 6 && units < 6; i++)
        for (size_t place = 0; place < 6; place++)
            if (place != i && strcmp(names.items[i].text, usual[place]) == 0)
                return fail_usage(error,
                                  "the header has %s as column %zu, but does not name each of "
                                  "cx cy cz px py pz once",
                                  usual[place], i + 1);
    return true;
}
