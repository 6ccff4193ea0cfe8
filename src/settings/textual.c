// Settings as text.
#include "settings/store.h"

#include "base/memory.h"
#include "base/text.h"
#include "text/numbers.h"
#include "text/suggest.h"
#include "text/typed.h"

#include <string.h>

void setting_write_numbers(const Setting *setting, const double *numbers, char *text, size_t size) {
    text[0] = '\0';
    if (setting->type == TYPE_SWITCH)
        text_append(text, size, numbers[0] != 0 ? "on" : "off");
    else if (setting->type == TYPE_CHOICE)
        text_append(text, size, setting->choice((int)numbers[0]));
    else if (setting->word && numbers[0] == setting->word_value)
        text_append(text, size, setting->word);
    else
        for (size_t i = 0; i < setting_number_count(setting); i++) {
            text_append(text, size, i == 0 ? "" : setting->type == TYPE_SIZE ? "x" : ", ");
            text_append(text, size, number_text(numbers[i]).text);
        }
}

void settings_get_text(const Settings *settings, Key key, char *text, size_t size) {
    const Setting *setting = &setting_table[key.id];
    double numbers[4];
    settings_get_numbers(settings, key, numbers);
    setting_write_numbers(setting, numbers, text, size);
    if (setting->type == TYPE_FILE)
        text_append(text, size, settings_file(settings, key)->path.text);
    else if (!setting_number_count(setting))
        text_append(text, size, (const char *)settings + key_offset(key));
}

static bool parse_switch(const char *word, double *number, Error *error) {
    static const char *const words[] = {"off", "on", "false", "true", "no", "yes", "0", "1"};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        if (text_same(word, words[i])) {
            *number = (double)(i % 2);
            return true;
        }
    }
    return fail_usage(error, "'%.60s' is neither on nor off", word);
}

static bool parse_choice(const Setting *setting, char *word, double *number, Error *error) {
    for (char *at = strchr(word, '_'); at; at = strchr(at, '_'))
        *at = '-';
    Suggestion suggestion = {.typed = word};
    for (int i = 0; setting->choice(i); i++) {
        if (text_same(word, setting->choice(i))) {
            *number = i;
            return true;
        }
        suggestion_offer(&suggestion, setting->choice(i));
    }
    if (suggestion.hint[0])
        return fail_usage(error, "unknown value '%.60s'%s", word, suggestion.hint);
    char takes[160];
    setting_describe(setting, takes, sizeof takes);
    return fail_usage(error, "unknown value '%.60s'; it takes %s", word, takes);
}

static bool parse_size(char *word, double *numbers, Error *error) {
    char *times = strstr(word, "\xc3\x97");
    if (times)
        times[0] = times[1] = ' ';
    else if ((times = strpbrk(word, "xX*")) != NULL)
        *times = ' ';
    return numbers_parse(word, numbers, 2, error);
}

static bool parse_color(const char *word, double *numbers, Error *error) {
    // One number is a grey. So is "0,5", which then gets the message about decimal commas.
    bool is_one_word = !strpbrk(word, " \t;") && strchr(word, ',') == strrchr(word, ',');
    if (numbers_parse(word, numbers, 3, error))
        return true;
    if (!is_one_word || !numbers_parse(word, numbers, 1, error))
        return false;
    numbers[1] = numbers[2] = numbers[0];
    return true;
}

static bool is_its_word(const Setting *setting, const char *word) {
    return setting->word && (text_same(word, setting->word) ||
                             (isinf(setting->word_value) &&
                              (text_same(word, "inf") || text_same(word, "infinity"))));
}

static bool parse_numbers(const Setting *setting, const char *text, double *numbers, Error *error) {
    char copy[1024];
    if (!text_copy(copy, sizeof copy, text))
        return fail_usage(error, "the value is longer than %zu bytes", sizeof copy - 1);
    char *word = typed_trim(copy);
    if (!*word)
        return fail_usage(error, "has no value");
    if (is_its_word(setting, word)) {
        numbers[0] = setting->word_value;
        return true;
    }
    switch (setting->type) {
    case TYPE_SWITCH:
        return parse_switch(word, numbers, error);
    case TYPE_CHOICE:
        return parse_choice(setting, word, numbers, error);
    case TYPE_SIZE:
        return parse_size(word, numbers, error);
    case TYPE_COLOR:
        return parse_color(word, numbers, error);
    default:
        return numbers_parse(word, numbers, setting_number_count(setting), error);
    }
}

bool settings_parse_numbers(Key key, const char *text, double numbers[4], Error *error) {
    if (!parse_numbers(&setting_table[key.id], text, numbers, error))
        return fail_within(error, "%s", key_name(key).text);
    return settings_check_numbers(key, numbers, error);
}

bool settings_set_text(Settings *settings, Key key, const char *text, Error *error) {
    const Setting *setting = &setting_table[key.id];
    if (setting_number_count(setting)) {
        double numbers[4] = {0};
        if (!settings_parse_numbers(key, text, numbers, error))
            return false;
        settings_put_numbers(settings, key, numbers);
        return true;
    }
    size_t room = setting_text_room(setting);
    if (strlen(text) >= room)
        return fail_usage(error, "%s: is longer than %zu bytes", key_name(key).text, room - 1);
    if (setting->type == TYPE_FILE)
        return settings_put_file(settings, key, text, false, error);
    settings_put_text(settings, key, text);
    return true;
}
