#include "export/translate/tree.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void tree_fail(Tree *tree, const char *format, ...) {
    va_list values;
    va_start(values, format);
    if (!tree->failed)
        (void)vsnprintf(tree->message, TRANSLATE_MESSAGE_SIZE, format, values);
    va_end(values);
    tree->failed = true;
}

// It fails at half of its room. The other half is for the pass that is under way to end in.
void *tree_new(Tree *tree, size_t size) {
    void *made = tree->memory + tree->used;
    tree->used += (size + 7) / 8 * 8;
    if (tree->used > tree->capacity / 2)
        tree_fail(tree, "the shader grows too large");
    if (tree->used > tree->capacity)
        abort();
    return memset(made, 0, size);
}

char *tree_text(Tree *tree, const char *format, ...) {
    va_list values;
    va_start(values, format);
    size_t size = (size_t)vsnprintf(NULL, 0, format, values) + 1;
    va_end(values);
    char *text = tree_new(tree, size);
    va_start(values, format);
    (void)vsnprintf(text, size, format, values);
    va_end(values);
    return text;
}

bool is_text(const char *a, const char *b) {
    return a && b && a[0] == b[0] && strcmp(a, b) == 0;
}

bool is_among(const char *word, const char *words) {
    size_t length = strlen(word);
    for (const char *at = words; length && (at = strstr(at, word)); at++)
        if ((at == words || at[-1] == ' ') && (at[length] == ' ' || !at[length]))
            return true;
    return false;
}

Type *type_over(Tree *tree, TypeKind kind, int size, Type *element) {
    Type **link = &tree->types;
    for (; *link; link = &(*link)->next)
        if (kind != STRUCT && (*link)->kind == kind && (*link)->size == size &&
            (*link)->element == element)
            return *link;
    *link = tree_new(tree, sizeof(Type));
    **link = (Type){kind, size, element};
    return *link;
}

Type *type_of(Tree *tree, TypeKind kind, int size) {
    return type_over(tree, kind, size, size > 1 ? type_of(tree, kind, 1) : NULL);
}

bool is_aggregate(const Type *type) {
    return type->kind == STRUCT || type->kind == ARRAY;
}

Symbol *symbol_new(Tree *tree, Role role, const char *name, Type *type) {
    Symbol *symbol = tree_new(tree, sizeof *symbol);
    *symbol = (Symbol){role, name, .type = type};
    return symbol;
}

void symbol_append(Symbol **list, Symbol *symbol) {
    while (*list)
        list = &(*list)->next;
    *list = symbol;
}

bool is_output(const Symbol *parameter) {
    return parameter->role == OUT || parameter->role == INOUT;
}

Node *node_new(Tree *tree, NodeKind kind, Type *type, Node *a, Node *b) {
    Node *node = tree_new(tree, sizeof *node);
    *node = (Node){kind, type, "", .first = a};
    if (a)
        a->next = b;
    if (b)
        b->next = NULL;
    return node;
}

Node *node_last(const Node *parent) {
    Node *last = parent->first;
    while (last && last->next)
        last = last->next;
    return last;
}

Node *node_append(Node *parent, Node *child) {
    Node *last = node_last(parent);
    *(last ? &last->next : &parent->first) = child;
    return parent;
}

Node *node_copy(Tree *tree, const Node *node) {
    Node *copy = tree_new(tree, sizeof *copy), **link = &copy->first;
    *copy = *node;
    copy->next = NULL;
    EACH(child, node->first) {
        *link = node_copy(tree, child);
        link = &(*link)->next;
    }
    return copy;
}

void node_become(Node *node, const Node *other) {
    Node old = *node;
    *node = *other;
    node->next = old.next;
    node->comment = old.comment ? old.comment : node->comment;
    node->follows_gap = old.follows_gap;
}

void node_replace(Node **link, Node *others) {
    Node *old = *link;
    if (others) {
        others->comment = others->comment ? others->comment : old->comment;
        others->follows_gap |= old->follows_gap;
    } else if (old->next) {
        old->next->follows_gap |= old->follows_gap;
    }
    for (*link = others; *link;)
        link = &(*link)->next;
    *link = old->next;
}

int node_count(const Node *list) {
    int count = 0;
    for (; list; list = list->next)
        count++;
    return count;
}

int node_size(const Node *node) {
    int size = 1;
    EACH(child, node->first)
        size += node_size(child);
    return size;
}

Node *make_number(Tree *tree, Type *type, double number) {
    if (type->size > 1)
        return node_new(tree, CONSTRUCT, type, make_number(tree, type->element, number), NULL);
    Node *node = node_new(tree, NUMBER, type, NULL, NULL);
    node->number = number + 0.0;
    return node;
}

Node *make_name(Tree *tree, Symbol *symbol) {
    Node *node = node_new(tree, NAME, symbol->type, NULL, NULL);
    node->symbol = symbol;
    return node;
}

Node *make_operation(Tree *tree, NodeKind kind, Type *type, const char *text, Node *a, Node *b) {
    Node *node = node_new(tree, kind, type, a, b);
    node->text = text;
    return node;
}

Node *make_declare(Tree *tree, Symbol *symbol, Node *value) {
    Node *node = node_new(tree, DECLARE, NULL, value, NULL);
    node->symbol = symbol;
    return node;
}

Node *make_assign(Tree *tree, Node *target, Node *value) {
    return node_new(tree, ASSIGN, NULL, target, value);
}

Node *make_block(Tree *tree, Node *statement) {
    return node_new(tree, BLOCK, NULL, statement, NULL);
}

Node *make_if(Tree *tree, Node *test, Node *then, Node *otherwise) {
    return node_append(node_new(tree, IF, NULL, test, then), otherwise);
}

Node *make_exit(Tree *tree, Node *test) {
    return make_if(tree, make_operation(tree, UNARY, test->type, "!", test, NULL),
                   make_block(tree, node_new(tree, BREAK, NULL, NULL, NULL)),
                   make_block(tree, NULL));
}

Node *make_temporary(Tree *tree, Node *block, const char *name, Type *type, Node *value) {
    Symbol *symbol = symbol_new(tree, LOCAL, name, type);
    node_append(block, make_declare(tree, symbol, value));
    return make_name(tree, symbol);
}

Symbol *node_root(const Node *node) {
    while (node->kind == MEMBER || node->kind == SWIZZLE || node->kind == INDEX)
        node = node->first;
    return node->kind == NAME ? node->symbol : NULL;
}

bool is_plain(const Node *node) {
    bool is_path = node->kind <= INDEX || (node->kind == CONSTRUCT && !node->first->next);
    EACH(child, node->first)
        is_path = is_path && is_plain(child);
    return is_path;
}

bool is_number(const Node *node, double number) {
    if (node->kind == CONSTRUCT && node->type->kind <= FLOAT && !node->first->next)
        node = node->first;
    return node->kind == NUMBER && node->number == number;
}

bool is_same(const Node *a, const Node *b) {
    if (a->kind != b->kind || a->type != b->type || a->symbol != b->symbol ||
        a->number != b->number || !is_text(a->text, b->text))
        return false;
    for (a = a->first, b = b->first; a && b && is_same(a, b); a = a->next)
        b = b->next;
    return !a && !b;
}

bool has_effects(const Node *node) {
    if (node->kind != CALL)
        return false;
    EACH_SYMBOL(parameter, node->symbol->parameters)
        if (is_output(parameter))
            return true;
    return node->symbol->writes_globals;
}

bool has_kind(const Node *node, NodeKind kind) {
    EACH(child, node->first)
        if (has_kind(child, kind))
            return true;
    return node->kind == kind;
}

int count_uses(const Node *node, const Symbol *symbol) {
    int count = node->symbol == symbol;
    EACH(child, node->first)
        count += count_uses(child, symbol);
    return count;
}
