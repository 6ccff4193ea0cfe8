// Drops all that the roots' results do not depend on: statements, functions, parameters, results
// and fields.
#include "export/translate/passes.h"

typedef struct Pruner {
    Symbol *function;
    bool changed;
} Pruner;

static void set(Pruner *p, bool *flag) {
    p->changed |= !*flag;
    *flag = true;
}

// What is written there matters only if its variable and each field on the way are read.
static bool is_read(const Node *target) {
    return (!target->symbol || target->symbol->is_live) &&
           (target->kind == NAME || is_read(target->first));
}

// The parameter or the field that takes a node's first child, if it has such.
static Symbol *takers_of(const Node *node) {
    return node->kind == CALL        ? node->symbol->parameters
           : node->kind == CONSTRUCT ? node->type->fields
                                     : NULL;
}

static void mark(Pruner *p, const Node *node, bool needs_value) {
    Symbol *symbol = node->symbol, *taker = takers_of(node);
    if (symbol)
        set(p, &symbol->is_live);
    if (symbol && node->kind == CALL && needs_value)
        set(p, &symbol->is_result_live);
    EACH(child, node->first) {
        if (!taker || taker->is_live)
            mark(p, child, true);
        taker = taker ? taker->next : NULL;
    }
}

static bool mark_effects(Pruner *p, const Node *call) {
    if (!has_effects(call))
        return false;
    bool matters = call->symbol->writes_globals;
    Symbol *parameter = call->symbol->parameters;
    EACH(argument, call->first) {
        if (is_output(parameter) && is_read(argument)) {
            set(p, &parameter->is_live);
            matters = true;
        }
        parameter = parameter->next;
    }
    if (matters)
        mark(p, call, false);
    return matters;
}

static bool keeps_value(const Pruner *p, const Node *node) {
    return node->kind == DECLARE  ? node->symbol->is_live
           : node->kind == ASSIGN ? is_read(node->first)
                                  : node->kind == RETURN && p->function->is_result_live;
}

static bool mark_block(Pruner *p, const Node *block) {
    bool has_live = false;
    EACH(node, block->first) {
        Node *a = node->first;
        if (node->kind == IF || node->kind == LOOP) {
            node->is_live = mark_block(p, a->next);
            node->is_live |= node->kind == IF && mark_block(p, a->next->next);
            if (node->is_live)
                mark(p, a, true);
        } else {
            node->is_live = keeps_value(p, node);
            for (const Node *part = a; part && node->is_live; part = part->next)
                mark(p, part, true);
            node->is_live |= (a && mark_effects(p, node_last(node))) || node->kind >= RETURN;
        }
        has_live |= node->is_live;
    }
    return has_live;
}

static void sweep(Pruner *p, Node *node) {
    Symbol *taker = takers_of(node);
    if (node->kind == RETURN && !keeps_value(p, node))
        node->first = NULL;
    if ((node->kind == DECLARE || node->kind == ASSIGN) && !keeps_value(p, node))
        node_become(node, &(Node){EVALUATE, .text = "", .first = node_last(node)});
    for (Node **link = &node->first; *link; taker = taker ? taker->next : NULL) {
        if (node->kind == BLOCK ? !(*link)->is_live : taker && !taker->is_live) {
            node_replace(link, NULL);
        } else {
            sweep(p, *link);
            link = &(*link)->next;
        }
    }
}

// A remark on several fields may be about any of them, so it goes if one does.
static void sweep_symbols(Symbol **link) {
    bool is_whole = true, has_first = false;
    for (Symbol *symbol; (symbol = *link);) {
        is_whole = (is_whole || !symbol->joins) && symbol->is_live;
        has_first &= symbol->joins;
        if (symbol->is_live) {
            symbol->remark = is_whole ? symbol->remark : NULL;
            symbol->joins = has_first;
            has_first = true;
            link = &symbol->next;
        } else {
            *link = symbol->next;
        }
    }
}

static void forget_symbols(Symbol *list);

static void forget_locals(const Node *node) {
    if (node->kind == DECLARE)
        forget_symbols(node->symbol);
    EACH(child, node->first)
        forget_locals(child);
}

static void forget_symbols(Symbol *list) {
    EACH_SYMBOL(symbol, list) {
        bool is_hosts = symbol->role == FUNCTION && !symbol->body;
        symbol->is_live = symbol->is_fixed;
        symbol->is_result_live = symbol->is_fixed || is_hosts;
        forget_symbols(symbol->parameters);
        if (symbol->body)
            forget_locals(symbol->body);
    }
}

static bool writes_globals(const Node *node) {
    const Symbol *parameter = takers_of(node);
    EACH(child, node->first) {
        bool is_target = parameter ? is_output(parameter) : node->kind == ASSIGN && child->next;
        if ((is_target && node_root(child)->role == GLOBAL) || writes_globals(child))
            return true;
        parameter = parameter ? parameter->next : NULL;
    }
    return node->kind == CALL && node->symbol->writes_globals;
}

void prune(Tree *tree) {
    Pruner p = {.changed = true};
    forget_symbols(tree->globals);
    for (Type *type = tree->types; type; type = type->next)
        forget_symbols(type->fields);
    while (p.changed) {
        p.changed = false;
        for (p.function = tree->globals; p.function; p.function = p.function->next) {
            if (p.function->is_live && p.function->role == FUNCTION && p.function->body)
                mark_block(&p, p.function->body);
            else if (p.function->is_live && p.function->body)
                mark(&p, p.function->body, true);
        }
    }
    sweep_symbols(&tree->globals);
    for (p.function = tree->globals; p.function; p.function = p.function->next)
        if (p.function->body)
            sweep(&p, p.function->body);
    EACH_SYMBOL(symbol, tree->globals) {
        sweep_symbols(&symbol->parameters);
        symbol->writes_globals = symbol->body && writes_globals(symbol->body);
        if (symbol->role == FUNCTION && !symbol->is_result_live)
            symbol->type = type_of(tree, VOID, 1);
    }
    for (Type *type = tree->types; type; type = type->next)
        sweep_symbols(&type->fields);
}
