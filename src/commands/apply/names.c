#include "commands/apply/names.h"

#include "base/text.h"
#include "text/pattern.h"

#include <ctype.h>
#include <string.h>

static const char *const image_words[] = {"leftimg8bit", "leftimg16bit", "images", "image",  "img",
                                          "rgb",         "color",        "colour", "beauty", "data",
                                          "raw",         "colors",       "sync",   NULL};
static const char *const depth_words[] = {"depths", "depth",       "disparity", "disp",
                                          "z",      "groundtruth", "proj",      "velodyne",
                                          "pred",   "meter",       NULL};

size_t name_stem_length(const char *name) {
    size_t extension = strlen(path_extension(name));
    return strlen(name) - (extension ? extension + 1 : 0);
}

bool name_has_extension(const char *name, const char *const *extensions) {
    for (; *extensions; extensions++)
        if (text_same(path_extension(name), *extensions))
            return true;
    return false;
}

// The length of the listed word that `word` is, or that it starts with as in "depth0001"; or 0.
static size_t listed_length(const char *word, const char *const *list) {
    for (; *list; list++) {
        size_t length = strlen(*list);
        if (strncmp(word, *list, length) == 0 &&
            !word[length + strspn(word + length, "0123456789")])
            return length;
    }
    return 0;
}

static void add_words(NameKey *key, char *part, const char *const *more_words) {
    size_t start = strlen(key->text), used = start;
    for (char *word = part, *next; *word; word = next) {
        size_t length = strcspn(word, "_-. ");
        next = word + length + (word[length] != '\0');
        word[length] = '\0';
        // MiDaS ends a name with its model's: "-dpt_beit_large_512".
        if (word != part && (strcmp(word, "dpt") == 0 || strcmp(word, "midas") == 0)) {
            key->says_depth = true;
            break;
        }
        size_t depth = listed_length(word, depth_words);
        size_t skipped = depth ? depth : listed_length(word, image_words);
        if (!skipped && more_words)
            skipped = listed_length(word, more_words);
        key->says_depth |= depth > 0;
        key->dropped_words += skipped > 0;
        if (skipped < length) {
            memcpy(key->text + used, word + skipped, length - skipped);
            used += length - skipped;
            key->text[used++] = '_';
        }
    }
    if (used > start)
        key->text[used - 1] = '/';
    key->text[used] = '\0';
}

// KITTI keeps 2011_09_26_drive_0001_sync in a folder 2011_09_26 for its images, but not for depth.
static bool repeats_folder(const char *folder, const char *rest) {
    size_t length = strlen(folder);
    return strncmp(rest, folder, length) == 0 && rest[length] == '_' && strchr(rest, '/');
}

void name_key(Naming naming, const char *folder, const char *name, NameKey *key) {
    Path lower;
    text_copy(lower.text, sizeof lower.text, name);
    lower.text[name_stem_length(lower.text)] = '\0';
    for (char *at = lower.text; *at; at++)
        *at = (char)tolower((unsigned char)*at);
    key->text[0] = '\0';
    key->dropped_words = 0;
    key->says_depth = false;
    char *part = lower.text;
    for (char *slash; (slash = strchr(part, '/')) != NULL; part = slash + 1) {
        *slash = '\0';
        if (!repeats_folder(part, slash + 1))
            add_words(key, part, naming.more_words);
    }
    add_words(key, part, naming.more_words);
    Path whole;
    Error ignored;
    if (naming.identify && path_join(&whole, folder, name, &ignored))
        naming.identify(whole.text, key);
}

unsigned name_last_number(const char *name) {
    name = path_name(name);
    size_t end = name_stem_length(name);
    while (end > 0 && !isdigit((unsigned char)name[end - 1]))
        end--;
    unsigned number = 0;
    for (unsigned place = 1; end > 0 && isdigit((unsigned char)name[end - 1]) && place < 1e9;
         place *= 10)
        number += place * (unsigned)(name[--end] - '0');
    return number;
}

int name_compare_counting(const char *a, const char *b) {
    int order = 0, by_bytes = strcmp(a, b);
    while (!order && (*a || *b)) {
        size_t length = 1;
        if (isdigit((unsigned char)*a) && isdigit((unsigned char)*b)) {
            a += strspn(a, "0");
            b += strspn(b, "0");
            length = strspn(a, "0123456789");
            order = (int)length - (int)strspn(b, "0123456789");
            order = order ? order : strncmp(a, b, length);
        } else {
            order = tolower((unsigned char)*a) - tolower((unsigned char)*b);
        }
        a += length;
        b += length;
    }
    return order ? order : by_bytes;
}
