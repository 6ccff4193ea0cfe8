// make_lit_hlsl SOURCE TEMPLATE OUTPUT
//
// Translates all of SOURCE, and writes TEMPLATE with the macros in place of $numbers and the rest
// in place of $code.
#include "export/translate/translate.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static char source[1 << 20], form[1 << 16];

static bool read_text(char *text, size_t room, const char *path) {
    FILE *file = fopen(path, "r");
    if (!file)
        return false;
    size_t length = fread(text, 1, room, file);
    return fclose(file) == 0 && length < room;
}

// Ends the text at `mark`, and returns what follows that.
static char *cut(char *text, const char *mark) {
    char *at = text ? strstr(text, mark) : NULL;
    if (at)
        *at = 0;
    return at ? at + strlen(mark) : NULL;
}

static int refuse(const char *why) {
    (void)fprintf(stderr, "make_lit_hlsl: %s\n", why);
    return 1;
}

int main(int count, char **words) {
    if (count != 4 || !read_text(source, sizeof source, words[1]) ||
        !read_text(form, sizeof form, words[2]))
        return refuse("needs a source and a template that it can read, and an output");
    char message[TRANSLATE_MESSAGE_SIZE];
    char *numbers = translate(&(TranslateJob){source, LANGUAGE_HLSL}, message);
    if (!numbers)
        return refuse(message);
    char *code = cut(numbers, "\n\n"), *middle = cut(form, "$numbers"), *end = cut(middle, "$code");
    FILE *file = code && end ? fopen(words[3], "wb") : NULL;
    bool ok = file && fprintf(file, "%s%s\n%s%s%s", form, numbers, middle, code, end) > 0;
    free(numbers);
    return file && fclose(file) == 0 && ok ? 0 : refuse("cannot write the output");
}
