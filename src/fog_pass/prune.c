// Cuts the branches that a pipeline's constants rule out. Drivers do so too, but only after they
// have translated and rewritten all of a module, of which a pipeline may use a twentieth.
// spirv-opt takes as long over this as the driver would.
#include "fog/common.h"
#include "fog_pass/known_values.h"

#include <brume/vulkan.h>

#include <stdlib.h>
#include <string.h>

typedef struct Id {
    size_t label_at;  // a block's first word
    uint32_t skipped; // the block to which it no longer branches
    uint32_t arm;     // the first block of the latest arm that was found to lead to it
    bool is_type, is_dead;
} Id;

typedef struct Module {
    uint32_t *words;
    size_t count;
    Id *ids;
    BrumeValues values;
} Module;

// What a broken module names falls on id 0, which is never used.
static Id *id_of(const Module *m, uint32_t id) {
    return &m->ids[id < m->values.bound ? id : 0];
}

// The blocks that an instruction names: each `step`th word from `first` to `last`.
typedef struct Targets {
    uint32_t first, last, step;
} Targets;

static Targets targets_of(const uint32_t *instruction) {
    switch (spirv_opcode(instruction)) {
    case OP_BRANCH:
    case OP_SELECTION_MERGE:
        return (Targets){1, 1, 1};
    case OP_LOOP_MERGE:
        return (Targets){1, 2, 1};
    case OP_BRANCH_CONDITIONAL:
        return (Targets){2, 3, 1};
    case OP_SWITCH:
        return (Targets){2, spirv_length(instruction) - 1, 2};
    default:
        return (Targets){1, 0, 1};
    }
}

// Whether the blocks after the branch at `branch` leave only by falling into the block at `merge`.
// A break or a return may be the only way to a later block, which would then need repair.
static bool is_closed(const Module *m, size_t branch, size_t merge) {
    bool has_branched = false;
    for (size_t at = branch; at <= merge; at += spirv_length(m->words + at)) {
        const uint32_t *instruction = m->words + at, opcode = spirv_opcode(instruction);
        if (opcode == OP_LABEL && !has_branched)
            return false;
        Targets targets = targets_of(instruction);
        for (uint32_t i = targets.first; i <= targets.last; i += targets.step) {
            size_t to = id_of(m, spirv_word(instruction, i))->label_at;
            if (to < branch || to > merge || (to == merge && at > branch && opcode != OP_BRANCH))
                return false;
        }
        if (opcode != OP_LINE && opcode != OP_NO_LINE)
            has_branched = opcode >= OP_BRANCH && opcode <= OP_SWITCH;
    }
    return merge > branch;
}

// Marks the blocks that follow an arm's, short of `merge` and of those of the `other` arm. Returns
// whether it found any.
static bool spread_arm(Module *m, size_t branch, size_t merge, uint32_t arm, uint32_t other) {
    bool is_in_arm = false, has_spread = false;
    for (size_t at = branch; at < merge; at += spirv_length(m->words + at)) {
        const uint32_t *instruction = m->words + at;
        if (spirv_opcode(instruction) == OP_LABEL)
            is_in_arm = id_of(m, spirv_word(instruction, 1))->arm == arm;
        Targets targets = targets_of(instruction);
        for (uint32_t i = targets.first; is_in_arm && i <= targets.last; i += targets.step) {
            Id *target = id_of(m, spirv_word(instruction, i));
            if (target->label_at != merge && target->arm != arm && target->arm != other) {
                target->arm = arm;
                has_spread = true;
            }
        }
    }
    return has_spread;
}

// The arms may meet before `merge`, so a block dies only if the taken one does not lead to it.
static void kill_arm(Module *m, size_t branch, size_t merge, uint32_t taken, uint32_t skipped) {
    id_of(m, taken)->arm = taken;
    while (spread_arm(m, branch, merge, taken, taken))
        continue;
    if (id_of(m, skipped)->arm == taken)
        return;
    id_of(m, skipped)->arm = skipped;
    while (spread_arm(m, branch, merge, skipped, taken))
        continue;
    for (size_t at = branch; at < merge; at += spirv_length(m->words + at)) {
        Id *label = id_of(m, spirv_word(m->words + at, 1));
        label->is_dead |= spirv_opcode(m->words + at) == OP_LABEL && label->arm == skipped;
    }
}

// `at` is a selection's merge instruction, in `block`. Returns the block that it always takes, or
// 0.
static uint32_t settle_selection(Module *m, uint32_t block, size_t at) {
    const size_t branch_at = at + spirv_length(m->words + at);
    const uint32_t *branch = m->words + branch_at;
    if (branch_at == m->count || spirv_opcode(branch) != OP_BRANCH_CONDITIONAL)
        return 0;
    const BrumeValue condition = brume_value_of(&m->values, spirv_word(branch, 1));
    const uint32_t merge = spirv_word(m->words + at, 1);
    const size_t merge_at = id_of(m, merge)->label_at;
    const uint32_t taken = spirv_word(branch, condition.bits ? 2 : 3);
    const uint32_t skipped = spirv_word(branch, condition.bits ? 3 : 2);
    if (!condition.is_known || taken == skipped || !is_closed(m, branch_at, merge_at))
        return 0;
    id_of(m, block)->skipped = skipped;
    if (skipped != merge)
        kill_arm(m, branch_at, merge_at, taken, skipped);
    return taken;
}

// Copies a phi of `block` to `to`, less the ways into the block that are gone.
static void copy_phi(const Module *m, uint32_t block, const uint32_t *phi, uint32_t *to) {
    const uint32_t length = spirv_length(phi);
    uint32_t used = length < 3 ? length : 3;
    memmove(to, phi, used * sizeof *to);
    for (uint32_t i = 3; i + 1 < length; i += 2) {
        const Id *parent = id_of(m, phi[i + 1]);
        if (!parent->is_dead && parent->skipped != block) {
            to[used++] = phi[i];
            to[used++] = phi[i + 1];
        }
    }
    *to = used << 16 | OP_PHI;
}

// Moves the live instructions forward. It reads only what lies ahead of what it writes.
static void cut_branches(Module *m) {
    size_t used = SPIRV_HEADER_WORDS;
    uint32_t block = 0;
    for (size_t at = used, next; at < m->count; at = next) {
        const uint32_t *instruction = m->words + at, opcode = spirv_opcode(instruction);
        uint32_t *to = m->words + used;
        next = at + spirv_length(instruction);
        block = opcode == OP_LABEL ? spirv_word(instruction, 1) : block;
        if (block && id_of(m, block)->is_dead) {
            // An instruction that starts with a type goes on with its result.
            if (id_of(m, spirv_word(instruction, 1))->is_type)
                id_of(m, spirv_word(instruction, 2))->is_dead = true;
            continue;
        }
        uint32_t taken = opcode == OP_SELECTION_MERGE ? settle_selection(m, block, at) : 0;
        if (taken) {
            next += spirv_length(m->words + next);
            to[0] = 2 << 16 | OP_BRANCH;
            to[1] = taken;
        } else if (opcode == OP_PHI) {
            copy_phi(m, block, instruction, to);
        } else {
            memmove(to, instruction, (next - at) * sizeof *to);
        }
        brume_evaluate(&m->values, to);
        used += spirv_length(to);
    }
    m->count = used;
}

// The names and decorations of what is gone.
static void cut_annotations(Module *m) {
    size_t used = SPIRV_HEADER_WORDS;
    for (size_t at = used, length; at < m->count; at += length) {
        const uint32_t *instruction = m->words + at, opcode = spirv_opcode(instruction);
        length = spirv_length(instruction);
        if ((opcode == OP_NAME || opcode == OP_DECORATE) &&
            id_of(m, spirv_word(instruction, 1))->is_dead)
            continue;
        memmove(m->words + used, instruction, length * sizeof *instruction);
        used += length;
    }
    m->count = used;
}

static BrumeResult index_module(Module *m, BrumeError *error) {
    for (size_t at = SPIRV_HEADER_WORDS; at < m->count; at += spirv_length(m->words + at)) {
        const uint32_t *instruction = m->words + at, opcode = spirv_opcode(instruction);
        if (spirv_length(instruction) == 0 || spirv_length(instruction) > m->count - at)
            return brume_refuse(error, "the SPIR-V is cut short or damaged at word %zu", at);
        const uint32_t id = spirv_word(instruction, 1);
        if (opcode == OP_LABEL && (id == 0 || id >= m->values.bound))
            return brume_refuse(error, "the SPIR-V has a label out of bounds at word %zu", at);
        if (opcode == OP_LABEL)
            m->ids[id].label_at = at;
        else if (spirv_declares_type(opcode))
            id_of(m, id)->is_type = true;
    }
    return BRUME_OK;
}

static BrumeResult check_constants(const VkSpecializationInfo *constants, BrumeError *error) {
    if (constants && constants->mapEntryCount && !(constants->pMapEntries && constants->pData))
        return brume_refuse(error, "constants has entries, but no pMapEntries or no pData");
    for (uint32_t i = 0; constants && i < constants->mapEntryCount; i++) {
        const VkSpecializationMapEntry *entry = &constants->pMapEntries[i];
        if (entry->size > constants->dataSize || entry->offset > constants->dataSize - entry->size)
            return brume_refuse(error, "constants.pMapEntries[%u] lies outside dataSize", i);
    }
    return BRUME_OK;
}

BrumeResult brume_prune_shader(uint32_t *code, size_t *size, const VkSpecializationInfo *constants,
                               BrumeError *error) {
    if (!code || !size)
        return brume_refuse(error, "code or size is NULL");
    Module m = {code, *size / sizeof *code, .values.constants = constants};
    if (*size % sizeof *code || m.count < SPIRV_HEADER_WORDS || code[0] != SPIRV_MAGIC ||
        code[SPIRV_BOUND_AT] == 0 || code[SPIRV_BOUND_AT] > SPIRV_LARGEST_BOUND)
        return brume_refuse(error, "code is not SPIR-V, or size is not its size in bytes");
    BrumeResult result = check_constants(constants, error);
    if (result != BRUME_OK)
        return result;
    m.values.bound = code[SPIRV_BOUND_AT];
    m.ids = brume_allocate(m.values.bound * sizeof *m.ids, error);
    if (m.ids)
        m.values.by_id = brume_allocate(m.values.bound * sizeof *m.values.by_id, error);
    result = m.values.by_id ? index_module(&m, error) : BRUME_ERROR_MEMORY;
    if (result == BRUME_OK) {
        cut_branches(&m);
        cut_annotations(&m);
        *size = m.count * sizeof *code;
    }
    free(m.values.by_id);
    free(m.ids);
    return result;
}
