#include "commands/arguments.h"

#include "base/memory.h"
#include "base/text.h"
#include "os/file.h"
#include "text/suggest.h"

#include <stdlib.h>
#include <string.h>

enum { PRESET, SET, SAVE_PRESET, COMPARE, OUTSIDE_BUFFERS, DEVICE, VALIDATE, HELP, VERSION };

static const Flag common_flags[] = {
    [PRESET] = {"--preset", "FILE|NAME", "Start from a preset file, or from a built-in one"},
    [SET] = {"--set", "SECTION.KEY=VALUE", "Change one setting; repeatable"},
    [SAVE_PRESET] = {"--save-preset", "FILE", "Write the settings in use as a preset"},
    [COMPARE] = {"--compare", "[WHAT]",
                 "Split the picture. The right has no fog; a MODEL; light that scatters 'once'; or "
                 "no 'glow' or 'droplets'"},
    [OUTSIDE_BUFFERS] = {"--outside-buffers", NULL,
                         "Let a glTF file take its geometry from outside its folder"},
    [DEVICE] = {"--device", "INDEX|NAME", "The Vulkan device; 'brume devices' lists them"},
    [VALIDATE] = {"--validate", NULL, "Use the validation layer; any message fails the run"},
    [HELP] = {"--help", NULL, "Show this; '--help settings' lists every key", "-h"},
    [VERSION] = {"--version", NULL, "Print the version"},
};

const Flag *common_flag_at(size_t index) {
    return index < COUNT_OF(common_flags) ? &common_flags[index] : NULL;
}

typedef struct Parser {
    Arguments *arguments;
    char *const *next, *const *end;
    char name[64];        // of the flag in hand
    const char *attached; // what follows its "=", or NULL
} Parser;

static const Flag *find_flag(const Flag *flags, size_t count, const char *name) {
    for (size_t i = 0; i < count; i++)
        if (strcmp(name, flags[i].name) == 0 || (flags[i].letter && !strcmp(name, flags[i].letter)))
            return &flags[i];
    return NULL;
}

static bool take_value(Parser *parser, bool wanted, const char **value, Error *error) {
    *value = parser->attached ? parser->attached : "";
    if (!wanted)
        return !parser->attached || fail_usage(error, "%s takes no value", parser->name);
    if (!parser->attached && parser->next < parser->end && strncmp(*parser->next, "--", 2) != 0)
        *value = *parser->next++;
    return **value || fail_usage(error, "%s needs a value", parser->name);
}

static void add_override(Arguments *arguments, Key key, const char *text) {
    arguments->overrides[arguments->recipe.override_count++] = (Override){key, text};
}

static bool take_set(Arguments *arguments, const char *assignment, Error *error) {
    const char *equals = strchr(assignment, '=');
    if (!equals)
        return fail_usage(error, "--set takes SECTION.KEY=VALUE, not '%s'", assignment);
    int length = (int)(equals - assignment);
    while (length && assignment[length - 1] == ' ')
        length--;
    char name[128];
    snprintf(name, sizeof name, "%.*s", length, assignment);
    Key key;
    if (!key_find(name, &key, error))
        return fail_within(error, "--set");
    add_override(arguments, key, equals + 1);
    return true;
}

// The model is optional, so the next word is one only if it cannot be a flag or a file's name.
static void take_compare(Parser *parser) {
    const char *model = parser->attached;
    if (!model && parser->next < parser->end && **parser->next != '-' &&
        !strpbrk(*parser->next, "./\\") && !command_find(*parser->next))
        model = *parser->next++;
    add_override(parser->arguments, KEY(COMPARE_ENABLED), "on");
    if (model && text_same(model, "once"))
        add_override(parser->arguments, KEY(COMPARE_ONCE), "on");
    else if (model && (text_same(model, "glow") || text_same(model, "droplets")))
        add_override(parser->arguments, KEY(COMPARE_WITHOUT), model);
    else if (model)
        add_override(parser->arguments, KEY(COMPARE_MODEL), model);
}

static bool take_common_flag(Parser *parser, const Flag *flag, Error *error) {
    Arguments *arguments = parser->arguments;
    ptrdiff_t which = flag - common_flags;
    if (which == COMPARE) {
        take_compare(parser);
        return true;
    }
    const char *value;
    if (!take_value(parser, flag->value != NULL, &value, error))
        return false;
    if (which == PRESET)
        return path_set(&arguments->recipe.preset, value, error);
    if (which == SET)
        return take_set(arguments, value, error);
    if (which == SAVE_PRESET)
        arguments->save_preset = value;
    if (which == DEVICE)
        arguments->gpu.device = value;
    arguments->recipe.outside_buffers |= which == OUTSIDE_BUFFERS;
    arguments->gpu.validate |= which == VALIDATE;
    arguments->help |= which == HELP;
    arguments->version |= which == VERSION;
    return true;
}

static bool take_short_form(Parser *parser, SettingId id, Error *error) {
    bool is_switch = setting_table[id].type == TYPE_SWITCH;
    const char *value;
    if (!take_value(parser, !is_switch, &value, error))
        return false;
    add_override(parser->arguments, KEY(id), is_switch ? "on" : value);
    return true;
}

static bool refuse_flag(const Command *command, const char *name, Error *error) {
    for (size_t i = 0; command_at(i); i++)
        if (find_flag(command_at(i)->flags, command_at(i)->flag_count, name))
            return fail_usage(error, "%s is a flag of 'brume %s', not of 'brume %s'", name,
                              command_at(i)->name, command->name);
    Suggestion suggestion = {.typed = name};
    for (size_t i = 0; i < command->flag_count; i++)
        suggestion_offer(&suggestion, command->flags[i].name);
    for (size_t i = 0; i < COUNT_OF(common_flags); i++)
        suggestion_offer(&suggestion, common_flags[i].name);
    for (SettingId id = 0; id < SETTING_COUNT; id++) {
        const Setting *setting = &setting_table[id];
        if (setting->flag)
            suggestion_offer(&suggestion, setting->flag);
        else if (text_same(name + strspn(name, "-"), setting->key))
            return fail_usage(error, "unknown flag '%s'; did you mean '--set %s=...'?", name,
                              key_name(KEY(id)).text);
    }
    return fail_usage(error, "unknown flag '%s'%s", name,
                      suggestion.hint[0] ? suggestion.hint : "; see 'brume --help'");
}

static bool take_flag(Parser *parser, const char *word, Error *error) {
    Arguments *arguments = parser->arguments;
    size_t length = strcspn(word, "=");
    snprintf(parser->name, sizeof parser->name, "%.*s", (int)length, word);
    parser->attached = word[length] ? word + length + 1 : NULL;

    const Command *command = arguments->command;
    const Flag *flag = find_flag(command->flags, command->flag_count, parser->name);
    if (flag) {
        FlagUse *use = &arguments->uses[arguments->use_count++];
        use->flag = flag;
        return take_value(parser, flag->value != NULL, &use->value, error);
    }
    flag = find_flag(common_flags, COUNT_OF(common_flags), parser->name);
    if (flag)
        return take_common_flag(parser, flag, error);
    for (SettingId id = 0; id < SETTING_COUNT; id++)
        if (setting_table[id].flag && strcmp(parser->name, setting_table[id].flag) == 0)
            return take_short_form(parser, id, error);
    return refuse_flag(command, parser->name, error);
}

// The first word may be a scene for the default command, or a misspelt command.
static bool check_is_file(const char *word, Error *error) {
    if (strpbrk(word, "./\\") || system_status(word).kind != FILE_ABSENT)
        return true;
    Suggestion suggestion = {.typed = word};
    for (size_t i = 0; command_at(i); i++)
        suggestion_offer(&suggestion, command_at(i)->name);
    return fail_usage(error, "'%s' is neither a command nor a file%s", word,
                      suggestion.hint[0] ? suggestion.hint : "; see 'brume --help'");
}

static bool take_word(Arguments *arguments, const char *word, Error *error) {
    if (!arguments->names_command && !arguments->operand_count && !arguments->use_count) {
        const Command *command = command_find(word);
        if (command) {
            arguments->command = command;
            arguments->names_command = true;
            return true;
        }
        if (strcmp(word, "help") == 0) {
            arguments->help = true;
            return true;
        }
        if (!arguments->help && !check_is_file(word, error))
            return false;
    }
    arguments->operands[arguments->operand_count++] = word;
    return true;
}

static bool check_operand_count(const Arguments *arguments, Error *error) {
    const Command *command = arguments->command;
    return arguments->help || arguments->operand_count <= command->max_operands ||
           fail_usage(error, "unexpected word '%s'; the call is: brume %s %s",
                      arguments->operands[command->max_operands], command->name, command->usage);
}

bool arguments_parse(Arguments *arguments, size_t count, char *const *words, Error *error) {
    *arguments = (Arguments){.command = command_at(0)};
    arguments->operands = memory_new(count, sizeof *arguments->operands, error);
    arguments->uses = memory_new(count, sizeof *arguments->uses, error);
    arguments->overrides = memory_new(2 * count, sizeof *arguments->overrides, error);
    if (!arguments->operands || !arguments->uses || !arguments->overrides)
        return false;
    arguments->recipe.overrides = arguments->overrides;

    Parser parser = {arguments, words, words + count};
    bool flags_ended = false, ok = true;
    while (ok && parser.next < parser.end) {
        const char *word = *parser.next++;
        if (flags_ended)
            arguments->operands[arguments->operand_count++] = word;
        else if (strcmp(word, "--") == 0)
            flags_ended = true;
        else if (word[0] == '-' && word[1])
            ok = take_flag(&parser, word, error);
        else
            ok = take_word(arguments, word, error);
    }
    return ok && check_operand_count(arguments, error);
}

void arguments_destroy(Arguments *arguments) {
    free(arguments->operands);
    free(arguments->uses);
    free(arguments->overrides);
    *arguments = (Arguments){0};
}
