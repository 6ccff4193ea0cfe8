// From tokens to a tree with types. An assignment or a call with effects inside an expression
// becomes a statement before it, and every loop becomes a `while`.
#include "export/translate/builtins.h"
#include "export/translate/passes.h"

#include <stdlib.h>
#include <string.h>

typedef struct Scope {
    Symbol *symbol;
    const struct Scope *outer;
} Scope;

typedef struct Parser {
    Tree *tree;
    const Token *token, *previous;
    const Scope *scope;
    Symbol *function;
    Node *block; // that statements are added to
    Node *step;  // what ends each turn of the innermost loop
} Parser;

static Node *refuse(Parser *p, const char *what) {
    tree_fail(p->tree, "line %d, at '%s': %s", p->token->line, p->token->text, what);
    static Token end = {"", .next = &end};
    p->token = &end;
    return make_number(p->tree, type_of(p->tree, FLOAT, 1), 0);
}

static bool has_more(const Parser *p) {
    return p->token->text[0] && !p->tree->failed;
}

static const char *take(Parser *p) {
    p->previous = p->token;
    p->token = p->token->next;
    return p->previous->text;
}

static bool accept(Parser *p, const char *text) {
    return is_text(p->token->text, text) && take(p);
}

static void expect(Parser *p, const char *text) {
    if (!accept(p, text))
        refuse(p, tree_text(p->tree, "expected %s", text));
}

static Type *find_type(Parser *p, const char *name) {
    for (Type *type = p->tree->types; type; type = type->next)
        if (is_text(type->name, name))
            return type;
    return builtin_type(p->tree, name);
}

static Symbol *find_symbol(Symbol *list, const char *name) {
    while (list && !is_text(list->name, name))
        list = list->next;
    return list;
}

static void bring_into_scope(Parser *p, Symbol *symbol) {
    Scope *scope = tree_new(p->tree, sizeof *scope);
    *scope = (Scope){symbol, p->scope};
    p->scope = scope;
}

// ---- Expressions ----

static Node *parse_assignment(Parser *p);
static Node *parse_binary(Parser *p, int least);

static Node *parse_value(Parser *p);

// For a part that may not run, and so can put no statement before itself.
static Node *parse_pure(Parser *p, int least) {
    Node *outer = p->block;
    p->block = make_block(p->tree, NULL);
    Node *node = least ? parse_binary(p, least) : parse_value(p);
    if (p->block->first || has_effects(node))
        node = refuse(p, "effects that may not happen need a statement of their own");
    p->block = outer;
    return node;
}

static Node *settled(Parser *p, Node *node) {
    if (!has_effects(node))
        return node;
    const char *last_word = strrchr(node->symbol->name, '_');
    return make_temporary(p->tree, p->block, last_word ? last_word + 1 : "result", node->type,
                          node);
}

static Node *parse_value(Parser *p) {
    return settled(p, parse_assignment(p));
}

static int whole_number(Parser *p, const Node *node) {
    if (node->kind == BINARY)
        return (int)operate(node->text, INT, whole_number(p, node->first),
                            whole_number(p, node->first->next));
    return (int)(node->kind == NUMBER ? node : refuse(p, "an array's size must be a number"))
        ->number;
}

// With [] the size is 0, until a value gives it.
static Type *parse_brackets(Parser *p, Type *type) {
    if (!accept(p, "["))
        return type;
    int size = is_text(p->token->text, "]") ? 0 : whole_number(p, parse_value(p));
    expect(p, "]");
    return type_over(p->tree, ARRAY, size, type);
}

static Type *parse_type(Parser *p) {
    while (is_among(p->token->text, "highp mediump lowp"))
        take(p);
    Type *type = find_type(p, p->token->text);
    if (!type)
        return refuse(p, "expected a type")->type;
    take(p);
    return parse_brackets(p, type);
}

static Node *parse_arguments(Parser *p, NodeKind kind, Type *type) {
    Node *node = node_new(p->tree, kind, type, NULL, NULL), **link = &node->first;
    expect(p, "(");
    for (; has_more(p) && !is_text(p->token->text, ")"); link = &(*link)->next) {
        *link = parse_value(p);
        if (!is_text(p->token->text, ")"))
            expect(p, ",");
    }
    expect(p, ")");
    return node;
}

// Only GLSL converts a constructor's arguments, or makes a matrix of scalars.
static Node *parse_constructor(Parser *p) {
    Tree *tree = p->tree;
    Type *type = parse_type(p);
    Node *node = parse_arguments(p, CONSTRUCT, type);
    int count = node_count(node->first), fields = 0;
    EACH_SYMBOL(field, type->fields)
        fields++;
    if (!node->first || (type->kind == STRUCT && count != fields))
        return refuse(p, "the wrong number of arguments");
    if (type->kind == ARRAY)
        node->type = type_over(tree, ARRAY, count, type->element);
    for (Node *part = node->first; part && type->kind <= FLOAT; part = part->next)
        if (part->type->kind != type->kind && part->type->size < type->size)
            node_become(part, node_new(tree, CONSTRUCT, type_of(tree, type->kind, part->type->size),
                                       node_copy(tree, part), NULL));
    if (type->kind != MATRIX || count != type->size * type->element->size)
        return node;
    Node *matrix = node_new(tree, CONSTRUCT, type, NULL, NULL);
    int index = 0;
    EACH(part, node->first) {
        if (index++ % type->element->size == 0)
            node_append(matrix, node_new(tree, CONSTRUCT, type->element, NULL, NULL));
        node_append(node_last(matrix), node_copy(tree, part));
    }
    return matrix;
}

static void note_write(Parser *p, const Node *target) {
    const Symbol *root = node_root(target);
    if (!root || !p->function)
        refuse(p, "only a variable can be written");
    else
        p->function->writes_globals |= root->role == GLOBAL;
}

static bool takes(const Symbol *function, const Node *argument) {
    const Symbol *parameter = function->parameters;
    for (; parameter && argument && parameter->type == argument->type; argument = argument->next)
        parameter = parameter->next;
    return function->role == FUNCTION && !parameter && !argument;
}

static Node *parse_call(Parser *p) {
    const char *name = take(p);
    Node *call = parse_arguments(p, CALL, NULL);
    const Builtin *builtin = builtin_find(name);
    if (builtin && call->first) {
        Type *widest = call->first->type;
        EACH(argument, call->first)
            widest = argument->type->size > widest->size ? argument->type : widest;
        call->kind = BUILTIN;
        call->text = name;
        call->type = builtin->result == LIKE_WIDEST
                         ? widest
                         : type_of(p->tree, builtin->result == ONE_FLOAT ? FLOAT : BOOL,
                                   builtin->result == BOOLS ? widest->size : 1);
        return call;
    }
    Symbol *function = find_symbol(p->tree->globals, name);
    while (function && !takes(function, call->first))
        function = find_symbol(function->next, name);
    if (!function || !p->function)
        return refuse(p, tree_text(p->tree, "no function %s takes these", name));
    call->symbol = function;
    call->type = function->type;
    p->function->writes_globals |= function->writes_globals;
    Symbol *parameter = function->parameters;
    for (Node *argument = call->first; argument; argument = argument->next) {
        if (is_output(parameter))
            note_write(p, argument);
        parameter = parameter->next;
    }
    return call;
}

static Node *parse_number(Parser *p) {
    Tree *tree = p->tree;
    if (is_float_numeral(p->token)) {
        Node *node = make_number(tree, type_of(tree, FLOAT, 1), strtod(p->token->text, NULL));
        node->text = take(p);
        return node;
    }
    TypeKind kind = strchr(p->token->text, 'u') ? UINT : INT;
    Node *node = make_number(tree, type_of(tree, kind, 1),
                             operate("+", kind, (double)strtoll(take(p), NULL, 0), 0));
    node->comment = p->previous->macro;
    return node;
}

static Node *parse_primary(Parser *p) {
    Tree *tree = p->tree;
    const char *text = p->token->text;
    if (accept(p, "(")) {
        Node *inner = parse_assignment(p);
        expect(p, ")");
        return inner;
    }
    if (is_numeral(p->token))
        return parse_number(p);
    if (is_among(text, "true false"))
        return make_number(tree, type_of(tree, BOOL, 1), take(p)[0] == 't');
    if (find_type(p, text))
        return parse_constructor(p);
    if (is_word(p->token) && is_text(p->token->next->text, "("))
        return parse_call(p);
    const Scope *scope = p->scope;
    while (scope && !is_text(scope->symbol->name, text))
        scope = scope->outer;
    Symbol *symbol = scope ? scope->symbol : find_symbol(tree->globals, text);
    if (!symbol || symbol->role == FUNCTION)
        return refuse(p, "expected a value");
    take(p);
    return make_name(tree, symbol);
}

static Node *parse_member(Parser *p, Node *base) {
    const char *name = take(p);
    Symbol *field = find_symbol(base->type->fields, name);
    if (field) {
        Node *member = node_new(p->tree, MEMBER, field->type, base, NULL);
        member->symbol = field;
        return member;
    }
    if (base->type->kind > FLOAT || strlen(name) > 4 || name[strspn(name, "xyzwrgba")])
        return refuse(p, tree_text(p->tree, "there is no field %s", name));
    return make_operation(p->tree, SWIZZLE, type_of(p->tree, base->type->kind, (int)strlen(name)),
                          name, base, NULL);
}

// Adds the statement, and returns the target again.
static Node *assign(Parser *p, Node *target, const char *operation, Node *value) {
    note_write(p, target);
    node_append(p->block, make_operation(p->tree, ASSIGN, NULL, operation, target, value));
    return node_copy(p->tree, target);
}

static Node *count_on(Parser *p, Node *target, const char *sign) {
    return assign(p, target, sign[0] == '+' ? "+" : "-", make_number(p->tree, target->type, 1));
}

static Node *parse_postfix(Parser *p) {
    Node *node = parse_primary(p);
    while (has_more(p)) {
        if (accept(p, ".")) {
            node = parse_member(p, settled(p, node));
        } else if (accept(p, "[")) {
            Type *element = node->type->element;
            node = element ? node_new(p->tree, INDEX, element, settled(p, node), parse_value(p))
                           : refuse(p, "it has no elements");
            expect(p, "]");
        } else if (is_among(p->token->text, "++ --")) {
            Node *before =
                make_temporary(p->tree, p->block, "current", node->type, node_copy(p->tree, node));
            count_on(p, node, take(p));
            node = before;
        } else {
            break;
        }
    }
    return node;
}

static Node *parse_unary(Parser *p) {
    if (!is_among(p->token->text, "- + ! ~ ++ --"))
        return parse_postfix(p);
    const char *sign = take(p);
    Node *operand = settled(p, parse_unary(p));
    if (sign[1])
        return count_on(p, operand, sign);
    return sign[0] == '+' ? operand
                          : make_operation(p->tree, UNARY, operand->type, sign, operand, NULL);
}

static Type *binary_type(Tree *tree, const char *operation, Type *a, Type *b) {
    if (is_among(operation, "|| && == != < > <= >="))
        return type_of(tree, BOOL, 1);
    if (a->kind == MATRIX && b->kind == FLOAT && b->size > 1)
        return a->element;
    if (b->kind == MATRIX && a->kind == FLOAT && a->size > 1)
        return type_of(tree, FLOAT, b->size);
    return a->size > 1 || is_among(operation, "<< >>") ? a : b;
}

static Node *parse_binary(Parser *p, int least) {
    Node *left = parse_unary(p);
    for (int level; (level = precedence_of(p->token->text)) >= least && has_more(p);) {
        const char *operation = take(p);
        left = settled(p, left);
        Node *right = is_among(operation, "&& ||") ? parse_pure(p, level + 1)
                                                   : settled(p, parse_binary(p, level + 1));
        left = make_operation(p->tree, BINARY,
                              binary_type(p->tree, operation, left->type, right->type), operation,
                              left, right);
    }
    return left;
}

static Node *parse_assignment(Parser *p) {
    Node *node = parse_binary(p, 1);
    if (accept(p, "?")) {
        Node *test = settled(p, node), *then = parse_pure(p, 0);
        expect(p, ":");
        return node_append(node_new(p->tree, CHOICE, then->type, test, then), parse_pure(p, 0));
    }
    if (!is_among(p->token->text, "= += -= *= /= %= &= |= ^= <<= >>="))
        return node;
    const char *sign = take(p);
    Node *value = sign[1] ? parse_value(p) : parse_assignment(p);
    return assign(p, node, tree_text(p->tree, "%.*s", (int)strlen(sign) - 1, sign), value);
}

// ---- Statements ----

static void parse_statement(Parser *p);

static Node *parse_block(Parser *p) {
    Parser outer = *p;
    Node *block = p->block = make_block(p->tree, NULL);
    parse_statement(p);
    p->block = outer.block;
    p->scope = outer.scope;
    return block;
}

static Symbol *parse_declarator(Parser *p, Role role, Type *type) {
    const char *name = is_word(p->token) ? take(p) : refuse(p, "expected a name")->text;
    return symbol_new(p->tree, role, name, parse_brackets(p, type));
}

static void parse_declaration(Parser *p) {
    bool is_precise = accept(p, "precise"), joins = false;
    accept(p, "const");
    Type *type = parse_type(p);
    do {
        Symbol *symbol = parse_declarator(p, LOCAL, type);
        Node *value = accept(p, "=") ? parse_assignment(p) : NULL;
        symbol->type = value && symbol->type->kind == ARRAY ? value->type : symbol->type;
        symbol->is_precise = is_precise;
        symbol->joins = joins;
        node_append(p->block, make_declare(p->tree, symbol, value));
        bring_into_scope(p, symbol);
    } while ((joins = accept(p, ",")));
}

static void parse_effects(Parser *p) {
    do {
        Node *value = parse_assignment(p);
        if (value->kind == CALL)
            node_append(p->block, node_new(p->tree, EVALUATE, NULL, value, NULL));
    } while (accept(p, ","));
}

static void parse_simple_statement(Parser *p) {
    if (is_among(p->token->text, "const precise highp") ||
        (find_type(p, p->token->text) && !is_text(p->token->next->text, "(")))
        parse_declaration(p);
    else if (!is_text(p->token->text, ";"))
        parse_effects(p);
    expect(p, ";");
}

static void parse_loop(Parser *p) {
    Tree *tree = p->tree;
    Parser outer = *p;
    const char *word = take(p);
    Node *test = make_number(tree, type_of(tree, BOOL, 1), true), *step = make_block(tree, NULL);
    if (!is_text(word, "do")) {
        bool is_for = is_text(word, "for");
        expect(p, "(");
        if (is_for)
            parse_simple_statement(p);
        test = is_text(p->token->text, ";") ? test : parse_pure(p, 0);
        p->block = step;
        if (is_for && accept(p, ";") && !is_text(p->token->text, ")"))
            parse_effects(p);
        expect(p, ")");
    }
    p->step = is_text(word, "do") ? NULL : step;
    Node *body = parse_block(p);
    if (is_text(word, "do")) {
        expect(p, "while");
        node_append(step, make_exit(tree, parse_pure(p, 0)));
        expect(p, ";");
    }
    p->block =
        node_append(outer.block, node_new(tree, LOOP, NULL, test, node_append(body, step->first)));
    p->scope = outer.scope;
    p->step = outer.step;
}

static void parse_statement(Parser *p) {
    Tree *tree = p->tree;
    const Token *start = p->token;
    const Scope *scope = p->scope;
    Node *before = node_last(p->block);
    if (accept(p, "{")) {
        while (has_more(p) && !is_text(p->token->text, "}"))
            parse_statement(p);
        expect(p, "}");
        p->scope = scope;
    } else if (accept(p, "if")) {
        expect(p, "(");
        Node *test = parse_value(p);
        expect(p, ")");
        Node *then = parse_block(p);
        Node *otherwise = accept(p, "else") ? parse_block(p) : make_block(tree, NULL);
        node_append(p->block, make_if(tree, test, then, otherwise));
    } else if (is_among(start->text, "for while do")) {
        parse_loop(p);
    } else if (is_among(start->text, "return break continue")) {
        NodeKind kind = take(p)[0] == 'r' ? RETURN : start->text[0] == 'b' ? BREAK : CONTINUE;
        Node *value = is_text(p->token->text, ";") ? NULL : parse_value(p);
        if (kind == CONTINUE)
            node_append(p->block, p->step ? node_copy(tree, p->step)->first
                                          : refuse(p, "`continue` needs a for or a while"));
        node_append(p->block, node_new(tree, kind, NULL, value, NULL));
        expect(p, ";");
    } else {
        parse_simple_statement(p);
    }
    Node *first = before ? before->next : p->block->first;
    if (first) {
        first->comment = start->comment ? start->comment : first->comment;
        first->follows_gap |= start->follows_gap;
    }
}

// ---- The file ----

static void parse_struct(Parser *p, const char *comment) {
    Type *made = type_over(p->tree, STRUCT, 1, NULL);
    made->name = take(p);
    made->comment = comment;
    expect(p, "{");
    while (has_more(p) && !accept(p, "}")) {
        comment = p->token->comment;
        Type *type = parse_type(p);
        Symbol *field;
        bool joins = false;
        do {
            field = parse_declarator(p, FIELD, type);
            field->comment = joins ? NULL : comment;
            field->joins = joins;
            symbol_append(&made->fields, field);
        } while ((joins = accept(p, ",")));
        expect(p, ";");
        field->remark = p->previous->remark;
    }
    expect(p, ";");
}

static bool has_same_parameters(const Symbol *a, const Symbol *b) {
    for (a = a->parameters, b = b->parameters; a && b && a->type == b->type; a = a->next)
        b = b->next;
    return !a && !b;
}

static void parse_function(Parser *p, Symbol *made) {
    made->role = FUNCTION;
    for (accept(p, "void"); has_more(p) && !accept(p, ")"); accept(p, ",")) {
        accept(p, "const");
        Role role = accept(p, "out") ? OUT : accept(p, "inout") ? INOUT : IN;
        accept(p, "in");
        Symbol *parameter = parse_declarator(p, role, parse_type(p));
        symbol_append(&made->parameters, parameter);
        bring_into_scope(p, parameter);
    }
    Symbol *function = find_symbol(p->tree->globals, made->name);
    while (function && !has_same_parameters(function, made))
        function = find_symbol(function->next, made->name);
    if (!function)
        symbol_append(&p->tree->globals, function = made);
    if (!accept(p, ";")) {
        // Earlier calls must reach the new body, so the old one moves out.
        Symbol old = *function;
        function->parameters = made->parameters;
        function->comment = made->comment ? made->comment : old.comment;
        if (old.body) {
            *made = old;
            made->name = tree_text(p->tree, "%s_packed", old.name);
            function->next = made;
        }
        p->function = function;
        Node *body = parse_block(p);
        function->body = function->is_extern ? NULL : body;
    }
    p->function = NULL;
    p->scope = NULL;
}

static void parse_global(Parser *p) {
    const char *comment = p->token->comment;
    if (accept(p, "struct")) {
        parse_struct(p, comment);
        return;
    }
    bool is_extern = accept(p, "extern"), is_constant = accept(p, "const");
    Type *type = parse_type(p);
    do {
        Symbol *symbol = parse_declarator(p, is_constant || is_extern ? CONSTANT : GLOBAL, type);
        symbol->comment = comment;
        symbol->is_extern = is_extern;
        if (accept(p, "(")) {
            parse_function(p, symbol);
            return;
        }
        if (is_constant) {
            expect(p, "=");
            symbol->body = parse_pure(p, 0);
            symbol->type = symbol->body->type;
        }
        symbol->remark = p->token->remark;
        if (!find_symbol(p->tree->globals, symbol->name))
            symbol_append(&p->tree->globals, symbol);
    } while (accept(p, ","));
    expect(p, ";");
}

void parse(Tree *tree, const Token *tokens) {
    Parser p = {tree, tokens, tokens, .block = make_block(tree, NULL)};
    while (has_more(&p))
        if (!accept(&p, ";"))
            parse_global(&p);
}
