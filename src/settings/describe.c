// What a key takes: how many numbers, and the same in words.
#include "base/text.h"
#include "settings/settings.h"

#include <stdio.h>

size_t setting_number_count(const Setting *setting) {
    switch (setting->type) {
    case TYPE_TEXT:
    case TYPE_NAME:
    case TYPE_FILE:
        return 0;
    case TYPE_SIZE:
        return 2;
    case TYPE_POINT:
    case TYPE_DIRECTION:
    case TYPE_COLOR:
        return 3;
    case TYPE_PLANE:
        return 4;
    default:
        return 1;
    }
}

static void describe_choices(const Setting *setting, char *text, size_t size) {
    text[0] = '\0';
    for (int i = 0; setting->choice(i); i++) {
        text_append(text, size, i == 0 ? "" : setting->choice(i + 1) ? ", " : " or ");
        text_append(text, size, setting->choice(i));
    }
}

void setting_describe(const Setting *setting, char *text, size_t size) {
    static const char *const kinds[] = {
        [TYPE_SWITCH] = "on or off", [TYPE_INTEGER] = "a whole number",
        [TYPE_SIZE] = "WxH, each",   [TYPE_NUMBER] = "a number",
        [TYPE_POINT] = "x, y, z",    [TYPE_DIRECTION] = "x, y, z",
        [TYPE_COLOR] = "r, g, b",    [TYPE_PLANE] = "a, b, c, d",
        [TYPE_TEXT] = "text",        [TYPE_NAME] = "text",
        [TYPE_FILE] = "a file",
    };
    if (setting->type == TYPE_CHOICE)
        describe_choices(setting, text, size);
    else if (setting->type == TYPE_SWITCH || setting_number_count(setting) == 0)
        text_copy(text, size, kinds[setting->type]);
    else
        snprintf(text, size, "%s from %.7g to %.7g%s%s", kinds[setting->type], setting->low,
                 setting->high, setting->word ? ", or " : "", setting->word ? setting->word : "");
}
