#include "fog_pass/known_values.h"

#include <string.h>

enum { DECORATION_SPEC_ID = 1 };

static const BrumeValue unknown = {0};

static BrumeValue known(uint32_t bits) {
    return (BrumeValue){bits, .is_known = true};
}

BrumeValue brume_value_of(const BrumeValues *values, uint32_t id) {
    return id < values->bound ? values->by_id[id] : unknown;
}

static void set(BrumeValues *values, uint32_t id, BrumeValue value) {
    if (id > 0 && id < values->bound)
        values->by_id[id] = value;
}

static BrumeValue given(const VkSpecializationInfo *constants, uint32_t constant_id) {
    BrumeValue value = unknown;
    for (uint32_t i = 0; constants && i < constants->mapEntryCount; i++) {
        const VkSpecializationMapEntry *entry = &constants->pMapEntries[i];
        if (entry->constantID == constant_id && entry->size == sizeof value.bits) {
            memcpy(&value.bits, (const char *)constants->pData + entry->offset, entry->size);
            value.is_given = true;
        }
    }
    return value;
}

static BrumeValue of_two(uint32_t opcode, uint32_t a, uint32_t b) {
    switch (opcode) {
    case OP_I_ADD:
        return known(a + b);
    case OP_I_SUB:
        return known(a - b);
    case OP_LOGICAL_OR:
    case OP_BITWISE_OR:
        return known(a | b);
    case OP_LOGICAL_AND:
    case OP_BITWISE_AND:
        return known(a & b);
    case OP_SHIFT_LEFT_LOGICAL:
        return b < 32 ? known(a << b) : unknown;
    case OP_I_EQUAL:
        return known(a == b);
    case OP_I_NOT_EQUAL:
        return known(a != b);
    case OP_S_GREATER_THAN:
        return known((int32_t)a > (int32_t)b);
    case OP_S_LESS_THAN:
        return known((int32_t)a < (int32_t)b);
    default:
        return unknown;
    }
}

static bool is(BrumeValue value, uint32_t bits) {
    return value.is_known && value.bits == bits;
}

// Its operands start at the word `first`.
static BrumeValue of_operation(const BrumeValues *values, uint32_t opcode,
                               const uint32_t *instruction, uint32_t first) {
    BrumeValue a = brume_value_of(values, spirv_word(instruction, first));
    BrumeValue b = brume_value_of(values, spirv_word(instruction, first + 1));
    if (opcode == OP_LOGICAL_AND && (is(a, false) || is(b, false)))
        return known(false);
    if (opcode == OP_LOGICAL_OR && (is(a, true) || is(b, true)))
        return known(true);
    if (!a.is_known)
        return unknown;
    if (opcode == OP_LOGICAL_NOT)
        return known(!a.bits);
    if (opcode == OP_SELECT)
        return a.bits ? b : brume_value_of(values, spirv_word(instruction, first + 2));
    return b.is_known ? of_two(opcode, a.bits, b.bits) : unknown;
}

static BrumeValue of_result(const BrumeValues *values, const uint32_t *instruction) {
    const uint32_t opcode = spirv_opcode(instruction);
    const BrumeValue before = brume_value_of(values, spirv_word(instruction, 2));
    switch (opcode) {
    case OP_CONSTANT_TRUE:
    case OP_CONSTANT_FALSE:
        return known(opcode == OP_CONSTANT_TRUE);
    case OP_CONSTANT:
        return known(spirv_word(instruction, 3));
    case OP_SPEC_CONSTANT_TRUE:
    case OP_SPEC_CONSTANT_FALSE:
        return known(before.is_given ? before.bits != 0 : opcode == OP_SPEC_CONSTANT_TRUE);
    case OP_SPEC_CONSTANT:
        return known(before.is_given ? before.bits : spirv_word(instruction, 3));
    case OP_SPEC_CONSTANT_OP:
        return of_operation(values, spirv_word(instruction, 3), instruction, 4);
    case OP_PHI:
        return spirv_length(instruction) == 5 ? brume_value_of(values, instruction[3]) : unknown;
    default:
        return of_operation(values, opcode, instruction, 3);
    }
}

void brume_evaluate(BrumeValues *values, const uint32_t *instruction) {
    const uint32_t opcode = spirv_opcode(instruction);
    const uint32_t first = spirv_word(instruction, 1), second = spirv_word(instruction, 2);
    if (opcode == OP_DECORATE && second == DECORATION_SPEC_ID) {
        set(values, first, given(values->constants, spirv_word(instruction, 3)));
    } else if (opcode == OP_TYPE_BOOL || (opcode == OP_TYPE_INT && second == 32)) {
        set(values, first, (BrumeValue){.is_scalar_type = true});
    } else if (brume_value_of(values, first).is_scalar_type) {
        BrumeValue result = of_result(values, instruction);
        if (result.is_known)
            set(values, second, result);
    }
}
