// Clears away what folding leaves behind, so that the rest reads as if it had been written so:
// values that are overwritten at once, and functions that only pass something on.
#include "export/translate/passes.h"

static bool is_only_set(const Node *node, const Symbol *variable) {
    return node->kind == ASSIGN && node_root(node->first) == variable &&
           count_uses(node, variable) == 1;
}

// T x = a; ... x = b;  becomes  T x = b;
static bool move_declaration(Node **link) {
    Node *node = *link, *use = node->next;
    while (use && !count_uses(use, node->symbol))
        use = use->next;
    if (!use || !is_only_set(use, node->symbol) || use->first->kind != NAME ||
        (node->first && has_effects(node->first)))
        return false;
    bool starts_sum = is_text(use->text, "+") && node->first && is_number(node->first, 0) &&
                      use->first->next->type == node->symbol->type;
    if (use->text[0] && !starts_sum)
        return false;
    node_become(use, &(Node){DECLARE, .text = "", node->symbol, .first = use->first->next});
    node_replace(link, NULL);
    return true;
}

static Node *find_use(Node *node, const Symbol *variable) {
    Node *use = node->symbol == variable ? node : NULL;
    for (Node *child = node->first; child && !use; child = child->next)
        use = find_use(child, variable);
    return use;
}

// T x = a; return x;  becomes  return a;  and so with any one use there of a call's result, whose
// function's name says what the variable's did.
static bool return_at_once(Node **link) {
    Node *node = *link, *value = node->first, *use = node->next;
    if (!value || has_effects(value) || node->symbol->is_precise || !use || use->kind != RETURN ||
        count_uses(use, node->symbol) != 1 || (use->first->kind != NAME && value->kind != CALL))
        return false;
    node_become(find_use(use, node->symbol), value);
    use->comment = use->comment ? use->comment : node->comment;
    node_replace(link, NULL);
    return true;
}

// T x; x.a = a; x.b = b;  becomes  T x = T(a, b);  for a struct that is small enough to read so.
static bool construct_at_once(Tree *tree, Node *node) {
    Node *use = node->next;
    int count = 0;
    if (node->first || node->symbol->type->kind != STRUCT)
        return false;
    EACH_SYMBOL(field, node->symbol->type->fields)
        count++;
    Node *made = node_new(tree, CONSTRUCT, node->symbol->type, NULL, NULL);
    EACH_SYMBOL(field, node->symbol->type->fields) {
        Node *setter = node->next;
        while (setter && is_only_set(setter, node->symbol) && setter->first->symbol != field)
            setter = setter->next;
        if (count > 3 || field->is_fixed || !use || !is_only_set(use, node->symbol) || !setter ||
            !is_only_set(setter, node->symbol) || setter->text[0] || has_effects(node_last(setter)))
            return false;
        node_append(made, node_copy(tree, node_last(setter)));
        use = use->next;
    }
    // Were a field set twice, another would be left over.
    if (use && is_only_set(use, node->symbol))
        return false;
    node->first = made;
    node->next = use;
    return true;
}

static bool is_overwritten(const Node *node) {
    const Symbol *variable = node_root(node->first);
    if (variable->role != LOCAL || has_effects(node_last(node)) || has_kind(node->first, INDEX))
        return false;
    for (const Node *later = node->next; later && is_only_set(later, variable); later = later->next)
        if (!later->text[0] && is_same(later->first, node->first))
            return true;
    return false;
}

static bool has_jump(const Node *node) {
    return has_kind(node, BREAK) || has_kind(node, CONTINUE);
}

// A loop whose only way out is at its end runs once.
static bool unwrap_loop(Node **link) {
    Node *body = (*link)->first->next, **last = &body->first;
    while (*last && !has_jump(*last))
        last = &(*last)->next;
    if (!is_number((*link)->first, true) || !*last || (*last)->kind != BREAK)
        return false;
    *last = NULL;
    node_replace(link, body->first);
    return true;
}

static bool does_nothing(const Node *node) {
    if (node->kind == ASSIGN)
        return is_overwritten(node) || (!node->text[0] && is_same(node->first, node->first->next));
    const Node *body = node->kind == EVALUATE ? node->first->symbol->body : NULL;
    return body && !body->first;
}

static void tidy_block(Tree *tree, Node *block) {
    for (Node **link = &block->first, *node; (node = *link);) {
        if (node->kind == IF || node->kind == LOOP)
            EACH(inner, node->first->next)
                tidy_block(tree, inner);
        if (does_nothing(node))
            node_replace(link, NULL);
        else if (node->kind == DECLARE ? !move_declaration(link) && !return_at_once(link) &&
                                             !construct_at_once(tree, node)
                                       : node->kind != LOOP || !unwrap_loop(link))
            link = &node->next;
    }
}

static void substitute(Tree *tree, Node *node, const Node *call) {
    const Node *argument = call->first;
    EACH_SYMBOL(parameter, call->symbol->parameters) {
        if (node->kind == NAME && node->symbol == parameter) {
            node_become(node, node_copy(tree, argument));
            return;
        }
        argument = argument->next;
    }
    EACH(child, node->first)
        substitute(tree, child, call);
}

static int count_calls(const Tree *tree, const Symbol *function) {
    int count = 0;
    EACH_SYMBOL(caller, tree->globals)
        count += caller->body ? count_uses(caller->body, function) : 0;
    return count;
}

// What a function returns, if that is all that it does, and it is one step on what it has at
// hand, or a short part of one other formula.
static const Node *passed_on(const Tree *tree, const Symbol *function, bool is_in_formula) {
    const Node *statement = function->body ? function->body->first : NULL;
    if (function->is_fixed || !statement || statement->kind != RETURN || !statement->first)
        return NULL;
    const Node *value = statement->first, *root = value;
    while (root->kind == INDEX)
        root = root->first;
    // A table has one reader, which a language without global arrays can put it in.
    if (root->kind == NAME && root->symbol->role == CONSTANT && root->type->kind == ARRAY)
        return NULL;
    if (is_in_formula && node_size(value) < 12 && count_calls(tree, function) == 1)
        return value;
    EACH(part, value->first)
        if (!is_plain(part) || (value->kind == CONSTRUCT && has_kind(part, INDEX)))
            return NULL;
    return value;
}

static void inline_calls(Tree *tree, Node *node, bool is_in_formula) {
    EACH(child, node->first)
        inline_calls(tree, child, is_in_formula);
    const Node *value = node->kind == CALL && !has_effects(node)
                            ? passed_on(tree, node->symbol, is_in_formula)
                            : NULL;
    if (!value)
        return;
    const Symbol *parameter = node->symbol->parameters;
    for (const Node *argument = node->first; argument; argument = argument->next) {
        if (!is_plain(argument) && count_uses(value, parameter) > 1)
            return;
        parameter = parameter->next;
    }
    Node *copy = node_copy(tree, value);
    substitute(tree, copy, node);
    node_become(node, copy);
}

void tidy(Tree *tree) {
    EACH_SYMBOL(function, tree->globals) {
        if (function->role != FUNCTION || !function->body)
            continue;
        tidy_block(tree, function->body);
        Node **link = &function->body->first;
        while (*link && (*link)->next)
            link = &(*link)->next;
        if (*link && (*link)->kind == RETURN && !(*link)->first)
            *link = NULL;
        Node *first = function->body->first;
        inline_calls(tree, function->body,
                     first && first->kind == RETURN && !function->is_fixed &&
                         node_size(first) < 12);
    }
}
