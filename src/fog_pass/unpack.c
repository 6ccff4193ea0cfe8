#include "fog_pass/unpack.h"

// A piece under HEAD is a word. One above it is an instruction's first word, with a byte each for
// its length and its opcode. Any other word follows ESCAPE, with its high half first.
enum { HEAD = 0x8000, ESCAPE = 0xFFFF };

uint32_t *brume_unpack_shader(BrumeShader shader, size_t spare, size_t *count, BrumeError *error) {
    uint32_t *words = brume_allocate((shader.count + spare) * sizeof *words, error);
    *count = 0;
    for (size_t i = 0; words && i < shader.count; i++) {
        uint32_t word = shader.packed[i];
        if (word == ESCAPE) {
            word = (uint32_t)shader.packed[i + 1] << 16 | shader.packed[i + 2];
            i += 2;
        } else if (word >= HEAD) {
            word = (word & 0x3F00) << 8 | (word & 0xFF);
        }
        words[(*count)++] = word;
    }
    return words;
}
