#include "commands/probe/segments.h"

#include "base/memory.h"
#include "base/text.h"
#include "commands/probe/fields.h"
#include "text/lines.h"
#include "text/numbers.h"
#include "text/typed.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

// The library squares lengths in floats.
#define FARTHEST 1e15
// A title, a line of units and the names of the columns, with room to spare.
#define MAX_HEADERS 8

#define SEPARATORS " \t,;\"'"

static bool starts_as_number(const char *text, size_t length) {
    char word[16];
    snprintf(word, sizeof word, "%.*s", (int)length, text);
    const char *bare = word + strspn(word, "\"'([+-.\xe2\x88\x92");
    return isdigit((unsigned char)*bare) || text_same(bare, "nan") || text_same(bare, "inf");
}

// A header's fields are names. A row of data with a slip in it still starts with a number, or is
// mostly numbers, or has `too_many` of them side by side.
static bool is_header(const char *line, size_t too_many) {
    size_t names = 0, numbers = 0, in_a_row = 0;
    for (const char *at = line + strspn(line, SEPARATORS); *at; at += strspn(at, SEPARATORS)) {
        size_t length = strcspn(at, SEPARATORS);
        bool is_number = starts_as_number(at, length);
        in_a_row = is_number ? in_a_row + 1 : 0;
        if ((is_number && names == 0) || in_a_row == too_many)
            return false;
        numbers += is_number;
        names += !is_number;
        at += length;
    }
    return names >= numbers;
}

static void cut_comment(char *line) {
    line[strcspn(line, "#")] = '\0';
    char *slashes = strstr(line, "//");
    if (slashes)
        *slashes = '\0';
}

static bool read_field(const Fields *fields, size_t index, double *number, Error *error) {
    char text[400];
    snprintf(text, sizeof text, "%.*s", (int)fields->items[index].length,
             fields->items[index].text);
    if (index + 1 == fields->count)
        cut_comment(text);
    return numbers_parse(text, number, 1, error) || fail_within(error, "column %zu", index + 1);
}

// A row under a header that has other columns too. It may stop after the last one that is read.
static bool read_by_header(const Columns *columns, const char *line, double ends[6], Error *error) {
    Fields fields;
    fields_split(line, columns->separator, &fields);
    size_t needed = 0, given = fields.count;
    for (size_t i = 0; i < 6; i++)
        needed = columns->fields[i] >= needed ? columns->fields[i] + 1 : needed;
    for (size_t i = 0; i < given; i++)
        if (i >= needed &&
            (*fields.items[i].text == '#' || strncmp(fields.items[i].text, "//", 2) == 0))
            given = i;
    while (given > needed && !fields.items[given - 1].length)
        given--;
    if (given < needed || given > columns->count)
        return fail_usage(error, "'%.80s' has %zu columns, and the header has %zu", line, given,
                          columns->count);
    for (size_t i = 0; i < 6; i++)
        if (!read_field(&fields, columns->fields[i], &ends[i], error))
            return false;
    return true;
}

// Six numbers side by side, with names before or after them and no other number.
static bool read_among_names(const char *line, double numbers[6]) {
    Fields fields;
    fields_split(line, fields_separator(line), &fields);
    size_t count = 0, last = 0;
    for (size_t i = 0; i < fields.count; i++) {
        double number;
        Error ignored;
        const char *text = fields.items[i].text;
        if (count == 6 && (*text == '#' || strncmp(text, "//", 2) == 0))
            break;
        if (!starts_as_number(text, fields.items[i].length))
            continue;
        if (count == 6 || (count && last + 1 != i) || !read_field(&fields, i, &number, &ignored))
            return false;
        numbers[count++] = number;
        last = i;
    }
    return count == 6;
}

// Such a cell looks like a comment, and its row would be dropped without a word.
static bool starts_with_error_cell(const char *line) {
    static const char *const cells[] = {"#N/A",   "#DIV/0!", "#VALUE!", "#REF!",
                                        "#NAME?", "#NUM!",   "#NULL!"};
    for (size_t i = 0; i < COUNT_OF(cells); i++)
        if (strncmp(line, cells[i], strlen(cells[i])) == 0)
            return true;
    return false;
}

static bool take_header(SegmentReader *reader, const char *line, Error *error) {
    reader->has_columns |= columns_read(line, &reader->columns);
    return reader->has_columns || columns_check_unread(line, error);
}

// Six columns that a header names may stand in any order.
static void put_in_order(const Columns *columns, const double numbers[6], double ends[6]) {
    for (size_t i = 0; i < 6; i++) {
        size_t place = 0;
        for (size_t other = 0; other < 6; other++)
            place += columns->fields[other] < columns->fields[i];
        ends[i] = numbers[place];
    }
}

// `bare` is the line without its comment; a name may hold what looks like one.
static bool read_row(const SegmentReader *reader, const char *line, const char *bare,
                     double ends[6], Error *error) {
    if (reader->has_columns && reader->columns.has_others)
        return read_by_header(&reader->columns, line, ends, error);
    double numbers[6];
    if (!numbers_parse(bare, numbers, 6, error) && !read_among_names(line, numbers))
        return false;
    put_in_order(reader->has_columns ? &reader->columns : &(Columns){.fields = {0, 1, 2, 3, 4, 5}},
                 numbers, ends);
    return true;
}

bool segment_parse(SegmentReader *reader, char *line, double ends[6], bool *found, Error *error) {
    *found = false;
    if (starts_with_error_cell(line + strspn(line, SEPARATORS)))
        return fail_usage(error, "'%.60s' starts with a spreadsheet's error, not a number", line);
    // NumPy writes its header as a comment.
    if (!reader->has_data && *line == '#')
        reader->has_columns |= columns_read(line + strspn(line, "# "), &reader->columns);
    line[strcspn(line, "\x1a")] = '\0'; // it ends a file under DOS
    char copy[LINE_MAX_BYTES + 1];
    text_copy(copy, sizeof copy, line);
    cut_comment(copy);
    const char *bare = typed_trim(copy);
    // A spreadsheet's empty row keeps its separators.
    if (!bare[strspn(bare, SEPARATORS)])
        return true;
    bool is_remark = *bare == ';' && is_header(bare, 5);
    if (!is_remark && read_row(reader, line, bare, ends, error)) {
        for (size_t i = 0; i < 6; i++)
            if (fabs(ends[i]) > FARTHEST)
                return fail_usage(error, "%g is beyond the limit of %g", ends[i], FARTHEST);
        return reader->has_data = *found = true;
    }
    if (reader->has_data || !is_header(bare, 5) ||
        !is_header(line, reader->columns.has_others ? 2 : 5))
        return is_remark;
    // Not trimmed, since a tab may be all that shows an empty first field.
    cut_comment(line);
    return (is_remark || reader->headers++ < MAX_HEADERS) && take_header(reader, line, error);
}
