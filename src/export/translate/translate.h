// The library's GLSL, cut down to what some functions need, as source in any shading language.
//
// It folds constants, drops the branches, functions, parameters and fields that are then unused,
// and keeps names and comments. It needs only the C library, so it also builds as WebAssembly.
//
// It reads GLSL ES 300 without textures, uniforms, `switch` or #include, and four more things:
//
// - A function that is declared and never defined is the host's.
// - `extern` declares a name that the output may use and never declares. A later definition of it
//   is left out.
// - A function that is defined again replaces the first, which stays as NAME_packed.
// - Of two definitions of a macro, the first stands.
#pragma once

#include "export/translate/language.h"

typedef struct TranslateJob {
    const char *source;
    Language language;
    // Names of functions, between spaces. They keep their parameters, and the structs in those keep
    // their fields. With NULL nothing is dropped, and the text starts with a paragraph that
    // defines the macros that are whole numbers.
    const char *roots;
    // NULL, or lines of "name: text", which replace the comments of those functions.
    const char *comments;
} TranslateJob;

// Release the text with free(). With NULL, `message` says why.
char *translate(const TranslateJob *job, char message[TRANSLATE_MESSAGE_SIZE]);
