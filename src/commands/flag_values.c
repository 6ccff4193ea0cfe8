// What a command asks of its parsed command line: its flags' values, and checks of its files.
#include "base/text.h"
#include "commands/arguments.h"
#include "os/file.h"
#include "os/inputs.h"
#include "settings/preset.h"
#include "text/numbers.h"
#include "text/suggest.h"

#include <string.h>

const char *arguments_next(const Arguments *arguments, const char *flag, size_t *cursor) {
    while (*cursor < arguments->use_count) {
        const FlagUse *use = &arguments->uses[(*cursor)++];
        if (strcmp(use->flag->name, flag) == 0)
            return use->value;
    }
    return NULL;
}

const char *arguments_text(const Arguments *arguments, const char *flag) {
    for (size_t i = arguments->use_count; i-- > 0;)
        if (strcmp(arguments->uses[i].flag->name, flag) == 0)
            return arguments->uses[i].value;
    return NULL;
}

bool arguments_has(const Arguments *arguments, const char *flag) {
    return arguments_text(arguments, flag) != NULL;
}

bool arguments_numbers(const Arguments *arguments, const char *flag, double *numbers, size_t count,
                       Error *error) {
    const char *text = arguments_text(arguments, flag);
    return !text || numbers_parse(text, numbers, count, error) || fail_within(error, "%s", flag);
}

bool arguments_number(const Arguments *arguments, const char *flag, double low, double high,
                      double *number, Error *error) {
    if (!arguments_has(arguments, flag))
        return true;
    return arguments_numbers(arguments, flag, number, 1, error) &&
           ((*number >= low && *number <= high) ||
            fail_usage(error, "%s: %s is not allowed; it takes a number from %.10g to %.10g", flag,
                       number_text(*number).text, low, high));
}

bool arguments_integer(const Arguments *arguments, const char *flag, int low, int high,
                       int *integer, Error *error) {
    double number = *integer;
    if (!arguments_number(arguments, flag, low, high, &number, error))
        return false;
    *integer = (int)number;
    return *integer == number ||
           fail_usage(error, "%s: %s is not a whole number", flag, number_text(number).text);
}

bool arguments_choice(const Arguments *arguments, const char *flag, const char *const *choices,
                      int *index, Error *error) {
    const char *text = arguments_text(arguments, flag);
    if (!text)
        return true;
    Suggestion suggestion = {.typed = text};
    char list[256] = "; it takes";
    for (int i = 0; choices[i]; i++) {
        if (text_same(text, choices[i])) {
            *index = i;
            return true;
        }
        suggestion_offer(&suggestion, choices[i]);
        size_t used = strlen(list);
        snprintf(list + used, sizeof list - used, "%s %s",
                 i == 0           ? ""
                 : choices[i + 1] ? ","
                                  : " or",
                 choices[i]);
    }
    return fail_usage(error, "%s: unknown value '%s'%s", flag, text,
                      suggestion.hint[0] ? suggestion.hint : list);
}

bool arguments_preset_folder(const Arguments *arguments, Path *folder, Error *error) {
    return path_folder(folder, arguments->recipe.preset.text, error);
}

// The operands have yet to be read, which may take long.
static bool check_spares_operands(const Arguments *arguments, const char *path, Error *error) {
    for (size_t i = 0; i < arguments->operand_count; i++)
        if (!inputs_note(arguments->operands[i], error))
            return false;
    return file_check_writable(path, error);
}

bool arguments_check_output(const Arguments *arguments, const char *path, Error *error) {
    const char *saved = arguments->save_preset;
    if (file_same(path, arguments->recipe.preset.text))
        return fail_usage(error, "%s: is also an input, the preset, and would be lost", path);
    if (saved && (strcmp(path, saved) == 0 || file_same(path, saved)))
        return fail_usage(error, "%s: both the output and --save-preset would be written there",
                          path);
    return check_spares_operands(arguments, path, error);
}

// `--save-preset scene.glb`, with the preset's name forgotten, must not cost the scene.
bool arguments_check_save_preset(const Arguments *arguments, Error *error) {
    const char *path = arguments->save_preset;
    if (!path)
        return true;
    if (system_status(path).kind == FILE_REGULAR && !text_same(path_extension(path), "ini") &&
        !preset_is_one(path))
        return fail_usage(error, "%s: is not a preset, so --save-preset will not replace it", path);
    return check_spares_operands(arguments, path, error);
}

bool arguments_shot_source(const Arguments *arguments, ShotSource *source, Error *error) {
    *source = (ShotSource){.scene = arguments->operand_count ? arguments->operands[0] : "",
                           .recipe = arguments->recipe,
                           .save_preset = arguments->save_preset};
    if (arguments->operand_count && !source->scene[0])
        return fail_usage(error, "the scene's name is empty");
    return arguments_check_save_preset(arguments, error);
}
