// Finds the few values that each variable, parameter and field can hold anywhere in the code that
// runs, and puts in the constants that follow. A field counts as one variable for all the structs
// of its type, so `medium.model == BRUME_LINEAR` is false if no medium has that model.
#include "export/translate/passes.h"

#include <math.h>

// The values only grow. Once they stop, what is never written counts as 0; and then, what is
// written only from itself as anything.
typedef enum Stage { GROWING, ZEROING, CLOSING } Stage;

typedef struct Folder {
    Tree *tree;
    Symbol *function;
    Stage stage;
    bool changed;
} Folder;

static const Values any = {ANY_VALUE}, none = {0};

static Values just(double number) {
    return isfinite(number) ? (Values){1, {number}} : any;
}

static bool may_be(Values values, double number) {
    for (int i = 0; i < values.count; i++)
        if (values.items[i] == number)
            return true;
    return values.count == ANY_VALUE;
}

static bool must_be(Values values, double number) {
    return values.count == 1 && values.items[0] == number;
}

static Values either(Values a, Values b) {
    for (int i = 0; i < b.count; i++) {
        if (may_be(a, b.items[i]))
            continue;
        if (a.count == MOST_VALUES)
            return any;
        a.items[a.count++] = b.items[i];
    }
    return b.count == ANY_VALUE ? any : a;
}

static void grow(Folder *f, Symbol *symbol, Values values) {
    values = either(symbol->values, values);
    f->changed |= values.count != symbol->values.count;
    symbol->values = values;
}

static void store(Folder *f, Symbol *symbol, Values values) {
    symbol->is_written = true;
    grow(f, symbol, values);
}

static Values evaluate(Folder *f, const Node *node);

static void store_at(Folder *f, const Node *target, Values values) {
    node_root(target)->is_written = true;
    for (; target->kind != NAME && target->kind != MEMBER; target = target->first)
        ;
    store(f, target->symbol, values);
}

static Values load(Folder *f, Symbol *symbol) {
    if (symbol->is_extern || symbol->is_fixed || symbol->type->kind == STRUCT)
        return any;
    if (symbol->role == CONSTANT)
        return symbol->type->kind == ARRAY ? any : evaluate(f, symbol->body);
    if (!symbol->values.count && f->stage > (symbol->is_written ? ZEROING : GROWING))
        grow(f, symbol, symbol->is_written ? any : just(0));
    return symbol->values;
}

static Values combine(const char *operation, TypeKind kind, Values a, Values b) {
    if (!a.count || !b.count)
        return none;
    if (is_among(operation, "* & &&") && (must_be(a, 0) || must_be(b, 0)))
        return just(0);
    if (is_text(operation, "||") && must_be(b, true))
        return b;
    Values result = a.count == ANY_VALUE || b.count == ANY_VALUE ? any : none;
    for (int i = 0; i < a.count; i++) {
        for (int k = 0; k < b.count; k++) {
            double x = a.items[i], y = b.items[k];
            result =
                either(result, just(is_text(operation, "min")   ? fmin(x, y)
                                    : is_text(operation, "max") ? fmax(x, y)
                                                                : operate(operation, kind, x, y)));
        }
    }
    return result;
}

static Values evaluate_binary(Folder *f, const Node *node) {
    const Node *left = node->first;
    Values a = evaluate(f, left);
    if (is_among(node->text, "&& ||") && (!a.count || must_be(a, node->text[0] == '|')))
        return a;
    Values b = evaluate(f, left->next);
    bool compares_vectors = node->type->kind == BOOL && left->type->size > 1;
    return compares_vectors || left->type->kind > FLOAT || left->next->type->kind > FLOAT
               ? any
               : combine(node->text, left->type->kind, a, b);
}

static Values evaluate_constructor(Folder *f, const Node *node) {
    Values all = none;
    Symbol *field = node->type->fields;
    EACH(part, node->first) {
        Values values = evaluate(f, part);
        if (field)
            store(f, field, values);
        field = field ? field->next : NULL;
        all = either(all, values);
    }
    TypeKind kind = node->type->kind;
    Values result = all.count == ANY_VALUE || kind > FLOAT ? any : none;
    for (int i = 0; i < all.count; i++) {
        double number = all.items[i];
        result = either(result, kind == BOOL            ? just(number != 0)
                                : kind == FLOAT         ? just(number)
                                : fabs(number) > 0x1p32 ? any
                                                        : just(operate("+", kind, number, 0)));
    }
    return result;
}

static Values evaluate_call(Folder *f, const Node *node) {
    Symbol *function = node->symbol, *parameter = function->parameters;
    f->changed |= !function->is_reached;
    function->is_reached = true;
    EACH(argument, node->first) {
        if (parameter->role != OUT)
            grow(f, parameter, evaluate(f, argument));
        if (is_output(parameter) && (parameter->is_written || !function->body))
            store_at(f, argument, function->body ? parameter->values : any);
        parameter = parameter->next;
    }
    return function->body && !function->is_fixed ? function->values : any;
}

static Values evaluate(Folder *f, const Node *node) {
    const Node *a = node->first;
    switch (node->kind) {
    case NUMBER:
        return just(node->number);
    case NAME:
        return load(f, node->symbol);
    case MEMBER:
        evaluate(f, a);
        return load(f, node->symbol);
    case INDEX:
        evaluate(f, a->next);
        return evaluate(f, a);
    case SWIZZLE:
        return evaluate(f, a);
    case UNARY:
        return node->text[0] == '!'
                   ? combine("==", BOOL, evaluate(f, a), just(0))
                   : combine("-", a->type->kind, just(-(node->text[0] == '~')), evaluate(f, a));
    case BINARY:
        return evaluate_binary(f, node);
    case CHOICE: {
        Values test = evaluate(f, a), then = may_be(test, true) ? evaluate(f, a->next) : none;
        return either(then, may_be(test, false) ? evaluate(f, a->next->next) : none);
    }
    case CONSTRUCT:
        return evaluate_constructor(f, node);
    case CALL:
        return evaluate_call(f, node);
    default:
        if (is_among(node->text, "min max")) {
            Values first = evaluate(f, a);
            return combine(node->text, FLOAT, first, evaluate(f, a->next));
        }
        EACH(argument, node->first)
            evaluate(f, argument);
        return any;
    }
}

static void run_assignment(Folder *f, const Node *node) {
    const Node *target = node->first;
    Values values = evaluate(f, target->next);
    for (const Node *path = target; path->kind != NAME; path = path->first)
        if (path->kind == INDEX)
            evaluate(f, path->first->next);
    if (node->text[0])
        values = combine(node->text, target->type->kind, evaluate(f, target), values);
    store_at(f, target, target->type->kind == MATRIX ? any : values);
}

static void run(Folder *f, const Node *block) {
    EACH(node, block->first) {
        const Node *a = node->first;
        if (!a)
            continue;
        Values values = node->kind == ASSIGN ? none : evaluate(f, a);
        if (node->kind == DECLARE) {
            store(f, node->symbol, values);
        } else if (node->kind == ASSIGN) {
            run_assignment(f, node);
        } else if (node->kind == RETURN) {
            grow(f, f->function, values);
        } else if (node->kind == IF || node->kind == LOOP) {
            if (may_be(values, true))
                run(f, a->next);
            if (may_be(values, false) && node->kind == IF)
                run(f, a->next->next);
        }
    }
}

// ---- Putting the constants in ----

static void simplify_binary(Node *node) {
    Node *a = node->first, *b = a->next;
    const char *operation = node->text;
    double neutral = is_among(operation, "* / &&");
    if (is_among(operation, "+ - * / && || | << >>") && is_number(b, neutral) &&
        a->type == node->type) {
        node_become(node, a);
    } else if (is_among(operation, "+ * && || |") && is_number(a, neutral) &&
               b->type == node->type) {
        node_become(node, b);
    } else if (is_text(operation, "*") && node->type->kind == FLOAT && is_number(b, 1)) {
        node->kind = CONSTRUCT;
        node->text = "";
        a->next = NULL;
    } else if (is_among(operation, "+ -") && b->kind == NUMBER && b->number < 0) {
        node->text = operation[0] == '-' ? "+" : "-";
        b->number = -b->number;
        b->text += b->text[0] == '-';
    } else if (is_among(operation, "+ -") && b->kind == UNARY && b->text[0] == '-') {
        node->text = operation[0] == '-' ? "+" : "-";
        node_become(b, b->first);
    }
}

// dot(vec3(0.0, 1.0, 0.0), v) is v.y.
static void simplify_dot(Node *node, const Node *a) {
    int index = 0, axis = -1, zeros = 0;
    EACH(part, a->kind == CONSTRUCT ? a->first : NULL) {
        zeros += part->kind == NUMBER && part->number == 0;
        axis = part->kind == NUMBER && part->number == 1 ? index : axis;
        index++;
    }
    if (axis >= 0 && zeros == a->type->size - 1)
        node_become(node,
                    &(Node){SWIZZLE, node->type, (const char *[]){"x", "y", "z", "w"}[axis & 3],
                            .first = a->next});
}

static void rewrite(Folder *f, Node *node);

static void rewrite_target(Folder *f, Node *target) {
    for (; target->kind != NAME; target = target->first)
        if (target->kind == INDEX)
            rewrite(f, target->first->next);
}

// A float other than 0 or 1 reads better by its name or its formula.
static bool shows_as_number(const Node *node, double number) {
    return node->type->kind != FLOAT || number == 0 || number == 1 ||
           (node->kind == CONSTRUCT && node->type->size == 1) ||
           (node->kind == UNARY && node->first->kind == NUMBER);
}

static void rewrite(Folder *f, Node *node) {
    Values values = evaluate(f, node);
    Node *a = node->first;
    if (node->kind == NUMBER)
        return;
    if (values.count == 1 && node->type->kind > VOID && node->type->kind <= FLOAT &&
        !has_effects(node) && shows_as_number(node, values.items[0])) {
        node_become(node, make_number(f->tree, node->type, values.items[0]));
        return;
    }
    if (!a)
        return;
    if (node->kind == CHOICE && (values = evaluate(f, a)).count == 1) {
        node_become(node, must_be(values, true) ? a->next : a->next->next);
        rewrite(f, node);
        return;
    }
    Symbol *parameter = node->kind == CALL ? node->symbol->parameters : NULL;
    EACH(child, a) {
        (parameter && is_output(parameter) ? rewrite_target : rewrite)(f, child);
        parameter = parameter ? parameter->next : NULL;
    }
    if (node->kind == BINARY)
        simplify_binary(node);
    else if (node->kind == BUILTIN && is_text(node->text, "dot"))
        simplify_dot(node, a);
    else if (node->kind == UNARY && a->kind == UNARY && is_text(node->text, a->text))
        node_become(node, a->first);
    else if (node->kind == CHOICE && is_same(a->next, a->next->next))
        node_become(node, a->next);
    else if (node->kind == CONSTRUCT && !a->next && a->type == node->type)
        node_become(node, a);
}

static void rewrite_block(Folder *f, Node *block);

// Returns false if it has taken the statement out of its list.
static bool rewrite_statement(Folder *f, Node **link) {
    Node *node = *link, *a = node->first;
    if (!a)
        return true;
    (node->kind == ASSIGN ? rewrite_target : rewrite)(f, a);
    if (node->kind == ASSIGN)
        rewrite(f, a->next);
    if (node->kind == IF && a->kind == NUMBER) {
        node_replace(link, (a->number != 0 ? a->next : a->next->next)->first);
        return false;
    }
    if ((node->kind == LOOP && is_number(a, false)) ||
        (node->kind == ASSIGN && is_among(node->text, "+ - * /") &&
         is_number(a->next, is_among(node->text, "* /")))) {
        node_replace(link, NULL);
        return false;
    }
    if (node->kind == IF || node->kind == LOOP)
        EACH(inner, a->next)
            rewrite_block(f, inner);
    return true;
}

static void rewrite_block(Folder *f, Node *block) {
    for (Node **link = &block->first, *node; (node = *link);) {
        if (rewrite_statement(f, link)) {
            node->next = node->kind >= RETURN ? NULL : node->next;
            link = &node->next;
        }
    }
}

// ---- Arrays end after the last element that is used ----

static void measure_arrays(Folder *f, const Node *node) {
    Type *type = node->kind == INDEX ? node->first->type : node->type;
    if (type && type->kind == ARRAY && (node->kind == INDEX || node->kind == CONSTRUCT)) {
        Values indices = node->kind == INDEX ? evaluate(f, node->first->next) : any;
        for (int i = type->size; i > type->used_size; i--)
            if (may_be(indices, i - 1) || type->element->kind != STRUCT)
                type->used_size = i;
    }
    EACH(child, node->first)
        measure_arrays(f, child);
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
        symbol->values = symbol->is_fixed ? any : none;
        symbol->is_written = symbol->is_fixed;
        symbol->is_reached = symbol->is_fixed;
        forget_symbols(symbol->parameters);
        if (symbol->body)
            forget_locals(symbol->body);
    }
}

static bool runs(const Symbol *symbol) {
    return symbol->role == FUNCTION && symbol->is_reached && symbol->body;
}

void fold(Tree *tree) {
    Folder f = {tree};
    forget_symbols(tree->globals);
    for (Type *type = tree->types; type; type = type->next) {
        forget_symbols(type->fields);
        type->used_size = 1;
    }
    for (int stage = GROWING; stage <= CLOSING; stage += !f.changed) {
        f.stage = (Stage)stage;
        f.changed = false;
        for (f.function = tree->globals; f.function; f.function = f.function->next)
            if (runs(f.function))
                run(&f, f.function->body);
    }
    EACH_SYMBOL(symbol, tree->globals) {
        if (runs(symbol)) {
            rewrite_block(&f, symbol->body);
            measure_arrays(&f, symbol->body);
        } else if (symbol->role == CONSTANT && symbol->body) {
            rewrite(&f, symbol->body);
            measure_arrays(&f, symbol->body);
        }
    }
    EACH_SYMBOL(function, tree->globals)
        EACH_SYMBOL(parameter, function->parameters)
            if (runs(function) && !parameter->is_written)
                parameter->role = IN;
    for (Type *type = tree->types; type; type = type->next)
        if (type->kind == ARRAY && type->element->kind == STRUCT)
            type->size = type->used_size;
}
