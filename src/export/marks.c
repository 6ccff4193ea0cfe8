#include "export/marks.h"

#include <stdlib.h>
#include <string.h>

Writer *marks_open(Marks *marks, const char *name) {
    writer_add(&marks->list, "%c%s%c", 0, name, 0);
    return &marks->list;
}

void marks_alias(Marks *marks, const char *name, const char *text) {
    Writer filled = {.error = marks->list.error};
    marks_fill_in(marks, text, &filled);
    marks->list.failed = filled.failed;
    writer_add(marks_open(marks, name), "%s", filled.built.text);
    free(filled.built.text);
}

void marks_flag(Marks *marks, const char *name, bool flag) {
    writer_add(marks_open(marks, name), "%s", flag ? "true" : "false");
}

void marks_whole(Marks *marks, const char *name, int number) {
    writer_add(marks_open(marks, name), "%d", number);
}

void marks_float(Marks *marks, const char *name, double number) {
    writer_add(marks_open(marks, name), "(%s)", float_text((float)number).text);
}

void marks_vec3(Marks *marks, const char *name, const float numbers[3]) {
    writer_add(marks_open(marks, name), "vec3(%s, %s, %s)", float_text(numbers[0]).text,
               float_text(numbers[1]).text, float_text(numbers[2]).text);
}

// One that was never set lies in a part that the look does not have.
static const char *find(const Marks *marks, const char *name, size_t length) {
    const Builder *list = &marks->list.built;
    const char *found = "";
    for (size_t at = 1; at < list->length;) {
        const char *own = list->text + at, *text = own + strlen(own) + 1;
        if (strlen(own) == length && strncmp(own, name, length) == 0)
            found = text;
        at += strlen(own) + strlen(text) + 2;
    }
    return found;
}

void marks_fill_in(const Marks *marks, const char *text, Writer *out) {
    out->failed |= marks->list.failed;
    for (const char *mark; !out->failed && (mark = strchr(text, '$'));) {
        size_t length = strspn(mark + 1, "abcdefghijklmnopqrstuvwxyz_");
        const char *found = find(marks, mark + 1, length), *rest = mark + 1 + length;
        writer_add(out, "%.*s%s", (int)(mark - text), text, *rest == '?' ? "" : found);
        if (*rest == '?')
            rest += 1 + (strcmp(found, "true") == 0 ? 0 : strcspn(rest, "\n"));
        text = rest;
    }
    writer_add(out, "%s", text);
}
