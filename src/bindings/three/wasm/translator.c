// What src/webgpu/translator.ts calls.
#include "export/translate/translate.h"

#define EXPORT(name) __attribute__((export_name(#name)))

EXPORT(error) const char *translator_error(void);
EXPORT(toWgsl) char *translator_to_wgsl(const char *source, const char *roots);

static char message[TRANSLATE_MESSAGE_SIZE];

const char *translator_error(void) {
    return message;
}

char *translator_to_wgsl(const char *source, const char *roots) {
    return translate(&(TranslateJob){.source = source, .language = LANGUAGE_WGSL, .roots = roots},
                     message);
}
