// That a PLY file holds every element that its header promises.
#include "base/memory.h"
#include "scene/assimp/checks.h"

#include <stdlib.h>
#include <string.h>

typedef struct Property {
    size_t size, count_size; // a list has a count before its items
} Property;

typedef struct Element {
    char name[32];
    double count;
    Property properties[256];
    size_t property_count;
} Element;

typedef struct Ply {
    const char *at, *end;
    bool is_text, is_big_endian;
    Element elements[16];
    size_t element_count;
} Ply;

static size_t type_size(const char *name) {
    static const char *const names[] = {"char",  "uchar",   "int8",   "uint8",  "short", "ushort",
                                        "int16", "uint16",  "int",    "uint",   "int32", "uint32",
                                        "float", "float32", "double", "float64"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (strcmp(name, names[i]) == 0)
            return i < 4 ? 1 : i < 8 ? 2 : i < 14 ? 4 : 8;
    return 0;
}

static bool add_element(Ply *ply, char words[][32], Error *error) {
    if (ply->element_count == COUNT_OF(ply->elements))
        return fail(error, "the limit is %zu kinds of element", COUNT_OF(ply->elements));
    if (!*words[2] || words[2][strspn(words[2], "0123456789")])
        return fail(error, "'%s' is not a count", words[2]);
    Element *element = &ply->elements[ply->element_count++];
    memcpy(element->name, words[1], sizeof element->name);
    element->count = strtod(words[2], NULL);
    return true;
}

static bool add_property(Ply *ply, char words[][32], Error *error) {
    if (!ply->element_count)
        return fail(error, "a property comes before any element");
    Element *element = &ply->elements[ply->element_count - 1];
    if (element->property_count == COUNT_OF(element->properties))
        return fail(error, "the limit is %zu properties", COUNT_OF(element->properties));
    bool is_list = strcmp(words[1], "list") == 0;
    Property property = {type_size(words[is_list ? 3 : 1]), is_list ? type_size(words[2]) : 0};
    if (!property.size || !*words[is_list ? 4 : 2] ||
        (is_list && (!property.count_size || strchr("fd", *words[2]))))
        return fail(error, "the property has an unknown type, or no name");
    element->properties[element->property_count++] = property;
    return true;
}

static bool read_header(Ply *ply, Error *error) {
    bool has_format = false;
    for (size_t number = 1; *ply->at; number++) {
        char line[256] = "", words[5][32] = {""};
        size_t length = strcspn(ply->at, "\r\n");
        memcpy(line, ply->at, length < sizeof line ? length : sizeof line - 1);
        ply->at += length + (ply->at[length] == '\r');
        ply->at += *ply->at == '\n';
        if (sscanf(line, "%31s %31s %31s %31s %31s", words[0], words[1], words[2], words[3],
                   words[4]) < 1)
            continue;
        if (strcmp(words[0], "end_header") == 0)
            return has_format || fail(error, "its PLY header names no known format");
        if (strcmp(words[0], "format") == 0) {
            ply->is_text = strcmp(words[1], "ascii") == 0;
            ply->is_big_endian = strcmp(words[1], "binary_big_endian") == 0;
            has_format =
                ply->is_text || ply->is_big_endian || strcmp(words[1], "binary_little_endian") == 0;
        }
        if ((strcmp(words[0], "element") == 0 && !add_element(ply, words, error)) ||
            (strcmp(words[0], "property") == 0 && !add_property(ply, words, error)))
            return fail_within(error, "line %zu", number);
    }
    return fail(error, "its PLY header has no end_header");
}

// Moves past one number, and gives its value if it is a count.
static bool take_number(Ply *ply, size_t size, uint64_t *count) {
    if (ply->is_text) {
        ply->at += strspn(ply->at, " \t");
        size = strcspn(ply->at, " \t\r\n");
    }
    if (!size || size > (size_t)(ply->end - ply->at))
        return false;
    if (count && ply->is_text)
        *count = strtoull(ply->at, NULL, 10);
    for (size_t i = 0; count && !ply->is_text && i < size; i++)
        *count = *count << 8 | (uint8_t)ply->at[ply->is_big_endian ? i : size - 1 - i];
    ply->at += size;
    return true;
}

static bool take_element(Ply *ply, const Element *element) {
    if (ply->is_text)
        ply->at += strspn(ply->at, " \t\r\n");
    for (size_t p = 0; p < element->property_count; p++) {
        Property property = element->properties[p];
        uint64_t count = property.count_size ? 0 : 1;
        // Some text files leave out an empty list altogether.
        if (property.count_size && !take_number(ply, property.count_size, &count) &&
            !(ply->is_text && p))
            return false;
        while (count--)
            if (!take_number(ply, property.size, NULL))
                return false;
    }
    if (ply->is_text)
        ply->at += strcspn(ply->at, "\r\n");
    return element->property_count > 0;
}

bool check_ply(const Bytes *file, size_t *binary_at, Error *error) {
    Ply *ply = memory_new(1, sizeof *ply, error);
    if (!ply)
        return false;
    ply->at = (const char *)file->data;
    ply->end = ply->at + file->size;
    bool ok = read_header(ply, error);
    *binary_at = ply->is_text ? 0 : (size_t)(ply->at - (const char *)file->data);
    for (const Element *element = ply->elements; ok && element < ply->elements + ply->element_count;
         element++)
        for (size_t i = 0; ok && (double)i < element->count; i++)
            ok = take_element(ply, element) ||
                 fail(error, "its header promises %.0f of '%s', but the file holds %zu whole ones",
                      element->count, element->name, i);
    free(ply);
    return ok;
}
