// For Godot, which has no global variables: each belongs to the root that uses it, which hands it
// down. Godot 3 has no global arrays either, so a table goes into the function that reads it.
#include "export/translate/passes.h"

static bool writes(const Node *node, const Symbol *variable) {
    const Symbol *parameter = node->kind == CALL ? node->symbol->parameters : NULL;
    EACH(child, node->first) {
        bool is_target = parameter ? is_output(parameter) : node->kind == ASSIGN && child->next;
        if ((is_target && node_root(child) == variable) || writes(child, variable))
            return true;
        parameter = parameter ? parameter->next : NULL;
    }
    return false;
}

static void rename_uses(Node *node, const Symbol *from, Symbol *to) {
    node->symbol = node->symbol == from ? to : node->symbol;
    EACH(child, node->first)
        rename_uses(child, from, to);
}

static void declare_in(Tree *tree, Symbol *function, Symbol *own, Node *value) {
    Node *declaration = make_declare(tree, own, value);
    declaration->next = function->body->first;
    function->body->first = declaration;
}

static void hand_down(Tree *tree, Symbol *function, Symbol *global);

static void add_arguments(Tree *tree, Node *node, Symbol *global) {
    EACH(child, node->first)
        add_arguments(tree, child, global);
    if (node->kind != CALL)
        return;
    hand_down(tree, node->symbol, global);
    if (node->symbol->twin)
        node_append(node, make_name(tree, global));
}

// Leaves in the function's `twin` the parameter that it gains, if any.
static void hand_down(Tree *tree, Symbol *function, Symbol *global) {
    if (function->is_reached || function->role != FUNCTION || !function->body)
        return;
    function->is_reached = true;
    add_arguments(tree, function->body, global);
    if (!count_uses(function->body, global))
        return;
    bool is_own = function->is_fixed || global->role == CONSTANT;
    Role role = global->role == CONSTANT         ? CONSTANT
                : is_own                         ? LOCAL
                : writes(function->body, global) ? INOUT
                                                 : IN;
    Symbol *own = symbol_new(tree, role, global->name, global->type);
    rename_uses(function->body, global, own);
    if (is_own)
        declare_in(tree, function, own, global->body);
    else
        symbol_append(&function->parameters, function->twin = own);
}

void pass_globals(Tree *tree) {
    for (Symbol **link = &tree->globals, *global; (global = *link);) {
        bool is_table = global->role == CONSTANT && global->type->kind == ARRAY;
        if (global->role != GLOBAL && !(is_table && tree->language == LANGUAGE_GODOT3)) {
            link = &global->next;
            continue;
        }
        EACH_SYMBOL(function, tree->globals) {
            function->is_reached = false;
            function->twin = NULL;
        }
        EACH_SYMBOL(function, tree->globals)
            hand_down(tree, function, global);
        *link = global->next;
    }
}
