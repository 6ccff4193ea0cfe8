#include "commands/probe/fields.h"

#include <string.h>

// The separator or the end of the row. A quote counts only where a field starts.
static const char *field_end(const char *at, const char *separators) {
    const char *quote = at + strspn(at, " ");
    while (*quote == '"' && strchr(quote + 1, '"'))
        at = quote = strchr(quote + 1, '"') + 1;
    return at + strcspn(at, separators);
}

char fields_separator(const char *row) {
    for (const char *separator = "\t;,"; *separator; separator++)
        for (const char *at = field_end(row, "\t;,"); *at; at = field_end(at + 1, "\t;,"))
            if (*at == *separator)
                return *at;
    return ' ';
}

void fields_split(const char *row, char separator, Fields *fields) {
    const char separators[] = {separator, '\0'};
    fields->count = 0;
    for (const char *at = row; fields->count < MAX_FIELDS; at++) {
        at += strspn(at, " ");
        if (!*at && separator == ' ')
            return;
        const char *end = field_end(at, separators);
        fields->items[fields->count].text = at;
        fields->items[fields->count++].length = (size_t)(end - at);
        if (!*(at = end))
            return;
    }
}
