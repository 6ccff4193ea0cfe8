// Rewrites what the tree's language cannot say as GLSL does, mostly as statements before it.
#include "export/translate/builtins.h"
#include "export/translate/passes.h"

static void lower_block(Tree *tree, Node *block);

static bool speaks(const Tree *tree, Language language) {
    return tree->language == language;
}

static void hoist(Tree *tree, Node *node, const char *name, Node *before) {
    node_become(node, make_temporary(tree, before, name, node->type, node_copy(tree, node)));
}

static void widen(Tree *tree, Node *node, int size) {
    if (node->type->size < size)
        node_become(node, node_new(tree, CONSTRUCT, type_of(tree, node->type->kind, size),
                                   node_copy(tree, node), NULL));
}

static Node *component(Tree *tree, const Node *vector, int index) {
    static const char *const names[] = {"x", "y", "z", "w"};
    if (is_plain(vector) && vector->kind == CONSTRUCT && vector->first->type->size == 1)
        return node_copy(tree, vector->first);
    return make_operation(tree, SWIZZLE, vector->type->element, names[index],
                          node_copy(tree, vector), NULL);
}

// HLSL before 2021 has no select(), and from then on no ?: on vectors.
static void select_by_components(Tree *tree, Node *node, Node *before) {
    EACH(argument, node->first)
        if (!is_plain(argument))
            hoist(tree, argument, argument->next ? "option" : "chosen", before);
    Node *made = node_new(tree, CONSTRUCT, node->type, NULL, NULL), *a = node->first;
    for (int i = 0; i < node->type->size; i++) {
        Node *choice = node_new(tree, CHOICE, node->type->element,
                                component(tree, a->next->next, i), component(tree, a->next, i));
        node_append(made, node_append(choice, component(tree, a, i)));
    }
    node_become(node, made);
}

static void lower_builtin(Tree *tree, Node *node, Node *before) {
    const char *comparison = builtin_find(node->text)->comparison;
    Node *a = node->first, *last = node_last(node);
    bool is_wgsl = speaks(tree, LANGUAGE_WGSL), is_hlsl = speaks(tree, LANGUAGE_HLSL);
    bool is_mix = is_text(node->text, "mix"), selects = is_mix && last->type->kind == BOOL;
    if (!is_wgsl && !is_hlsl)
        return;
    if (comparison) {
        node->kind = BINARY;
        node->text = comparison;
    } else if (selects && (is_wgsl || node->type->size == 1)) {
        node_become(node, node_append(node_new(tree, CHOICE, node->type, node_copy(tree, last),
                                               node_copy(tree, a->next)),
                                      node_copy(tree, a)));
    } else if (selects) {
        select_by_components(tree, node, before);
    } else if (is_wgsl && !is_mix) {
        EACH(argument, a)
            widen(tree, argument, node->type->size);
    }
}

// Whether an aggregate's value must have a variable of its own before it is used.
static bool needs_variable(const Tree *tree, const Node *node) {
    return is_aggregate(node->type) && (speaks(tree, LANGUAGE_HLSL)     ? node->kind == CONSTRUCT
                                        : speaks(tree, LANGUAGE_GODOT3) ? node->kind == CALL
                                                                        : false);
}

static void lower_value(Tree *tree, Node *node, Node *before, bool starts_variable);

// Only GLSL chooses between structs, and WGSL's select() works out both sides.
static bool lower_choice(Tree *tree, Node *node, Node *before) {
    Node *arms[2] = {node->first->next, node->first->next->next}, *blocks[2];
    bool needs_if = node->type->kind > FLOAT && !speaks(tree, LANGUAGE_GLSL);
    for (int i = 0; i < 2; i++)
        needs_if |= speaks(tree, LANGUAGE_WGSL) && has_kind(arms[i], CALL);
    if (!needs_if)
        return false;
    Node *chosen = make_temporary(tree, before, "chosen", node->type, NULL);
    for (int i = 0; i < 2; i++)
        blocks[i] =
            make_block(tree, make_assign(tree, node_copy(tree, chosen), node_copy(tree, arms[i])));
    Node *branch =
        make_block(tree, make_if(tree, node_copy(tree, node->first), blocks[0], blocks[1]));
    lower_block(tree, branch);
    node_append(before, branch->first);
    node_become(node, chosen);
    return true;
}

static void lower_value(Tree *tree, Node *node, Node *before, bool starts_variable) {
    if (node->kind == CHOICE && lower_choice(tree, node, before))
        return;
    EACH(child, node->first)
        lower_value(tree, child, before, false);
    if (node->kind == BUILTIN) {
        lower_builtin(tree, node, before);
    } else if (node->kind == BINARY && is_among(node->text, "& | ^ << >>") &&
               tree->language >= LANGUAGE_WGSL) {
        EACH(operand, node->first)
            widen(tree, operand, node->type->size);
    } else if (!starts_variable && needs_variable(tree, node)) {
        hoist(tree, node, "made", before);
    }
}

// WGSL points only to whole variables, and Godot 3's parts of structs are variables of their own.
static void copy_outputs(Tree *tree, Node *call, Node *before, Node *after) {
    const Symbol *parameter = call->symbol->parameters;
    for (Node *argument = call->first; argument; argument = argument->next) {
        bool is_whole = argument->kind == NAME && argument->symbol->role != GLOBAL;
        if (is_output(parameter) && !is_whole &&
            (speaks(tree, LANGUAGE_WGSL) ||
             (speaks(tree, LANGUAGE_GODOT3) && has_kind(argument, INDEX)))) {
            Node *place = node_copy(tree, argument);
            hoist(tree, argument, parameter->name, before);
            node_append(after, make_assign(tree, place, node_copy(tree, argument)));
        }
        parameter = parameter->next;
    }
}

// WGSL writes one component at a time.
static void assign_by_components(Tree *tree, Node *node, Node *before) {
    Node *target = node->first, *value = target->next;
    widen(tree, value, target->type->size);
    hoist(tree, value, "parts", before);
    for (int i = 0; i < target->type->size; i++) {
        Node *part = make_operation(tree, SWIZZLE, target->type->element,
                                    tree_text(tree, "%c", target->text[i]),
                                    node_copy(tree, target->first), NULL);
        node_append(before, make_operation(tree, ASSIGN, NULL, node->text, part,
                                           component(tree, value, i)));
    }
}

static void lower_statement(Tree *tree, Node *node, Node *out) {
    Node *a = node->first, *after = make_block(tree, NULL);
    if (node->kind == IF || node->kind == LOOP) {
        Node *before = node->kind == IF ? out : after;
        lower_value(tree, a, before, false);
        EACH(inner, a->next)
            lower_block(tree, inner);
        if (after->first) {
            node_append(node_append(after, make_exit(tree, node_copy(tree, a))), a->next->first);
            node_become(a->next, after);
            node_become(a, make_number(tree, a->type, true));
        }
        node_append(out, node);
        return;
    }
    EACH(part, a)
        lower_value(tree, part, out, node->kind == DECLARE || node->kind == EVALUATE);
    Node *value = node_last(node);
    if (value && has_effects(value))
        copy_outputs(tree, value, out, after);
    if (value && node->kind == ASSIGN && speaks(tree, LANGUAGE_GODOT3) && is_aggregate(a->type) &&
        value->kind == CONSTRUCT && count_uses(value, node_root(a)))
        hoist(tree, value, "made", out);
    if (node->kind == ASSIGN && speaks(tree, LANGUAGE_WGSL) && a->kind == SWIZZLE &&
        a->type->size > 1)
        assign_by_components(tree, node, out);
    else
        node_append(out, node);
    node_append(out, after->first);
}

static void lower_block(Tree *tree, Node *block) {
    Node *rest = block->first;
    block->first = NULL;
    for (Node *node; (node = rest);) {
        Node *out = make_block(tree, NULL), old = *node;
        rest = node->next;
        node->next = NULL;
        node->comment = NULL;
        node->follows_gap = false;
        lower_statement(tree, node, out);
        out->first->comment = old.comment;
        out->first->follows_gap = old.follows_gap;
        node_append(block, out->first);
    }
}

static void note_writes(const Node *node) {
    const Symbol *parameter = node->kind == CALL ? node->symbol->parameters : NULL;
    if (node->kind == DECLARE)
        node->symbol->is_written = !node->first;
    if (node->kind == ASSIGN)
        node_root(node->first)->is_written = true;
    EACH(child, node->first) {
        if (parameter && is_output(parameter))
            node_root(child)->is_written = true;
        parameter = parameter ? parameter->next : NULL;
        note_writes(child);
    }
}

// WGSL's parameters are constant, so one that is written gets a variable.
static void copy_parameters(Tree *tree, Symbol *function) {
    EACH_SYMBOL(parameter, function->parameters)
        parameter->is_written = false;
    note_writes(function->body);
    for (Symbol **link = &function->parameters, *old; (old = *link); link = &(*link)->next) {
        if (old->role != IN || !old->is_written)
            continue;
        *link = symbol_new(tree, IN, tree_text(tree, "given_%s", old->name), old->type);
        (*link)->next = old->next;
        old->role = LOCAL;
        old->next = NULL;
        Node *copy = make_declare(tree, old, make_name(tree, *link));
        copy->next = function->body->first;
        function->body->first = copy;
    }
}

void lower(Tree *tree) {
    EACH_SYMBOL(function, tree->globals) {
        if (function->role != FUNCTION || !function->body)
            continue;
        lower_block(tree, function->body);
        if (speaks(tree, LANGUAGE_WGSL))
            copy_parameters(tree, function);
    }
}
