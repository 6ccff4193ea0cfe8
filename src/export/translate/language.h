// What the translator prints.
#pragma once

typedef enum Language {
    LANGUAGE_GLSL,
    LANGUAGE_HLSL,
    LANGUAGE_WGSL,
    LANGUAGE_GODOT3,
    LANGUAGE_GODOT4
} Language;

// For the reason why it could not.
#define TRANSLATE_MESSAGE_SIZE 200
