// The few numbers of SPIR-V that the pass needs, to spare hosts another package of headers.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define SPIRV_MAGIC 0x07230203u
enum { SPIRV_BOUND_AT = 3, SPIRV_HEADER_WORDS = 5, SPIRV_LARGEST_BOUND = 0x3FFFFF };

// clang-format off
enum {
    OP_NAME = 5, OP_LINE = 8, OP_CAPABILITY = 17, OP_TYPE_VOID = 19, OP_TYPE_BOOL = 20, OP_TYPE_INT = 21,
    OP_TYPE_IMAGE = 25, OP_TYPE_FUNCTION = 33, OP_CONSTANT_TRUE = 41, OP_CONSTANT_FALSE = 42, OP_CONSTANT = 43,
    OP_SPEC_CONSTANT_TRUE = 48, OP_SPEC_CONSTANT_FALSE = 49, OP_SPEC_CONSTANT = 50,
    OP_SPEC_CONSTANT_OP = 52, OP_DECORATE = 71, OP_I_ADD = 128, OP_I_SUB = 130,
    OP_LOGICAL_OR = 166, OP_LOGICAL_AND = 167, OP_LOGICAL_NOT = 168, OP_SELECT = 169,
    OP_I_EQUAL = 170, OP_I_NOT_EQUAL = 171, OP_S_GREATER_THAN = 173, OP_S_LESS_THAN = 177,
    OP_SHIFT_LEFT_LOGICAL = 196,
    OP_BITWISE_OR = 197, OP_BITWISE_AND = 199, OP_PHI = 245, OP_LOOP_MERGE = 246,
    OP_SELECTION_MERGE = 247, OP_LABEL = 248, OP_BRANCH = 249, OP_BRANCH_CONDITIONAL = 250,
    OP_SWITCH = 251, OP_NO_LINE = 317, OP_TYPE_COOPERATIVE_MATRIX = 4456,
    OP_TYPE_ACCELERATION_STRUCTURE = 5341,
};
// clang-format on

static inline uint32_t spirv_opcode(const uint32_t *instruction) {
    return *instruction & 0xFFFF;
}

static inline uint32_t spirv_length(const uint32_t *instruction) {
    return *instruction >> 16;
}

// 0, which names nothing, past the instruction's end.
static inline uint32_t spirv_word(const uint32_t *instruction, uint32_t index) {
    return index < spirv_length(instruction) ? instruction[index] : 0;
}

static inline bool spirv_declares_type(uint32_t opcode) {
    return (opcode >= OP_TYPE_VOID && opcode <= OP_TYPE_FUNCTION) ||
           opcode == OP_TYPE_COOPERATIVE_MATRIX || opcode == OP_TYPE_ACCELERATION_STRUCTURE;
}
