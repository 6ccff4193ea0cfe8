#include "commands/help.h"
#include "os/file.h"
#include "os/inputs.h"

static bool run(const Arguments *arguments, Error *error) {
    if (arguments->help)
        help_print(arguments);
    else if (arguments->version)
        puts("brume " BRUME_VERSION_TEXT);
    else if (!arguments->command->run(arguments, error))
        return false;
    return command_flush_output(error);
}

int main(int argc, char **argv) {
    system_handle_signals(output_remove_unfinished);
    Error error = {0};
    Arguments arguments;
    size_t count = argc > 0 ? (size_t)argc - 1 : 0;
    bool ok = arguments_parse(&arguments, count, argv + 1, &error) && inputs_begin(&error) &&
              run(&arguments, &error);
    inputs_end();
    arguments_destroy(&arguments);
    if (ok)
        return 0;
    error_print(&error);
    return error.is_usage ? 2 : 1;
}
