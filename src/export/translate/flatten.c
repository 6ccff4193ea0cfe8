// For Godot 3, which has no structs: each becomes its leaves, the scalars and vectors in it, and so
// does each array that is not a table of constants.
#include "export/translate/passes.h"

static int leaf_count(const Type *type) {
    int count = type->kind == ARRAY ? type->size * leaf_count(type->element) : !is_aggregate(type);
    EACH_SYMBOL(field, type->fields)
        count += leaf_count(field->type);
    return count;
}

static void add_leaves(Tree *tree, Symbol **list, Role role, const char *name, Type *type) {
    if (!is_aggregate(type))
        symbol_append(list, symbol_new(tree, role, name, type));
    for (int i = 0; type->kind == ARRAY && i < type->size; i++)
        add_leaves(tree, list, role, tree_text(tree, "%s%d", name, i), type->element);
    EACH_SYMBOL(field, type->fields)
        add_leaves(tree, list, role, tree_text(tree, "%s_%s", name, field->name), field->type);
}

// Their list is in `twin`, so that `next` is free for the list that they go into. A function's are
// the outputs that take its result.
static Symbol *leaf_symbol(Tree *tree, Symbol *symbol, int index) {
    if (!symbol->leaves) {
        bool is_result = symbol->role == FUNCTION;
        add_leaves(tree, &symbol->leaves, is_result ? OUT : symbol->role,
                   is_result ? "result" : symbol->name, symbol->type);
        for (Symbol *leaf = symbol->leaves; leaf; leaf = leaf->twin) {
            leaf->twin = leaf->next;
            leaf->next = NULL;
        }
    }
    Symbol *leaf = symbol->leaves;
    while (index-- > 0)
        leaf = leaf->twin;
    return leaf;
}

// Only a table may have an index that is not a number.
static bool is_unsettled(const Node *node) {
    const Node *array = node->first;
    return node->kind == INDEX && array->next->kind != NUMBER &&
           !(array->kind == NAME && array->symbol->role == CONSTANT);
}

static Node *leaf_of(Tree *tree, const Node *node, int index);

static Node *is_element(Tree *tree, const Node *index, int element) {
    return make_operation(tree, BINARY, type_of(tree, BOOL, 1), "==", leaf_of(tree, index, 0),
                          make_number(tree, index->type, element));
}

// A choice among all the elements.
static Node *leaf_of_any(Tree *tree, const Node *node, int index) {
    Node *leaf = NULL, *settled = node_copy(tree, node), *which = settled->first->next;
    for (int element = node->first->type->size - 1; element >= 0; element--) {
        node_become(which, make_number(tree, which->type, element));
        Node *own = leaf_of(tree, settled, index);
        leaf = leaf ? node_append(node_new(tree, CHOICE, own->type,
                                           is_element(tree, node->first->next, element), own),
                                  leaf)
                    : own;
    }
    return leaf;
}

// A new expression for one leaf of a value. What is not an aggregate is its own only leaf.
static Node *leaf_of(Tree *tree, const Node *node, int index) {
    if (node->kind == NAME && is_aggregate(node->type) && node->symbol->role != CONSTANT)
        return make_name(tree, leaf_symbol(tree, node->symbol, index));
    if (node->kind == MEMBER) {
        for (Symbol *field = node->first->type->fields; field != node->symbol; field = field->next)
            index += leaf_count(field->type);
        return leaf_of(tree, node->first, index);
    }
    if (is_unsettled(node))
        return leaf_of_any(tree, node, index);
    if (node->kind == INDEX && node->first->type->kind == ARRAY &&
        node_root(node)->role != CONSTANT)
        return leaf_of(tree, node->first,
                       (int)node->first->next->number * leaf_count(node->type) + index);
    if (node->kind == CONSTRUCT && is_aggregate(node->type)) {
        const Node *part = node->first;
        for (; index >= leaf_count(part->type); part = part->next)
            index -= leaf_count(part->type);
        return leaf_of(tree, part, index);
    }
    Node *copy = make_operation(tree, node->kind, node->type, node->text, NULL, NULL);
    copy->symbol = node->symbol;
    copy->number = node->number;
    EACH(child, node->first)
        for (int i = 0; i < (node->kind == CALL ? leaf_count(child->type) : 1); i++)
            node_append(copy, leaf_of(tree, child, i));
    return copy;
}

static void flatten_assignment(Tree *tree, Node *node, Node *out) {
    Node *target = node->first, *path = target;
    while (path->kind != NAME && !is_unsettled(path))
        path = path->first;
    if (path->kind == NAME) {
        for (int i = 0; i < leaf_count(target->type); i++)
            node_append(out,
                        make_operation(tree, ASSIGN, NULL, node->text, leaf_of(tree, target, i),
                                       leaf_of(tree, target->next, i)));
        return;
    }
    // An element that only the run knows: a branch for each.
    Node *which = path->first->next, index = *which;
    for (int element = 0; element < path->first->type->size; element++) {
        Node *then = make_block(tree, NULL);
        node_become(which, make_number(tree, index.type, element));
        flatten_assignment(tree, node, then);
        node_append(out,
                    make_if(tree, is_element(tree, &index, element), then, make_block(tree, NULL)));
    }
    *which = index;
}

// A call's result goes into `result`'s leaves.
static Node *flat_call(Tree *tree, const Node *call, Symbol *result) {
    Node *flat = leaf_of(tree, call, 0);
    for (int i = 0; i < leaf_count(call->type); i++)
        node_append(flat, make_name(tree, leaf_symbol(tree, result, i)));
    return node_new(tree, EVALUATE, NULL, flat, NULL);
}

static Node *flat_block(Tree *tree, Symbol *function, const Node *block);

static void flatten_statement(Tree *tree, Symbol *function, Node *node, Node *out) {
    Node *a = node->first;
    if (node->kind == EVALUATE && is_aggregate(a->symbol->type))
        node = make_declare(tree, symbol_new(tree, LOCAL, "unused", a->type), a);
    if (node->kind == ASSIGN) {
        flatten_assignment(tree, node, out);
    } else if (node->kind == DECLARE && is_aggregate(node->symbol->type)) {
        bool is_call = a && a->kind == CALL;
        for (int i = 0; i < leaf_count(node->symbol->type); i++)
            node_append(out, make_declare(tree, leaf_symbol(tree, node->symbol, i),
                                          a && !is_call ? leaf_of(tree, a, i) : NULL));
        node_append(out, is_call ? flat_call(tree, a, node->symbol) : NULL);
    } else if (node->kind == RETURN && a && is_aggregate(a->type)) {
        for (int i = 0; i < leaf_count(a->type); i++)
            node_append(out, make_assign(tree, make_name(tree, leaf_symbol(tree, function, i)),
                                         leaf_of(tree, a, i)));
        node_append(out, node_new(tree, RETURN, NULL, NULL, NULL));
    } else {
        Node *flat = node_new(tree, node->kind, NULL, NULL, NULL);
        flat->symbol = node->symbol;
        EACH(child, a)
            node_append(flat, child->kind == BLOCK ? flat_block(tree, function, child)
                                                   : leaf_of(tree, child, 0));
        node_append(out, flat);
    }
}

static Node *flat_block(Tree *tree, Symbol *function, const Node *block) {
    Node *flat = make_block(tree, NULL);
    EACH(node, block->first) {
        Node *out = make_block(tree, NULL);
        flatten_statement(tree, function, node, out);
        out->first->comment = node->comment;
        out->first->follows_gap = node->follows_gap;
        node_append(flat, out->first);
    }
    return flat;
}

static void flatten_list(Tree *tree, Symbol **list) {
    Symbol *rest = *list;
    *list = NULL;
    for (Symbol *symbol; (symbol = rest);) {
        rest = symbol->next;
        symbol->next = NULL;
        if (!is_aggregate(symbol->type) || symbol->role == CONSTANT || symbol->role == FUNCTION)
            symbol_append(list, symbol);
        else
            for (int i = 0; i < leaf_count(symbol->type); i++)
                symbol_append(list, leaf_symbol(tree, symbol, i));
    }
}

void flatten_structs(Tree *tree) {
    EACH_SYMBOL(function, tree->globals)
        if (function->role == FUNCTION && function->body)
            function->body = flat_block(tree, function, function->body);
    flatten_list(tree, &tree->globals);
    EACH_SYMBOL(function, tree->globals) {
        flatten_list(tree, &function->parameters);
        if (function->role != FUNCTION || !is_aggregate(function->type))
            continue;
        for (int i = 0; i < leaf_count(function->type); i++)
            symbol_append(&function->parameters, leaf_symbol(tree, function, i));
        function->type = type_of(tree, VOID, 1);
    }
}
